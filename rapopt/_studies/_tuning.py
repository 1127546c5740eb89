"""The result of `tune`."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from algorithms._inner import Method, Value
from tuning._history import History
from tuning._journal import FORMAT
from tuning._record import Record
from tuning._reference import Reference
from tuning._space import Factor
from tuning._space_table import space_table
from tuning._taguchi._experiment import Experiment
from tuning._verdict import Verdict

from .._config import CONFIG_FORMAT
from .._documents import Document, Reportable, Section
from .._results._words import counted
from . import _taguchi_blocks as taguchi
from . import _tuning_blocks as blocks
from ._inputs import plain_setting
from ._run_rows import Row, stage_rows


@dataclass(frozen=True, eq=False)
class Tuning(Reportable):
    """`best` holds the tuned parameters, with those that were fixed.

    `verdict` sets them against the default on fresh seeds, and `test_verdict` on the held-out
    problems. A verdict's attributes are its keys in the JSON.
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
    _default: Method = field(repr=False)
    _factors: Sequence[Factor] = field(repr=False)
    _search: Experiment | History = field(repr=False)
    _references: Sequence[Reference] = field(repr=False)
    _verdict_runs: Sequence[Row] = field(repr=False)
    _remarks: Sequence[str] = field(repr=False)

    @property
    def trials(self) -> int:
        """Optuna's finished trials, or the rows of Taguchi's array."""
        search = self._search
        return len(search.trials if isinstance(search, History) else search.plan.levels)

    @property
    def helped(self) -> bool:
        """Whether the tuned setting is better beyond chance, on held-out problems if any."""
        return (self.test_verdict or self.verdict).outcome == "better"

    def to_dict(self) -> dict[str, Any]:
        search = self._search
        return {
            "format": FORMAT,
            "algorithm": self.algorithm,
            "method": self.method,
            "best": dict(self.best),
            "default": plain_setting(self._default),
            "helped": self.helped,
            "verdict": _verdict_data(self.verdict),
            "test_verdict": self.test_verdict and _verdict_data(self.test_verdict),
            "trials": self.trials,
            "runs": self.runs,
            "evaluations": self.evaluations,
            "seed": self.seed,
            "space": space_table(self._factors),
            self.method: blocks.history_data(search)
            if isinstance(search, History)
            else taguchi.experiment_data(search),
            "out": self.out and str(self.out),
            "notes": self._notes(),
        }

    @property
    def _experiments(self) -> dict[str, Experiment]:
        return {self.algorithm: self._search} if isinstance(self._search, Experiment) else {}

    def _config_text(self) -> str:
        import tomli_w

        config = {
            "format": CONFIG_FORMAT,
            "algorithm": self.algorithm,
            "evaluations": self.evaluations,
            "parameters": self.best,
        }
        outcome = "helped" if self.helped else "did not clearly help"
        return f"# From rapopt tune, where tuning {outcome}.\n{tomli_w.dumps(config)}"

    def _tables(self) -> dict[str, list[Row]]:
        search, references = self._search, self._references
        if isinstance(search, Experiment):
            tables = taguchi.experiment_tables(search)
            runs = taguchi.experiment_runs(search, references)
        else:
            tables = {"trials": blocks.trial_rows(search)}
            runs = [
                row
                for number, trial in enumerate(search.trials)
                for row in stage_rows(f"trial {number}", references, trial.records)
            ]
        return {"runs": [*runs, *self._verdict_runs], **tables}

    def _document(self) -> Document:
        search, tuned = self._search, self._default.changed(self.best).setting
        sections = [
            Section(
                "Parameters", [blocks.parameter_table(self._factors, self._default, self.best)]
            ),
            Section("Verdict", blocks.verdict_blocks(self.verdict, self.test_verdict)),
            *(
                blocks.history_sections(search, self)
                if isinstance(search, History)
                else blocks.experiment_sections(search)
            ),
        ]
        figures = [
            ("Tuned on", ", ".join(self.verdict.problems)),
            ("Trials", f"{self.trials:,}, of {counted(self.runs, 'run')} a problem"),
            ("Budget", counted(self.evaluations, "evaluation")),
        ]
        if self.out:
            figures.append(("Config file", str(self.out / "best.toml")))
        if tuned == self._default.setting:
            answer = "Tuning did not help: no setting tried did better than the default."
        else:
            answer = blocks.verdict_in_words(self.verdict, self.test_verdict)
        title = f"Tuning {self.algorithm} with {self.method.capitalize()}"
        return Document(title, answer, figures, sections, self._notes())

    def _notes(self) -> list[str]:
        search, notes = self._search, list(self._remarks)
        records: Sequence[Record]
        if isinstance(search, History):
            records = [run for trial in search.trials for run in trial.records]
            if others := sum(not trial.records for trial in search.trials):
                notes.append(
                    f"The storage gave {counted(others, 'trial')} that another command made, "
                    "whose runs are not listed here."
                )
        else:
            records = [*search.records, *search.predicted.records]
        if errors := [run.error for run in records if run.error]:
            notes.append(
                f"{counted(len(errors), 'run')} had an invalid setting and got the worst "
                f"score. The first: {errors[0]}"
            )
        if empty := sum(run.status == "not-found" for run in records):
            notes.append(
                f"{counted(empty, 'run')} found no feasible design and got the worst score."
            )
        return notes


def _verdict_data(verdict: Verdict) -> dict[str, Any]:
    return {**asdict(verdict), "problems": [*verdict.problems], "interval": [*verdict.interval]}
