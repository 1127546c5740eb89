"""The result of `concepts`, with its JSON and its sheets."""

from dataclasses import dataclass, field
from typing import Any

from rap_problems import Design, System
from rap_problems._description import objective_of
from rap_problems._keys import YEARLY_COST
from rap_problems._objectives import TotalCost

from ..._rating import RESULT_FORMAT, Rating
from ..._results import Rows, Savable, rows_of, strict


@dataclass(frozen=True)
class Concept:
    """One problem with its design. Without one, its figures are None.

    `status` is that of `solve`, or of `evaluate` for a plant as it stands.
    """

    name: str
    status: str
    system: System = field(repr=False)
    _rating: Rating | None = field(repr=False)

    @property
    def design(self) -> Design | None:
        return self._rating.design if self._rating else None

    @property
    def unavailability(self) -> float | None:
        return self._rating.unavailability if self._rating else None

    @property
    def cost(self) -> float | None:
        return self._rating.usage["cost"] if self._rating else None

    @property
    def yearly_cost(self) -> float | None:
        return self._rating.usage.get(YEARLY_COST, 0) if self._rating else None

    @property
    def total_cost(self) -> float | None:
        """None unless that is the objective."""
        is_asked = isinstance(objective_of(self.system), TotalCost)
        return self._rating.value if self._rating and is_asked else None

    def _data(self) -> dict[str, Any]:
        rating = self._rating
        return {
            "name": self.name,
            "status": self.status,
            "availability": rating and rating.availability,
            "unavailability": self.unavailability,
            "production_unavailability": rating and rating.production_unavailability,
            "cost": self.cost,
            "yearly_cost": self.yearly_cost,
            "total_cost": self.total_cost,
            "pool": rating and rating.design.pool,
            "design": rating and rating._design_data(),
        }


@dataclass(frozen=True, kw_only=True, repr=False)
class Concepts(Savable):
    """Concepts side by side. `best` names the winner, if they all ask the same question."""

    concepts: tuple[Concept, ...]
    best: str | None
    seconds: float
    notes: tuple[str, ...]
    _as_given: bool
    # Those that are allowed, the best first; or else the keys in which their questions differ.
    _ranking: tuple[Concept, ...]
    _unlike_keys: tuple[str, ...]

    def __repr__(self) -> str:
        return f"Concepts(best={self.best!r}, concepts={self.concepts!r})"

    def to_dict(self) -> dict[str, Any]:
        data = {
            "format": RESULT_FORMAT,
            "concepts": [concept._data() for concept in self.concepts],
            "best": self.best,
            "seconds": self.seconds,
            "notes": list(self.notes),
        }
        return dict(strict(data))

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        concepts = [{**concept, "design": []} for concept in data["concepts"]]
        keys = ("name", "copies", "components", "repairmen", "stock", "types", "choices")
        designs = [
            {"concept": concept["name"], **{key: row[key] for key in (*keys, "unavailability")}}
            for concept in data["concepts"]
            for row in concept["design"] or ()
        ]
        return {"concepts": rows_of(concepts)} | ({"designs": rows_of(designs)} if designs else {})
