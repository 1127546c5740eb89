"""The result of `solve`, with its JSON and its sheets."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from algorithms._core import Status, Value, relative_gap
from algorithms._running import Shortfall
from rap_problems._core import decimal

from ..._designs._result import OneDesignResult
from ..._rating import Rating, plain
from ..._results import Rows, rows_of

# The share by which a cheaper design's downtime may be larger.
MORE_DOWNTIME = 0.1


@dataclass(frozen=True)
class RaisedLimit:
    """The best design's figures with one limit, alone, raised by 10%.

    A limit `binds` if that `helps`, or if nothing more that uses it would fit. Unless the figures
    are `proved`, the true gain may be larger. They are by the system's measure.
    """

    resource: str
    raised_limit: float
    binds: bool
    helps: bool
    proved: bool
    availability: float
    unavailability: float
    value: float


@dataclass(frozen=True)
class CheaperDesign:
    """The design that uses least of a resource with at most 10% more downtime than the best."""

    resource: str
    proved: bool
    rating: Rating

    def _data(self, best: Rating) -> dict[str, Any]:
        saving = decimal(best.usage[self.resource]) - decimal(self.rating.usage[self.resource])
        facts = {"resource": self.resource, "saving": plain(saving), "proved": self.proved}
        return facts | self.rating._data()


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(OneDesignResult):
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
    installed_unavailability: float | None
    installed_production_unavailability: float | None
    # The sentence that leads the answer if the demand is beyond every design.
    _unmet_demand: str | None
    _shortfalls: tuple[Shortfall, ...]
    _best_availability: float | None
    # None if no solve with a raised limit was made.
    _what_next: tuple[RaisedLimit, ...] | None = None
    _cheaper: CheaperDesign | None = None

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
            "installed_unavailability": self.installed_unavailability,
            "installed_production_unavailability": self.installed_production_unavailability,
            "best_availability": self._best_availability,
            "what_next": None if steps is None else [asdict(step) for step in steps],
            "cheaper": self._cheaper and self._rating and self._cheaper._data(self._rating),
            "parameters": dict(self.parameters),
            "evaluations": self.evaluations,
            "seed": self.seed,
        }
        return self._data(leading, trailing)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        more = {key: rows_of(data[key]) for key in ("shortfalls", "what_next") if data[key]}
        more |= {"cheaper": rows_of(data["cheaper"]["design"])} if data["cheaper"] else {}
        return super()._sheets(data) | more
