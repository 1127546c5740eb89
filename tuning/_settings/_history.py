"""The trials of a search, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms._core import Value

from .._runs import RunRecord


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
    may_be_finalist: bool = False

    def rank(self) -> tuple[bool, bool, float]:
        """Lower is better."""
        return self.pruned, self.invalid, self.score


@dataclass(frozen=True)
class History:
    """The finished trials of an Optuna study, and each factor's importance.

    `name` and `storage` are where `optuna.load_study` finds it, less any password. The
    `finalists` are the best trials after more runs, and their `records` are those runs.
    """

    trials: Sequence[Trial]
    importances: dict[str, float]
    name: str | None
    storage: str | None
    finalists: Sequence[Trial] = ()

    @property
    def best(self) -> Trial:
        return min(self.finalists or self.trials, key=Trial.rank)
