"""Gauges that also know their figures as a formula in independent parts, each up or down."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np

from .._capacity import Carried
from .._core import Floats, Ints
from .._structures import Node, Throughput, inputs_first
from .._structures._gates import gate_figures
from ._gauges import UpOrDown, downtimes_until, outages_of
from ._plan import Plan
from ._plant import Stretch
from ._shortfall import Shortfall

# The formula is asked about each level in turn, so there cannot be very many.
_MOST_LEVELS = 1_000


class Independent(ABC):
    """What such a gauge adds. `columns` says which of its parts the formula is in."""

    columns: range
    floor: float

    @abstractmethod
    def outages(self, stretch: Stretch) -> Sequence[Floats]:
        """Those of each of these parts."""

    @abstractmethod
    def formula(self, down: Floats) -> Floats:
        """The system's U in each case (column), from the parts'. It is linear in each of them."""

    @abstractmethod
    def weights(self, down: Floats) -> Floats:
        """Each part's U times the slope of the formula in it."""

    @abstractmethod
    def all_parts(self, measured: Floats) -> Floats:
        """The figures of all the gauge's parts, as they follow from those in `columns`."""


class IndependentSubsystems(UpOrDown, Independent):
    """Without a demand, the parts are the subsystems and the events."""

    @property
    def columns(self) -> range:  # type: ignore[override]
        return range(self.size)

    def outages(self, stretch: Stretch) -> Sequence[Floats]:
        return stretch.outages

    def formula(self, down: Floats) -> Floats:
        return self.structure.combine(1 - down, down).unavailability

    def weights(self, down: Floats) -> Floats:
        return self.structure.downtime_weights(1 - down, down)

    def all_parts(self, measured: Floats) -> Floats:
        down = measured[: self.size, None]
        figures = gate_figures(inputs_first(self.nodes), 1 - down, down)
        return np.array([figures[node][1][0] for node in self.nodes])


def levels_of(plan: Plan, top: int) -> list[Ints] | None:
    """The amounts that each subsystem or event can carry, from 0 up, unless they are too many."""
    every, left = [], _MOST_LEVELS
    for subsystem in plan.subsystems:
        amounts = {0} if subsystem.has_capacity else {0, top}
        for kind in subsystem.types if subsystem.has_capacity else ():
            counts = range(min(kind.count, left + 1) + 1)
            amounts = {min(some + count * kind.amount, top) for some in amounts for count in counts}
            if len(amounts) > left + 1:
                return None
        if (left := left - len(amounts) + 1) < 0:
            return None
        every.append(np.array(sorted(amounts)))
    return every


class IndependentLevels(Shortfall, Independent):
    """With a demand, a part is that a subsystem carries less than one of its `levels` above 0."""

    def __init__(
        self,
        structure: Throughput,
        measure: str,
        full: Ints,
        groups: Sequence[Node],
        levels: Sequence[Ints],
    ) -> None:
        super().__init__(structure, measure, full, groups)
        self._levels = levels
        self._owners = np.arange(len(levels)).repeat([len(amounts) - 1 for amounts in levels])
        self.columns = range(self.parts, self.parts + len(self._owners))
        self.parts = self.columns.stop

    def of_parts(self, stretch: Stretch, ends: Floats, check_time: Callable[[], None]) -> Floats:
        of_levels = downtimes_until(self.outages(stretch), stretch.length, ends)
        return np.hstack([super().of_parts(stretch, ends, check_time), of_levels])

    def outages(self, stretch: Stretch) -> Sequence[Floats]:
        courses = (course.lasting(stretch.length) for course in self.courses(stretch))
        return [
            outages_of(times, amounts < level)
            for (times, amounts), levels in zip(courses, self._levels, strict=True)
            for level in levels[1:]
        ]

    def formula(self, down: Floats) -> Floats:
        carried = self.structure.carried(self.structure.root, self._carried(down))
        return self.structure.outcome(carried, self.measure)[1]

    def weights(self, down: Floats) -> Floats:
        without_one = down[:, None] * (1 - np.eye(len(down)))
        weights: Floats = (self.formula(down[:, None]) - self.formula(without_one)).clip(min=0)
        return weights

    def all_parts(self, measured: Floats) -> Floats:
        structure, down = self.structure, measured[self.columns]
        each = self._carried(down[:, None])
        short = [
            structure.own_figures(structure.carried(node, each), asked)[1]
            for node, asked in self.asked
        ]
        missed = [
            structure.outcome(structure.carried(block, each), self.measure)[1][0]
            for block in structure.blocks
        ]
        gains = np.bincount(self._owners, self.weights(down), len(self._levels))
        return np.concatenate([short, missed, gains, down])

    def _carried(self, down: Floats) -> dict[int, Carried]:
        found, cases = {}, down.shape[1]
        for position, levels in enumerate(self._levels):
            chances = np.diff(down[self._owners == position], axis=0, prepend=0, append=1)
            found[position] = Carried(levels, np.zeros((1, cases)), chances.T[None])
        return found
