"""The result of `simulate`, and a design's rating as the simulation saw it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._capacity import curve_of
from rap_problems._core import Floats
from rap_problems._description import AVAILABILITY, PRODUCTION
from rap_problems._problem import group_members, scorer_of

from ..._designs._result import OneDesignResult
from ..._rating import Rating
from ..._results import Rows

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

    @property
    def total_cost(self) -> float | None:
        """With the simulated downtime and the model's yearly costs, if that is the objective."""
        is_known = self._estimate.measured and self._rating._total_cost_by_part(self.system)
        return self._rating.value if is_known else None

    @property
    def failure_frequency(self) -> float | None:
        """Outages in a unit of time, or None if none was seen."""
        return self._estimate.times.failure_frequency

    @property
    def mean_down_time(self) -> float | None:
        return self._estimate.times.mean_down_time

    @property
    def outage_percentiles(self) -> dict[int, float] | None:
        """The lengths that 50%, 90% and 99% of the outages do not exceed."""
        return _picked(self._estimate.times.outage_percentiles, (50, 90, 99))

    @property
    def yearly_downtime_percentiles(self) -> dict[int, float] | None:
        """The downtimes that 10%, 50% and 90% of the years do not exceed."""
        return _picked(self._yearly(AVAILABILITY), (10, 50, 90))

    @property
    def yearly_shortfall_percentiles(self) -> dict[int, float] | None:
        """With a demand, the same for the output that is lost: capacity times the unit of time."""
        times = _picked(self._yearly(PRODUCTION), (10, 50, 90))
        return times and {key: time * curve_of(self.system).mean for key, time in times.items()}

    @property
    def chance_of_target(self) -> float | None:
        """The share of the years that reach the problem's target, if it has one."""
        return self._estimate.times.chance_of_target

    def _yearly(self, measure: str) -> Mapping[int, float] | None:
        return (self._estimate.times.yearly_percentiles or {}).get(measure)

    def to_dict(self) -> dict[str, Any]:
        estimate = self._estimate
        measured = estimate.by_measure if estimate.measured else {}
        of_time, of_output = measured.get(AVAILABILITY), measured.get(PRODUCTION)
        leading = {
            "interval": of_time and of_time.interval,
            "unavailability_interval": of_time and of_time.unavailability_interval,
            "production_interval": of_output and of_output.interval,
            "production_unavailability_interval": of_output and of_output.unavailability_interval,
            "converged": estimate.converged,
            "model_unavailability": self._model.unavailability,
            "model_production_unavailability": self._model.production_unavailability,
            "total_cost": self.total_cost,
        }
        shortfall = _as_data(self.yearly_shortfall_percentiles)
        trailing = {
            "failure_frequency": self.failure_frequency,
            "mean_down_time": self.mean_down_time,
            "outage_percentiles": _as_data(self.outage_percentiles),
            "yearly_downtime_percentiles": _as_data(self.yearly_downtime_percentiles),
            **({"yearly_shortfall_percentiles": shortfall} if self.system.demand else {}),
            "target": self.system.target,
            "chance_of_target": self.chance_of_target,
            "years": estimate.times.years,
            "from_subsystems": estimate.from_parts,
            "failures": estimate.failures,
            # The name that other results give to the plant's events is that of the run's here.
            "events": estimate.events,
            "plant_events": self._rating._events_data(),
            "simulated_time": estimate.simulated_time,
            "seed": self.seed,
        }
        return self._data(leading, trailing)

    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        return super()._sheets(data | {"events": data["plant_events"]})


def _picked(
    every: Mapping[int, float] | None, percents: tuple[int, ...]
) -> dict[int, float] | None:
    return {percent: every[percent] for percent in percents} if every else None


def _as_data(percentiles: Mapping[int, float] | None) -> dict[str, float] | None:
    return {str(key): value for key, value in percentiles.items()} if percentiles else None


def simulated_rating(problem: RedundancyProblem, model: Rating, estimate: "Estimate") -> Rating:
    """The `model`'s rating with every figure replaced, but for its capacities and yearly costs.

    A total cost has the simulated downtime in it. A figure that was not measured is NaN.
    """
    of_time, of_output = estimate.by_measure[AVAILABILITY], estimate.by_measure.get(PRODUCTION)
    down, of_groups = (
        np.array(estimate.subsystem_unavailability),
        np.array(estimate.group_unavailability),
    )
    shares, size = np.array(estimate.lost_to[AVAILABILITY]), len(down)
    lost = estimate.lost_to.get(PRODUCTION)
    by_own_clock = None
    if problem.system.shutoff == "system":
        by_own_clock = _by_own_clock(down, of_time.availability).tolist()
        of_groups = _by_own_clock(of_groups, of_time.availability)
    subsystems = tuple(
        replace(
            subsystem,
            availability=1 - float(down[position]),
            unavailability=float(down[position]),
            downtime_share=float(shares[position]),
            unavailability_by_cause=None,
            lost_output_share=lost[position] if lost else None,
            own_availability=1 - by_own_clock[position] if by_own_clock else None,
            own_unavailability=by_own_clock[position] if by_own_clock else None,
        )
        for position, subsystem in enumerate(model.subsystems)
    )
    members = group_members(scorer_of(problem))
    groups = tuple(
        replace(
            group, availability=1 - u, unavailability=u, downtime_share=float(shares[within].sum())
        )
        for group, u, within in zip(model.groups, of_groups.tolist(), members, strict=True)
    )
    events = tuple(
        replace(
            event,
            unavailability=estimate.event_unavailability[number],
            downtime_share=float(shares[size + number]),
            lost_output_share=lost[size + number] if lost else None,
        )
        for number, event in enumerate(model.events)
    )
    rating = replace(
        model,
        availability=of_time.availability,
        unavailability=of_time.unavailability,
        production_availability=of_output.availability if of_output else None,
        production_unavailability=of_output.unavailability if of_output else None,
        subsystems=subsystems,
        groups=groups,
        events=events,
        _is_simulated=True,
    )
    parts = rating._total_cost_by_part(problem.system)
    return replace(rating, value=sum(parts.values())) if parts else rating


def _by_own_clock(down: Floats, system_up: float) -> Floats:
    """A part's clock runs while the system is up, and while the part itself is down."""
    running = system_up + down
    return down / np.where(running == 0, 1, running)
