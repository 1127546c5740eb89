"""The result of `tune`, with its JSON and its CSV tables."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from algorithms._core import Value
from algorithms._running import Method
from rap_problems._core import joined
from tuning._runs import STUDY_FORMAT, Reference, RunRecord
from tuning._settings import Factor, History, Trial, Verdict, space_table
from tuning._taguchi import Experiment

from ... import _words as words
from ..._results import strict
from ..._studies._inputs import plain_setting
from ..._studies._result import Row, StudyResult, stage_rows
from ..._studies._taguchi import experiment_data, experiment_runs, experiment_tables
from ..._writing import Cell


@dataclass(frozen=True, eq=False)
class Tuning(StudyResult):
    """An algorithm's tuned parameters, and whether they beat its default.

    `best` holds the tuned parameters, with those that were fixed. `verdict` sets them against the
    default on fresh seeds, and `test_verdict` on the held-out problems. A verdict's attributes are
    its keys in the JSON.
    """

    algorithm: str
    method: str
    best: dict[str, Value]
    verdict: Verdict
    test_verdict: Verdict | None
    runs: int
    evaluations: int
    seed: int
    out: Path | None
    # The algorithm's name, with any opening that the best setting has.
    _label: str = field(repr=False)
    _default: Method = field(repr=False)
    _factors: Sequence[Factor] = field(repr=False)
    _search: Experiment | History = field(repr=False)
    _references: Sequence[Reference] = field(repr=False)
    _verdict_runs: Sequence[dict[str, Cell]] = field(repr=False)
    _remarks: Sequence[str] = field(repr=False)

    @property
    def trials(self) -> int:
        """Optuna's finished trials, or the rows of Taguchi's array."""
        search = self._search
        return len(search.trials if isinstance(search, History) else search.plan.levels)

    @property
    def resources(self) -> tuple[str, ...]:
        """Those of the fronts that the runs were judged by, if they were."""
        return self._references[0].case.resources

    @property
    def helped(self) -> bool:
        """Whether the tuned setting is better beyond chance, on held-out problems if any."""
        return self._outcome == "better"

    @property
    def _outcome(self) -> str:
        return (self.test_verdict or self.verdict).outcome

    def to_dict(self) -> dict[str, Any]:
        search = self._search
        return {
            "format": STUDY_FORMAT,
            "algorithm": self.algorithm,
            "label": self._label,
            "method": self.method,
            "best": dict(self.best),
            "default": plain_setting(self._default),
            "helped": self.helped,
            "verdict": strict(asdict(self.verdict)),
            "test_verdict": self.test_verdict and strict(asdict(self.test_verdict)),
            "trials": self.trials,
            "runs": self.runs,
            "evaluations": self.evaluations,
            "seed": self.seed,
            **({"resources": list(self.resources)} if self.resources else {}),
            "space": space_table(self._factors),
            self.method: _history_data(search)
            if isinstance(search, History)
            else experiment_data(search),
            "out": self.out and str(self.out),
            "notes": self._notes(),
        }

    @property
    def _experiments(self) -> dict[str, Experiment]:
        return {self.algorithm: self._search} if isinstance(self._search, Experiment) else {}

    def _notes(self) -> list[str]:
        search, notes = self._search, list(self._remarks)
        if self.resources:
            notes.append(
                f"Each run was judged by its front of downtime against {joined(self.resources)}. "
                "Its gap is 1 less its hypervolume ratio, and a hit is the whole front."
            )
        records: Sequence[RunRecord]
        if isinstance(search, History):
            records = [run for trial in search.trials for run in trial.records]
            if others := sum(not trial.records for trial in search.trials):
                notes.append(
                    f"The storage gave {words.counted(others, 'trial')} that another command made, "
                    "whose runs are not listed here."
                )
            if search.best.setting != min(search.trials, key=Trial.rank).setting:
                notes.append(
                    "The trial with the lowest score did worse on new seeds than another of the "
                    "best, which is the tuned setting. Optuna's own best_params is the first."
                )
        else:
            records = [*search.records, *search.predicted.records]
        if errors := [run.error for run in records if run.error]:
            notes.append(
                f"{words.counted(len(errors), 'run')} had an invalid setting and got the worst "
                f"score. The first: {errors[0]}"
            )
        if empty := sum(run.status == "not-found" for run in records):
            notes.append(
                f"{words.counted(empty, 'run')} found no feasible design and got the worst score."
            )
        return notes

    def _tables(self) -> dict[str, list[Row]]:
        search, references = self._search, self._references
        if isinstance(search, Experiment):
            tables = experiment_tables(search)
            runs = experiment_runs(search, references)
        else:
            tables = {"trials": _trial_rows(search)}
            runs = [
                row
                for number, trial in enumerate(search.trials)
                for row in stage_rows(f"trial {number}", references, trial.records)
            ]
            for finalist in search.finalists:
                runs += stage_rows("final", references, finalist.records)
        runs = [row | {"algorithm": self._label} for row in (*runs, *self._verdict_runs)]
        return {"runs": runs, **tables}


def _history_data(history: History) -> dict[str, Any]:
    return {
        "study_name": history.name,
        "storage": history.storage,
        "history": [
            {
                "parameters": each.setting,
                "score": each.score,
                "pruned": each.pruned,
                "runs": each.runs,
            }
            for each in history.trials
        ],
        "final": [
            {"parameters": each.setting, "score": each.score, "runs": each.runs}
            for each in history.finalists
        ],
        "importance": history.importances,
    }


def _trial_rows(history: History) -> list[Row]:
    return [
        {
            "trial": number,
            "score": trial.score,
            "pruned": trial.pruned,
            "runs": trial.runs,
            **{f"parameters.{name}": value for name, value in trial.setting.items()},
        }
        for number, trial in enumerate(history.trials)
    ]
