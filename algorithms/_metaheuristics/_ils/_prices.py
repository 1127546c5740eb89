"""A price for each constraint: its Lagrange multiplier."""

from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats, Ints

from ._survey import Survey

# Fitting moves the logarithm of each price by a step that grows while its direction holds, and
# shrinks when that turns, as in Rprop. So it needs no knowledge of a constraint's scale.
_FIT_ROUNDS, _FIRST_STEP, _STEP_GROWTH, _STEP_SHRINKAGE = 40, 0.3, 1.2, 0.6
# One survey moves a price by at most this factor, since it sees only one step around its design.
_WIDEST_REFIT = 30.0
# How far the logarithm of a price follows a constraint that is off by one average change.
_DRIFT, _MOST_DRIFT = 0.08, 0.5
# An idle constraint keeps this share of the value as its price, so that it can soon matter again.
_LEAST_PRICE = 1e-3
# One that cannot be met drifts no higher than this many times the value.
_MOST_PRICE = 1e9
# A broken constraint's price is at least this share of the highest, so that one that was idle need
# not drift all the way up.
_LEAST_SHARE = 0.15
# Meeting the limits is taken to change the logarithm of a value by no more than this.
_WIDEST_EXTRAPOLATION = 50.0


class Prices:
    """Prices that rise while their constraints are broken, and fall while they have room."""

    def __init__(self, survey: Survey) -> None:
        self.weights = np.append(1.0, np.full(len(survey.scores) - 1, size_of(survey.scores)))
        # What a change typically does to each constraint.
        self._typical_effects = np.ones(len(survey.scores) - 1)

    def fit(self, survey: Survey) -> None:
        """Set the prices at which the wanted changes together would just meet the constraints."""
        sizes = np.minimum(np.abs(survey.effects[:, 1:]), 1)
        self._typical_effects = (sizes.sum(axis=0) + 1e-9) / ((sizes > 0).sum(axis=0) + 1e-9)
        prices = self.weights[1:]
        lowest = np.maximum(prices / _WIDEST_REFIT, _LEAST_PRICE * size_of(survey.scores))
        highest = np.maximum(prices * _WIDEST_REFIT, lowest)
        steps, directions = np.full(len(prices), _FIRST_STEP), np.zeros(len(prices))
        for _ in range(_FIT_ROUNDS):
            expected = survey.scores + survey.effects[survey.wanted(self.weights)].sum(axis=0)
            before, directions = directions, np.where(expected[1:] > 0, 1, -1)
            steps *= np.where(directions == -before, _STEP_SHRINKAGE, _STEP_GROWTH)
            steps = np.minimum(steps, 1)
            prices[:] = np.clip(prices * np.exp(directions * steps), lowest, highest)

    def follow(self, scores: Floats) -> None:
        """Move the prices a little, towards those at which this design would meet each limit."""
        steps = np.clip(_DRIFT * scores[1:] / self._typical_effects, -_MOST_DRIFT, _MOST_DRIFT)
        prices, size = self.weights[1:] * np.exp(steps), size_of(scores)
        prices = np.maximum(prices, (scores[1:] > 0) * _LEAST_SHARE * prices.max(initial=0))
        self.weights[1:] = np.clip(prices, _LEAST_PRICE * size, _MOST_PRICE * size)


class PricedDesign(NamedTuple):
    """A design, its scores, and the prices under which it was found."""

    design: Ints
    scores: Floats
    prices: Prices

    def value_at_limits(self) -> float:
        """An estimate of the value, if the design's room were used and its overruns given back.

        A loss falls by a steady factor with each spare, so this is value * exp(charge / value),
        where the charge is the priced sum of the constraints. To first order it is the Lagrangian.
        """
        size, charge = size_of(self.scores), float(self.scores[1:] @ self.prices.weights[1:])
        exponent = min(charge / size, _WIDEST_EXTRAPOLATION)
        return float(self.scores[0] + size * np.expm1(exponent))


def size_of(scores: Floats) -> float:
    """The size of a design's value, which is never 0."""
    return float(abs(scores[0])) or 1e-200
