"""Many options' chains as arrays of their parameters, and the chances that come of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._core import Bools, Floats, Ints

# The stock of an option whose parts are always at hand.
AMPLE_STOCK = -1
_CELLS_AT_ONCE = 15_000


class Chains(NamedTuple):
    """One row for each chain. `counts` and `load_ratios` have a column for each type."""

    counts: Ints
    # ρ = λ/μ, where λ is the rate at which a component fails on its own.
    load_ratios: Floats
    k: Ints
    # α: how fast a spare ages.
    ageing: Floats
    # The components that are still good, and suspended, when no more can fail.
    suspended: Ints
    crew: Ints

    def take(self, rows: Ints | Bools | slice) -> "Chains":
        return Chains._make(column[rows] for column in self)

    @property
    def totals(self) -> Ints:
        totals: Ints = self.counts.sum(axis=1)
        return totals

    @property
    def spares(self) -> Ints:
        return self.totals - self.k

    @property
    def most_failed(self) -> Ints:
        return self.totals - self.suspended

    def of_its_type(self, values: Floats) -> Floats:
        """From a value for each row and type, that of the row's most numerous type."""
        own: Floats = values[np.arange(len(values)), self.counts.argmax(axis=1)]
        return own


class LogChances(NamedTuple):
    """For each option (column), ln of the long-run chance of being up, and of being down.

    There is a row for each number of components in repair, or one row for them all.
    """

    up: Floats
    down: Floats

    @classmethod
    def impossible(cls, rows: int, options: int) -> "LogChances":
        return cls(np.full((rows, options), -np.inf), np.full((rows, options), -np.inf))

    def lumped(self) -> "LogChances":
        """The same in one row."""
        return LogChances(*(log_sum(logs)[None] for logs in self))

    def normalised(self) -> "LogChances":
        whole = log_sum(np.vstack(self))
        return LogChances(self.up - whole, self.down - whole)

    def put(self, columns: Ints, others: "LogChances") -> None:
        for mine, theirs in zip(self, others, strict=True):
            mine[: len(theirs), columns] = theirs


def log(values: Floats) -> Floats:
    """The logarithm, which is -inf for 0."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def log_sum(logs: Floats) -> Floats:
    """ln Σ exp down each column."""
    peak = np.maximum(logs.max(axis=0), -1e300)
    total: Floats = peak + log(np.exp(logs - peak).sum(axis=0))
    return total


def state_numbers(states: int, options: int) -> Floats:
    """0, 1, 2 ... down each column, with the longer side contiguous, which numpy runs fastest."""
    numbers = np.empty((states, options), order="F" if states > options else "C")
    numbers[:] = np.arange(states)[:, None]
    return numbers


def batches(lengths: Ints) -> Iterator[Ints]:
    """Sets of chains of like length, each small enough to stay in cache."""
    lengths = np.maximum(lengths, 1)
    order = np.argsort(lengths.astype(np.int16), kind="stable")
    start = 0
    while start < len(order):
        ahead = lengths[order[start : start + _CELLS_AT_ONCE // lengths[order[start]] + 1]]
        size = max(1, int((ahead * np.arange(1, len(ahead) + 1) <= _CELLS_AT_ONCE).sum()))
        yield order[start : start + size]
        start += size
