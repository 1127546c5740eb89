"""The trials of a search, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms._parameters import Value

from ._record import Record


@dataclass(frozen=True)
class Trial:
    """`score` is the mean over `runs` runs, which are fewer if the trial was pruned."""

    setting: dict[str, Value]
    score: float
    pruned: bool
    runs: int
    records: Sequence[Record]


@dataclass(frozen=True)
class History:
    """`name` and `storage` are where `optuna.load_study` finds it, less any password."""

    trials: Sequence[Trial]
    importances: dict[str, float]
    name: str | None
    storage: str | None

    @property
    def best(self) -> Trial:
        def rank(trial: Trial) -> tuple[bool, bool, float]:
            return trial.pruned, any(run.error for run in trial.records), trial.score

        return min(self.trials, key=rank)
