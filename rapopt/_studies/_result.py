"""What the results of studies share, and their runs as the rows of `runs.csv`."""

import json
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from rap_problems import Design
from rap_problems._description import BEHAVIOURS_DECISIONS, choices_data
from tuning._runs import Reference, RunRecord
from tuning._settings import score
from tuning._statistics import RankTest, Sample, Summary

from .. import _words as words
from .._results import Reportable
from .._writing import Cell

Row = dict[str, Cell]


class StudyResult(Reportable):
    """A result that is kept in a study's folder."""

    @abstractmethod
    def _tables(self) -> dict[str, list[Row]]:
        """The tables of the folder, by the names of their CSV files."""


@dataclass(frozen=True, eq=False)
class RepeatedRuns(StudyResult):
    """A result with many runs of each algorithm on each problem, and their statistics."""

    rows: tuple[Summary, ...]
    tests: tuple[RankTest, ...]
    runs: int
    evaluations: int
    seed: int
    out: Path | None
    _samples: Sequence[Sequence[Sample]] = field(repr=False)

    @property
    def _rows_by_problem(self) -> list[tuple[Summary, ...]]:
        size = len(self._samples[0])
        return [self.rows[first : first + size] for first in range(0, len(self.rows), size)]

    def _tables(self) -> dict[str, list[Row]]:
        return {
            "runs": [
                _row(sample.reference, sample.algorithm, record)
                for samples in self._samples
                for sample in samples
                for record in sample.records
            ],
            "summary": [asdict(row) for row in self.rows],
            "tests": [asdict(test) for test in self.tests],
        }


def stage_rows(
    stage: str, references: Sequence[Reference], records: Iterable[RunRecord]
) -> list[Row]:
    """The runs of one stage of tuning, with their scores."""
    known = {reference.case.digest: reference for reference in references}
    return [
        {
            "stage": stage,
            **_row(known[run.problem], run.algorithm, run),
            "score": score(known[run.problem], run),
            "error": run.error,
        }
        for run in records
    ]


def _row(reference: Reference, algorithm: str, run: RunRecord) -> Row:
    evaluations, seconds = reference.arrival(run) or (None, None)
    design = run.design
    return {
        "problem": reference.case.label,
        "algorithm": algorithm,
        "seed": run.seed,
        "status": run.status,
        "availability": run.availability,
        "unavailability": run.unavailability,
        "value": run.value,
        "gap": reference.gap(run),
        "hit": reference.is_hit(run),
        **reference.further_figures(run),
        "evaluations": run.evaluations,
        "seconds": run.seconds,
        "evaluations_to_optimum": evaluations,
        "seconds_to_optimum": seconds,
        "components": _counts(design, "components"),
        "repairmen": _counts(design, "repairmen"),
        "pool": design.pool if design else None,
        "types": _as_json(design.types if design else None),
        **{decision.name: _counts(design, decision.name) for decision in BEHAVIOURS_DECISIONS},
        "choices": _as_json(design and [*map(choices_data, design.choices or ())]),
        "parameters": json.dumps(run.parameters, ensure_ascii=False),
    }


def _counts(design: Design | None, decision: str) -> str | None:
    counts = design and getattr(design, decision)
    return words.spaced(counts) if counts else None


def _as_json(tables: object) -> str | None:
    return json.dumps(tables, ensure_ascii=False) if tables else None
