"""The point availability A(t): the chance of being up at time t, after a start with all good."""

import math
from dataclasses import replace

import numpy as np

from .._core import Floats
from ._joint import joint_chain
from ._structure_function import StructureFunction
from ._subsystems import Subsystems
from ._transient import Transient

# A(t) has settled, to the eye, within this share of its whole change.
_VISIBLE = 2e-3
# In mean times between jumps: the earliest time that is looked at, and the span to show of a
# curve that never moves.
_EARLIEST, _FLAT_SPAN = 1e-6, 100
# The times that are tried within the order of magnitude in which A(t) settles.
_FINE_POINTS = 20
# For a mean: the first span, in mean times between jumps; the points in each span, which give about
# ten digits; and the times that are solved for in one call.
_EARLIEST_SPAN, _GAUSS_POINTS, _TIMES_AT_ONCE = 0.5, 10, 200


class PointAvailability:
    """A(t) of one design, up to the time `until`."""

    def __init__(
        self, structure: StructureFunction, subsystems: Subsystems, until: float = math.inf
    ) -> None:
        self._structure, options = structure, subsystems.chains()
        pool = subsystems.contended_pool(sum(option.in_repair.max() for option in options))
        stops_system = subsystems.system.shutoff == "system"
        self._joint = stops_system or pool is not None
        if self._joint:
            chain = joint_chain(options, pool, stops_system)
            works = chain.up.all(axis=0) if structure.is_series else structure.works(chain.up)
            watched = np.vstack([works, chain.up])
            self._transient = Transient([replace(chain, up=watched)], until)
        else:
            self._transient = Transient((option.chain for option in options), until)

    def __call__(self, times: Floats) -> tuple[Floats, Floats, Floats]:
        """The system's A and U at each time, and each subsystem's (row) A."""
        up, down = self._transient(times)
        if self._joint:
            return up[0], down[0], up[1:]
        return *self._structure.combine(up, down), up

    def means(self, times: Floats) -> tuple[Floats, Floats]:
        """The system's mean A and U from the start to each time.

        They are integrated by Gauss's rule, over spans that double from well before the first jump.
        """
        first = _EARLIEST_SPAN / self._transient.fastest
        doublings = math.ceil(math.log2(max(times.max() / first, 1)))
        edges = np.union1d(np.append(0, first * 2.0 ** np.arange(doublings)), times)
        nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
        halves = np.diff(edges)[:, None] / 2
        points = (edges[:-1, None] + halves * (1 + nodes)).ravel()
        batches = np.array_split(points, len(points) // _TIMES_AT_ONCE + 1)
        values = np.hstack([self(batch)[:2] for batch in batches]).reshape(
            2, len(halves), len(nodes)
        )
        areas = np.hstack([[[0], [0]], np.cumsum((values * halves) @ weights, axis=1)])
        so_far = areas[:, edges.searchsorted(times)] + np.outer([1, 0], times == 0)
        up, down = so_far / so_far.sum(axis=0)
        return up, down

    def settling_time(self) -> float:
        """The time from which A(t) no longer moves visibly."""
        first = math.log(_EARLIEST / self._transient.fastest)
        last = math.log(self._transient.longest)
        # First the order of magnitude, then the time within it.
        for points in (round((last - first) / 2), _FINE_POINTS):
            times = np.exp(np.linspace(first, last, points))
            down = self(np.append(times, math.inf))[1]
            gap = np.abs(down[:-1] - down[-1])
            moving = np.flatnonzero(gap[:-1] > _VISIBLE * down[-1])
            if not len(moving):
                return _FLAT_SPAN / self._transient.fastest
            first, last = np.log(times[moving[-1] : moving[-1] + 2])
        return math.exp(last)
