"""What the results of `compare` and `reproduce` have in common."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tuning._ranks import RankTest
from tuning._sample import Sample, Summary

from .._documents import Reportable
from .._results._words import counted
from ._run_rows import Row, sample_rows


@dataclass(frozen=True, eq=False)
class RepeatedRuns(Reportable):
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

    def _figures(self) -> list[tuple[str, str]]:
        return [
            ("Runs", f"{self.runs:,} of each, from seed {self.seed}"),
            ("Budget", counted(self.evaluations, "evaluation")),
        ]
