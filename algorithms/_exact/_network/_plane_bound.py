"""A bound for a network's partial choices, from the planes that were found for some of them.

A partial choice has decided the levels above one, and so reaches each node n there with some
chance r_n. Then U = Σ r_n·(the chance of ending DOWN from n). Take a plane whose flow passes n with
the share f_n. The same inequality of the means as in `_planes.py` gives

    ln U >= Σ f_n·ln(r_n / f_n) + (the plane's terms from that level on) - multipliers·(room left).

So a plane that was found for one partial choice bounds all those of its level, and it takes only
one product of matrices to try every plane on them all.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from rap_problems._core import Floats
from rap_problems._structures import DOWN, Diagram

from ..._core import Deadline
from . import _tuned as tuned
from ._grid_bound import Level
from ._planes import ROUNDING, LogNetwork, Plane, log
from ._relaxation import Relaxation

# A flow below this through a level's open nodes says nothing about them.
_LEAST_FLOW = 1e-6


class PlaneBound:
    """The highest of some planes under ln U."""

    def __init__(
        self, diagram: Diagram, levels: Sequence[Level], room: Floats, deadline: Deadline
    ) -> None:
        self._network = LogNetwork(diagram, levels)
        self._relaxation = Relaxation(self._network, room, deadline)
        # For each level, a row for each plane: what multiplies each ln r_n and each limit's room
        # left, and then a constant. The first row's is -inf, so that it never binds.
        self._planes = [
            np.append(np.zeros(len(nodes) + len(room)), -np.inf)[None] for nodes in diagram.if_up
        ]
        self._add(self._relaxation.best_plane({}), first_depth=0)

    def sharpen(self, partial_choices: NDArray[np.int32]) -> None:
        """Add the best plane for each of these (rows), which give the first levels' options."""
        for options in partial_choices.tolist():
            plane = self._relaxation.best_plane(dict(enumerate(options)), tuned.ROUNDS_A_PLANE)
            self._add(plane, first_depth=len(options))

    def __call__(self, depth: int, reach: Floats, left: Floats) -> Floats:
        """The least U of each partial choice (row), from its r_n and what is left of the limits."""
        if depth == len(self._planes):
            return reach[:, DOWN]
        factors, constants = self._planes[depth][:, :-1], self._planes[depth][:, -1:]
        heights = factors @ np.hstack([log(reach), left]).T
        heights += constants
        # Any ln U above 0 rules a choice out, so cutting it off only avoids an overflow.
        least_down: Floats = np.exp(np.minimum(heights.max(axis=0), 1))
        failed = self._failed_node(depth)
        return least_down + reach[:, failed] if failed >= 0 else least_down

    def _failed_node(self, depth: int) -> int:
        """The node that is sure to end DOWN, or -1. Its chance is added exactly, with no plane."""
        return self._network.settled[depth][DOWN]

    def _add(self, plane: Plane | None, first_depth: int) -> None:
        """Give each level from `first_depth` on its row of the plane."""
        if plane is None:
            return
        terms_to_come = np.cumsum((plane.entropy + plane.least_terms)[::-1])[::-1]
        for depth in range(first_depth, len(self._planes)):
            flow = plane.flows[depth]
            flow = np.where(np.arange(len(flow)) == self._failed_node(depth), 0, flow)
            # Without the failed node the flow is less than one unit, so the row is scaled up.
            if (open_flow := flow.sum()) > _LEAST_FLOW:
                constant = terms_to_come[depth] - flow @ log(flow / open_flow) - ROUNDING
                row = np.concatenate([flow, -plane.multipliers, [constant]]) / open_flow
                self._planes[depth] = np.vstack([self._planes[depth][1 - tuned.MOST_PLANES :], row])
