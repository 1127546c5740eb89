"""The result of `reproduce`."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from rap_problems._inner import joined
from tuning._journal import FORMAT
from tuning._taguchi._experiment import Experiment

from .._documents import Bullets, Document, Section, Table
from .._results._words import counted
from . import _taguchi_blocks as taguchi
from . import _wording as say
from ._paper._printed import CLASSICS, INSTANCES, TAGUCHI_INSTANCE, printed
from ._paper._sections import designs_section, statistics_section, taguchi_section
from ._repeated_runs import RepeatedRuns
from ._run_rows import Row
from ._sample_blocks import GAP_NOTE, RANK_NOTE, convergence_plots, effort_table, rank_table

_NOTES = (
    "The paper gives no failure or repair rates. Their ratio, 14/11, comes from its results.",
    "It also leaves open the budget, the bounds, the rounding and SA's neighbourhood. Those of "
    "pso-classic and sa-classic are ours, so their runs need not match the printed ones.",
    "A run stops when it reaches the proved optimum, and reports only a feasible design.",
)


@dataclass(frozen=True, eq=False)
class Reproduction(RepeatedRuns):
    """`rows` are as in a `Comparison`, and `tests` set the paper's PSO against its SA.

    `corrections` say where a printed figure does not hold.
    """

    corrections: tuple[str, ...]
    _experiments: Mapping[str, Experiment] = field(repr=False)

    @property
    def conclusion(self) -> str:
        """Whether the paper's PSO beats its SA in these runs, in words."""
        wins, losses, draws = (
            [number for number, test in enumerate(self.tests, 1) if test.better == winner]
            for winner in (*CLASSICS, None)
        )
        claim = "The paper's conclusion, that PSO beats SA,"
        if not (wins or losses):
            runs = counted(self.runs, "run")
            return f"{claim} is not shown here: after {runs}, no instance has a winner."
        holds = (
            "does not hold" if not wins else "holds only in part" if losses or draws else "holds"
        )
        parts = [
            f"{who} better on instance{'s' * (len(numbers) > 1)} {joined(numbers)}"
            for who, numbers in (("its PSO is", wins), ("its SA is", losses), ("neither is", draws))
            if numbers
        ]
        return f"{claim} {holds} here: {'; '.join(parts)}."

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "runs": self.runs,
            "evaluations": self.evaluations,
            "seed": self.seed,
            "conclusion": self.conclusion,
            "corrections": list(self.corrections),
            "rows": [asdict(row) for row in self.rows],
            "tests": [asdict(test) for test in self.tests],
            "taguchi": {
                name: taguchi.experiment_data(each) for name, each in self._experiments.items()
            },
            "out": self.out and str(self.out),
            "notes": list(_NOTES),
        }

    def _tables(self) -> dict[str, list[Row]]:
        tables = super()._tables()
        reference = self._samples[INSTANCES.index(TAGUCHI_INSTANCE)][0].reference
        for algorithm, experiment in self._experiments.items():
            own = taguchi.experiment_tables(experiment)
            own["runs"] = taguchi.experiment_runs(experiment, [reference])
            tables |= {f"{algorithm}-{name}": rows for name, rows in own.items()}
        return tables

    def _document(self) -> Document:
        names = [sample.algorithm for sample in self._samples[0]]
        groups = [self.rows[i : i + len(names)] for i in range(0, len(self.rows), len(names))]
        hits = Table(
            ["Instance", "Optimum", *names],
            [
                [str(number), say.availability(rows[0].optimum), *(str(row.hits) for row in rows)]
                for number, rows in enumerate(groups, 1)
            ],
        )
        totals = [
            f"{name} in {sum(row.hits for row in self.rows if row.algorithm == name):,}"
            for name in names
        ]
        answer = (
            f"{self.conclusion} Of {self.runs * len(groups):,} runs each, the optimum was reached "
            f"by {joined(totals)}."
        )
        swarm, annealer = (
            sum(row.runs - row.feasible for row in self.rows if row.algorithm == name)
            for name in CLASSICS
        )
        ahead = sum((rows[0].mean or 0) > (rows[1].mean or 0) for rows in groups)
        empty = (
            "The paper's fitness can prefer a design over the limits. Its PSO saw no feasible one "
            f"in {counted(swarm, 'run')} and its SA in {annealer:,}; such runs rank last. "
            f"Over the other runs, its PSO has the higher mean on {counted(ahead, 'instance')}."
        )
        sections = [
            Section(f"Runs that reach the optimum, of {self.runs:,}", [hits]),
            Section("Does PSO beat SA?", [rank_table(self.tests), empty, RANK_NOTE]),
            Section("Where the paper's figures do not hold", [Bullets(self.corrections)]),
            *(taguchi_section(*entry) for entry in self._experiments.items()),
            designs_section(self._samples),
            statistics_section(self.rows),
            Section("Convergence", convergence_plots(self._samples), detail=True),
            Section("Gaps and effort", [effort_table(self.rows), GAP_NOTE], detail=True),
        ]
        figures = self._figures()
        if self.out:
            figures.append(("Report", str(self.out / "report.html")))
        notes = [f"The printed figures are from {printed()['source']}.", *_NOTES]
        return Document("Jahromi and Arabi (2015), reproduced", answer, figures, sections, notes)
