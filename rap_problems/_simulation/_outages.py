"""The lengths of outages, of the system and of its parts, which may run on over stretches."""

import math
from collections.abc import Sequence

import numpy as np

from .._core import Floats
from ._gauges import Spells
from ._histogram import Histogram


class SystemOutages:
    """Follows one history of how far the system is down.

    Each level of a demand has outages of its own, which weigh as much as its share of the time.
    """

    def __init__(self) -> None:
        # The outages under way, the oldest first: when each began, and how far down it is. Nobody
        # knows when those began that are under way at the start.
        self._starts, self._down = np.array([-math.inf]), np.ones(1)

    def add(self, spells: Spells) -> Histogram:
        """The outages that end in the stretch."""
        times, down = np.append(self._starts, spells.times), np.append(self._down, spells.down)
        lengths, weights, starts, depths = [np.empty(0)], [np.empty(0)], [], []
        within, last = np.flatnonzero(down > 0), 0.0
        while len(within):
            level = down[within].min()
            breaks = np.flatnonzero(np.diff(within) > 1)
            begins = times[within[np.append(0, breaks + 1)]]
            found = times[within[np.append(breaks, -1)] + 1] - begins
            if within[-1] == len(down) - 1:
                starts.append(begins[-1])
                depths.append(level)
                found = found[:-1]
            lengths.append(found[found < math.inf])
            weights.append(np.full(len(lengths[-1]), level - last))
            within, last = within[down[within] > level], level
        self._starts, self._down = np.array(starts) - times[-1], np.array(depths)
        return Histogram.of(np.concatenate(lengths), np.concatenate(weights))


class PartOutages:
    """Follows the histories of some parts, each of which is either up or down."""

    def __init__(self, parts: int) -> None:
        # How long each has been down.
        self._down_for = np.zeros(parts)

    def add(self, outages: Sequence[Floats], length: float) -> Histogram:
        """Those of the `outages` that end in the stretch."""
        starts, ends = np.concatenate(outages).T
        parts = np.arange(len(outages)).repeat([len(spells) for spells in outages])
        lengths = ends - starts + self._down_for[parts] * (starts == 0)
        # One that was under way and does not go on ended just as the last stretch did.
        self._down_for[parts[starts == 0]] = 0
        ended = np.flatnonzero(self._down_for)
        lengths, parts = np.append(lengths, self._down_for[ended]), np.append(parts, ended)
        is_over = np.append(ends < length, np.ones(len(ended), dtype=bool))
        self._down_for = np.bincount(parts, lengths * ~is_over, len(outages)).astype(float)
        return Histogram.of(lengths[is_over], np.ones(is_over.sum()), parts[is_over])
