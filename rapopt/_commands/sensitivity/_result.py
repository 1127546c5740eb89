"""The result of `sensitivity`, with its JSON and its sheets."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from algorithms._core import Status
from rap_problems import Design
from rap_problems._core import Floats

from ..._designs._result import OneDesignResult
from ..._rating import Rating
from ..._results import Rows, rows_of

PERCENTILES = (5, 50, 95)


@dataclass(frozen=True)
class Driver:
    """One uncertain figure of a subsystem or its type, and the range of U that it alone spans."""

    name: str
    type: str | None
    key: str
    error_factor: float
    low: float
    high: float


@dataclass(frozen=True, repr=False)
class RobustDesign:
    """The best design for the mean availability. It has none if no design reaches the target."""

    status: Status
    mean_unavailability: float | None
    _rating: Rating | None

    @property
    def design(self) -> Design | None:
        return self._rating.design if self._rating else None

    @property
    def unavailability(self) -> float | None:
        """At the given values."""
        return self._rating.unavailability if self._rating else None

    def __repr__(self) -> str:
        return f"RobustDesign(status={self.status!r}, design={self.design!r})"

    def _data(self) -> dict[str, Any]:
        figures = self._rating._data() if self._rating else {"design": None, "unavailability": None}
        return {"status": self.status, "mean_unavailability": self.mean_unavailability, **figures}


@dataclass(frozen=True, kw_only=True, repr=False)
class Sensitivity(OneDesignResult):
    """How a design's downtime, and the choice of it, depend on mean times that are uncertain.

    All that varies over the samples is by the system's measure.
    """

    # That of the search for the design, or None if the design was given.
    status: Status | None
    seed: int
    error_factor: float
    samples: int = 0
    solved_samples: int = 0
    mean_unavailability: float | None = None
    percentiles: Mapping[str, float] | None = None
    chance_of_target: float | None = None
    drivers: tuple[Driver, ...] = ()
    same_choice: tuple[float, ...] | None = None
    robust: RobustDesign | None = None
    # The shares of the solved samples with the same pool, and with the very same design.
    _same_pool: float | None = None
    _same_design: float | None = None
    # U in each sample.
    _sampled: Floats | None = None

    def to_dict(self) -> dict[str, Any]:
        leading = {
            "status": self.status,
            "objective": self.system.objective,
            "target": self.system.target,
            "mean_unavailability": self.mean_unavailability,
            "percentiles": self.percentiles and dict(self.percentiles),
            "chance_of_target": self.chance_of_target,
        }
        trailing = {
            "same_pool": self._same_pool,
            "same_design": self._same_design,
            "drivers": [asdict(driver) for driver in self.drivers],
            "robust": self.robust and self.robust._data(),
            "error_factor": self.error_factor,
            "samples": self.samples,
            "solved_samples": self.solved_samples,
            "seed": self.seed,
        }
        data = self._data(leading, trailing)
        for position, row in enumerate(data["design"] or ()):
            row["same_choice"] = self.same_choice and self.same_choice[position]
        return data

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        sheets, robust = super()._sheets(data), data["robust"] or {}
        sheets |= {"drivers": rows_of(data["drivers"])} if data["drivers"] else {}
        return sheets | ({"robust": rows_of(robust["design"])} if robust.get("design") else {})
