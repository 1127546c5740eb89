"""The result of `compare`, with its JSON and its CSV tables."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from algorithms._running import Method
from rap_problems._core import listed
from tuning._runs import STUDY_FORMAT
from tuning._statistics import OverallTest, RankedAlgorithm, Ranking

from ..._studies._inputs import plain_setting
from ..._studies._result import RepeatedRuns, Row


@dataclass(frozen=True, eq=False)
class Comparison(RepeatedRuns):
    """Several algorithms, compared over many seeded runs.

    `ranking`, `friedman_p` and `overall_tests` are of all the problems together.

    `rows` has the statistics of each algorithm on each problem, problems first, and `tests` a rank
    test of each pair of algorithms on each problem. Their attributes are the JSON's keys.
    With `resources`, the runs were judged by their fronts.
    """

    time_limit: float | None
    resources: tuple[str, ...]
    _methods: Mapping[str, Method] = field(repr=False)
    _warnings: tuple[str, ...] = field(repr=False)
    _overall: Ranking = field(repr=False)

    @property
    def ranking(self) -> tuple[RankedAlgorithm, ...]:
        """The algorithms over all the problems that have a feasible design, best first."""
        return self._overall.algorithms

    @property
    def friedman_p(self) -> float | None:
        """Friedman's test of the ranking, which takes three algorithms and two problems."""
        return self._overall.friedman_p

    @property
    def overall_tests(self) -> tuple[OverallTest, ...]:
        """A signed-rank test of each pair of algorithms, which takes two problems."""
        return self._overall.tests

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": STUDY_FORMAT,
            "runs": self.runs,
            "evaluations": self.evaluations,
            "seed": self.seed,
            "time_limit": self.time_limit,
            **({"resources": list(self.resources)} if self.resources else {}),
            "algorithms": {
                label: {"algorithm": method.name, "parameters": plain_setting(method)}
                for label, method in self._methods.items()
            },
            "ranking": [asdict(ranked) for ranked in self.ranking],
            "friedman_p": self.friedman_p,
            "overall_tests": [asdict(test) for test in self.overall_tests],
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
        return [*self._warnings, *self._notes_on_the_runs()]

    def _notes_on_the_runs(self) -> list[str]:
        """A few at most, however many problems there are."""
        infeasible, unsolved, unproved = [], [], []
        for reference in (of_problem[0].reference for of_problem in self._samples):
            if reference.best.status == "infeasible":
                infeasible.append(reference.case.label)
            elif reference.best.value is None:
                unsolved.append(reference.case.label)
            elif not reference.proved:
                unproved.append(reference.case.label)
        notes = []
        unranked = ", and no part in the ranking" if len(self._samples) > 1 else ""
        for labels, design in (infeasible, "feasible design"), (unsolved, "known feasible design"):
            if labels:
                notes.append(
                    f"{listed(labels)} {'has' if len(labels) == 1 else 'have'} no {design}"
                    f"{unranked}; `rapopt solve` tells what is short."
                )
        if self.resources and len(self._samples) > 1:
            notes.append(
                "Fronts are ranked by their hypervolume ratio. An excess is 1 / ratio - 1."
            )
        if unproved and self.resources:
            notes.append(
                f"The whole front of {listed(unproved)} is not proved. Runs there are set against "
                "the best known: the designs that none beats, of all that `auto` or any run found."
            )
        elif unproved:
            notes.append(
                f"The optimum of {listed(unproved)} is not proved. Hits, gaps and excesses there "
                "are against the best known design: the best that `auto` or any run found."
            )
        if not self.resources and any(0 < row.feasible < row.runs for row in self.rows):
            notes.append("Availabilities and gaps are over the runs that found a feasible design.")
        if self.time_limit is not None:
            notes.append(
                f"Each run had {self.time_limit:g} s at most, so the results depend on the machine."
            )
        return notes

    def _tables(self) -> dict[str, list[Row]]:
        return {
            **super()._tables(),
            "ranking": [asdict(ranked) for ranked in self.ranking],
            "overall_tests": [asdict(test) for test in self.overall_tests],
        }
