"""The estimate of the unavailability and its 95% interval, by batch means over a long run.

It is Student's, on the logit scale of U, and is widened in three cases:

- Neighbouring batches are correlated.
- The batches vary less than the Markov model says they must, as when a subsystem with rare, long
  outages has not yet failed. Each cause counts with the length of its own outages. Stops by the
  calendar count only for the one that the run's end may cut off, and for the chance that they
  overlap.
- Few system failures were seen. It is then a rough bound from their number. With none, it reaches
  up to the downtime of 3.7 of the longest outages.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit, gammaincinv, logit, stdtrit

from .._core import Floats
from ._forecast import Forecast
from ._tally import BATCHES, DOWNTIME, FAILURES, LENGTH, PARTS, RISES, regrouped

# With fewer failures than this, the batches' means are too far from normal to be relied on.
ENOUGH_FAILURES = 100
# Above this correlation between neighbours, the batches are too short for their spread to tell.
_MOST_CORRELATION = 0.4
# The variance is widened by (1 + r)/(1 - r) for a correlation r, which must stay clear of 1.
_CORRELATION_CAP = 0.95
# The quantiles at the ends of a 95% interval.
_LOWER, _UPPER = 0.025, 0.975


class Reading(NamedTuple):
    """The estimate and its interval at one point of a run, with the U of the gauge's parts.

    It is `settled` if its batches are long enough to be nearly independent.
    """

    unavailability: float
    low: float
    high: float
    failures: int
    frequency: float
    parts: Floats
    settled: bool

    @property
    def sound(self) -> bool:
        """Whether the run is long enough for the interval to be relied on."""
        return self.settled and self.failures >= ENOUGH_FAILURES

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2


def read(totals: Floats, forecast: Forecast) -> Reading:
    """The reading of a `Record`'s batches."""
    totals = regrouped(totals, BATCHES)
    batches, whole = len(totals), totals.sum(axis=0)
    time, failures = float(whole[LENGTH]), round(whole[FAILURES])
    shares = np.clip(whole / time, 0, 1)
    mean = float(shares[DOWNTIME])

    errors = (totals[:, DOWNTIME] - mean * totals[:, LENGTH]) / (time / batches)
    squares = float(errors @ errors)
    correlation = float(errors[1:] @ errors[:-1]) / squares if squares else 0
    correlation = min(max(correlation, 0), _CORRELATION_CAP)
    variance = squares / (batches * (batches - 1)) * (1 + correlation) / (1 - correlation)
    low = high = mean
    if 0 < mean < 1:
        # A slow subsystem may not have failed yet, and then the batches know nothing of it.
        least_variance = forecast.variance / time * (mean / max(mean, forecast.unavailability)) ** 2
        # Nor need they show that the run ends part-way between two planned stops.
        least_variance += (forecast.planned_stop / time) ** 2
        # On the logit scale, which allows for the skew and keeps the ends within 0 and 1.
        margin = (
            stdtrit(batches - 1, _UPPER)
            * math.sqrt(max(variance, least_variance))
            / (mean * (1 - mean))
        )
        low, high = expit(logit(mean) + np.array([-margin, margin])).tolist()
    if failures < ENOUGH_FAILURES:
        if mean < 0.5:
            ends = _rare_share(mean, failures, forecast.outage / time)
        else:
            ends = 1 - _rare_share(1 - mean, failures, forecast.uptime / time)[::-1]
        low, high = min(low, float(ends[0])), max(high, float(ends[1]))
    frequency, settled = float(whole[RISES]) / time, correlation <= _MOST_CORRELATION
    return Reading(mean, low, high, failures, frequency, shares[PARTS:], settled)


def _rare_share(share: float, spells: int, longest: float) -> Floats:
    """The interval of a share of time made of few spells, from gamma distributions.

    The spells come at random and have exponential lengths. The upper end allows for one more,
    of the share `longest`, so that it is 3.7 such spells when none was seen.
    """
    variance = 2 * share**2 / max(spells, 1)
    low = share * gammaincinv(spells / 2, _LOWER) / (spells / 2) if spells else 0
    mean = share + longest
    shape = 1 / (variance / mean / mean + (longest / mean) ** 2)
    return np.array([low, min(mean * gammaincinv(shape, _UPPER) / shape, 1)])
