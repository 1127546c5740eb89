"""The final of a search: its best trials run again on new seeds.

Every trial has the same few seeds, so the lowest of many scores is partly those seeds' luck.
"""

from collections.abc import Sequence
from dataclasses import replace

from ._history import History, Trial
from ._scoring import SettingScorer

# There is a finalist for so many trials, up to the most.
_TRIALS_A_FINALIST, _MOST_FINALISTS = 5, 5
# Far from the seeds of the trials and of the verdict.
_FINAL_SEEDS = 1_000_000_000


def finalists_among(trials: int) -> int:
    count = min(trials // _TRIALS_A_FINALIST, _MOST_FINALISTS)
    return count if count > 1 else 0


def with_final(scorer: SettingScorer, history: History, runs: int, seed: int) -> History:
    """The history with its finalists, each scored over its old and its new runs."""
    # A search that ended before there were finals keeps its winner.
    if not any(trial.may_be_finalist for trial in history.trials):
        return history
    leaders = sorted(history.trials, key=Trial.rank)[: finalists_among(len(history.trials))]
    seeds = range(seed + _FINAL_SEEDS, seed + _FINAL_SEEDS + runs)
    return replace(history, finalists=[_run_again(scorer, trial, seeds) for trial in leaders])


def _run_again(scorer: SettingScorer, trial: Trial, seeds: Sequence[int]) -> Trial:
    records = scorer.run((trial.setting, seed) for seed in seeds)
    runs = trial.runs + len(records)
    score = (trial.score * trial.runs + float(scorer.scores(records).sum())) / runs
    invalid = trial.invalid or any(record.error for record in records)
    return Trial(trial.setting, score, False, runs, records, invalid)
