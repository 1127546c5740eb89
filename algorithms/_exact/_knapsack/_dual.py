"""The Lagrangian dual of the knapsack: a multiplier for each limit, by Kelley's cutting planes."""

import highspy
import numpy as np

from rap_problems._core import Floats

from ..._core import Deadline
from .._search._incumbent import Incumbent
from . import _tuned as tuned
from ._knapsack import Knapsack

# The linear program needs bounds to have an optimum. These are in units of the multipliers' scale.
_HIGHEST_MULTIPLIER, _HIGHEST_BOUND = 1e4, 1e9
_TOLERANCE = 1e-9
# The scale is sought from below the least value to far above their sum, by these powers of e.
_BELOW_LEAST, _ABOVE_SUM = 1, 15
# The bound gives away this share of the terms that it sums, so that rounding cannot make it false.
_MARGIN = 1e-14


def new_highs() -> highspy.Highs:
    """An empty model that prints nothing."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


class _Dual:
    """The dual function L(λ) = Σ min(value + λ·usage) - λ·room, and its best point so far.

    Usage is counted in shares of the room, so that the multipliers λ are of like size.
    """

    def __init__(self, knapsack: Knapsack, best: Incumbent) -> None:
        self.knapsack, self.best = knapsack, best
        least = knapsack.least(knapsack.values)
        self._offset = least.sum()
        self.values = knapsack.values - knapsack.spread(least)
        self._shares = knapsack.usage / knapsack.room[:, None]
        self.multipliers: Floats = np.zeros(len(knapsack.room))
        self.best_bound = 0.0
        # Each evaluation gives a plane above L: its height at λ = 0, and its subgradient.
        self.planes: list[tuple[float, Floats]] = []

    def evaluate(self, multipliers: Floats) -> Floats:
        """Solve the relaxation, tell the incumbent what it shows, and return a subgradient."""
        choice = self.knapsack.argmin(self.values + multipliers @ self._shares)
        height, subgradient = self.values[choice].sum(), self._shares[:, choice].sum(axis=1) - 1
        self.planes.append((height, subgradient))
        if subgradient.max() < _TOLERANCE and self.knapsack.fits(choice):
            self.best.offer(*self.knapsack.summary(choice))
        if (bound := height + multipliers @ subgradient) > self.best_bound:
            self.multipliers, self.best_bound = multipliers, bound
            self.best.prove(self._offset + bound - _MARGIN * multipliers @ (subgradient + 2))
        return subgradient  # type: ignore[no-any-return]

    def find_scale(self) -> float:
        """The size of the multipliers, which may lie anywhere over dozens of powers of ten."""
        positive = self.values[self.values > 0]
        if not len(positive):
            return 1.0
        low, high = np.log(positive.min()) - _BELOW_LEAST, np.log(positive.sum()) + _ABOVE_SUM
        while high - low > 1:
            middle = (low + high) / 2
            if self.evaluate(np.full(len(self.multipliers), np.exp(middle))).sum() > 0:
                low = middle
            else:
                high = middle
        return float(np.exp(high))


def find_multipliers(knapsack: Knapsack, best: Incumbent, deadline: Deadline) -> Floats:
    """The multiplier for one unit of each resource. Any give a bound; these give the best.

    `best` is told of the choices and the bounds that turn up on the way.
    """
    if not len(knapsack.room):
        return np.zeros(0)
    dual = _Dual(knapsack, best)
    scale, limits = dual.find_scale(), len(knapsack.room)
    # Maximise a height that lies under every plane. It is the last variable.
    highs = new_highs()
    highs.setOptionValue("presolve", "off")
    highs.setOptionValue("primal_feasibility_tolerance", _TOLERANCE)
    highs.addVars(
        limits + 1, np.zeros(limits + 1), np.append([_HIGHEST_MULTIPLIER] * limits, _HIGHEST_BOUND)
    )
    highs.changeColCost(limits, -1.0)
    columns = np.arange(limits + 1, dtype=np.int32)
    for _ in range(tuned.MOST_CUTS + tuned.CUTS_A_LIMIT * limits):
        if best.settled:
            break
        deadline.check()
        for height, subgradient in dual.planes:
            if height < _HIGHEST_BOUND * scale:
                highs.addRow(
                    -np.inf, height / scale, limits + 1, columns, np.append(-subgradient, 1)
                )
        dual.planes.clear()
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        *multipliers, ceiling = highs.getSolution().col_value
        if ceiling - dual.best_bound / scale <= 2 * _TOLERANCE:
            break
        dual.evaluate(np.maximum(multipliers, 0) * scale)
    return dual.multipliers / knapsack.room
