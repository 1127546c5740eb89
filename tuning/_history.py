"""The trials of a search, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms._inner import Value

from ._record import RunRecord


@dataclass(frozen=True)
class Trial:
    """One setting that was tried, and how it did.

    `score` is the mean over `runs` runs, which are fewer if the trial was pruned. `records` is
    empty if another command made them. `invalid` is whether the algorithm failed in any.
    """

    setting: dict[str, Value]
    score: float
    pruned: bool
    runs: int
    records: Sequence[RunRecord]
    invalid: bool


@dataclass(frozen=True)
class History:
    """The finished trials of an Optuna study, and each factor's importance.

    `name` and `storage` are where `optuna.load_study` finds it, less any password.
    """

    trials: Sequence[Trial]
    importances: dict[str, float]
    name: str | None
    storage: str | None

    @property
    def best(self) -> Trial:
        return min(self.trials, key=lambda trial: (trial.pruned, trial.invalid, trial.score))
