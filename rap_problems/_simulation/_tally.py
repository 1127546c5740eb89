"""Running totals of downtime and failures, kept at evenly spaced times."""

from collections.abc import Callable

import numpy as np

from .._core import Floats
from ._gauges import Gauge
from ._plant import Stretch

# The columns of the totals; the downtime of each of the gauge's parts follows.
DOWNTIME, FAILURES, PARTS = 0, 1, 2
# Between this many marks and twice as many are kept, which gives each batch several.
_FEWEST_MARKS = 256
# A smaller rise in how far the system is down is rounding, and no failure.
_ROUNDING = 1e-9


class Tally:
    """The totals of a run so far, from which batches of any length can be cut.

    Row i of `marks` has the totals at time i·`spacing`, which doubles as the run grows.
    """

    def __init__(self, gauge: Gauge) -> None:
        self._gauge = gauge
        self.time = self.spacing = 0.0
        self._totals = np.zeros(PARTS + gauge.parts)
        self.marks: Floats = self._totals[None]
        self._was_down = 0.0

    def add(self, stretch: Stretch, check_time: Callable[[], None]) -> None:
        end = self.time + stretch.length
        marks, spacing = self.marks, self.spacing or end / _FEWEST_MARKS
        while end >= 2 * _FEWEST_MARKS * spacing:
            marks, spacing = marks[::2], 2 * spacing
        new = np.arange(len(marks), int(end / spacing) + 1) * spacing - self.time
        new = np.append(new, stretch.length)

        times, down = system = self._gauge.of_system(stretch, check_time)
        lengths = np.diff(times)
        # A state that lasts no time comes of simultaneous events, and is no failure.
        lasting = np.append(self._was_down, down[lengths > 0])
        failed_at = times[:-1][lengths > 0][np.diff(lasting) > _ROUNDING]
        added = np.zeros((len(new), len(self._totals)))
        added[:, DOWNTIME] = system.downtime_until(new)
        added[:, FAILURES] = failed_at.searchsorted(new)
        added[:, PARTS:] = self._gauge.of_parts(stretch, new, check_time)
        added += self._totals
        marks = np.vstack([marks, added[:-1]]) if len(added) > 1 else marks
        self.marks, self.spacing, self.time = marks, spacing, end
        self._totals, self._was_down = added[-1], lasting[-1]
