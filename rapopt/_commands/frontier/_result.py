"""The result of `frontier`, with its JSON and its sheets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rap_problems import System
from rap_problems._description import BEHAVIOURS_DECISIONS

from ... import _words as words
from ..._rating import RESULT_FORMAT, Rating, limits_of
from ..._results import Rows, Savable, rows_of, strict
from ..._writing import Cell


@dataclass(frozen=True, kw_only=True)
class Frontier(Savable):
    """The designs that no other beats in downtime and in `resources`, by rising use of the first.

    Each of `points` has `design`, `availability`, `unavailability` and `usage`. If `exact`, each
    is proved. `thinned` says that there are more between them.
    """

    system: System = field(repr=False)
    resource: str
    resources: tuple[str, ...]
    points: tuple[Rating, ...] = field(repr=False)
    exact: bool
    thinned: bool
    algorithm: str
    parameters: Mapping[str, object]
    evaluations: int | None
    seed: int | None
    seconds: float
    notes: tuple[str, ...]
    _assumptions: tuple[str, ...] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        points = [point._data() for point in self.points]
        return {
            "format": RESULT_FORMAT,
            "problem": self.system.name,
            "resource": self.resource,
            "resources": list(self.resources),
            "measure": self.system.measure,
            "exact": self.exact,
            "thinned": self.thinned,
            "algorithm": self.algorithm,
            "parameters": strict(dict(self.parameters)),
            "evaluations": self.evaluations,
            "points": strict(points),
            "limits": limits_of(self.system),
            "units": dict(self.system.units),
            "seed": self.seed,
            "seconds": self.seconds,
            "notes": list(self.notes),
        }

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        designs = [point.design for point in self.points]
        columns: dict[str, Sequence[Cell]] = {
            "availability": [point.availability for point in self.points],
            "unavailability": [point.unavailability for point in self.points],
            "components": [words.spelt(design.components) for design in designs],
            "repairmen": [words.spelt(design.repairmen) for design in designs],
            "pool": [design.pool for design in designs],
        }
        for decision in BEHAVIOURS_DECISIONS:
            if any(counts := [getattr(design, decision.name) for design in designs]):
                columns[decision.name] = list(map(words.spelt, counts))
        if any(choices := [design.choices or () for design in designs]):
            columns["choices"] = ["; ".join(map(words.choices_text, chosen)) for chosen in choices]
        if self.system.demand is not None:
            for key in ("production_availability", "production_unavailability"):
                columns[key] = [entry[key] for entry in data["points"]]
        points: Rows = [["point", *data["limits"], *columns]]
        rows = []
        for number, (entry, *cells) in enumerate(
            zip(data["points"], *columns.values(), strict=True), 1
        ):
            points.append([number, *entry["usage"].values(), *cells])
            rows += [{"point": number, **row} for row in entry["design"]]
        return {"points": points} | ({"designs": rows_of(rows)} if rows else {})
