"""Each subsystem's options with their losses at every threshold, listed as far as a proof needs.

A subsystem's options are listed up to an *allowance* of each resource, beyond its least use. Those
past it are stood in for by one that uses just over the allowance, and fails as seldom as any can.
"""

from dataclasses import dataclass

import numpy as np

from rap_problems._core import NEGLIGIBLE, Bools, Floats, Ints, TooLargeError, loss_of
from rap_problems._models import CarryingOptions, Options, joined_options
from rap_problems._problem import Scorer
from rap_problems._space import Space
from rap_problems._structures import Throughput

from ..._core import Deadline
from .._search._table import Table
from . import _tuned as tuned


@dataclass(frozen=True)
class Rows:
    """Options of one subsystem, with their `places` in the table.

    `losses` has -ln P(C >= threshold) for each threshold (column).
    """

    places: Ints
    usage: Floats
    losses: Floats

    def __len__(self) -> int:
        return len(self.places)

    def take(self, rows: Ints | Bools) -> "Rows":
        return Rows(self.places[rows], self.usage[rows], self.losses[rows])


def full_allowances(space: Space) -> Floats:
    """For each subsystem (row) and resource, the allowance that leaves no option out."""
    least, most = space.carrying.usage_range()
    return np.minimum(most - least, space.resources.limits - space.least_usage)


class ThresholdTable(Table):
    """The `rows` of each subsystem, with any stand-ins last, and the thresholds' `weights`."""

    def __init__(
        self,
        scorer: Scorer,
        listed: list[CarryingOptions],
        allowances: Floats,
        deadline: Deadline,
        earlier: "ThresholdTable | None" = None,
    ) -> None:
        """What an `earlier` table has worked out for the same allowances is taken over."""
        space, structure = scorer.space, scorer.structure
        assert isinstance(structure, Throughput)
        self.allowances = allowances
        # For each subsystem (row), the resources in which it has a stand-in.
        self._is_cut: Bools = allowances < full_allowances(space)
        stand_ins = self._stand_ins(space, listed[0].options.values.shape[1])
        options, order = joined_options([*(carrying.options for carrying in listed), stand_ins])
        real_count = len(options) - len(stand_ins)
        super().__init__(space, options, order >= real_count, space.size)

        # For each subsystem, all the amounts that its options can carry.
        self._amounts: list[Ints] = [
            earlier._amounts[subsystem]
            if earlier and self._is_as_in(earlier, subsystem)
            else carrying.amounts()
            for subsystem, carrying in enumerate(listed)
        ]
        amounts = np.concatenate(self._amounts)
        self._thresholds, self.weights = structure.curve.steps(amounts, structure.measure)
        if real_count * len(self._thresholds) > tuned.MOST_LOSSES:
            raise TooLargeError(
                "the subsystems can be built in too many ways to list at every level of the "
                "demand; set max_components or tighter limits, or use a metaheuristic."
            )
        if earlier and not np.array_equal(self._thresholds, earlier._thresholds):
            earlier = None
        floors = space.carrying.least_unavailabilities()
        self.rows: list[Rows] = []
        for subsystem, places in enumerate(self.rows_by_subsystem()):
            if earlier and self._is_as_in(earlier, subsystem):
                losses = earlier.rows[subsystem].losses
            else:
                losses = self._losses(listed[subsystem], len(places), floors[subsystem], deadline)
            self.rows.append(Rows(places, options.usage[places], losses))

    def exceeded(self, choice: Ints) -> Bools:
        """For each subsystem (row), the resource whose allowance the chosen stand-in exceeds."""
        exceeded = np.zeros_like(self._is_cut)
        exceeded[self._is_cut] = np.isin(np.flatnonzero(self.stand_in), choice)
        return exceeded

    def _is_as_in(self, earlier: "ThresholdTable", subsystem: int) -> bool:
        return np.array_equal(self.allowances[subsystem], earlier.allowances[subsystem])

    def _stand_ins(self, space: Space, variables: int) -> Options:
        subsystems, columns = np.nonzero(self._is_cut)
        beyond = self.allowances[subsystems, columns]
        beyond = np.where(space.resources.whole[columns], np.floor(beyond) + 1, beyond)
        usage = space.carrying.usage_range()[0][subsystems]
        usage[np.arange(len(columns)), columns] += beyond
        return Options(subsystems, np.zeros((len(columns), variables), dtype=np.int64), usage)

    def _losses(
        self, real: CarryingOptions, count: int, floor: float, deadline: Deadline
    ) -> Floats:
        """The losses of `count` options: the real ones, then stand-ins whose U is the `floor`."""
        found = []
        for carried in real.carried():
            deadline.check()
            up, down = carried.around(self._thresholds)
            found.append(loss_of(up, np.maximum(down, NEGLIGIBLE)))
        shape = count - len(real.options), len(self._thresholds)
        return np.concatenate([*found, np.full(shape, -np.log1p(-max(floor, NEGLIGIBLE)))])
