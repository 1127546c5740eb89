"""The core of the knapsack as the beam's levels, and a bound on what the later levels will add."""

import itertools
from functools import cache, cached_property

import numpy as np

from rap_problems._core import Bools, Floats, Ints

from . import _tuned as tuned
from ._knapsack import ROUNDING, Knapsack

# Added to each variance, as a share of the largest, since limits may be exactly in proportion.
_RIDGE = 1e-3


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


class ShiftedBound:
    """The best of the Lagrangian bounds at a few dozen shifts of the multipliers.

    Any multipliers give a Lagrangian bound. The dual's are the best for the whole knapsack, but a
    partial choice that has used more of a limit than the base is bounded better by a higher one.
    For a shift s of the multipliers, its reduced costs will still rise by at least

        s·excess + Σ min(reduced cost + s·extra usage), summed over the later levels.
    """

    def __init__(self, levels: CoreLevels) -> None:
        self._levels = levels
        # The shifts (rows) of the latest block of levels, and the Σ of each for every level.
        self._block = -1
        self._shifts = self._to_come = np.zeros((0, 0))

    def __call__(self, level: int, excess: Floats) -> Floats:
        """The least reduced cost to come, for each partial choice (row) decided up to `level`."""
        levels, block = self._levels, level // tuned.LEVELS_A_SHIFT
        if block != self._block:
            self._block, self._shifts = block, self._shifts_after(level)
            shifted_costs = levels.reduced_costs + self._shifts @ levels.extra_usage.T
            rounding = np.abs(self._shifts) @ levels.rounding
            self._to_come = levels.least_to_come(shifted_costs) - rounding
        bounds: Floats = (self._shifts @ excess.T + self._to_come[level][:, None]).max(axis=0)
        return bounds

    def _shifts_after(self, level: int) -> Floats:
        """The shifts (rows) to try. None takes a multiplier below 0, which would be no bound."""
        levels, directions = self._levels, self._directions
        multipliers, later = levels.multipliers, slice(levels.starts[level + 1], None)
        # A breakpoint is how far along a direction (row) an option's reduced cost reaches 0.
        with np.errstate(divide="ignore", invalid="ignore"):
            slopes = -(directions @ levels.extra_usage[later].T)
            breakpoints = np.where(slopes > 0, levels.reduced_costs[later] / slopes, np.inf)
        ranks = [rank for rank in tuned.SHIFT_RANKS if rank < breakpoints.shape[1]]
        distances = np.sort(breakpoints)[:, ranks]
        distances[np.isinf(distances)] = 0
        to_breakpoints = distances.T[:, :, None] * directions

        no_shift, drop_all, drop_one = 0 * multipliers, -multipliers, -np.diag(multipliers)
        keep_one = drop_all - drop_one
        shifts = np.vstack([*to_breakpoints, no_shift, drop_all, drop_one, keep_one])
        return np.maximum(shifts, drop_all)

    @cached_property
    def _directions(self) -> Floats:
        """Directions (rows) to shift in, whitened by the options' uses.

        Resources rise together, so directions spread evenly over the limits would act much alike.
        """
        usage = self._levels.extra_usage
        if not (limits := usage.shape[1]):
            return np.zeros((1, 0))
        scales = np.abs(usage).mean(axis=0)
        scales[scales == 0] = 1
        scaled = usage / scales
        variances, axes = np.linalg.eigh(scaled.T @ scaled)
        whitening = axes / np.sqrt(variances + _RIDGE * variances.max() + 1e-100) @ axes.T
        directions: Floats = _even_directions(limits) @ whitening / scales
        return directions


@cache
def _even_directions(limits: int) -> Floats:
    """Directions (rows) that point every way in a space with an axis for each limit."""
    if limits <= tuned.MOST_GRID_LIMITS:
        steps = itertools.product((-1.0, 0.0, 1.0), repeat=limits)
        return np.array([step for step in steps if any(step)])
    random = np.random.default_rng(0).normal(size=(tuned.RANDOM_DIRECTIONS, limits))
    half = np.vstack([np.eye(limits), random])
    return np.vstack([half, -half])
