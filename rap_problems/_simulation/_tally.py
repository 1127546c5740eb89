"""Running totals of downtime and failures, kept at evenly spaced times."""

from collections.abc import Callable

import numpy as np

from .._arrays import Floats
from .._structures import Structure
from ._plant import Stretch

# The columns of the totals; each subsystem's downtime follows.
DOWNTIME, FAILURES, SUBSYSTEMS = 0, 1, 2
# Between this many marks and twice as many are kept, which gives each batch several.
_FEWEST_MARKS = 256
# The system's states that go to the structure in one call, which bounds the memory.
_STATES_AT_ONCE = 1024
# A smaller rise in how far the system is down is rounding, and no failure.
_ROUNDING = 1e-9


class Tally:
    """The totals of a run so far, from which batches of any length can be cut.

    Row i of `marks` has the totals at time i·`spacing`, which doubles as the run grows.
    """

    def __init__(self, structure: Structure, size: int) -> None:
        self._structure = structure
        self.time = self.spacing = 0.0
        self._totals = np.zeros(SUBSYSTEMS + size)
        self.marks: Floats = self._totals[None]
        self._was_down = 0.0

    def add(self, stretch: Stretch, check_time: Callable[[], None]) -> None:
        end = self.time + stretch.length
        marks, spacing = self.marks, self.spacing or end / _FEWEST_MARKS
        while end >= 2 * _FEWEST_MARKS * spacing:
            marks, spacing = marks[::2], 2 * spacing
        new = np.arange(len(marks), int(end / spacing) + 1) * spacing - self.time
        new = np.append(new, stretch.length)

        times, down = self._system_states(stretch, check_time)
        lengths = np.diff(times)
        # A state that lasts no time comes of simultaneous events, and is no failure.
        lasting = np.append(self._was_down, down[lengths > 0])
        failed_at = times[:-1][lengths > 0][np.diff(lasting) > _ROUNDING]
        added = np.zeros((len(new), len(self._totals)))
        added[:, DOWNTIME] = np.interp(new, times, np.append(0, np.cumsum(down * lengths)))
        added[:, FAILURES] = failed_at.searchsorted(new)
        for column, outages in enumerate(stretch.outages, SUBSYSTEMS):
            if len(outages):
                so_far = np.append(0, np.cumsum(outages[:, 1] - outages[:, 0]))
                added[:, column] = np.interp(new, outages.ravel(), so_far.repeat(2)[1:-1])
        added += self._totals
        marks = np.vstack([marks, added[:-1]]) if len(added) > 1 else marks
        self.marks, self.spacing, self.time = marks, spacing, end
        self._totals, self._was_down = added[-1], lasting[-1]

    def _system_states(
        self, stretch: Stretch, check_time: Callable[[], None]
    ) -> tuple[Floats, Floats]:
        """The times at which any subsystem switches, and how far the system is down between."""
        switches = np.concatenate(stretch.outages).ravel()
        order = np.argsort(switches, kind="stable")
        times = np.concatenate([[0], switches[order], [stretch.length]])
        if self._structure.is_series:
            # Even switches start an outage and odd ones end it, so this counts those under way.
            return times, np.append(0.0, np.cumsum(1 - 2 * (order % 2)) > 0)
        size = len(stretch.outages)
        # The subsystem that switches at each of the times. At time 0 none does.
        switched = np.arange(size).repeat([outages.size for outages in stretch.outages])
        switched = np.append(-1, switched[order])
        down = np.empty(len(switched))
        states = np.zeros((size, 1), dtype=bool)
        for start in range(0, len(switched), _STATES_AT_ONCE):
            check_time()
            flips = np.arange(size)[:, None] == switched[start : start + _STATES_AT_ONCE]
            states = np.logical_xor.accumulate(flips, axis=1) ^ states[:, -1:]
            figures = self._structure.combine((~states).astype(float), states.astype(float))
            down[start : start + _STATES_AT_ONCE] = figures.unavailability
        return times, down
