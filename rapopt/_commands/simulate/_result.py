"""The result of `simulate`, with its JSON."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from rap_problems._description import AVAILABILITY, PRODUCTION

from ..._designs._result import OneDesignResult
from ..._rating import Rating

if TYPE_CHECKING:
    from rap_problems._simulation import Estimate


@dataclass(frozen=True, kw_only=True, repr=False)
class Simulation(OneDesignResult):
    """A design's availability as an event simulation estimates it."""

    seed: int
    _rating: Rating
    _estimate: "Estimate"
    # The Markov model's rating of the same design.
    _model: Rating

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95% interval of the availability, or None if nothing was simulated."""
        return self._estimate.by_measure[AVAILABILITY].interval if self._estimate.measured else None

    @property
    def converged(self) -> bool:
        """Whether the interval is as narrow as was asked for."""
        return self._estimate.converged

    def to_dict(self) -> dict[str, Any]:
        estimate = self._estimate
        measured = estimate.by_measure if estimate.measured else {}
        of_time, of_output = measured.get(AVAILABILITY), measured.get(PRODUCTION)
        leading = {
            "interval": of_time and list(of_time.interval),
            "unavailability_interval": of_time and list(of_time.unavailability_interval),
            "production_interval": of_output and list(of_output.interval),
            "production_unavailability_interval": of_output
            and list(of_output.unavailability_interval),
            "converged": estimate.converged,
            "model_unavailability": self._model.unavailability,
            "model_production_unavailability": self._model.production_unavailability,
        }
        trailing = {
            "failures": estimate.failures,
            "events": estimate.events,
            "simulated_time": estimate.simulated_time,
            "seed": self.seed,
        }
        return self._data(leading, trailing)
