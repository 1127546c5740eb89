"""The result of `frontier`."""

from collections.abc import Sequence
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
    _assumptions: tuple[str, ...] = field(repr=False)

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
            counts = (words.spelt(design.components), words.spelt(design.repairmen), design.pool)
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
            sections = [assumptions(system, self._assumptions)]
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
            assumptions(system, self._assumptions),
        ]
        return Document(title_of(system), answer, figures, sections, self.notes)

    def _table(self) -> Table:
        points, designs = self.points, [point.design for point in self.points]
        columns = {
            self.resource: [words.amount(point.usage[self.resource]) for point in points],
            "Availability": words.availabilities(
                (p.availability, p.unavailability) for p in points
            ),
            "Downtime a year": [words.downtime(point.unavailability) for point in points],
        }
        counts: dict[str, list[Sequence[int | None] | None]] = {
            "Components": [design.components for design in designs],
            "Repairmen": [
                (design.pool,) if design.pool else design.repairmen for design in designs
            ],
            "Stock": [design.stock for design in designs],
        }
        is_short = len(self.system.subsystems) <= _MOST_SPELT_OUT
        for name, rows in counts.items():
            if rows[0]:
                columns[name] = [
                    words.spelt(r) if is_short else f"{words.total(r):,}" for r in rows
                ]
        if is_short and designs[0].choices:
            columns["Choices"] = [
                "; ".join(", ".join(map(str, own.values())) for own in design.choices or () if own)
                for design in designs
            ]
        return Table(list(columns), list(zip(*columns.values(), strict=True)), labels=0)
