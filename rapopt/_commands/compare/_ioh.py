"""The runs' improvements as the rows of `ioh.csv`, which IOHanalyzer imports as a custom CSV file.

IOHanalyzer takes the first six columns by their order. It sets an algorithm's runs on a problem
side by side, and misreads a run from the first count of evaluations at which it has no row. So
every run has a row wherever one of them improves, with its best value so far.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from rap_problems._core import Ints
from tuning._runs import STUDY_FORMAT
from tuning._statistics import Sample, with_a_design

from ..._writing import Cell

_HEADER = ("evaluations", "raw_y", "function_name", "algorithm_name", "dimension", "run_id")
# The rows grow with the square of the runs, so a large study's counts are thinned.
_MOST_ROWS, _FEWEST_COUNTS = 500_000, 50


def ioh_rows(problems: Sequence[Sequence[Sample]]) -> Iterator[list[Cell]]:
    """The header, and the rows of each run. The value is inf until the run has a design."""
    yield [*_HEADER, "format"]
    samples = _counted(problems)
    most = _most_counts(samples)
    for sample in samples:
        case, counts = sample.reference.case, _counts(sample)
        if len(counts) > most:
            # The first count at or after each of `most` marks, evenly spaced on a log scale.
            marks = np.geomspace(1, counts[-1], most)
            counts = np.unique(counts[np.searchsorted(counts, marks)])
        names: list[Cell] = [case.label, sample.algorithm, len(case.system.subsystems)]
        for run, values in zip(sample.records, sample.values_after(counts).tolist(), strict=True):
            for count, value in zip(counts.tolist(), values, strict=True):
                yield [count, value, *names, run.seed, STUDY_FORMAT]


def ioh_notes(problems: Sequence[Sequence[Sample]]) -> list[str]:
    samples = _counted(problems)
    most = _most_counts(samples)
    if all(len(_counts(sample)) <= most for sample in samples):
        return []
    return [f"ioh.csv is thinned to {most:,} rows a run at most; runs.jsonl has each improvement."]


def _counted(problems: Sequence[Sequence[Sample]]) -> list[Sample]:
    return [each for samples in with_a_design(problems) for each in samples if each.is_on_a_budget]


def _counts(sample: Sample) -> Ints:
    """The first evaluation, each at which a run improved, and the last of each run."""
    improvements = [count for run in sample.records for count, *_ in run.history]
    return np.unique([1, *improvements, *(run.evaluations or 1 for run in sample.records)])


def _most_counts(samples: Sequence[Sample]) -> int:
    """The most rows that one run may have."""
    if sum(len(each.records) * len(_counts(each)) for each in samples) <= _MOST_ROWS:
        return _MOST_ROWS
    return max(_MOST_ROWS // sum(len(each.records) for each in samples), _FEWEST_COUNTS)
