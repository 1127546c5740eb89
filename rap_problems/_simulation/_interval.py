"""The estimate of the unavailability and its 95% interval, by batch means over one long run."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit, gammaincinv, logit, stdtrit

from .._core import Floats
from ._forecast import Forecast
from ._tally import DOWNTIME, FAILURES, PARTS

# With fewer failures than this, the batches' means are too far from normal to be relied on.
ENOUGH_FAILURES = 100
# The share of the run that is left out, since it still depends on the start.
_WARM_UP = 0.1
# About how many batches: enough to estimate their variance and correlation, and still long.
_BATCHES = 64
# Above this correlation between neighbours, the batches are too short for their spread to tell.
_MOST_CORRELATION = 0.4
# The variance is widened by (1 + r)/(1 - r) for a correlation r, which must stay clear of 1.
_CORRELATION_CAP = 0.95
# The quantiles at the ends of a 95% interval.
_LOWER, _UPPER = 0.025, 0.975


class Reading(NamedTuple):
    """The estimate and its interval at one point of a run, with the U of the gauge's parts.

    `sound` is whether the run is long enough for the interval to be relied on.
    """

    unavailability: float
    low: float
    high: float
    failures: int
    parts: Floats
    sound: bool

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2


def read(marks: Floats, spacing: float, forecast: Forecast) -> Reading:
    """The reading of a `Tally`'s marks, without the warm-up at their start."""
    last = len(marks) - 1
    size = last // _BATCHES
    batches = int((1 - _WARM_UP) * last / size)
    edges = marks[last - batches * size :: size]
    time = batches * size * spacing
    shares = np.clip((edges[-1] - edges[0]) / time, 0, 1)
    mean, failures = float(shares[DOWNTIME]), round(edges[-1, FAILURES] - edges[0, FAILURES])

    errors = np.diff(edges[:, DOWNTIME]) / (size * spacing) - mean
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
    sound = failures >= ENOUGH_FAILURES and correlation <= _MOST_CORRELATION
    return Reading(mean, low, high, failures, shares[PARTS:], sound)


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
