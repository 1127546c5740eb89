"""The data of a result of `compare`."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from algorithms._inner import Method
from tuning._inner import (
    STUDY_FORMAT,
)

from ._repeated_runs import RepeatedRunsData
from ._setting import plain_setting


@dataclass(frozen=True, eq=False)
class ComparisonData(RepeatedRunsData):
    """What a `Comparison` holds: its runs, and the setting of each algorithm."""

    time_limit: float | None
    _methods: Mapping[str, Method] = field(repr=False)
    _warnings: tuple[str, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": STUDY_FORMAT,
            "runs": self.runs,
            "evaluations": self.evaluations,
            "seed": self.seed,
            "time_limit": self.time_limit,
            "algorithms": {
                label: {"algorithm": method.name, "parameters": plain_setting(method)}
                for label, method in self._methods.items()
            },
            "rows": [asdict(row) for row in self.rows],
            "tests": [asdict(test) for test in self.tests],
            "out": self.out and str(self.out),
            "notes": self._notes(),
        }

    @property
    def _all_infeasible(self) -> bool:
        return all(
            of_problem[0].reference.best.status == "infeasible" for of_problem in self._samples
        )

    def _notes(self) -> list[str]:
        notes = list(self._warnings)
        for reference in (of_problem[0].reference for of_problem in self._samples):
            label = reference.case.label
            if reference.best.status == "infeasible":
                notes.append(f"{label} has no feasible design; `rapopt solve` tells what is short.")
            elif reference.best.value is not None and not reference.proved:
                notes.append(
                    f"The optimum of {label} is not proved. Its hits and gaps are against the best "
                    "known design: the best that `auto` or any of these runs found."
                )
        if any(0 < row.feasible < row.runs for row in self.rows):
            notes.append("Availabilities and gaps are over the runs that found a feasible design.")
        if self.time_limit is not None:
            notes.append(
                f"Each run had {self.time_limit:g} s at most, so the results depend on the machine."
            )
        return notes
