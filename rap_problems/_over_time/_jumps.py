"""Uniformisation: chains as one matrix K of jumps, which come at the constant rate Λ.

Then p(t) = Σ_m Poisson(m; Λt) · K^m p(0). No term is negative, so tiny chances keep their digits.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammaln, xlogy

from .._chains import Chain
from .._core import Bools, Floats, Ints
from ._effort import SMALLEST

# What is left of the start is about the square of the last change.
_SETTLED_CHANGE = 1e-7
# A chain with less than this chance of not being absorbed has nothing left to settle.
_ALL_BUT_ABSORBED = 1e-20
# Λ is at least this many times the fastest state's rate, so that every state may stay put.
_RATE_MARGIN = 1.1


def jump_rate(chain: Chain) -> float:
    """Λ: a power of 2, so that chains can share it, and above every rate, so none is periodic."""
    fastest = max(np.bincount(chain.source, chain.rate).tolist(), default=1.0)
    return 2.0 ** math.ceil(math.log2(_RATE_MARGIN * fastest))


class Jumps:
    """The jump matrix of chains with the same Λ, side by side in one vector of probabilities."""

    def __init__(self, chains: Sequence[Chain], rate: float) -> None:
        self.rate = rate
        self.sizes = np.array([chain.size for chain in chains])
        self.size = size = int(self.sizes.sum())
        self.starts = np.cumsum(self.sizes) - self.sizes
        shift = self.starts.repeat([len(chain.rate) for chain in chains])
        source = np.concatenate([chain.source for chain in chains]) + shift
        target = np.concatenate([chain.target for chain in chains]) + shift
        chance = np.concatenate([chain.rate for chain in chains]) / rate
        every = np.arange(size)
        entries = np.append(chance, 1 - np.bincount(source, chance, size))
        places = np.append(target, every), np.append(source, every)
        self.matrix = csr_array((entries, places), shape=(size, size))

        self._live = np.ones(size, dtype=bool)
        self._live[(self.starts + self.sizes - 1)[[chain.absorbing for chain in chains]]] = False
        self._leak = np.bincount(source, chance * ~self._live[target], size)

        # The reader's first half sums the up states of each watched thing, its second the rest.
        self._watched = [len(chain.up) for chain in chains]
        lengths = self.sizes.repeat(self._watched)
        row = np.arange(len(lengths)).repeat(lengths)
        offsets = self.starts.repeat(self._watched) - (np.cumsum(lengths) - lengths)
        down = ~np.concatenate([chain.up.ravel() for chain in chains])
        places = row + down * len(lengths), np.arange(len(row)) + offsets[row]
        self.reader = csr_array((np.ones(len(row)), places), shape=(2 * len(lengths), size))

    def start(self) -> Floats:
        """The probabilities at time 0, with each chain in its first state."""
        chances = np.zeros(self.size)
        chances[self.starts] = 1
        return chances

    def settled(self, earlier: Floats, later: Floats) -> Bools:
        """Whether each chain has stopped changing, but for what leaks to its absorbing state.

        Every state is held to a relative change, so a slow and rare state cannot pass unseen.
        """
        before, after = self._unabsorbed(earlier), self._unabsorbed(later)
        still = np.abs(after - before) <= _SETTLED_CHANGE * after + SMALLEST
        gone = np.add.reduceat(later * self._live, self.starts) < _ALL_BUT_ABSORBED
        settled: Bools = np.logical_and.reduceat(still, self.starts) | gone
        return settled

    def leaks(self, chances: Floats) -> Floats:
        """For each watched thing, the chance that the next jump is into the absorbing state."""
        leaks: Floats = np.add.reduceat(self._unabsorbed(chances) * self._leak, self.starts)
        return leaks.repeat(self._watched)

    def _unabsorbed(self, chances: Floats) -> Floats:
        live = chances * self._live
        totals = np.maximum(np.add.reduceat(live, self.starts), SMALLEST)
        shares: Floats = live / totals.repeat(self.sizes)
        return shares


def poisson(means: Floats, counts: Ints) -> Floats:
    """The chance of each count (row) for each mean (column). The counts must cover them."""
    logs = xlogy(counts[:, None], means) - means - gammaln(counts + 1)[:, None]
    weights: Floats = np.exp(logs)
    weights /= weights.sum(axis=0)
    return weights


def poisson_reach(mean: float) -> float:
    """How far from its mean a Poisson count has a chance that a double can hold."""
    # 38 standard deviations of a normal reach underflow; the 170 covers a small mean's long tail.
    return float(38 * np.sqrt(mean) + 170)


def leaked(readings: Floats, exponent: Floats) -> Floats:
    """Readings of up, then down, after all but exp(-exponent) of up has gone down."""
    up, down = np.split(readings, 2)
    return np.concatenate([up * np.exp(-exponent), down - up * np.expm1(-exponent)])
