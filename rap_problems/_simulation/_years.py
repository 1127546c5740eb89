"""Cut a history into years, and find how long each was down."""

import math

import numpy as np

from ._gauges import Spells
from ._histogram import Histogram

# A year begins this many years after the last began. No calendar keeps step with that, so the
# years meet planned stops at all their dates, as a year that begins at a random moment would.
YEAR_SPACING = 1 + (math.sqrt(2) - 1) / 8
# A year that is over the allowed downtime by less than this share of it is so by rounding.
_ROUNDING = 1e-9


class Years:
    """Follows one history. `allowed` is the most downtime of a year that reaches the target."""

    def __init__(self, year: float, allowed: float) -> None:
        self._year, self._spacing = year, year * YEAR_SPACING
        self._allowed = allowed * (1 + _ROUNDING)
        # How long ago the last year began, and its downtime so far.
        self._age = self._so_far = 0.0

    def add(self, spells: Spells) -> tuple[Histogram, float]:
        """The downtimes of the years that the stretch completes, and how many are allowed."""
        # A stretch may hold billions of years, so only those in which something changes are cut.
        numbers = (spells.times + self._age) // self._spacing
        numbers = numbers[np.append(True, numbers[1:] > numbers[:-1])]
        starts = numbers * self._spacing - self._age
        before, after = spells.downtime_until(np.array([starts, starts + self._year]))
        downtimes = (after - before).clip(0, self._year)
        downtimes[0] += self._so_far
        self._age = (spells.times[-1] + self._age) % self._spacing
        self._so_far = float(downtimes[-1])
        # In all the years between two of those, the system stays as it is.
        quiet = np.diff(numbers) - 1
        middles = (starts[1:] + starts[:-1] + self._spacing)[quiet > 0] / 2
        states = spells.down[spells.times[:-1].searchsorted(middles, side="right") - 1]
        lengths = np.append(downtimes[:-1], states * self._year)
        weights = np.append(np.ones(len(quiet)), quiet[quiet > 0])
        return Histogram.of(lengths, weights), float(weights[lengths <= self._allowed].sum())
