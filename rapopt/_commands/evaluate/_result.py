"""The result of `evaluate`, with its JSON and its sheets."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from rap_problems import RedundancyProblem

from ..._designs._result import OneDesignResult
from ..._rating import Rating
from ..._results import Rows, strict

if TYPE_CHECKING:
    from rap_problems._over_time import TimeFigures


@dataclass(frozen=True, kw_only=True, repr=False)
class Evaluation(OneDesignResult):
    """A given design's figures. Times are in the system's unit, and None where not known.

    `point_availability` has one value for each time of `at`, from all components good.
    """

    status: Literal["feasible", "over-limit"]
    at: tuple[float, ...]
    _rating: Rating
    _problem: RedundancyProblem = field(compare=False)
    _times: "TimeFigures"

    @property
    def failure_frequency(self) -> float | None:
        return self._times.failure_frequency

    @property
    def mean_up_time(self) -> float | None:
        return self._times.mean_up_time

    @property
    def mean_down_time(self) -> float | None:
        return self._times.mean_down_time

    @property
    def mean_time_to_first_failure(self) -> float | None:
        return self._times.mean_time_to_first_failure

    @property
    def point_availability(self) -> tuple[float, ...] | None:
        return self._times.point_availability

    @property
    def reliability(self) -> tuple[float, ...] | None:
        """For each time of `at`, the chance of no system failure so far."""
        return self._times.reliability

    @property
    def mean_availability(self) -> tuple[float, ...] | None:
        """For each time of `at`, the share of the time since the start that is spent up."""
        return self._times.mean_availability

    def to_dict(self) -> dict[str, Any]:
        times = self._times
        leading = {
            "status": self.status,
            "algorithm": None,
            "objective": self.system.objective,
            "target": self.system.target,
            "value": self._rating.value,
            "bound": None,
            "gap": None,
        }
        trailing = {
            "failure_frequency": self.failure_frequency,
            "mean_up_time": self.mean_up_time,
            "mean_down_time": self.mean_down_time,
            "mean_time_to_first_failure": self.mean_time_to_first_failure,
            "at": self.at,
            "point_availability": self.point_availability,
            "reliability": self.reliability,
            "mean_availability": self.mean_availability,
            "evaluations": None,
            "seed": None,
        }
        data, curves = self._data(leading, trailing), times.subsystem_point_availability
        for position, entry in enumerate(data["design"]):
            entry["state_probabilities"] = strict(times.state_probabilities[position])
            entry["point_availability"] = None if curves is None else strict(curves[position])
        return data

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        sheets, design = super()._sheets(data), data["design"]
        sheets["states"] = [["name", "failed", "probability"]]
        for entry in design:
            sheets["states"] += [
                [entry["name"], *s] for s in enumerate(entry["state_probabilities"] or ())
            ]
        if self.point_availability:
            curves = [self.point_availability, *(entry["point_availability"] for entry in design)]
            sheets["point_availability"] = [
                ["time", "system", *(entry["name"] for entry in design)]
            ]
            sheets["point_availability"] += map(list, zip(self.at, *curves, strict=True))
        if self.reliability or self.mean_availability:
            unknown = [None] * len(self.at)
            columns = (self.at, self.reliability or unknown, self.mean_availability or unknown)
            sheets["mission"] = [["time", "reliability", "mean_availability"]]
            sheets["mission"] += map(list, zip(*columns, strict=True))
        return sheets
