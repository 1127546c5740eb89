"""The result of `solve`."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from algorithms._inner import Shortfall, Status, Value, relative_gap
from rap_problems._inner import objective_of

from .._documents import Document, Section, Table
from . import _words as words
from ._assumptions import assumptions
from ._rated import Rated
from ._rating import Rating, plain
from ._saving import Rows, rows_of
from ._sections import design_sections, main_figures, size_of, title_of
from ._what_next import RaisedLimit, what_next_section


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Rated):
    """The best design found, and how sure it is to be the best there is.

    `status` is "optimal" (proved), "feasible", "infeasible" (proved) or "not-found". `bound` is a
    proved lower bound on `value`, where the algorithm gives one.
    """

    status: Status
    algorithm: str
    parameters: Mapping[str, Value]
    bound: float | None
    evaluations: int | None
    seed: int | None
    _shortfalls: tuple[Shortfall, ...]
    _best_availability: float | None
    _what_next: tuple[RaisedLimit, ...] | None

    @property
    def value(self) -> float | None:
        """What was minimised: the loss, -ln A, or a cost."""
        return self._rating.value if self._rating else None

    @property
    def gap(self) -> float | None:
        """(value - bound) / value."""
        if self.value is None or self.bound is None:
            return None
        return relative_gap(self.value, self.bound)

    def to_dict(self) -> dict[str, Any]:
        leading = {
            "status": self.status,
            "algorithm": self.algorithm,
            "objective": self.system.objective,
            "target": self.system.target,
            "value": self.value,
            "bound": self.bound,
            "gap": self.gap,
        }
        steps = self._what_next
        trailing = {
            "shortfalls": [
                {"resource": s.resource, "limit": plain(s.limit), "needed": plain(s.needed)}
                for s in self._shortfalls
            ],
            "best_availability": self._best_availability,
            "what_next": None if steps is None else [asdict(step) for step in steps],
            "parameters": dict(self.parameters),
            "evaluations": self.evaluations,
            "seed": self.seed,
        }
        return self._data(leading, trailing)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        more = {key: rows_of(data[key]) for key in ("shortfalls", "what_next") if data[key]}
        return super()._sheets(data) | more

    def _document(self) -> Document:
        rating, system = self._rating, self.system
        search = [("Status", self._standing()), ("Search", self._search())]
        if rating is None:
            sections = [*self._shortfall_sections(), assumptions(system, self._assumptions)]
            # The first note is why there is no design.
            return Document(title_of(system), self.notes[0], search, sections, self.notes[1:])
        figures = main_figures(system, rating)
        sections = design_sections(system, rating)
        sections += [
            *what_next_section(system, rating, self._what_next),
            assumptions(system, self._assumptions),
        ]
        return Document(
            title_of(system), self._answer(rating), figures + search, sections, self.notes
        )

    def _answer(self, rating: Rating) -> str:
        system, found = self.system, "" if self.status == "optimal" else " found"
        which = objective_of(system).best_design_in_words(found)
        proof = "It is not proved to be the best." if found else "No design does better."
        if system.target is not None and not found:
            proof = (
                f"No design does it for less {system.objective} than {words.cost(rating.value)}."
            )
        return (
            f"{which} has {size_of(rating.design)}, and is down "
            f"{words.downtime(rating.unavailability)} a year. {proof}"
        )

    def _standing(self) -> str:
        if self.status == "feasible":
            gap = "" if self.gap is None else f" (gap {100 * self.gap:.3g}%)"
            return f"feasible, not proved{gap}"
        return self.status if self.status == "not-found" else f"{self.status} (proved)"

    def _search(self) -> str:
        parts = [self.algorithm, f"{self.seconds:.3f} s"]
        if self.evaluations is not None:
            parts.insert(1, words.counted(self.evaluations, "evaluation"))
        if self.seed is not None:
            parts.append(f"seed {self.seed}")
        return ", ".join(parts)

    def _shortfall_sections(self) -> list[Section]:
        rows = [
            [short.resource, *map(words.amount, (short.limit, short.needed, short.short_by))]
            for short in self._shortfalls
        ]
        table = Table(["Resource", "Limit", "Needed", "Short by"], rows)
        return [Section("Limits", [table])] if rows else []
