"""What is kept of a history by one measure: totals at evenly spaced times, years and outages."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._core import Floats
from ._gauges import Gauge
from ._histogram import EMPTY, Histogram
from ._independent import Independent
from ._outages import PartOutages, SystemOutages
from ._plant import Stretch
from ._years import Years

# The columns of the totals. A failure is any rise in how far the system is down, and RISES is the
# sum of those rises. The downtime of each of the gauge's parts follows.
LENGTH, DOWNTIME, FAILURES, RISES, PARTS = range(5)
# About how many batches: enough to estimate their variance and correlation, and still long.
BATCHES = 64
# The share of a history that is left out, since it still depends on the start.
WARM_UP = 0.1
# Between this many marks and twice as many are kept, which gives each batch several.
_FEWEST_MARKS = 256
# A smaller rise in how far the system is down is rounding, and no failure.
_ROUNDING = 1e-9


class Lengths(NamedTuple):
    """The years' downtimes, with how many reach the target, and the outages' lengths."""

    years: Histogram
    years_on_target: float
    outages: Histogram
    part_outages: Histogram

    @classmethod
    def joined(cls, every: Sequence["Lengths"]) -> "Lengths":
        return cls(
            Histogram.joined(each.years for each in every),
            sum(each.years_on_target for each in every),
            Histogram.joined(each.outages for each in every),
            Histogram.joined(each.part_outages for each in every),
        )


class Record(NamedTuple):
    """One history or several, without their warm-ups. `batches` has a row of totals for each."""

    batches: Floats
    lengths: tuple[Lengths, ...]

    @classmethod
    def joined(cls, records: Sequence["Record"]) -> "Record":
        batches = np.vstack([each.batches for each in records])
        lengths = Lengths.joined([lengths for each in records for lengths in each.lengths])
        return cls(regrouped(batches, _FEWEST_MARKS), (lengths,))


def regrouped(batches: Floats, count: int) -> Floats:
    """Well over `count` batches are joined into that many, of about one length."""
    if len(batches) < 1.25 * count:
        return batches
    ends = np.cumsum(batches[:, LENGTH])
    middles = ends - batches[:, LENGTH] / 2
    firsts = np.unique(middles.searchsorted(np.arange(count) * ends[-1] / count))
    return np.add.reduceat(batches, firsts[firsts < len(batches)])


class Tally:
    """One history so far. The outages of a gauge's independent parts are followed too."""

    def __init__(self, gauge: Gauge, years: Years) -> None:
        self._gauge, self._years, self._outages = gauge, years, SystemOutages()
        self._parts = PartOutages(len(gauge.columns) if isinstance(gauge, Independent) else 0)
        self.time = self._spacing = 0.0
        self._totals = np.zeros(PARTS + gauge.parts)
        # Row i has the totals at i times the spacing, which doubles as the history grows.
        self._marks: Floats = self._totals[None]
        self._was_down = 0.0
        # For each stretch that reaches past the warm-up, its end and its lengths.
        self._lengths: deque[tuple[float, Lengths]] = deque()

    def record(self) -> Record:
        last = len(self._marks) - 1
        size = last // BATCHES
        edges = self._marks[last - int((1 - WARM_UP) * last / size) * size :: size]
        return Record(np.diff(edges, axis=0), tuple(lengths for _, lengths in self._lengths))

    def add(self, stretch: Stretch, check_time: Callable[[], None]) -> None:
        end = self.time + stretch.length
        marks, spacing = self._marks, self._spacing or end / _FEWEST_MARKS
        while end >= 2 * _FEWEST_MARKS * spacing:
            marks, spacing = marks[::2], 2 * spacing
        new = np.arange(len(marks), int(end / spacing) + 1) * spacing - self.time
        new = np.append(new, stretch.length)

        times, down = system = self._gauge.of_system(stretch, check_time).lasting()
        rises = np.diff(down, prepend=self._was_down)
        failures = times[:-1][rises > _ROUNDING].searchsorted(new)
        added = np.zeros((len(new), len(self._totals)))
        added[:, LENGTH], added[:, DOWNTIME] = new, system.downtime_until(new)
        added[:, FAILURES] = failures
        added[:, RISES] = np.append(0, rises[rises > _ROUNDING].cumsum())[failures]
        added[:, PARTS:] = self._gauge.of_parts(stretch, new, check_time)
        added += self._totals
        marks = np.vstack([marks, added[:-1]]) if len(added) > 1 else marks
        self._marks, self._spacing, self.time = marks, spacing, end
        self._totals, self._was_down = added[-1], down[-1]

        of_parts = EMPTY
        if isinstance(self._gauge, Independent):
            of_parts = self._parts.add(self._gauge.outages(stretch), stretch.length)
        lengths = Lengths(*self._years.add(system), self._outages.add(system), of_parts)
        self._lengths.append((end, lengths))
        while self._lengths[0][0] <= WARM_UP * end:
            self._lengths.popleft()
