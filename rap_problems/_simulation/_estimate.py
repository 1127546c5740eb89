"""What a simulation found."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ._interval import Reading


@dataclass(frozen=True)
class Shares:
    """The estimates of A and U by one measure, with their 95% intervals."""

    availability: float
    unavailability: float
    interval: tuple[float, float]
    unavailability_interval: tuple[float, float]

    @classmethod
    def of(cls, reading: Reading) -> "Shares":
        down, low, high = reading[:3]
        return cls(1 - down, down, (min(1 - high, math.nextafter(1, 0)), 1 - low), (low, high))


@dataclass(frozen=True)
class Times:
    """The outages and the years, in the system's unit of time. What was not measured is None.

    Percentiles are given for each whole percentage from 1 to 99. Those of a year's downtime are by
    each measure: by production, a year that delivers half is down for half of it.
    """

    failure_frequency: float | None = None
    mean_down_time: float | None = None
    outage_percentiles: Mapping[int, float] | None = None
    years: int = 0
    yearly_percentiles: Mapping[str, Mapping[int, float]] | None = None
    chance_of_target: float | None = None
    # Why some were not measured.
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Estimate(Shares):
    """What a simulation found.

    Its figures, and the `history`, are by the system's measure. `by_measure` has those of both
    where there is a demand. They are `from_parts` if they come of the subsystems' histories, and
    not of the system's. `failures` are the system's, after the warm-up. `history` has the
    simulated time, the unavailability and the half-width as the run went on. By each measure,
    `lost_to` has each subsystem's share of what is lost and then each event's, or NaN if nothing
    is. `rules` say in words what was simulated beyond the model's assumptions.

    If the run ended before anything was `measured`, all the figures are NaN.
    """

    by_measure: Mapping[str, Shares]
    from_parts: bool
    times: Times
    converged: bool
    failures: int
    events: int
    simulated_time: float
    measured: bool
    subsystem_unavailability: tuple[float, ...]
    group_unavailability: tuple[float, ...]
    event_unavailability: tuple[float, ...]
    lost_to: Mapping[str, tuple[float, ...]]
    history: tuple[tuple[float, float, float], ...]
    rules: tuple[str, ...]
    notes: tuple[str, ...]
