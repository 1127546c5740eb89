"""A continuous-time Markov chain, as arrays."""

from dataclasses import dataclass

import numpy as np

from .._core import Bools, Floats, Ints


@dataclass(frozen=True)
class Chain:
    """A chain that starts in state 0, and moves from `source` to `target` at `rate`.

    Each row of `up` marks the states in which one thing to be watched is up. If the chain is
    `absorbing`, its last state is never left.
    """

    source: Ints
    target: Ints
    rate: Floats
    up: Bools
    absorbing: bool = False

    @property
    def size(self) -> int:
        return int(self.up.shape[1])

    def until_down(self, works: Bools) -> "Chain":
        """The chain that stops for good on leaving the states in `works`."""
        size = int(works.sum())
        place = np.where(works, np.cumsum(works) - 1, size)
        kept = works[self.source]
        up = np.arange(size + 1)[None] < size
        return Chain(place[self.source[kept]], place[self.target[kept]], self.rate[kept], up, True)

    def failure_rates(self) -> Floats:
        """For each state, the rate at which the first watched thing goes down from it."""
        fails = self.up[0, self.source] & ~self.up[0, self.target]
        return np.bincount(self.source, self.rate * fails, self.size).astype(float)
