"""Rate designs by the pool's own formula, which the searches' figures only bound."""

import math

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._problem import Scorer

from ..._core import TIE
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
    def ceiling(self) -> float:
        """No design above this is better than the best, or ties with it, or reaches the target."""
        return self.best.cutoff if self.goal.target is None else self.goal.target * (1 + TIE)

    @property
    def least_ruled_out(self) -> float:
        """A bound on the designs that have been set aside as above the `cutoff`."""
        return math.nextafter(self.cutoff, math.inf)

    @property
    def reaches_target(self) -> bool:
        return self.goal.is_met_by(self.best.value)

    def prove(self, bound: float) -> None:
        """Record a bound on all the designs that have not been ruled out."""
        self.best.prove(min(bound, self.least_ruled_out))

    def offer(self, design: Ints) -> float:
        """Keep the design if it is the best, and give its value: infinite if it does not fit."""
        if (value := self.value_of(design)) < self.best.value:
            self.best.choice, self.best.value = design, value
        return value

    def with_pool(self, design: Ints, smallest: int, largest: int) -> tuple[Ints, int]:
        """The design with the largest of these pools that it affords, and that size."""
        space, design = self.scorer.space, design.copy()
        assert space.pool is not None
        design[space.pool_column], each = 0, space.pool.units[0]
        left = self.goal.limits - space.usage(design[None])[0]
        afforded = (left[each > 0] / each[each > 0]).min(initial=largest)
        if self.goal.downtime_price and each[0]:
            afforded = min(afforded, math.isqrt(smallest * largest))
        design[space.pool_column] = pool = max(int(afforded), smallest)
        return design, pool

    def offer_at_every_size(self, designs: Ints, smallest: int, largest: int) -> None:
        """Offer the best of some designs, each with every one of these pools that can matter."""
        space = self.scorer.space
        busy = np.maximum(space.most_in_repair(designs) @ space.copies, smallest)
        for pool in range(smallest, min(largest, busy.max()) + 1):
            sized = designs[busy >= pool]
            sized[:, space.pool_column] = pool
            if len(sized := sized[self._fit(sized)]):
                self.offer(sized[self.values_without_limits(sized).argmin()])

    def value_of(self, design: Ints) -> float:
        if (key := design.tobytes()) not in self._known:
            fits = self._fit(one := design[None])[0]
            self._known[key] = float(self.values_without_limits(one)[0]) if fits else math.inf
        return self._known[key]

    def _fit(self, designs: Ints) -> Bools:
        usage = self.scorer.space.usage(designs)
        over = np.hstack([usage - self.goal.limits, self.scorer.space.overrun(designs, usage)])
        fit: Bools = over.max(axis=1) <= 0
        return fit

    def values_without_limits(self, designs: Ints) -> Floats:
        space, figures = self.scorer.space, self.scorer.figures(designs, remember=len(designs) > 1)
        if (price := self.goal.downtime_price) is None:
            return figures.loss
        costs: Floats = space.usage(designs)[:, 0] / space.resources.scale[0]
        return costs + price * figures.unavailability

    def trim_pool(self) -> None:
        """Give up the repairmen who add nothing that the best design's value can show."""
        best, pool, column = self.best, self.scorer.space.pool, self.scorer.space.pool_column
        if best.choice is None or pool is None:
            return
        low, high, ceiling = int(pool.smallest(None)[0]), int(best.choice[column]), best.cutoff
        middle = high - 1
        while low < high:
            design = np.where(np.arange(len(best.choice)) == column, middle, best.choice)
            if (value := self.value_of(design)) <= ceiling:
                best.choice, best.value, high = design, value, middle
            else:
                low = middle + 1
            middle = (low + high) // 2
