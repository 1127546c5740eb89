"""A whole run: history after history, until the interval is narrow enough or time is up."""

import itertools
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial

from .._core import InputError, Ints, checking_time
from .._keys._time_units import year_in
from .._problem import RedundancyProblem
from ._estimate import Estimate
from ._evidence import Evidence
from ._forecast import make_forecast
from ._history import Findings, Histories, TimeIsUpError
from ._independent import Independent
from ._layout import Layout

# A history has at least this many events, and so many times what one stretch costs by itself.
EVENTS_A_HISTORY, _STRETCHES_A_HISTORY = 1_000_000, 10
# A run that is precise enough goes on for more years only up to so many events.
_EVENTS_FOR_YEARS = 100_000
# A history is this many times as long as the plant remembers its start.
_FEWEST_MEMORIES = 200
# Each later history is longer by this share of the first, so that a start matters ever less.
_GROWTH = 1 / 16
# About what an estimate from independent parts takes for each, which is kept back from the limit.
_SECONDS_A_PART = 4e-4

_Made = tuple[int, Findings | None]
# Makes some calls, here or in other processes, and gives their results in any order.
Workers = Callable[[Iterable[Callable[[], _Made]]], Generator[_Made, None, None]]


def _in_this_process(calls: Iterable[Callable[[], _Made]]) -> Generator[_Made, None, None]:
    return (call() for call in calls)


def simulate_design(
    problem: RedundancyProblem,
    design: Ints,
    *,
    seed: int,
    precision: float,
    time_limit: float,
    progress: Callable[[float], None] | None = None,
    seconds_left: float | None = None,
    years: float = 0,
    workers: Workers | None = None,
) -> Estimate:
    """Simulate until the half-width is `precision` times U, `time_limit` seconds pass, or Ctrl-C.

    A short run goes on until it has seen some `years`. What is simulated depends on the seed alone,
    so a run that converges is repeatable with any `workers`. A caller may give the `seconds_left`
    of the limit, if it has spent some.
    """
    for name, value in (("precision", precision), ("time limit", time_limit)):
        if not value > 0:
            raise InputError(f"the {name} is {value:g}; it must be above 0.")
    if seed < 0:
        raise InputError(f"the seed is {seed}; it must be 0 or more.")
    end = time.monotonic() + (time_limit if seconds_left is None else seconds_left)

    system, layout = problem.system, Layout(problem, design)
    scorer, plan, gauges = layout.scorer, layout.plan, layout.gauges
    if isinstance(gauge := gauges[system.measure], Independent):
        end -= min(_SECONDS_A_PART * len(gauge.columns), time_limit / 4)
    year = year_in(system.time_unit)
    allowed = (1 - (system.target or 0)) * year
    histories = Histories(plan, gauges, year, allowed, seed, end)
    evidence = Evidence(layout)
    memory, done, stop = _FEWEST_MEMORIES * plan.memory, 0.0, None
    try:
        with checking_time(histories.check_time):
            histories.check_time()
            forecasts = {name: make_forecast(scorer, layout.design, plan, name) for name in gauges}
        with closing(_findings(histories, evidence, workers or _in_this_process)) as growing:
            for findings in growing:
                evidence.weigh(findings, forecasts, has_forgotten=findings.elapsed >= memory)
                if findings.events >= EVENTS_A_HISTORY and evidence.share_done(precision) < 1:
                    evidence.try_parts()
                share = evidence.share_done(precision)
                if findings.events < _EVENTS_FOR_YEARS and findings.time < years * year:
                    share = min(share, 0.99)
                done = max(done, share)
                if progress:
                    progress(min(max(done, 1 - (end - time.monotonic()) / time_limit), 1.0))
                if done == 1:
                    break
    except TimeIsUpError:
        stop = f"The time limit of {time_limit:g} s ended the run"
    except KeyboardInterrupt:
        stop = "The run was interrupted"
    if stop and evidence.share_done(precision) < 1:
        evidence.try_parts()
    return evidence.estimate(precision, stop)


def _findings(
    histories: Histories, evidence: Evidence, workers: Workers
) -> Generator[Findings, None, None]:
    """All that was found so far: after each stretch of the first history, then after each other.

    The first shows how long a history must be. It ends once the `evidence` of it has settled.
    """
    plan = histories.plan
    events = max(EVENTS_A_HISTORY, _STRETCHES_A_HISTORY * histories.overhead)
    shortest = _FEWEST_MEMORIES * max(plan.memory, plan.settling_time)
    for found in histories.growing(0):
        yield found
        if found.events >= events and found.elapsed >= shortest and evidence.is_settled:
            break
    length = found.elapsed

    def calls() -> Iterator[Callable[[], _Made]]:
        for number in itertools.count(1):
            if time.monotonic() > histories.end:
                return
            yield partial(histories.whole, number, length * (1 + _GROWTH * (number - 1)))

    early: dict[int, Findings | None] = {}
    turn = 1
    with closing(workers(calls())) as made:
        for number, early[number] in made:  # noqa: B007
            while turn in early:
                more, turn = early.pop(turn), turn + 1
                # One that the time limit cut short may still remember its start.
                if more and more.elapsed >= min(length, max(shortest, _GROWTH * length)):
                    found = Findings.joined([found, more])
                    yield found
    raise TimeIsUpError
