"""What a search of a pooled line is asked, and its best design so far."""

import math
from dataclasses import dataclass

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._problem import Scorer

from ..._core import TIE, Outcome
from .._search._solver import SEARCH_GAP


@dataclass(frozen=True)
class Goal:
    """The least loss within `limits`; or with a `downtime_price`, the least total cost.

    With a `target`, any design whose value reaches that will do.
    """

    limits: Floats
    downtime_price: float | None = None
    target: float | None = None


class Best:
    """The best design so far, by its true value, and what is proved about all designs."""

    def __init__(self, scorer: Scorer, goal: Goal) -> None:
        self.scorer, self.goal = scorer, goal
        self.design: Ints | None = None
        self.value, self.bound = math.inf, 0.0
        self._known: dict[bytes, float] = {}

    @property
    def cutoff(self) -> float:
        """Designs whose bound is above this need not be looked at."""
        return self.value * (1 - SEARCH_GAP) if self.goal.target is None else self.goal.target

    @property
    def reaches_target(self) -> bool:
        return self.goal.target is not None and self.value <= self.goal.target

    def so_far(self) -> Outcome:
        return Outcome(self.design, self.bound)

    def offer(self, design: Ints) -> float:
        """Keep the design if it is the best, and give its value: infinite if it does not fit."""
        if (value := self.value_of(design)) < self.value:
            self.design, self.value = design, value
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
        """Give up the repairmen who add nothing that the value can show."""
        assert self.design is not None
        column, ceiling = self.scorer.space.pool_column, self.value * (1 + TIE)
        low, high = smallest, int(self.design[column])
        middle = high - 1
        while low < high:
            design = np.where(np.arange(len(self.design)) == column, middle, self.design)
            if (value := self.value_of(design)) <= ceiling:
                self.design, self.value, high = design, value, middle
            else:
                low = middle + 1
            middle = (low + high) // 2
