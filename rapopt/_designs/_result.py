"""What the results that hold one design have in common."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rap_problems import Design, System

from .._rating import RESULT_FORMAT, Rating, limits_of
from .._results import Rows, Savable, rows_of, strict


@dataclass(frozen=True, kw_only=True, repr=False)
class OneDesignResult(Savable):
    """A result with one design and its rating. Both are None when no design is feasible."""

    system: System
    _rating: Rating | None
    _assumptions: tuple[str, ...]
    seconds: float
    notes: tuple[str, ...]

    @property
    def _figures(self) -> Rating | None:
        return self._rating if self._rating and self._rating._has_figures else None

    @property
    def design(self) -> Design | None:
        return self._rating.design if self._rating else None

    @property
    def availability(self) -> float | None:
        return self._figures.availability if self._figures else None

    @property
    def unavailability(self) -> float | None:
        return self._figures.unavailability if self._figures else None

    @property
    def production_availability(self) -> float | None:
        """The share of the demand that is delivered, if there is one."""
        return self._figures.production_availability if self._figures else None

    @property
    def production_unavailability(self) -> float | None:
        return self._figures.production_unavailability if self._figures else None

    @property
    def usage(self) -> Mapping[str, float] | None:
        """What the design uses of each resource."""
        return self._rating.usage if self._rating else None

    def __repr__(self) -> str:
        names = [name for name in ("status", "availability", "design") if hasattr(self, name)]
        return f"{type(self).__name__}({', '.join(f'{n}={getattr(self, n)!r}' for n in names)})"

    def _data(self, leading: Mapping[str, Any], trailing: Mapping[str, Any]) -> dict[str, Any]:
        rating = self._rating
        data = {
            "format": RESULT_FORMAT,
            "problem": self.system.name,
            "availability": self.availability,
            "unavailability": self.unavailability,
            "production_availability": self.production_availability,
            "production_unavailability": self.production_unavailability,
            "measure": self.system.measure,
            **leading,
            "time_unit": self.system.time_unit,
            "design": rating and rating._design_data(),
            "pool": rating and rating.design.pool,
            "groups": rating._groups_data() if rating else [],
            "events": rating._events_data() if rating else [],
            "usage": rating and dict(rating.usage),
            "limits": limits_of(self.system),
            "units": dict(self.system.units),
            **self._costs_data(),
            **trailing,
            "seconds": self.seconds,
            "notes": list(self.notes),
        }
        return dict(strict(data))

    def _costs_data(self) -> dict[str, Any]:
        """The costs by part, as far as the problem has them."""
        if (rating := self._rating) is None:
            return {}
        splits = {
            "yearly_cost_by_part": dict(rating._yearly_cost_by_part),
            "total_cost_by_part": rating._total_cost_by_part(self.system),
        }
        return {name: parts for name, parts in splits.items() if parts}

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        design: Rows = rows_of(data["design"]) if data["design"] else [["name", "components"]]
        groups, events = (
            [{**row, "members": ", ".join(row["members"] or ())} for row in data[key]]
            for key in ("groups", "events")
        )
        modes = [
            {"subsystem": row["name"], "mode": mode, "unavailability": part}
            for row in data["design"] or ()
            for mode, part in row.get("unavailability_by_mode", {}).items()
        ]
        more = {"groups": groups, "events": events, "modes": modes}
        return {"design": design} | {name: rows_of(rows) for name, rows in more.items() if rows}
