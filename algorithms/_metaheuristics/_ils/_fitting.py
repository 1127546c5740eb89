"""Moves a design and its prices in turn, until the design is at its limits."""

from collections.abc import Callable

import numpy as np

from rap_problems._core import Floats, Ints

from ..._operators._changes import GROWS, SHRINKS, SWITCHES
from ._prices import PricedDesign, Prices
from ._request import Request
from ._survey import Survey, Surveyor

# Prices have settled once a survey wants no more than this many changes.
_FEW_CHANGES = 3


class Fitting:
    """Fits `prices` to a survey, makes the wanted changes, and surveys again.

    It ends when the prices have settled or its `rounds` are over, and `then` goes on from the
    design. Where no survey can hold every change it never ends, and so takes the rest of the run.
    """

    def __init__(
        self,
        surveyor: Surveyor,
        prices: Prices,
        rounds: int,
        trades_around: Callable[[Survey, Floats], Ints],
        then: Callable[[PricedDesign], Request],
    ) -> None:
        self._surveyor, self._prices, self._rounds_left = surveyor, prices, rounds
        self._trades_around, self._then = trades_around, then

    def fit(self, survey: Survey) -> Request:
        self._prices.fit(survey)
        weights = self._prices.weights
        self._surveyor.record_gains(survey, weights)
        wanted = survey.wanted(weights)
        self._rounds_left = self._rounds_left - 1 if len(wanted) > _FEW_CHANGES else 0
        stages, _ = survey.stages(wanted)
        designs = np.vstack([survey.design, stages, self._trades_around(survey, weights)])
        return Request(designs, self._move)

    def _move(self, designs: Ints, scores: Floats) -> Request:
        best = (scores @ self._prices.weights).argmin()
        changes = self._surveyor.neighbourhood.changes(designs[best], GROWS, SHRINKS, SWITCHES)
        if self._rounds_left > 0 or not self._surveyor.has_room_for(changes):
            return self._surveyor.survey(designs[best], changes, self.fit)
        return self._then(PricedDesign(designs[best], scores[best], self._prices))
