"""Iterated local search on the Lagrangian, as a sequence of proposals and their scores."""

from collections.abc import Callable

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._inner import Floats, Ints, scorer_of, space_of

from ..._operators._changes import GROWS, SHRINKS, SWITCHES, Changes, Neighbourhood
from ..._operators._memory import Memory
from ._kicks import kick
from ._prices import Prices
from ._rota import Rota
from ._survey import Survey
from ._trades import promising_trades

# Prices are fitted until a survey wants no more than a few changes, and at most this often. Where
# no survey can hold every change, the whole run goes to fitting.
_FEW_CHANGES, _MOST_FITS = 3, 10
# The chance that a design is surveyed again, under newer prices, when a descent leads back to it.
_RESURVEY_CHANCE = 0.3
# Designs are proposed this many at a time, so that a time limit can stop a long survey.
_BATCH = 128


class PricedSearch:
    """Improves one design under a price for each constraint.

    It first fits the prices to surveys of the design. Then it kicks the design, descends from
    there, and keeps the end or not by Metropolis's rule, over and over. The design itself may break
    constraints; feasible ones come from the trades around it.

    Each stage ends by naming the designs that it needs scored, and the method that goes on from
    their scores. A generator would say that more plainly, but a run must survive pickling.
    """

    # The designs that the present stage has asked for, and the scores that have come in so far.
    _asked: Ints
    _scores: Floats

    def __init__(
        self, problem: RedundancyProblem, design: Ints, budget: float, random: np.random.Generator
    ) -> None:
        self._space = space_of(problem)
        self._random, self._neighbourhood = random, Neighbourhood(self._space, random)
        self._has_target = scorer_of(problem).objective.target is not None
        self._rota = Rota(self._space, budget, random)
        self._traded = Memory(problem.n_var)
        self._best_value, self._fits, self._temperature = np.inf, 0, 0.0
        self._begin_fit(design)

    def propose(self) -> Ints:
        return self._asked[len(self._scores) :][:_BATCH]

    def learn(self, values: Floats, constraints: Floats, temperature: float) -> None:
        """Take in the scores of the last proposal."""
        self._temperature = temperature
        self._best_value = values[(constraints <= 0).all(axis=1)].min(initial=self._best_value)
        scores = np.column_stack([values, constraints])
        if self._has_target:
            # That constraint is ln(loss / target), but effects add up in the loss itself.
            scores[:, -1] = np.expm1(np.minimum(scores[:, -1], 100))
        scores = np.fmax(np.fmin(scores, 1e100), -1e100)
        self._scores = np.vstack([self._scores, scores]) if len(self._scores) else scores
        if len(self._scores) == len(self._asked):
            self._go_on(self._asked, self._scores)

    def _ask(self, designs: Ints, go_on: Callable[[Ints, Floats], None]) -> None:
        self._asked, self._go_on, self._scores = designs, go_on, np.zeros((0, 0))

    def _ask_survey(
        self, design: Ints, changes: Changes, go_on: Callable[[Ints, Floats], None]
    ) -> None:
        self._changes = self._rota.due(design, changes)
        self._ask(np.concatenate([design[None], self._changes.made_singly(design)]), go_on)

    def _survey(self, designs: Ints, scores: Floats) -> Survey:
        effects = scores[1:] - scores[0]
        if (useless := (effects >= 0).all(axis=1)).any():
            self._neighbourhood.stride_over(designs[0], self._changes[useless])
        return Survey(designs[0].copy(), scores[0], self._changes, effects)

    # Fitting the prices.

    def _begin_fit(self, design: Ints) -> None:
        changes = self._neighbourhood.changes(design, GROWS, SHRINKS, SWITCHES)
        self._sees_all = self._rota.has_room_for(changes)
        self._ask_survey(design, changes, self._fit)

    def _fit(self, designs: Ints, scores: Floats) -> None:
        survey = self._survey(designs, scores)
        if not self._fits:
            self._prices = Prices(survey)
        self._prices.fit(survey)
        weights, self._fits = self._prices.weights, self._fits + 1
        wanted = survey.wanted(weights)
        self._rota.record(survey.changes, survey.effects @ weights)
        if len(wanted) <= _FEW_CHANGES:
            self._fits = _MOST_FITS
        trades = promising_trades(survey, weights, self._best_value)
        self._ask(np.vstack([survey.design, survey.stages(wanted)[0], trades]), self._end_fit)

    def _end_fit(self, designs: Ints, scores: Floats) -> None:
        best = (scores @ self._prices.weights).argmin()
        self._design, self._design_scores = designs[best], scores[best]
        if self._fits < _MOST_FITS or not self._sees_all:
            self._begin_fit(self._design)
        else:
            self._kick()

    # A kick, and the descent from it.

    def _kick(self, *_: object) -> None:
        design, self._held, self._rounds_held = kick(
            self._space, self._neighbourhood, self._design, self._random
        )
        self._growing = False
        # The surveys of the descent's latest design that had every change, and wanted none.
        self._idle_surveys: list[Survey] = []
        self._sweep(design)

    def _sweep(self, design: Ints) -> None:
        """Survey the changes that add something, or those that remove something, by turns."""
        self._growing = not self._growing
        self._is_whole = self._rounds_held <= 0
        if self._is_whole and not self._idle_surveys and self._is_back(design):
            self._kick()
            return
        directions = [GROWS if self._growing else SHRINKS]
        if self._growing and self._is_whole:
            directions.append(SWITCHES)
        changes = self._neighbourhood.changes(design, *directions)
        if not self._is_whole:
            changes = changes[(changes.subsystem[:, None] != self._held).all(axis=1)]
            self._rounds_held -= not self._growing
        self._ask_survey(design, changes, self._descend)

    def _is_back(self, design: Ints) -> bool:
        """Whether a descent has only undone its kick. Now and then it goes on all the same."""
        return bool((design == self._design).all()) and self._random.random() > _RESURVEY_CHANCE

    def _descend(self, designs: Ints, scores: Floats) -> None:
        survey = self._survey(designs, scores)
        if len(wanted := survey.wanted(self._prices.weights)):
            self._idle_surveys = []
            if len(wanted) == 1:
                self._sweep(designs[1 + wanted[0]])
                return
            self._changes = survey.changes[wanted]
            stages, self._stage_counts = survey.stages(wanted)
            self._ask(stages, self._take_best_stage)
            return
        if self._is_whole:
            self._idle_surveys.append(survey)
        if len(self._idle_surveys) == 2:
            self._end_descent(self._idle_surveys[0] + survey)
        else:
            self._sweep(survey.design)

    def _take_best_stage(self, designs: Ints, scores: Floats) -> None:
        """Go there, and survey again the wanted changes that it leaves out."""
        best = (scores @ self._prices.weights).argmin()
        left_out = np.arange(self._stage_counts[best], len(self._changes))
        if len(left_out):
            self._is_whole = False
            self._ask_survey(designs[best], self._changes[left_out], self._descend)
        else:
            self._sweep(designs[best])

    def _end_descent(self, survey: Survey) -> None:
        weights = self._prices.weights
        threshold = self._random.exponential(self._temperature) * abs(self._design_scores[0])
        if (survey.scores - self._design_scores) @ weights < threshold:
            self._design, self._design_scores = survey.design, survey.scores
        trades = survey.design[:0]
        if survey.scores @ weights < self._best_value and self._traded.add(survey.design[None])[0]:
            trades = promising_trades(survey, weights, self._best_value)
        self._prices.follow(self._design_scores)
        if len(trades):
            self._ask(trades, self._kick)
        else:
            self._kick()
