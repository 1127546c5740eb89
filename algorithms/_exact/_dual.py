"""The Lagrangian dual of the knapsack: a price for each limit, found by cutting planes."""

import highspy
import numpy as np

from rap_problems._inner import Floats

from .._deadline import Deadline
from ._knapsack import Knapsack
from ._search import Incumbent

_HIGHEST_PRICE = 1e4
_TOLERANCE = 1e-9


def new_highs() -> highspy.Highs:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


class _Dual:
    """L(p) = Σ min(value + p·usage) - p·room, where p is the price of each whole room."""

    def __init__(self, knapsack: Knapsack, best: Incumbent) -> None:
        self.knapsack, self.best = knapsack, best
        least = knapsack.least(knapsack.values)
        self._offset = least.sum()
        self.values = knapsack.values - knapsack.spread(least)
        self._shares = knapsack.usage / knapsack.room[:, None]
        self.prices: Floats = np.zeros(len(knapsack.room))
        self.highest = 0.0
        # Each look gives a plane above L: its height at p = 0, and its slope.
        self.planes: list[tuple[float, Floats]] = []

    def look_at(self, prices: Floats) -> Floats:
        picks = self.knapsack.argmin(self.values + prices @ self._shares)
        height, slope = self.values[picks].sum(), self._shares[:, picks].sum(axis=1) - 1
        self.planes.append((height, slope))
        if slope.max() < 1e-9 and self.knapsack.fits(picks):
            self.best.offer(*self.knapsack.summary(picks))
        if (level := height + prices @ slope) > self.highest:
            self.prices, self.highest = prices, level
            self.best.prove(self._offset + level - 1e-14 * prices @ (slope + 2))
        return slope  # type: ignore[no-any-return]

    def find_scale(self) -> float:
        """The size of the prices, which may lie anywhere over dozens of powers of ten."""
        positive = self.values[self.values > 0]
        if not len(positive):
            return 1.0
        low, high = np.log(positive.min()) - 1, np.log(positive.sum()) + 15
        while high - low > 1:
            middle = (low + high) / 2
            if self.look_at(np.full(len(self.prices), np.exp(middle))).sum() > 0:
                low = middle
            else:
                high = middle
        return float(np.exp(high))


def find_prices(knapsack: Knapsack, best: Incumbent, deadline: Deadline) -> Floats:
    """The price of one unit of each resource. Any prices give a bound; these give the best."""
    dual = _Dual(knapsack, best)
    scale, limits = dual.find_scale(), len(knapsack.room)
    highs = new_highs()
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("primal_feasibility_tolerance", _TOLERANCE)
    highs.addVars(limits + 1, np.zeros(limits + 1), np.append([_HIGHEST_PRICE] * limits, 1e9))
    highs.changeColCost(limits, -1.0)
    columns = np.arange(limits + 1, dtype=np.int32)
    for _ in range(60 + 25 * limits):
        if best.settled:
            break
        deadline.check()
        for height, slope in dual.planes:
            if height < 1e9 * scale:
                highs.addRow(-np.inf, height / scale, limits + 1, columns, np.append(-slope, 1))
        dual.planes.clear()
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        *prices, ceiling = highs.getSolution().col_value
        if ceiling - dual.highest / scale <= 2 * _TOLERANCE:
            break
        dual.look_at(np.maximum(prices, 0) * scale)
    return dual.prices / knapsack.room
