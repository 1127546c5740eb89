"""A whole run: stretch after stretch, until the interval is narrow enough or time is up."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from .._core import InputError, Ints, checking_time
from .._description._demand import AVAILABILITY, MEASURES
from .._problem import RedundancyProblem, Scorer, scorer_of
from .._structures import Throughput
from ._forecast import make_forecast
from ._gauges import Gauge, UpOrDown
from ._interval import ENOUGH_FAILURES, Reading, read
from ._planning import make_plan
from ._plant import Plant
from ._shortfall import Shortfall
from ._tally import Tally

# Each stretch adds this share to the run, within the two numbers of events.
_GROWTH = 0.1
_FEWEST_EVENTS, _MOST_EVENTS = 1_000, 100_000
# The run must be this many times as long as the plant remembers its phases.
_FEWEST_MEMORIES = 200
# At this length the history is thinned by half, so that a long run keeps a small result.
_MOST_HISTORY = 1_000
# What a stretch costs for each type, beside its components, counted in events.
_EVENTS_A_TYPE = 30
# A stretch is at most this many times the run so far, whose few events may misjudge their rate.
_MOST_LEAP = 4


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
class Estimate(Shares):
    """What a simulation found.

    Its figures, and the `history`, are by the system's measure. `by_measure` has those of both
    where there is a demand. `failures` are the system's, after the warm-up. `history` has the
    simulated time, the unavailability and the half-width as the run went on. With a demand,
    `lost_to` has each subsystem's share of what is missed, by each measure. `rules` say in words
    what was simulated beyond the model's assumptions.

    If the run ended before anything was `measured`, all the figures are NaN.
    """

    by_measure: Mapping[str, Shares]
    converged: bool
    failures: int
    events: int
    simulated_time: float
    measured: bool
    subsystem_unavailability: tuple[float, ...]
    group_unavailability: tuple[float, ...]
    lost_to: Mapping[str, tuple[float, ...]]
    history: tuple[tuple[float, float, float], ...]
    rules: tuple[str, ...]
    notes: tuple[str, ...]


class _TimeIsUpError(Exception):
    """Unwinds a run that has reached its time limit."""


def simulate_design(
    problem: RedundancyProblem,
    design: Ints,
    *,
    seed: int,
    precision: float,
    time_limit: float,
    progress: Callable[[float], None] | None = None,
    seconds_left: float | None = None,
) -> Estimate:
    """Simulate until the half-width is `precision` times U, `time_limit` seconds pass, or Ctrl-C.

    The stretches depend on the seed alone, so a run that converges is repeatable. A caller may
    give the `seconds_left` of the limit, if it has spent some.
    """
    for name, value in (("precision", precision), ("time limit", time_limit)):
        if not value > 0:
            raise InputError(f"the {name} is {value:g}; it must be above 0.")
    if seed < 0:
        raise InputError(f"the seed is {seed}; it must be 0 or more.")
    end = time.monotonic() + (time_limit if seconds_left is None else seconds_left)

    def check_time() -> None:
        if time.monotonic() > end:
            raise _TimeIsUpError

    scorer = scorer_of(problem)
    plan = make_plan(problem.system, scorer.space.decode(design))
    gauges, size = _gauges(scorer, design), len(plan.subsystems)
    tallies = {name: Tally(gauge) for name, gauge in gauges.items()}
    measure, tally = problem.system.measure, tallies[problem.system.measure]
    unknown = np.full(gauges[measure].parts, math.nan)
    reading = Reading(math.nan, math.nan, math.nan, 0, unknown, sound=False)
    readings = dict.fromkeys(tallies, reading)
    history: list[tuple[float, float, float]] = []
    events, elapsed, simulated, done, stop = 0, 0.0, 0.0, 0.0, None
    # A stretch has a cost for each component and type, which its events must outweigh.
    overhead = sum(kind.count + _EVENTS_A_TYPE for kind in plan.types)
    length = _FEWEST_EVENTS / plan.event_rate
    try:
        with checking_time(check_time):
            check_time()
            forecasts = {name: make_forecast(scorer, design, plan, name) for name in tallies}
        check_time()
        plant = Plant(plan, np.random.default_rng(seed))
        while done < 1:
            check_time()
            length = min(length, plant.longest_stretch)
            stretch = plant.run(length, check_time)
            for each in tallies.values():
                each.add(stretch, check_time)
            # The readings change together, so that a run that is stopped has all of one stretch.
            readings = {
                name: read(each.marks, each.spacing, forecasts[name])
                for name, each in tallies.items()
            }
            events, elapsed, simulated = events + stretch.events, elapsed + length, tally.time
            reading = readings[measure]
            if len(history) == _MOST_HISTORY:
                del history[1::2]
            history.append((tally.time, reading.unavailability, reading.half_width))
            if elapsed < _FEWEST_MEMORIES * plant.memory:
                reading = reading._replace(sound=False)
            done = max(done, _share_done(reading, precision))
            if progress:
                progress(min(max(done, 1 - (end - time.monotonic()) / time_limit), 1.0))
            wanted = min(max(_GROWTH * events, _FEWEST_EVENTS), _MOST_EVENTS) + overhead
            length = elapsed * min(wanted / max(events, 1), _MOST_LEAP)
    except _TimeIsUpError:
        stop = f"The time limit of {time_limit:g} s ended the run"
    except KeyboardInterrupt:
        stop = "The run was interrupted"

    return Estimate(
        **vars(Shares.of(reading)),
        by_measure={name: Shares.of(reading) for name, reading in readings.items()},
        converged=done == 1,
        failures=reading.failures,
        events=events,
        simulated_time=simulated,
        measured=not math.isnan(reading.unavailability),
        subsystem_unavailability=tuple(reading.parts[:size].tolist()),
        group_unavailability=tuple(reading.parts[size:][: len(problem.system.groups)].tolist()),
        lost_to={
            name: tuple(gauge.shares(readings[name].parts).tolist())
            for name, gauge in gauges.items()
            if isinstance(gauge, Shortfall)
        },
        history=tuple(history),
        rules=plan.rules,
        notes=plan.notes + (() if done == 1 else (f"{stop} {_shortfall(reading, precision)}",)),
    )


def _gauges(scorer: Scorer, design: Ints) -> dict[str, Gauge]:
    """A gauge for each measure that the system has."""
    space, nodes = scorer.space, scorer.grouping.nodes if scorer.grouping else {}
    groups = [nodes[group.name or ""] for group in space.system.groups]
    if not isinstance(structure := scorer.structure, Throughput):
        return {AVAILABILITY: UpOrDown(structure, space.size, groups)}
    full = space.full_amounts(design)
    return {measure: Shortfall(structure, measure, full, groups) for measure in MEASURES}


def _share_done(reading: Reading, precision: float) -> float:
    """1 once the run may stop. The half-width falls with the square root of the run's length."""
    wanted = precision * reading.unavailability
    share = 1.0 if reading.half_width <= wanted else (wanted / reading.half_width) ** 2
    return share if reading.sound else min(share, reading.failures / ENOUGH_FAILURES, 0.99)


def _shortfall(reading: Reading, precision: float) -> str:
    """The end of the sentence that says why a run did not converge."""
    if math.isnan(reading.unavailability):
        return "before anything was simulated, so no figure was measured."
    if reading.failures < ENOUGH_FAILURES:
        return (
            f"with too few system failures seen ({reading.failures}, and {ENOUGH_FAILURES} are "
            "needed), so rely on the interval, which is a rough bound, and not on the estimate."
        )
    if not reading.sound:
        return "before the system had forgotten its start, so the interval may be too narrow."
    return (
        f"at a precision of {reading.half_width / reading.unavailability:.3g}, "
        f"short of the {precision:g} asked for."
    )
