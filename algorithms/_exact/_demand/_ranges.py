"""A range for the summed loss X at each threshold, and the secants of 1 - exp(-X) on them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rap_problems._core import Floats

from ..._core import TIE
from ._blocks import Rows

# The loss of an option that never reaches a threshold is a little above this.
NEVER = 690.0


def _down(losses: Floats) -> Floats:
    return -np.expm1(-losses)


@dataclass(frozen=True)
class Ranges:
    """The least and the most X at each threshold. A higher threshold never has a smaller X."""

    low: Floats
    high: Floats

    @classmethod
    def whole(cls, thresholds: int) -> "Ranges":
        return cls(np.zeros(thresholds), np.full(thresholds, np.inf))

    def narrowed(
        self, subsystems: Sequence[Rows], weights: Floats, most_down: float
    ) -> "tuple[Ranges, list[Rows]] | None":
        """The ranges and the options that can go with a U up to `most_down`, if there are any."""
        least = [rows.losses.min(axis=0) for rows in subsystems]
        floor = np.sum(least, axis=0)
        low = np.maximum.accumulate(np.maximum(self.low, floor * (1 - TIE)))
        # A loss at one threshold is had at all the higher ones too.
        below = np.append(0, np.cumsum(weights * _down(low))[:-1])
        shares = (most_down * (1 + TIE) - below) / np.cumsum(weights[::-1])[::-1]
        with np.errstate(divide="ignore"):
            high = np.minimum(self.high, -np.log1p(-np.minimum(shares, 1)) * (1 + TIE))
        high = np.minimum.accumulate(high[::-1])[::-1]
        if (low > high).any():
            return None
        kept = [
            rows.take((rows.losses <= high * (1 + TIE) - (floor - best)).all(axis=1))
            for rows, best in zip(subsystems, least, strict=True)
        ]
        if not all(map(len, kept)):
            return None
        high = np.minimum(
            high, np.sum([rows.losses.max(axis=0) for rows in kept], axis=0) * (1 + TIE)
        )
        return None if (low > high).any() else (Ranges(low, high), kept)

    def secants(self, weights: Floats) -> tuple[float, Floats]:
        """An intercept, and a slope for each X, of a plane that lies below U within the ranges."""
        span = np.maximum(self.high - self.low, 1e-300)
        slopes = weights * np.exp(-self.low) * (_down(span) / span)
        return float((weights * _down(self.low) - slopes * self.low).sum()), slopes

    def errors(self, weights: Floats) -> Floats:
        """About the most by which each threshold's secant lies below its part of U."""
        span = self.high - self.low
        errors: Floats = weights * np.exp(-self.low) * np.minimum(span**2 / 8, 1)
        return errors

    def halves(self, subsystems: Sequence[Rows], weights: Floats) -> tuple["Ranges", "Ranges"]:
        """Split at the threshold in the middle of the error, which narrows those around it too."""
        errors = np.cumsum(self.errors(weights))
        place = int(errors.searchsorted(errors[-1] / 2))
        low, high = self.low[place], self.high[place]
        # The most that X can be while every subsystem sometimes reaches the threshold.
        columns = (rows.losses[:, place] for rows in subsystems)
        reached = sum(column.max(where=column < NEVER, initial=0) for column in columns) * (1 + TIE)
        if reached < NEVER <= high:
            ends = reached, NEVER
        else:
            ends = (low - math.log1p(math.expm1(low - high) / 2),) * 2
        is_it = np.arange(len(errors)) == place
        return (
            Ranges(self.low, np.where(is_it, ends[0], self.high)),
            Ranges(np.where(is_it, ends[1], self.low), self.high),
        )
