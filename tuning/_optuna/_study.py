"""Run an Optuna search up to a number of trials, going on from those that are stored."""

from collections.abc import Sequence

from optuna.trial import FrozenTrial, TrialState

from .._history import History, Trial
from .._scoring import Scorer
from .._space import Factor
from ._search import Search
from ._storage import StoredStudy


def run_study(
    scorer: Scorer,
    factors: Sequence[Factor],
    trials: int,
    runs: int,
    seed: int,
    stored: StoredStudy | None,
) -> History:
    search = Search(scorer, factors, runs, seed)
    for trial in filter(search.fits, stored.trials() if stored else []):
        search.remember(trial)
    scorer.runner.advance(min(len(search.trials), trials) * runs * len(scorer.references))
    while len(search.trials) < trials:
        trial = search.next_trial()
        if stored:
            stored.add(trial)
    finished = [_plain(scorer, search, trial, seed) for trial in search.trials]
    name, storage = (stored.name, stored.shown) if stored else (None, None)
    return History(finished, search.importances(), name, storage)


def _plain(scorer: Scorer, search: Search, trial: FrozenTrial, seed: int) -> Trial:
    setting, runs = search.setting(trial.params), len(trial.intermediate_values)
    seeds = range(seed, seed + runs // len(scorer.references))
    keys = [task.key for each in seeds for task in scorer.tasks(setting, each)]
    # A trial that another folder put in a shared storage has no runs in this one.
    saved = scorer.runner.journal.records
    records = [saved[key] for key in keys if key in saved]
    assert trial.value is not None
    return Trial(setting, trial.value, trial.state == TrialState.PRUNED, runs, records)
