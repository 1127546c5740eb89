"""Run an Optuna search up to a number of trials, going on from those that are stored.

Commands that share a stored study take turns, a trial at a time. Each trial is then proposed from
all the trials before it, so together they make exactly the trials that one command would.
"""

import time
import warnings
from collections.abc import Sequence

from optuna.trial import FrozenTrial, TrialState

from .._settings import Factor, History, SettingScorer, Trial
from ._search import Search
from ._storage import SECONDS_BETWEEN_ATTEMPTS, StoredStudy


def run_study(
    scorer: SettingScorer,
    factors: Sequence[Factor],
    trials: int,
    runs: int,
    seed: int,
    stored: StoredStudy | None,
) -> History:
    search = Search(scorer, factors, runs, seed)
    if stored:
        _fill(stored, search, trials)
    else:
        for _ in range(trials):
            search.next_trial()
    finished = [_plain(scorer, search, trial, seed) for trial in search.trials]
    name, storage = (stored.name, stored.shown) if stored else (None, None)
    return History(finished, search.importances(), name, storage)


def _fill(stored: StoredStudy, search: Search, trials: int) -> None:
    """Make trials, or wait for those of other commands, until there are enough."""
    told = False
    while len(search.trials) < trials:
        with stored.turn() as ours:
            search.adopt(stored.new_trials())
            if ours and len(search.trials) < trials:
                stored.add(search.next_trial())
        if not ours and len(search.trials) < trials:
            if not told:
                warnings.warn(
                    f"another command is making a trial of this study in {stored.shown}; this one "
                    "waits for its turn, and uses the trials of both.",
                    stacklevel=1,
                )
                told = True
            time.sleep(SECONDS_BETWEEN_ATTEMPTS)


def _plain(scorer: SettingScorer, search: Search, trial: FrozenTrial, seed: int) -> Trial:
    setting, runs = search.setting(trial.params), len(trial.intermediate_values)
    seeds = range(seed, seed + runs // len(scorer.references))
    keys = [task.key for each in seeds for task in scorer.tasks(setting, each)]
    # The runs of a trial that another command put in a shared storage are in that one's folder.
    saved = scorer.runner.journal.records
    records = [saved[key] for key in keys] if all(key in saved for key in keys) else []
    invalid = trial.user_attrs.get("invalid", any(record.error for record in records))
    assert trial.value is not None
    pruned, may_be_finalist = (
        trial.state == TrialState.PRUNED,
        "may_be_finalist" in trial.user_attrs,
    )
    return Trial(setting, trial.value, pruned, runs, records, invalid, may_be_finalist)
