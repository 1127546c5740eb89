"""Optuna's TPE sampler with pruning, a trial at a time."""

import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any

import numpy as np
import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.trial import FrozenTrial, TrialState

from algorithms._core import Value

from .._runs import RunRecord
from .._settings import Factor, Range, SettingScorer, setting_of
from ._first_trials import FirstTrials, Point
from ._pruning import clearly_behind

_DRAWS_FOR_A_NEW_SETTING = 50


class Search:
    """A search that proposes, runs and remembers trials.

    Each trial depends only on the seed and on the trials before it, so a resumed search goes on
    exactly as an unbroken one would.

    Its own study is in memory. There a pruned trial counts as complete, at its mean so far, as
    Optuna advises for its Wilcoxon pruner: the sampler and the importances then learn from it too.
    """

    def __init__(
        self, scorer: SettingScorer, factors: Sequence[Factor], runs: int, seed: int
    ) -> None:
        self._scorer, self._factors, self._seed = scorer, factors, seed
        self._seeds = range(seed, seed + runs)
        self._space = {factor.name: _distribution(factor) for factor in factors}
        self.trials: list[FrozenTrial] = []
        self._tried: dict[Point, float] = {}
        self._first_trials = FirstTrials(scorer.method, factors)
        with quietly():
            self._study = optuna.create_study()

    def adopt(self, trials: Iterable[FrozenTrial]) -> None:
        """Take over finished trials from a storage, but for copies and those of other searches."""
        for trial in trials:
            if trial.distributions != self._space or not trial.intermediate_values:
                continue
            # A search may repeat a setting, but only a copy has its time too.
            if not any(_is_copy(trial, other) for other in self.trials):
                self._remember(trial)
                self._scorer.runner.advance(len(self._seeds) * len(self._scorer.references))

    def setting(self, params: dict[str, Any]) -> dict[str, Value]:
        return setting_of(self._factors, [params[factor.name] for factor in self._factors])

    def next_trial(self) -> FrozenTrial:
        """Run one more setting, until its seeds are used up or it is clearly behind the best."""
        scorer, scores = self._scorer, list[float]()
        with quietly():
            params = self._propose()
        state, setting, best = TrialState.COMPLETE, self.setting(params), self._best_scores()
        records: list[RunRecord] = []
        waiting: list[Sequence[float]] = []
        for done in range(len(self._seeds)):
            if done and best and clearly_behind(scores, best):
                state = TrialState.PRUNED
                break
            if not waiting:
                # Enough rounds at once to keep the workers busy. They are judged one by one.
                width = math.ceil(scorer.runner.workers.count / len(scorer.references))
                made = scorer.run((setting, seed) for seed in self._seeds[done : done + width])
                waiting = scorer.scores(made).tolist()
                records += made
            scores += waiting.pop(0)
        scorer.runner.advance(len(self._seeds) * len(scorer.references) - len(records))
        trial = self._frozen(params, dict(enumerate(scores)), state)
        trial.set_user_attr("invalid", any(record.error for record in records[: len(scores)]))
        trial.set_user_attr("may_be_finalist", True)
        self._remember(trial)
        return trial

    def importances(self) -> dict[str, float]:
        """Each factor's share by PED-ANOVA, largest first; none while the trials cannot tell."""
        if len(self.trials) < 4 or len({trial.value for trial in self.trials}) == 1:
            return {}
        evaluator = optuna.importance.PedAnovaImportanceEvaluator(target_quantile=0.25)
        with quietly():
            shares = optuna.importance.get_param_importances(
                self._study, evaluator=evaluator, params=list(self._space)
            )
        return {name: float(share) for name, share in shares.items()}

    def _remember(self, trial: FrozenTrial) -> None:
        self.trials.append(trial)
        self._tried[tuple(trial.params[name] for name in self._space)] = trial.values[0]
        self._study.add_trial(
            self._frozen(trial.params, trial.intermediate_values, TrialState.COMPLETE)
        )

    def _is_new(self, params: dict[str, Any]) -> bool:
        return tuple(params[name] for name in self._space) not in self._tried

    def _best_scores(self) -> list[float]:
        """The scores of the best trial so far, in the order of its runs."""
        if not self.trials:
            return []
        best = min(self.trials, key=lambda trial: trial.values[0])
        return [score for _, score in sorted(best.intermediate_values.items())]

    def _propose(self) -> dict[str, Any]:
        if point := self._first_trials.next(self._tried):
            return dict(zip(self._space, point, strict=True))
        seeds = np.random.SeedSequence([self._seed, len(self.trials)])
        for draw, seed in enumerate(seeds.generate_state(_DRAWS_FOR_A_NEW_SETTING).tolist()):
            # Among few levels TPE proposes its favourite again, which would teach nothing.
            sampler = optuna.samplers.RandomSampler if draw else optuna.samplers.TPESampler
            self._study.sampler = sampler(seed=seed)
            asked = self._study.ask(self._space)
            params = asked.params
            self._study.tell(asked, state=TrialState.FAIL)
            if self._is_new(params):
                return params
        return self._untried() or params

    def _untried(self) -> dict[str, Any] | None:
        """A setting that no trial has had, if the space holds one."""
        axes = [_some_values(factor, len(self._tried) + 1) for factor in self._factors]
        settings = (dict(zip(self._space, values, strict=True)) for values in product(*axes))
        return next(filter(self._is_new, settings), None)

    def _frozen(
        self, params: dict[str, Any], scores: dict[int, float], state: TrialState
    ) -> FrozenTrial:
        return optuna.trial.create_trial(
            state=state,
            value=math.fsum(scores.values()) / len(scores),
            params=params,
            distributions=self._space,
            intermediate_values=scores,
        )


def _is_copy(trial: FrozenTrial, other: FrozenTrial) -> bool:
    return trial.params == other.params and trial.datetime_start == other.datetime_start


def _distribution(factor: Factor) -> BaseDistribution:
    if not isinstance(span := factor.values, Range):
        return CategoricalDistribution(span)
    if span.whole:
        return IntDistribution(int(span.low), int(span.high), log=span.log)
    return FloatDistribution(span.low, span.high, log=span.log)


def _some_values(factor: Factor, count: int) -> Sequence[Value]:
    """`count` different values of the factor, or all of them if it has no more."""
    if not isinstance(span := factor.values, Range):
        return span[:count]
    if span.whole:
        return range(int(span.low), int(span.high) + 1)[:count]
    return sorted(set(np.linspace(span.low, span.high, count).tolist()))


@contextmanager
def quietly() -> Iterator[None]:
    """Keep Optuna's log lines, and its warnings about small samples, off the terminal."""
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        optuna.logging.set_verbosity(verbosity)
