"""Each subsystem's options under a demand, listed as far as a proof needs.

A subsystem's options are listed up to an *allowance* of each resource, beyond its least use. Those
past it are stood in for by one that uses just over the allowance, and fails as seldom as any can.
"""

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._models import CarryingOptions, Options, joined_options
from rap_problems._space import Space

from .._search._table import Table

# The share by which a use may miss its limit through rounding alone.
_USE_ROUNDING = 1e-12


def full_allowances(space: Space) -> Floats:
    """For each subsystem (row) and resource, the allowance that leaves no option out."""
    least, most = space.carrying.usage_range()
    return np.minimum(most - least, space.resources.limits - space.least_usage)


class AllowanceTable(Table):
    """Each subsystem's `listed` options, and then its stand-ins."""

    def __init__(self, space: Space, listed: list[CarryingOptions], allowances: Floats) -> None:
        self.listed, self.allowances = listed, allowances
        # For each subsystem (row), the resources in which it has a stand-in.
        self._is_cut: Bools = allowances < full_allowances(space)
        stand_ins = self._stand_ins(space, listed[0].options.values.shape[1])
        options, order = joined_options([*(carrying.options for carrying in listed), stand_ins])
        super().__init__(space, options, order >= len(options) - len(stand_ins), space.size)

    def leaves_room(self, ways: Ints) -> Bools:
        """Whether each way (row) to build some subsystems leaves all others their least use."""
        usage, least = self.options.usage, self.least(self.options.usage)
        extra = (usage - least[self.options.subsystem])[ways].sum(axis=1)
        fits: Bools = (
            least.sum(axis=0) + extra <= self.resources.limits * (1 + _USE_ROUNDING)
        ).all(axis=1)
        return fits

    def exceeded(self, choice: Ints) -> Bools:
        """For each subsystem (row), the resource whose allowance the chosen stand-in exceeds."""
        exceeded = np.zeros_like(self._is_cut)
        exceeded[self._is_cut] = np.isin(np.flatnonzero(self.stand_in), choice)
        return exceeded

    def same_as(self, earlier: "AllowanceTable") -> list[int]:
        """The subsystems that are listed as they were."""
        return np.flatnonzero((self.allowances == earlier.allowances).all(axis=1)).tolist()

    def _stand_ins(self, space: Space, variables: int) -> Options:
        subsystems, columns = np.nonzero(self._is_cut)
        beyond = self.allowances[subsystems, columns]
        beyond = np.where(space.resources.whole[columns], np.floor(beyond) + 1, beyond)
        usage = space.carrying.usage_range()[0][subsystems]
        usage[np.arange(len(columns)), columns] += beyond
        return Options(subsystems, np.zeros((len(columns), variables), dtype=np.int64), usage)
