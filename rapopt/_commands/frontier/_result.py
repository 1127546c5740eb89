"""The result of `frontier`, with its JSON and its sheets."""

from dataclasses import dataclass, field
from typing import Any

from rap_problems import System

from ... import _words as words
from ..._rating import RESULT_FORMAT, Rating, limits_of
from ..._results._base import Savable, strict
from ..._results._sheets import Rows, rows_of
from ..._writing import Cell


@dataclass(frozen=True, kw_only=True)
class Frontier(Savable):
    """The designs that none using less of `resource` beats, by rising use.

    Each of `points` has `design`, `availability`, `unavailability` and `usage`. If `exact`, each
    is proved. `thinned` says that there are more between them.
    """

    system: System = field(repr=False)
    resource: str
    points: tuple[Rating, ...] = field(repr=False)
    exact: bool
    thinned: bool
    algorithm: str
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
            "measure": self.system.measure,
            "exact": self.exact,
            "thinned": self.thinned,
            "algorithm": self.algorithm,
            "points": strict(points),
            "limits": limits_of(self.system),
            "seed": self.seed,
            "seconds": self.seconds,
            "notes": list(self.notes),
        }

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        resources = list(data["limits"])
        figures = ["availability", "unavailability", "components", "repairmen", "pool"]
        has_stock = any(point.design.stock for point in self.points)
        figures += ["stock"] if has_stock else []
        has_choices = any(point.design.choices for point in self.points)
        figures += ["choices"] if has_choices else []
        of_output = ["production_availability", "production_unavailability"]
        of_output = [] if self.system.demand is None else of_output
        figures += of_output
        points: Rows = [["point", *resources, *figures]]
        designs = []
        for number, (point, entry) in enumerate(zip(self.points, data["points"], strict=True), 1):
            design = point.design
            counts: list[Cell] = [
                words.spelt(design.components),
                words.spelt(design.repairmen),
                design.pool,
            ]
            counts += [words.spelt(design.stock)] if has_stock else []
            counts += (
                ["; ".join(map(words.choices_text, design.choices or ()))] if has_choices else []
            )
            counts += [entry[key] for key in of_output]
            points.append(
                [number, *point.usage.values(), point.availability, point.unavailability, *counts]
            )
            designs += [{"point": number, **row} for row in entry["design"]]
        return {"points": points} | ({"designs": rows_of(designs)} if designs else {})
