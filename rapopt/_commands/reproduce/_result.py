"""The result of `reproduce`, with its JSON and its CSV tables."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from rap_problems._core import joined
from tuning._runs import STUDY_FORMAT
from tuning._taguchi import Experiment

from ... import _words as words
from ..._studies._result import RepeatedRuns, Row
from ..._studies._taguchi import experiment_data, experiment_runs, experiment_tables
from ._paper import CLASSICS, INSTANCES, TAGUCHI_INSTANCE

REPRODUCTION_NOTES = (
    "The paper gives no failure or repair rates. Their ratio, 14/11, comes from its results.",
    "It also leaves open the budget, the bounds, the rounding and SA's neighbourhood. Those of "
    "pso-classic and sa-classic are ours, so their runs need not match the printed ones.",
    "A run stops when it reaches the proved optimum, and reports only a feasible design.",
)


@dataclass(frozen=True, eq=False)
class Reproduction(RepeatedRuns):
    """The experiments of Jahromi and Arabi (2015), made again.

    `rows` are as in a `Comparison`, and `tests` set the paper's PSO against its SA. `corrections`
    say where a printed figure does not hold.
    """

    corrections: tuple[str, ...]
    _experiments: Mapping[str, Experiment] = field(repr=False)
    _remarks: Sequence[str] = field(repr=False)

    @property
    def conclusion(self) -> str:
        """Whether the paper's PSO beats its SA in these runs, in words."""
        wins, losses, draws = (
            [number for number, test in enumerate(self.tests, 1) if test.better == winner]
            for winner in (*CLASSICS, None)
        )
        claim = "The paper's conclusion, that PSO beats SA,"
        if not (wins or losses):
            runs = words.counted(self.runs, "run")
            return f"{claim} is not shown here: after {runs}, no instance has a winner."
        holds = (
            "does not hold" if not wins else "holds only in part" if losses or draws else "holds"
        )
        clauses = [
            f"{who} better on instance{'s' * (len(numbers) > 1)} {joined(numbers)}"
            for who, numbers in (("its PSO is", wins), ("its SA is", losses), ("neither is", draws))
            if numbers
        ]
        return f"{claim} {holds} here: {'; '.join(clauses)}."

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": STUDY_FORMAT,
            "runs": self.runs,
            "evaluations": self.evaluations,
            "seed": self.seed,
            "conclusion": self.conclusion,
            "corrections": list(self.corrections),
            "rows": [asdict(row) for row in self.rows],
            "tests": [asdict(test) for test in self.tests],
            "taguchi": {name: experiment_data(each) for name, each in self._experiments.items()},
            "out": self.out and str(self.out),
            "notes": [*REPRODUCTION_NOTES, *self._remarks],
        }

    def _tables(self) -> dict[str, list[Row]]:
        tables = super()._tables()
        reference = self._samples[INSTANCES.index(TAGUCHI_INSTANCE)][0].reference
        for algorithm, experiment in self._experiments.items():
            of_experiment = experiment_tables(experiment)
            of_experiment["runs"] = experiment_runs(experiment, [reference])
            tables |= {f"{algorithm}-{name}": rows for name, rows in of_experiment.items()}
        return tables
