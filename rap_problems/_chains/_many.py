"""Many options' chains as arrays of their parameters, and the arithmetic of their states."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from .._core import Bools, Floats, Ints

# In place of the value of a behaviour's decision. It then takes the value that is best for U, or
# the one under which components fail most.
NOT_CHOSEN, WORST_CHOSEN = -1, -2
_CELLS_AT_ONCE = 15_000


@dataclass
class PlainChains:
    """Chains in the number of failed components, with one row for each.

    `counts` and `load_ratios` have a column for each type. Rates are in units of μ, the rate of
    one repairman.
    """

    counts: Ints
    # ρ = λ/μ, where λ is the rate at which a component fails on its own.
    load_ratios: Floats
    k: Ints
    # α: how fast a spare ages.
    ageing: Floats
    # The components that are still good, and suspended, when no more can fail.
    suspended: Ints
    crew: Ints

    def take(self, rows: Ints | Bools | slice) -> Self:
        return type(self)(*(column[rows] for column in vars(self).values()))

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

    @property
    def is_mix(self) -> Bools:
        is_mix: Bools = self.counts.max(axis=1) < self.totals
        return is_mix

    def of_its_type(self, values: Floats) -> Floats:
        """From a value for each row and type, that of the row's most numerous type."""
        chosen: Floats = values[np.arange(len(values)), self.counts.argmax(axis=1)]
        return chosen


@dataclass
class Chains(PlainChains):
    """The same, with all that a behaviour may read or change."""

    # Its subsystem's place in the batch, and a column for each decision that behaviours bring.
    member: Ints
    chosen: Ints
    # An option may pass through several phases. Each is a chain, and holds for a share of the time.
    option: Ints
    share: Floats
    # By type: the mean time of a repair, and that for which a failure lasts if nothing queues.
    repair_times: Floats
    down_times: Floats
    # By type: the mean life and repair time of its world, over those that the problem gives.
    life_scales: Floats
    repair_scales: Floats
    # By type: λ, whatever causes the failures; and the rate of renewals before a failure.
    failure_rates: Floats
    replacement_rates: Floats
    # γ: the chance that the failure of a running component takes the next spare with it.
    knock_on: Floats
    # By type: the share of the time for which all its components are out together.
    out_together: Floats
    # By type: the shares of failures that come alone, and that take out all its components.
    alone_shares: Floats
    common_shares: Floats
    # By type: the share of the time for which each component is away by plan, one at a time.
    away_shares: Floats

    @property
    def ageing_count(self) -> Floats:
        """a: how many working components would fail as often as all these, while all are good."""
        running = np.minimum(self.totals, self.k)
        count: Floats = running + self.ageing * (self.totals - running)
        return count


class Detail(NamedTuple):
    """Which of a chain's states to tell apart.

    The long run of many chains is an array of *states*: ln of the chance of each number in repair,
    each outcome and each chain. Unless `by_repairs`, which needs ample crews, the first axis has
    one entry. The outcomes are up and down, or else 0, 1, 2 ... components that do not serve, if
    `by_missing`. So the last outcome is always one in which the subsystem gives nothing.
    """

    by_repairs: bool
    by_missing: bool

    def shape(self, size: int) -> tuple[int, int]:
        """The first two axes, for chains with 0 to `size` - 1 failed components."""
        return size if self.by_repairs else 1, size if self.by_missing else 2


def log(values: Floats) -> Floats:
    """The logarithm, which is -inf for 0."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def log_sum(logs: Floats) -> Floats:
    """ln Σ exp along the first axis."""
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
