"""The core of the knapsack, laid out for a search that decides one subsystem at each level."""

import numpy as np

from rap_problems._core import Bools, Floats, Ints

from ._knapsack import ROUNDING, Knapsack


class CoreLevels:
    """The subsystems that have several options, in the order in which they are decided.

    The *base* is the choice that solves the Lagrangian relaxation. Each option is described by
    how it differs from its subsystem's option in the base. The arrays of options are sorted by
    level, and those of level i run from `starts[i]` to `starts[i + 1]`.
    """

    def __init__(self, core: Knapsack, multipliers: Floats) -> None:
        self.multipliers = multipliers
        self.base = core.argmin(core.values + multipliers @ core.usage)
        in_base = core.spread(self.base)
        extra_usage = core.usage - core.usage[:, in_base]
        reduced_costs = np.maximum(
            core.values - core.values[in_base] + multipliers @ extra_usage, 0
        )
        is_base = in_base == np.arange(len(in_base))
        least_change = core.least(np.where(is_base, np.inf, reduced_costs))
        # For each limit (row) and subsystem, whether its options differ in their use of it.
        touches = np.add.reduceat(np.abs(extra_usage), core.starts, axis=1) > 0

        self.subsystems = _search_order(core, touches, least_change)
        # For each level, the least reduced cost of leaving the base.
        self.least_change = least_change[self.subsystems]
        # By level, the limits whose use is final from there on.
        self.closed_limits = _closed_limits(touches[:, self.subsystems])

        sizes = core.sizes[self.subsystems]
        self.starts = np.concatenate([[0], np.cumsum(sizes)])
        # Where each option stands in the core.
        self.options = np.arange(sizes.sum()) + np.repeat(
            core.starts[self.subsystems] - self.starts[:-1], sizes
        )
        self.values, self.costs = core.values[self.options], core.costs[self.options]
        self.reduced_costs = reduced_costs[self.options]
        # A row for each option, and a column for each limit.
        self.extra_usage = extra_usage[:, self.options].T.copy()

        # What the base leaves of each limit, which is negative where it overruns one.
        self.room = core.room - core.usage[:, self.base].sum(axis=1)
        # The most that rounding can move a sum of uses, for each limit.
        self.rounding = ROUNDING * (np.abs(self.extra_usage).sum(axis=0) + np.abs(self.room))
        self.dual_bound = core.values[self.base].sum() - multipliers @ (self.room + self.rounding)

    def least_to_come(self, scores: Floats) -> Floats:
        """For each level (row), the sum over all later levels of their least score.

        `scores` has a column for each option. Each of its rows gives a column of the result.
        """
        least = np.zeros((len(self.subsystems) + 1, len(scores)))
        if len(self.subsystems):
            least[:-1] = np.minimum.reduceat(scores, self.starts[:-1], axis=1).T
        return np.cumsum(least[:0:-1], axis=0)[::-1]


def _search_order(core: Knapsack, touches: Bools, least_change: Floats) -> Ints:
    """The subsystems that touch most limits first, and among those the dearest to change.

    What is left of a limit that no later subsystem touches is then soon known to be wasted,
    which is what prunes most.
    """
    order = np.lexsort([-least_change, -touches.sum(axis=0)])
    return order[core.sizes[order] > 1]


def _closed_limits(touches: Bools) -> dict[int, list[int]]:
    """The limits (rows), by the first level (column) from which none touches them."""
    closed: dict[int, list[int]] = {}
    for limit, touched in enumerate(touches):
        level = int(np.flatnonzero(touched).max(initial=-1)) + 1
        closed.setdefault(level, []).append(limit)
    return closed
