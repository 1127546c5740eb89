"""The result of `compare`."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from algorithms._inner import Method
from rap_problems._inner import joined
from tuning._journal import FORMAT
from tuning._sample import Summary

from .._documents import Document, Section, Table
from .._results._words import counted
from . import _wording as say
from ._inputs import plain_setting
from ._repeated_runs import RepeatedRuns
from ._sample_blocks import (
    GAP_NOTE,
    RANK_NOTE,
    convergence_plots,
    effort_table,
    rank_table,
    statistics_table,
)

_MOST_TESTS_IN_A_TERMINAL = 12
_FEW_RUNS = 10


@dataclass(frozen=True, eq=False)
class Comparison(RepeatedRuns):
    """`rows` has the statistics of each algorithm on each problem, problems first, and `tests` a
    rank test of each pair of algorithms on each problem. Their attributes are the JSON's keys.
    """

    time_limit: float | None
    _methods: Mapping[str, Method] = field(repr=False)
    _warnings: tuple[str, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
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
        return all(group[0].reference.best.status == "infeasible" for group in self._samples)

    def _document(self) -> Document:
        sections = []
        for first in range(0, len(self.rows), len(self._methods)):
            rows = self.rows[first : first + len(self._methods)]
            sections.append(Section(rows[0].problem, [_yardstick(rows[0]), statistics_table(rows)]))
        sections.append(Section("Gaps and effort", [effort_table(self.rows), GAP_NOTE]))
        if self.tests:
            many = len(self.tests) > _MOST_TESTS_IN_A_TERMINAL
            sections.append(Section("Rank tests", [rank_table(self.tests), RANK_NOTE], many))
        if plots := convergence_plots(self._samples):
            sections.append(Section("Convergence", plots, detail=True))
        settings = [
            [label, method.name, say.setting(method.setting)]
            for label, method in self._methods.items()
        ]
        table = Table(["Label", "Algorithm", "Parameters"], settings, labels=3)
        sections.append(Section("Settings", [table], detail=True))
        figures = self._figures()
        if self.out:
            figures.append(("Kept in", str(self.out)))
        return Document("Comparison", self._answer(), figures, sections, self._notes())

    def _answer(self) -> str:
        if not any(row.feasible for row in self.rows):
            return "No run found a feasible design."
        hits = Counter[str]()
        for row in self.rows:
            hits[row.algorithm] += row.hits
        proved = all(row.proved for row in self.rows if row.optimum is not None)
        goal = "the optimum" if proved else "the best known design"
        (leader, most), *others = hits.most_common()
        total = counted(self.runs * len(self._samples), "run")
        rest = [f"{name} in {count:,}" for name, count in others]
        answer = joined([f"{leader} reached {goal} in {most:,} of {total}", *rest]) + "."
        if not self.tests:
            return answer
        wins = Counter(test.better for test in self.tests if test.better)
        if not wins:
            few = ", but so few runs can miss even a large one" if self.runs < _FEW_RUNS else ""
            return f"{answer} The rank tests show no difference beyond chance{few}."
        winners = joined([f"{name} wins {count}" for name, count in wins.most_common()])
        return f"{answer} Of {counted(len(self.tests), 'rank test')}, {winners}."

    def _notes(self) -> list[str]:
        notes = list(self._warnings)
        for reference in (group[0].reference for group in self._samples):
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


def _yardstick(row: Summary) -> str:
    if row.optimum is None:
        return "No feasible design is known."
    kind = "proved optimum" if row.proved else "best known design"
    cost = f"a {row.objective} of {say.figure(row.optimum_value, 8)}, and "
    cost = "" if row.objective == "availability" else cost
    return f"The {kind} has {cost}an availability of {say.availability(row.optimum)}."
