"""What the results of all studies have, and what those of `compare` and `reproduce` share."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tuning._statistics import RankTest, Sample, Summary

from .._results._base import Reportable
from ._run_rows import Row, sample_rows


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

    def _tables(self) -> dict[str, list[Row]]:
        return {
            "runs": sample_rows(self._samples),
            "summary": [asdict(row) for row in self.rows],
            "tests": [asdict(test) for test in self.tests],
        }
