"""The result of `frontier`."""

from dataclasses import dataclass, field
from typing import Any

from rap_problems import System

from .._documents import Document, Plot, Section, Table
from .._documents._strict_json import strict
from .._plots._frontier import plot_frontier
from . import _words as words
from ._assumptions import assumptions
from ._rating import RESULT_FORMAT, Rating, limits_of
from ._saving import Rows, Savable, rows_of
from ._sections import design_sections, title_of

# A table spells out each design up to this many subsystems, and gives its totals beyond.
_MOST_SPELT_OUT = 10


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

    def to_dict(self) -> dict[str, Any]:
        points = [
            {
                "usage": dict(point.usage),
                "availability": point.availability,
                "unavailability": point.unavailability,
                "design": point._design_data(),
                "pool": point.design.pool,
            }
            for point in self.points
        ]
        return {
            "format": RESULT_FORMAT,
            "problem": self.system.name,
            "resource": self.resource,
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
        points: Rows = [["point", *resources, *figures]]
        designs = []
        for number, (point, entry) in enumerate(zip(self.points, data["points"], strict=True), 1):
            design = point.design
            counts = (_spelt(design.components), _spelt(design.repairmen), design.pool)
            points.append(
                [number, *point.usage.values(), point.availability, point.unavailability, *counts]
            )
            designs += [{"point": number, **part} for part in entry["design"]]
        return {"points": points} | ({"designs": rows_of(designs)} if designs else {})

    def _document(self) -> Document:
        system, points, name = self.system, self.points, self.resource
        figures = [
            ("Designs", f"{len(points):,}{', thinned' if self.thinned else ''}"),
            ("Exact", "yes (proved)" if self.exact else "no"),
            ("Search", f"{self.algorithm}, {self.seconds:.3f} s"),
        ]
        if not points:
            sections = [assumptions(system)]
            return Document(title_of(system), self.notes[0], figures, sections, self.notes[1:])
        ends = [
            f"{words.downtime(point.unavailability)} a year at a {name} of "
            f"{words.amount(point.usage[name])}"
            for point in (points[0], points[-1])
        ]
        answer = f"Downtime falls from {ends[0]} to {ends[1]}."
        if len(points) == 1:
            whole = self.exact and not self.thinned
            lead = "One design beats all others" if whole else "The search ended with one design"
            answer = f"{lead}: it is down {ends[0]}."
        answer += f" No design {'' if self.exact else 'found '}with less {name} beats one of these."
        caption = f"The downtime of each design, against its {name}."
        if self.thinned:
            caption += " There are more designs between those shown."
        plot = Plot(lambda ax: plot_frontier(self, ax), caption)
        best = design_sections(system, points[-1])
        sections = [
            Section("Trade-off", [plot]),
            *(Section(f"At the top end: {s.title.lower()}", s.blocks, detail=True) for s in best),
            Section("Designs", [self._table()]),
            assumptions(system),
        ]
        return Document(title_of(system), answer, figures, sections, self.notes)

    def _table(self) -> Table:
        short = len(self.system.subsystems) <= _MOST_SPELT_OUT
        staffed = self.system.crews != "ample"
        column = words.availabilities((p.availability, p.unavailability) for p in self.points)
        rows = []
        for point, availability in zip(self.points, column, strict=True):
            design = point.design
            crews = (design.pool,) if design.pool else design.repairmen
            counts = [design.components, crews] if crews else [design.components]
            rows.append(
                [
                    words.amount(point.usage[self.resource]),
                    availability,
                    words.downtime(point.unavailability),
                    *(_spelt(count) if short else f"{sum(count):,}" for count in counts),
                ]
            )
        header = [self.resource, "Availability", "Downtime a year", "Components"]
        return Table([*header, "Repairmen"] if staffed else header, rows, labels=0)


def _spelt(counts: tuple[int, ...] | None) -> str:
    return ", ".join(map(str, counts or ()))
