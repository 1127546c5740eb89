"""The best real values near a design's own, by SciPy's SLSQP, with the prices that they show."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize, nnls

from rap_problems._core import TINY, Bools, Floats, Ints
from rap_problems._problem import Scores
from rap_problems._space import Space

# Slopes are measured over this share of a range, to either side.
_SLOPE_STEP = 1e-6
# SLSQP may overrun a constraint by its tolerance, so it is asked to leave a wider margin.
_TOLERANCE, _MARGIN, _MOST_ITERATIONS = 1e-12, 1e-11, 150
# A constraint binds, and a variable is at an end, within this.
_NEAR = 1e-7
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
    start, soft = surface.start, surface.soft
    rows = np.flatnonzero(soft) + 1
    constraints = {
        "type": "ineq",
        "fun": lambda shares: -_MARGIN - surface.heights(shares)[rows],
        "jac": lambda shares: -surface.slopes(shares)[rows],
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        minimize(
            lambda shares: surface.heights(shares)[0],
            start,
            jac=lambda shares: surface.slopes(shares)[0].copy(),
            method="SLSQP",
            bounds=[(0, 1)] * len(start),
            constraints=[constraints] if len(rows) else [],
            options={"ftol": _TOLERANCE, "maxiter": _MOST_ITERATIONS},
        )
    shares, scores = surface.best
    prices = _prices(shares, surface.slopes(shares), scores.constraints[0], soft)
    return Polished(scores.designs[0], float(scores.value[0]), scores.constraints[0], soft, prices)


def _prices(shares: Floats, slopes: Floats, constraints: Floats, soft: Bools) -> Floats:
    """The Lagrange multipliers, at which the slopes of the free variables add up to 0."""
    prices = np.zeros(len(constraints))
    free, binds = np.abs(shares - 0.5) < 0.5 - _NEAR, soft & (constraints > -_NEAR)
    if free.any() and binds.any():
        prices[binds] = nnls(slopes[1:][binds][:, free].T, -slopes[0, free])[0]
    return np.where(soft & (constraints > _NEAR), _PRICE_IF_BROKEN, prices)


class _Surface:
    """The value and then the constraints, over each real variable's share of its range.

    Both may span many orders of magnitude, so their *heights* are on a logarithmic scale.
    """

    def __init__(self, space: Space, design: Ints, look: Look) -> None:
        self._design, self._look, self._columns = design, look, space.reals.columns
        self._low, self._high = space.box.low[self._columns], space.box.high[self._columns]
        self.start: Floats = (design[self._columns] - self._low) / (self._high - self._low)
        ends = np.outer([0, 1], np.ones(len(self.start)))
        first = self._scores(np.vstack([self.start, ends]))
        self.soft: Bools = (first.constraints != first.constraints[0]).any(axis=0)
        # Below this size a value's height is linear, so that it may be 0 or negative.
        self._small = max(1e-6 * abs(float(first.value[0])), TINY**0.5)
        self._least = (np.inf, np.inf)
        self._heights: dict[bytes, Floats] = {}
        self._slopes: dict[bytes, Floats] = {}
        self.soft |= self.slopes(self.start)[1:].any(axis=1)
        self.heights(self.start)

    def heights(self, shares: Floats) -> Floats:
        """It keeps the `best` point that it is asked about, by the soft constraints and value."""
        if (key := shares.tobytes()) not in self._heights:
            scores = self._scores(shares[None])
            rank = np.maximum(scores.constraints[0, self.soft], 0).sum(), scores.value[0]
            if not self._heights or rank < self._least:
                self._least, self.best = rank, (shares.clip(0, 1), scores)
            self._heights[key] = self._heights_of(scores)[0]
        return self._heights[key]

    def slopes(self, shares: Floats) -> Floats:
        """Of each height (row) along each variable (column)."""
        if (key := shares.tobytes()) not in self._slopes:
            steps = _SLOPE_STEP * np.eye(len(shares))
            above, below = (shares + steps).clip(0, 1), (shares - steps).clip(0, 1)
            upper, lower = np.split(self._heights_of(self._scores(np.vstack([above, below]))), 2)
            self._slopes[key] = (upper - lower).T / np.diag(above - below)
        return self._slopes[key]

    def _heights_of(self, scores: Scores) -> Floats:
        both: Floats = np.column_stack([scores.value / self._small, scores.constraints])
        return np.arcsinh(both)

    def _scores(self, shares: Floats) -> Scores:
        designs = np.tile(self._design, (len(shares), 1))
        steps = (np.nan_to_num(shares).clip(0, 1) * (self._high - self._low)).astype(np.int64)
        designs[:, self._columns] = np.minimum(self._low + steps, self._high)
        return self._look(designs)
