"""Optuna's TPE sampler and Wilcoxon pruner, a trial at a time."""

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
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

from algorithms._parameters import Value

from .._scoring import Scorer
from .._space import Factor, Range, setting_of

_DRAWS_FOR_A_NEW_SETTING = 50


class Search:
    """Each trial depends only on the seed and on the trials before it, so a resumed search goes on
    exactly as an unbroken one would.

    Its own study is in memory. There a pruned trial counts as complete, at its mean so far, as
    Optuna advises for this pruner: the sampler and the importances then learn from it too.
    """

    def __init__(self, scorer: Scorer, factors: Sequence[Factor], runs: int, seed: int) -> None:
        self._scorer, self._factors, self._seed = scorer, factors, seed
        self._seeds = range(seed, seed + runs)
        self._space = {factor.name: _distribution(factor) for factor in factors}
        self.trials: list[FrozenTrial] = []
        with quietly():
            self._study = optuna.create_study(pruner=optuna.pruners.WilcoxonPruner())

    def remember(self, trial: FrozenTrial) -> None:
        self.trials.append(trial)
        self._study.add_trial(
            self._frozen(trial.params, trial.intermediate_values, TrialState.COMPLETE)
        )

    def fits(self, trial: FrozenTrial) -> bool:
        """Whether a stored trial is a finished one of this search."""
        finished = trial.state in (TrialState.COMPLETE, TrialState.PRUNED)
        return finished and trial.distributions == self._space and bool(trial.intermediate_values)

    def setting(self, params: dict[str, Any]) -> dict[str, Value]:
        return setting_of(self._factors, [params[factor.name] for factor in self._factors])

    def next_trial(self) -> FrozenTrial:
        """Run one more setting, until its seeds are used up or it is clearly behind the best."""
        scorer, scores = self._scorer, dict[int, float]()
        with quietly():
            params = self._propose()
        state, setting, made = TrialState.COMPLETE, self.setting(params), 0
        # Enough rounds at once to keep the workers busy. They are judged one by one all the same.
        width = math.ceil(scorer.runner.workers.count / len(scorer.references))
        waiting: list[Sequence[float]] = []
        for done in range(len(self._seeds)):
            if done and self._hopeless(params, scores):
                state = TrialState.PRUNED
                break
            if not waiting:
                records = scorer.run((setting, seed) for seed in self._seeds[done : done + width])
                waiting, made = scorer.scores(records).tolist(), made + len(records)
            scores.update(enumerate(waiting.pop(0), len(scores)))
        scorer.runner.advance(len(self._seeds) * len(scorer.references) - made)
        trial = self._frozen(params, scores, state)
        self.remember(trial)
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

    def _propose(self) -> dict[str, Any]:
        if not self.trials and (default := self._default()):
            return default
        seeds = np.random.SeedSequence([self._seed, len(self.trials)])
        tried = [trial.params for trial in self.trials]
        for draw, seed in enumerate(seeds.generate_state(_DRAWS_FOR_A_NEW_SETTING).tolist()):
            # Among few levels TPE proposes its favourite again, which would teach nothing.
            sampler = optuna.samplers.RandomSampler if draw else optuna.samplers.TPESampler
            self._study.sampler = sampler(seed=seed)
            asked = self._study.ask(self._space)
            params = asked.params
            self._study.tell(asked, state=TrialState.FAIL)
            if params not in tried:
                break
        return params

    def _default(self) -> dict[str, Any] | None:
        """The algorithm's own setting, if the space holds it."""
        setting, params = self._scorer.method.setting, {}
        for factor in self._factors:
            value, *tied = (setting[name] for name in factor.parameters)
            if isinstance(span := factor.values, Range):
                inside = isinstance(value, int | float) and span.low <= value <= span.high
            else:
                inside = value in span
            if not inside or any(other != value for other in tied):
                return None
            params[factor.name] = value
        return params

    def _hopeless(self, params: dict[str, Any], scores: dict[int, float]) -> bool:
        with quietly():
            trial = self._frozen(params, scores, TrialState.PRUNED)
            return self._study.pruner.prune(self._study, trial)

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


def _distribution(factor: Factor) -> BaseDistribution:
    if not isinstance(span := factor.values, Range):
        return CategoricalDistribution(span)
    if span.whole:
        return IntDistribution(int(span.low), int(span.high), log=span.log)
    return FloatDistribution(span.low, span.high, log=span.log)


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
