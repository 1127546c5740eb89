"""Many lengths of time, kept in little room: each rounded length once, with how often it came."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .._core import Floats, Ints

# Up to this many lengths are cheaper to keep than to sort.
_KEPT_AS_THEY_ARE = 2_000
# Lengths keep three digits, or two if they are of more parts than this.
_MOST_FINE_PARTS = 200
# A length's place among all rounded ones is its digits and its power of ten, from this one up.
_LOWEST_POWER, _PLACES = -300, 10**6


class Histogram(NamedTuple):
    """`weights` says how often each of the `lengths` came, and `parts` whose each is."""

    lengths: Floats
    weights: Floats
    parts: Ints

    @classmethod
    def of(cls, lengths: Floats, weights: Floats, parts: Ints | None = None) -> "Histogram":
        whole = cls(lengths, weights, np.zeros(len(lengths), np.int64) if parts is None else parts)
        return whole._rounded() if len(lengths) > _KEPT_AS_THEY_ARE else whole

    @classmethod
    def joined(cls, histograms: Iterable["Histogram"]) -> "Histogram":
        return cls(*map(np.concatenate, zip(EMPTY, *histograms, strict=True)))._rounded()

    @property
    def total(self) -> float:
        return float(self.weights.sum())

    def quantiles(self, shares: Sequence[float]) -> Floats:
        """Of a joined histogram of one part: the least lengths that these shares do not exceed."""
        so_far = np.cumsum(self.weights)
        found: Floats = self.lengths[so_far.searchsorted(np.array(shares) * so_far[-1])]
        return found

    def _rounded(self) -> "Histogram":
        """In the order of the parts, and of the lengths within each."""
        digits = 3 if self.parts.max(initial=0) < _MOST_FINE_PARTS else 2
        powers = np.floor(np.log10(self.lengths.clip(10.0**_LOWEST_POWER))) - (digits - 1)
        leading = np.rint(self.lengths / 10**powers)
        places = ((powers - _LOWEST_POWER + 2) * 1001 + leading).astype(np.int64)
        _, first, which = np.unique(
            self.parts * _PLACES + places, return_index=True, return_inverse=True
        )
        # To divide by a power of ten gives 0.3 where to multiply by 0.1 would not.
        leading, powers = leading[first], powers[first]
        lengths = leading * 10 ** powers.clip(min=0) / 10 ** (-powers).clip(min=0)
        weights = np.bincount(which, self.weights).astype(float)
        return Histogram(lengths, weights, self.parts[first])


EMPTY = Histogram(np.empty(0), np.empty(0), np.empty(0, np.int64))
