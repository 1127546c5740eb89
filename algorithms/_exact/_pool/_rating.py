"""Rate a pooled line's designs by the pool's own formula, which the terms only bound."""

import math

import numpy as np

from rap_problems._core import Ints
from rap_problems._problem import Scorer

from .._search._incumbent import SEARCH_GAP, Incumbent
from .._search._solver import Goal


class Rater:
    """Works out each design's value for a goal once, and keeps the least in `best`."""

    def __init__(self, scorer: Scorer, goal: Goal, best: Incumbent) -> None:
        self.scorer, self.goal, self.best = scorer, goal, best
        self._known: dict[bytes, float] = {}

    @property
    def cutoff(self) -> float:
        """Designs whose bound is above this need not be looked at. Ties are sought afterwards."""
        return self.best.value * (1 - SEARCH_GAP) if self.goal.target is None else self.goal.target

    @property
    def reaches_target(self) -> bool:
        return self.goal.is_met_by(self.best.value)

    def offer(self, design: Ints) -> float:
        """Keep the design if it is the best, and give its value: infinite if it does not fit."""
        if (value := self.value_of(design)) < self.best.value:
            self.best.choice, self.best.value = design, value
        return value

    def value_of(self, design: Ints) -> float:
        if (key := design.tobytes()) not in self._known:
            space = self.scorer.space
            fits = (space.usage(design[None])[0] <= self.goal.limits).all() and space.fits(design)
            self._known[key] = self.value_without_limits(design) if fits else math.inf
        return self._known[key]

    def value_without_limits(self, design: Ints) -> float:
        space, figures = self.scorer.space, self.scorer.figures(design[None])
        if (price := self.goal.downtime_price) is None:
            return float(figures.loss[0])
        cost = space.used(design, 0) / space.resources.scale[0]
        return float(cost + price * figures.unavailability[0])

    def trim_pool(self, smallest: int) -> None:
        """Give up the repairmen who add nothing that the best design's value can show."""
        best, column = self.best, self.scorer.space.pool_column
        assert best.choice is not None
        low, high, ceiling = smallest, int(best.choice[column]), best.cutoff
        middle = high - 1
        while low < high:
            design = np.where(np.arange(len(best.choice)) == column, middle, best.choice)
            if (value := self.value_of(design)) <= ceiling:
                best.choice, best.value, high = design, value, middle
            else:
                low = middle + 1
            middle = (low + high) // 2
