"""Many nines: the system's figures from the histories of its parts, where those are independent.

Each part's measured downtime goes through the structure's formula, so the system itself need
never have failed.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._core import Floats, TooLargeError
from ._forecast import Forecast
from ._histogram import Histogram
from ._independent import Independent
from ._interval import Reading, read
from ._tally import DOWNTIME, FAILURES, LENGTH, PARTS, RISES, Lengths, Record

# The outages' lengths are looked at in so many steps, between these multiples of their mean. By
# Markov's inequality, 99% are within the second.
_STEPS, _SHORTEST, _LONGEST = 600, 1e-5, 100
# The first estimate that is shown of a run has so many batches.
_FEWEST_BATCHES = 4


class FromParts:
    """Reads the records of one gauge."""

    def __init__(self, gauge: Independent) -> None:
        self._gauge, self._columns = gauge, np.array(gauge.columns)

    def read(self, record: Record, forecast: Forecast) -> Reading | None:
        """The reading, if the parts have been seen to be down often enough to rely on it."""
        try:
            reading = read(self._batches(record), _by_parts(forecast))
        except TooLargeError:
            return None
        is_sound = reading.sound and reading.frequency
        return reading._replace(parts=self._gauge.all_parts(reading.parts)) if is_sound else None

    def _batches(self, record: Record) -> Floats:
        """The record's batches, with the system's totals as they follow from the parts'."""
        batches, outages = record.batches.copy(), Lengths.joined(record.lengths).part_outages
        lengths, downtimes = batches[:, LENGTH], batches[:, PARTS + self._columns]
        down = (downtimes.sum(axis=0) / lengths.sum()).clip(0, 1)
        if not (mean := float(self._gauge.formula(down[:, None])[0])):
            return batches
        weights = self._gauge.weights(down)
        counts, sums = self._sums(outages, 1), self._sums(outages, outages.lengths)
        # To first order, this is what each batch adds to the estimate.
        relative = downtimes / np.where(down > 0, down, 1) - lengths[:, None] * (down > 0)
        batches[:, DOWNTIME] = mean * lengths + relative @ weights
        # The system fails when a part does that decides: f = Σ weight / mean outage.
        batches[:, RISES] = lengths * (weights @ (counts / np.where(sums > 0, sums, 1)))
        # So many failures of the system itself would give an estimate as good.
        scatter = float((weights * (1 - down) / mean) ** 2 @ (1 / counts.clip(min=1)))
        batches[:, FAILURES] = 1 / max(scatter, 1 / max(counts.sum(), 1)) / lengths.sum() * lengths
        return batches

    def estimates(
        self, record: Record, forecast: Forecast, end: float
    ) -> list[tuple[float, float, float]]:
        """The time, the estimate and its half-width as a run went on, which lasted until `end`."""
        batches = self._batches(record)[:, :PARTS]
        times = end - batches[:, LENGTH].sum() + batches[:, LENGTH].cumsum()
        readings = {
            float(times[count - 1]): read(batches[:count], _by_parts(forecast))
            for count in range(_FEWEST_BATCHES, len(batches) + 1)
        }
        return [(time, each.unavailability, each.half_width) for time, each in readings.items()]

    def outage_quantiles(
        self, reading: Reading, outages: Histogram, shares: Sequence[float]
    ) -> Floats:
        """The lengths that these shares of the system's outages do not exceed.

        Let D(t) be the chance of being down from a random moment until t later. Outages longer
        than t come at the rate −D'(t). The parts' D through the formula give the system's, but for
        outages that parts keep up in relays. Those are rare, and the mean is right even so.
        """
        down, sums = reading.parts[self._columns], self._sums(outages, outages.lengths)
        mean = (reading.unavailability - self._gauge.floor) / reading.frequency
        times = np.geomspace(_SHORTEST * mean, min(_LONGEST * mean, outages.lengths.max()), _STEPS)
        over = np.array([self._sums(outages, outages.lengths.clip(max=time)) for time in times])
        stay_down = down * (1 - over / np.where(sums > 0, sums, 1)).clip(min=0)
        longer = -np.diff(self._gauge.formula(stay_down.T)) / np.diff(times) / reading.frequency
        middles = np.append((times[1:] + times[:-1]) / 2, times[-1])
        found = np.interp(shares, np.maximum.accumulate(np.append(1 - longer, 1)), middles)
        return np.array([float(f"{length:.3g}") for length in found])

    def _sums(self, outages: Histogram, values: Floats | float) -> Floats:
        """For each part, the sum of some values over its outages."""
        return np.bincount(outages.parts, outages.weights * values, len(self._columns)).astype(
            float
        )


def _by_parts(forecast: Forecast) -> Forecast:
    return replace(forecast, variance=forecast.variance_by_parts)
