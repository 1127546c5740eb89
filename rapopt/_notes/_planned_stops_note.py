"""The note for planned stops that may well be one shutdown of the plant."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rap_problems import RedundancyProblem, System
from rap_problems._behaviours import maintenance_interval
from rap_problems._core import listed
from rap_problems._description import objective_of
from rap_problems._keys import has_own_model
from rap_problems._objectives import TotalCost
from rap_problems._problem import scorer_of

from .. import _words as words
from ._built_subsystems import Built

_MOST_NOTES = 3


def planned_stops_notes(problem: RedundancyProblem, subsystems: Sequence[Built]) -> Iterator[str]:
    """The model gives each subsystem a calendar of its own, so their stops add up."""
    by_interval: dict[float, list[Built]] = defaultdict(list)
    for built in subsystems:
        if built.subsystem.maintenance_time and not has_own_model(built.subsystem):
            interval = maintenance_interval(built.subsystem, problem.system.time_unit)
            by_interval[float(f"{interval:.9g}")].append(built)
    shutdowns = [
        (max(map(_length, together)) / interval, interval, together)
        for interval, members in by_interval.items()
        if len(together := _likely_together(members)) > 1
    ]
    shutdowns.sort(key=lambda shutdown: -shutdown[0])
    for share, interval, together in shutdowns[:_MOST_NOTES]:
        names = listed([built.subsystem.name or "" for built in together])
        yield (
            f"The planned stops of {names} come every {interval:,g} {problem.system.time_unit}, "
            f"and are taken to fall apart{_added_up(problem, together, interval)}. If they are one "
            f"shutdown of the plant, together they would cost {_price(problem.system, share)}, "
            "and no spare would help. For that, give an [[event]] with that interval and a "
            "duration, in place of their maintenance_time."
        )
    if (more := len(shutdowns) - _MOST_NOTES) > 0:
        yield f"So are the planned stops at {words.counted(more, 'other interval')}."


def _length(built: Built) -> float:
    return built.subsystem.maintenance_time or 0


def _likely_together(members: list[Built]) -> list[Built]:
    """Those whose stop is as long as another's, and those whose stop no spare covers."""
    lengths = Counter(map(_length, members))
    return [built for built in members if lengths[_length(built)] > 1 or built.lacks_spare]


def _added_up(problem: RedundancyProblem, members: list[Built], interval: float) -> str:
    shares = [_length(b) * b.components / interval for b in members if b.lacks_spare]
    if len(shares) < 2 or not scorer_of(problem).structure.is_series:
        return ""
    down = 1 - math.prod(1 - share for share in shares)
    return f", so the {len(shares):,} without a spare add up to {words.downtime(down)} a year"


def _price(system: System, share: float) -> str:
    yearly = f"{words.yearly_loss(system, share)} a year"
    if system.objective != TotalCost.name:
        return yearly
    price = words.cost_of(system, "cost", objective_of(system).downtime_price * share)
    return f"{yearly}, or {price} in all"
