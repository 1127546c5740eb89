"""Iterated local search on the Lagrangian, as a sequence of proposals and their scores."""

import copy

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._problem import scorer_of, space_of

from ..._operators._changes import GROWS, SHRINKS, SWITCHES
from ..._operators._steps import Memory
from ._descent import Descent
from ._fitting import Fitting
from ._flood import Flood
from ._kicks import kick
from ._prices import PricedDesign, Prices, size_of
from ._request import Request
from ._survey import Survey, Surveyor
from ._trades import promising_trades

# The most rounds of fitting the first prices, and of fitting them anew to the end of a descent.
_FIRST_FIT_ROUNDS, _REFIT_ROUNDS = 10, 3
# Prices are fitted anew if a design's room and overruns are worth more than this times its value.
_FAR_FROM_LIMITS = 1.0
# In series, the gains of single changes add up to no more than the whole loss. If they add up to
# this many times the loss, then subsystems back each other up.
_OVERLAPPING_GAINS = 1.2
# The chance that a kick is then a flood, at the start of a run and at its end.
_FLOOD_CHANCES = (0.6, 0.2)
# Designs are proposed this many at a time, so that a time limit can stop a long survey.
_BATCH = 128
# Scores are cut off at this size, so that their sums and differences stay finite.
_LARGEST_SCORE = 1e100


class PricedSearch:
    """Improves one design under a price for each constraint.

    It first fits the prices to surveys of the design. Then it kicks the design, descends from
    there, and keeps the end or not by Metropolis's rule, over and over. The design itself may break
    constraints; feasible ones come from the trades around it.
    """

    _present: PricedDesign

    def __init__(
        self,
        problem: RedundancyProblem,
        design: Ints,
        budget: float,
        temperature: float,
        random: np.random.Generator,
    ) -> None:
        self._space, self._first_temperature, self._random = space_of(problem), temperature, random
        self._has_target = scorer_of(problem).objective.target is not None
        self._surveyor = Surveyor(self._space, budget, random)
        self._traded = Memory(problem.n_var)
        self._best_value, self._progress, self._has_backups = np.inf, 0.0, False
        changes = self._surveyor.neighbourhood.changes(design, GROWS, SHRINKS, SWITCHES)
        self._request = self._surveyor.survey(design, changes, self._fit_first_prices)
        # The scores that have come in for that request so far.
        self._scores: Floats = np.zeros((0, 0))

    def propose(self) -> Ints:
        return self._request.designs[len(self._scores) :][:_BATCH]

    def learn(self, values: Floats, constraints: Floats, progress: float) -> None:
        """Take in the scores of the last proposal. The run's `progress` goes from 0 to 1."""
        self._progress = progress
        self._best_value = values[(constraints <= 0).all(axis=1)].min(initial=self._best_value)
        scores = np.column_stack([values, constraints])
        if self._has_target:
            # That constraint is ln(loss / target), but effects add up in the loss itself.
            scores[:, -1] = np.expm1(np.minimum(scores[:, -1], 100))
        scores = np.fmax(np.fmin(scores, _LARGEST_SCORE), -_LARGEST_SCORE)
        self._scores = np.vstack([self._scores, scores]) if len(self._scores) else scores
        if len(self._scores) == len(self._request.designs):
            self._request = self._request.go_on(self._request.designs, self._scores)
            self._scores = np.zeros((0, 0))

    def _fit_first_prices(self, survey: Survey) -> Request:
        self._look_for_backups(survey)
        return Fitting(
            self._surveyor, Prices(survey), _FIRST_FIT_ROUNDS, self._trades_around, self._move_to
        ).fit(survey)

    def _move_to(self, design: PricedDesign) -> Request:
        self._present = design
        return self._kick()

    def _kick(self, *_: object) -> Request:
        """Kick the present design and descend. As the end of a request it ignores the scores."""
        space, present, random = self._space, self._present, self._random
        descent = Descent(self._surveyor, present, random, self._judge_descent, self._kick)
        flood_chance = np.interp(self._progress, (0, 1), _FLOOD_CHANCES)
        if self._has_backups and random.random() < flood_chance:
            return Flood(space, present, random, descent.start).start()
        return descent.start(kick(space, self._surveyor.neighbourhood, present.design, random))

    def _judge_descent(self, survey: Survey) -> Request:
        self._look_for_backups(survey)
        prices = self._present.prices
        weights = prices.weights
        if self._accepts((survey.scores - self._present.scores) @ weights):
            imbalance = np.abs(survey.scores[1:]) @ weights[1:]
            if imbalance > _FAR_FROM_LIMITS * size_of(survey.scores):
                return self._refit(survey)
            self._present = PricedDesign(survey.design, survey.scores, prices)
        trades = survey.design[:0]
        if survey.scores @ weights < self._best_value and self._traded.add(survey.design[None])[0]:
            trades = self._trades_around(survey, weights)
        prices.follow(self._present.scores)
        return Request(trades, self._kick) if len(trades) else self._kick()

    def _refit(self, survey: Survey) -> Request:
        """Bring a design to its limits under prices of its own, before it is judged.

        Between the routes of a network, the value and the prices differ by orders of magnitude.
        """
        prices = copy.deepcopy(self._present.prices)
        return Fitting(
            self._surveyor, prices, _REFIT_ROUNDS, self._trades_around, self._judge_refitted
        ).fit(survey)

    def _judge_refitted(self, rival: PricedDesign) -> Request:
        worsening = rival.value_at_limits() - self._present.value_at_limits()
        return self._move_to(rival) if self._accepts(worsening) else self._kick()

    def _accepts(self, worsening: float) -> bool:
        """Metropolis's rule, for the worsening as a share of the present value."""
        temperature = self._first_temperature * (1 - self._progress)
        return worsening < self._random.exponential(temperature) * size_of(self._present.scores)

    def _trades_around(self, survey: Survey, weights: Floats) -> Ints:
        return promising_trades(survey, weights, self._best_value)

    def _look_for_backups(self, survey: Survey) -> None:
        # Under a target the value is a cost, and the last constraint is loss / target - 1.
        column, loss = (-1, survey.scores[-1] + 1) if self._has_target else (0, survey.scores[0])
        gains = np.zeros(self._space.size)
        np.maximum.at(gains, survey.changes.subsystem, -survey.effects[:, column])
        self._has_backups |= bool(gains.sum() > _OVERLAPPING_GAINS * abs(loss))
