"""The data of a result of `evaluate`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from rap_problems import RedundancyProblem

from ._one_design import OneDesignData
from ._rating import Rating

if TYPE_CHECKING:
    from rap_problems._over_time import TimeFigures


@dataclass(frozen=True, kw_only=True, repr=False)
class EvaluationData(OneDesignData):
    """What an `Evaluation` holds: a given design's rating and its figures over time."""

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
            "at": list(self.at),
            "point_availability": _listed(self.point_availability),
            "reliability": _listed(self.reliability),
            "mean_availability": _listed(self.mean_availability),
            "evaluations": None,
            "seed": None,
        }
        data, curves = self._data(leading, trailing), times.subsystem_point_availability
        for position, entry in enumerate(data["design"]):
            entry["state_probabilities"] = _listed(times.state_probabilities[position])
            entry["point_availability"] = None if curves is None else list(curves[position])
        return data


def _listed(values: tuple[float, ...] | None) -> list[float] | None:
    return None if values is None else list(values)
