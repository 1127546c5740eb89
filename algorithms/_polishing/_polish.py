"""The best real values near a design's own, by SciPy's SLSQP, with the prices that they show."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, nnls

from rap_problems._core import TINY, Bools, Floats, Ints
from rap_problems._problem import Scores
from rap_problems._space import Space

# A model is often steep near an end of a range, as a cost is near a reliability of 1, and SLSQP's
# long first steps would strand it there. So it moves in x, up to this far from 0, and the value
# lies tanh(x) / tanh(end) of the way from the range's middle to its end.
_END = 2.5
# Slopes are measured over this distance, to either side.
_SLOPE_STEP = 1e-5
# SLSQP may overrun a constraint by its tolerance, so it is asked to leave a wider margin.
_TOLERANCE, _MARGIN, _MOST_ITERATIONS = 1e-12, 1e-11, 150
# Where it fails, it begins again from its best point.
_ATTEMPTS = 3
# A constraint binds, and a variable is at an end, within this.
_NEAR = 1e-7
_AT_AN_END = 1e-14
# The price of a constraint that no real values were found to meet.
_PRICE_IF_BROKEN = 100.0

Look = Callable[[Ints], Scores]


class Polished(NamedTuple):
    """A design with its value and constraints.

    The `soft` constraints are those that real values bear on. Their `prices` are the shares of the
    value that an excess of 1 would gain.
    """

    design: Ints
    value: float
    constraints: Floats
    soft: Bools
    prices: Floats

    @property
    def rank(self) -> tuple[float, float]:
        """How far it is from feasible, and its value. Lower is better."""
        return float(np.maximum(self.constraints, 0).sum()), self.value


def polish(space: Space, design: Ints, look: Look) -> Polished:
    """The best design that SLSQP meets from this one. Its whole variables stay as they are."""
    surface = _Surface(space, design, look)
    soft, rows = surface.soft, np.flatnonzero(surface.soft) + 1
    constraints = {
        "type": "ineq",
        "fun": lambda point: -_MARGIN - surface.heights(point)[rows],
        "jac": lambda point: -surface.slopes(point)[rows],
    }
    for _ in range(_ATTEMPTS):
        start = surface.best[0]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")
            found = minimize(
                lambda point: surface.heights(point)[0],
                start,
                jac=lambda point: surface.slopes(point)[0].copy(),
                method="SLSQP",
                bounds=[(-_END, _END)] * len(start),
                constraints=[constraints] if len(rows) else [],
                options={"ftol": _TOLERANCE, "maxiter": _MOST_ITERATIONS},
            )
        if found.success or surface.best[0] is start:
            break
    point, scores = surface.best
    prices = _prices(point, surface.slopes(point), scores.constraints[0], soft)
    return Polished(scores.designs[0], float(scores.value[0]), scores.constraints[0], soft, prices)


def _prices(point: Floats, slopes: Floats, constraints: Floats, soft: Bools) -> Floats:
    """The Lagrange multipliers, at which the slopes of the free variables add up to 0."""
    prices = np.zeros(len(constraints))
    free, binds = np.abs(point) < _END - _NEAR, soft & (constraints > -_NEAR)
    if free.any() and binds.any():
        prices[binds] = nnls(slopes[1:][binds][:, free].T, -slopes[0, free])[0]
    return np.where(soft & (constraints > _NEAR), _PRICE_IF_BROKEN, prices)


class _Surface:
    """The value and then the constraints, over the x of each real variable.

    Both may span many orders of magnitude, so their *heights* are on a logarithmic scale.
    """

    def __init__(self, space: Space, design: Ints, look: Look) -> None:
        self._design, self._look, self._columns = design, look, space.reals.columns
        self._low, self._high = space.box.low[self._columns], space.box.high[self._columns]
        shares = (design[self._columns] - self._low) / (self._high - self._low)
        start = np.arctanh((2 * shares.clip(0, 1) - 1) * np.tanh(_END))
        ends = np.outer([-_END, _END], np.ones(len(start)))
        first = self._scores(np.vstack([start, ends]))
        self.soft: Bools = (first.constraints != first.constraints[0]).any(axis=0)
        # Below this size a value's height is linear, so that it may be 0 or negative.
        self._small = max(1e-6 * abs(float(first.value[0])), TINY**0.5)
        self._least = (np.inf, np.inf)
        self._heights: dict[bytes, Floats] = {}
        self._slopes: dict[bytes, Floats] = {}
        self.soft |= self.slopes(start)[1:].any(axis=1)
        self.heights(start)

    def heights(self, point: Floats) -> Floats:
        """It keeps the `best` point that it is asked about, by the soft constraints and value."""
        if (key := point.tobytes()) not in self._heights:
            scores = self._scores(point[None])
            rank = np.maximum(scores.constraints[0, self.soft], 0).sum(), scores.value[0]
            if not self._heights or rank < self._least:
                self._least, self.best = rank, (point.clip(-_END, _END), scores)
            self._heights[key] = self._heights_of(scores)[0]
        return self._heights[key]

    def slopes(self, point: Floats) -> Floats:
        """Of each height (row) along each variable (column)."""
        if (key := point.tobytes()) not in self._slopes:
            steps = _SLOPE_STEP * np.eye(len(point))
            above, below = (point + steps).clip(-_END, _END), (point - steps).clip(-_END, _END)
            upper, lower = np.split(self._heights_of(self._scores(np.vstack([above, below]))), 2)
            self._slopes[key] = (upper - lower).T / np.diag(above - below)
        return self._slopes[key]

    def _heights_of(self, scores: Scores) -> Floats:
        both: Floats = np.column_stack([scores.value / self._small, scores.constraints])
        return np.arcsinh(both)

    def _scores(self, point: Floats) -> Scores:
        designs = np.tile(self._design, (len(point), 1))
        places = np.tanh(np.nan_to_num(point)) / np.tanh(_END)
        steps = ((1 + places) / 2 * (self._high - self._low)).astype(np.int64)
        # SLSQP ends a hair short of a bound that it means.
        ends = [places < _AT_AN_END - 1, places > 1 - _AT_AN_END]
        designs[:, self._columns] = np.select(ends, [self._low, self._high], self._low + steps)
        return self._look(designs)
