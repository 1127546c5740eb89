"""Branch and bound over the ranges of the line's losses, with a sweep at each node."""

import heapq
import itertools
import math
from collections.abc import Sequence

import numpy as np

from rap_problems._core import Floats

from ..._core import Deadline
from ._ranges import Ranges
from ._rating import Best
from ._sweep import Sweep
from ._table import Rows

# The partial designs that a sweep keeps at first; how that grows with a split, and without one.
_FIRST_WIDTH, _AFTER_A_SPLIT, _WITHOUT_A_SPLIT = 200, 1.3, 4
# In partial designs times their losses and picks, which bounds the memory.
_MOST_CELLS = 10_000_000
# Ranges are split while their secants' error is at least this share of the gap.
_WORTH_SPLITTING = 0.5


class Branching:
    """The open nodes of a search, with the lowest bound first."""

    def __init__(
        self, rows: Sequence[Rows], weights: Floats, best: Best, deadline: Deadline
    ) -> None:
        self._rows, self._weights, self.best, self._deadline = rows, weights, best, deadline
        self._serial = itertools.count()
        self._widest = _MOST_CELLS // (len(weights) + len(rows))
        self._open: list[tuple[float, int, Ranges, float]] = []
        # The bound of the nodes that are too wide to be settled.
        self._given_up = math.inf
        if all(map(len, rows)):
            self._add(0.0, Ranges.whole(len(weights)), _FIRST_WIDTH)

    @property
    def bound(self) -> float:
        lowest = self._open[0][0] if self._open else math.inf
        return min(lowest, self._given_up, self.best.value)

    @property
    def is_done(self) -> bool:
        return not self._open or self.best.is_proved_by(self._open[0][0])

    def step(self) -> None:
        """Sweep the node with the lowest bound. It stays open if the search is stopped."""
        self._deadline.check()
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
        best, goal, weights = self.best, self.best.goal, self._weights
        least_usage = np.sum([own.usage.min(axis=0) for own in self._rows], axis=0)
        most_down = -math.expm1(-goal.target)
        if goal.downtime_price:
            most_down = min(
                most_down, (best.cutoff - least_usage @ goal.prices) / goal.downtime_price
            )
        if not (narrowed := ranges.narrowed(self._rows, weights, most_down)):
            return []
        (ranges, rows), before = narrowed, best.value
        swept = Sweep(ranges, weights, best, int(width), self._deadline).run(rows)
        at_low_ends = float(goal.rate(least_usage[None], ranges.low[None], weights)[0][0])
        bound = max(bound, goal.from_linear(swept.bound), at_low_ends)
        if best.is_proved_by(bound):
            return []
        if best.value < before:
            return [(bound, ranges, width)]
        error = swept.worth_of_downtime * ranges.errors(weights).sum()
        gap = best.cutoff - swept.bound if best.choice else 0
        if error > max(_WORTH_SPLITTING * gap, 1e-9 * swept.bound):
            return [(bound, half, width * _AFTER_A_SPLIT) for half in ranges.halves(rows, weights)]
        if width < self._widest:
            return [(bound, ranges, width * _WITHOUT_A_SPLIT)]
        self._given_up = min(self._given_up, bound)
        return []
