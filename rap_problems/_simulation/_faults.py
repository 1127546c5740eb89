"""The ways in which a component can fail, each with its repair time, delay and need of a part."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from .._core import Random
from .._description._subsystem import Subsystem
from .._keys._component import mean_repair
from .._keys._modes import rate_of
from ._crew import Failure
from ._durations import Duration, Streams


class Fault(NamedTuple):
    """One way to fail. Its `share` is of the noticed failures, or else of the hidden ones."""

    share: float
    repair: Duration
    delay: float
    needs_part: bool


def faults_of(subsystem: Subsystem, *, hidden: bool) -> list[Fault]:
    """One for each of the hidden modes that can happen, or for each of the noticed ones."""
    modes = [mode for mode in subsystem.modes if mode.hidden == hidden and rate_of(mode)]
    whole, shape = sum(map(rate_of, modes)), subsystem.repair_shape or 1
    return [
        Fault(
            rate_of(mode) / whole,
            Duration(subsystem.repair_distribution, mean_repair(mode) or 0, shape),
            (subsystem.delay if mode.delay is None else mode.delay) or 0.0,
            mode.needs_part,
        )
        for mode in modes
    ]


def failure_stream(
    faults: Sequence[Fault], streams: Streams, random: Random
) -> Callable[[], Failure]:
    """A function that draws one of the faults by its share, and then the time of its repair."""
    borders = list(accumulate(fault.share for fault in faults[:-1]))
    repairs = [streams(fault.repair) for fault in faults]

    def draw() -> Failure:
        place = bisect_right(borders, random.random())
        return Failure(repairs[place](), faults[place].delay, faults[place].needs_part)

    return draw
