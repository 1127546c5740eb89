"""What the results of `compare` and `reproduce` have in common."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tuning._statistics import RankTest, Sample, Summary

from ._base import BaseData


@dataclass(frozen=True, eq=False)
class RepeatedRunsData(BaseData):
    """A result with many runs of each algorithm on each problem, and their statistics."""

    rows: tuple[Summary, ...]
    tests: tuple[RankTest, ...]
    runs: int
    evaluations: int
    seed: int
    out: Path | None
    _samples: Sequence[Sequence[Sample]] = field(repr=False)
