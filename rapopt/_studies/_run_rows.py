"""Runs as the rows of `runs.csv`."""

import json
from collections.abc import Iterable, Sequence

from tuning._runs import Reference, RunRecord
from tuning._settings import score
from tuning._statistics import Sample

from .. import _words as words
from .._writing import Cell

Row = dict[str, Cell]


def sample_rows(problems: Sequence[Sequence[Sample]]) -> list[Row]:
    return [
        _row(sample.reference, sample.algorithm, record)
        for samples in problems
        for sample in samples
        for record in sample.records
    ]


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
        "evaluations": run.evaluations,
        "seconds": run.seconds,
        "evaluations_to_optimum": evaluations,
        "seconds_to_optimum": seconds,
        "components": words.spaced(design.components) if design else None,
        "repairmen": words.spaced(design.repairmen) if design and design.repairmen else None,
        "pool": design.pool if design else None,
        "types": _as_json(design.types if design else None),
        "stock": words.spaced(design.stock) if design and design.stock else None,
        "choices": _as_json(design.choices if design else None),
        "parameters": json.dumps(run.parameters, ensure_ascii=False),
    }


def _as_json(tables: object) -> str | None:
    return json.dumps(tables, ensure_ascii=False) if tables else None
