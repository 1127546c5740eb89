"""Branch and bound over the ranges of the line's losses, with a sweep at each node."""

import heapq
import itertools
import math
from collections.abc import Sequence

import numpy as np

from . import _tuned as tuned
from ._blocks import Rows
from ._ranges import Ranges
from ._rating import Rater
from ._sweep import Sweep


class Branching:
    """The open nodes of a search, with the lowest bound first."""

    def __init__(self, subsystems: Sequence[Rows], rater: Rater) -> None:
        self._subsystems, self._rater, self.best = subsystems, rater, rater.best
        self._serial = itertools.count()
        self._widest = tuned.MOST_CELLS // (len(rater.weights) + len(subsystems))
        self._open: list[tuple[float, int, Ranges, float]] = []
        # The bound of the nodes that are too wide to be settled.
        self._given_up = math.inf
        if all(map(len, subsystems)):
            self._add(0.0, Ranges.whole(len(rater.weights)), tuned.FIRST_WIDTH)

    @property
    def bound(self) -> float:
        lowest = self._open[0][0] if self._open else math.inf
        return min(lowest, self._given_up, self.best.value)

    @property
    def is_done(self) -> bool:
        return not self._open or self._open[0][0] >= self.best.good_enough

    def step(self) -> None:
        """Sweep the node with the lowest bound. It stays open if the search is stopped."""
        self._rater.goal.deadline.check()
        bound, _, ranges, width = self._open[0]
        following = self._swept(bound, ranges, width)
        heapq.heappop(self._open)
        for node in following:
            self._add(*node)

    def _add(self, bound: float, ranges: Ranges, width: float) -> None:
        heapq.heappush(self._open, (bound, next(self._serial), ranges, min(width, self._widest)))

    def _swept(
        self, bound: float, ranges: Ranges, width: float
    ) -> list[tuple[float, Ranges, float]]:
        """The nodes that take the place of one."""
        best, rater, weights = self.best, self._rater, self._rater.weights
        least_usage = np.sum([rows.usage.min(axis=0) for rows in self._subsystems], axis=0)
        most_down = -math.expm1(-rater.most_loss)
        if rater.downtime_price:
            left_for_downtime = rater.cutoff - least_usage @ rater.prices
            most_down = min(most_down, left_for_downtime / rater.downtime_price)
        if not (narrowed := ranges.narrowed(self._subsystems, weights, most_down)):
            return []
        (ranges, in_play), before = narrowed, best.value
        swept = Sweep(ranges, rater, int(width)).run(in_play)
        at_low_ends = float(rater.rate(least_usage[None], ranges.low[None])[0][0])
        bound = max(bound, rater.from_linear(swept.bound), at_low_ends)
        if bound >= best.good_enough:
            return []
        if best.value < before:
            return [(bound, ranges, width)]
        error = swept.worth_of_downtime * ranges.errors(weights).sum()
        gap = rater.cutoff - swept.bound if best.value < math.inf else 0
        if error > max(tuned.WORTH_SPLITTING * gap, 1e-9 * swept.bound):
            halves = ranges.halves(in_play, weights)
            return [(bound, half, width * tuned.AFTER_A_SPLIT) for half in halves]
        if width < self._widest:
            return [(bound, ranges, width * tuned.WITHOUT_A_SPLIT)]
        self._given_up = min(self._given_up, bound)
        return []
