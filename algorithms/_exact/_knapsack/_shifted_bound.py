"""A sharper bound for the beam, from multipliers near the dual's.

Any multipliers give a Lagrangian bound. The dual's are the best for the whole knapsack, but a
partial choice that has used more of a limit than the base is bounded better by a higher one.
For a shift s of the multipliers, its reduced costs will still rise by at least

    s·excess + Σ min(reduced cost + s·extra usage), summed over the later levels.
"""

import itertools
from functools import cache, cached_property

import numpy as np

from rap_problems._core import Floats

from . import _tuned as tuned
from ._levels import CoreLevels

# Added to each variance, as a share of the largest, since limits may be exactly in proportion.
_RIDGE = 1e-3


class ShiftedBound:
    """The best of the Lagrangian bounds at a few dozen shifts of the multipliers."""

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
