"""Parts in stock: each repair needs a part, and each failure orders one, which takes a while.

A state is the number i of failed components and the number o of open orders. Its *level* is
z = o - i, which a failure leaves alone, an arrival lowers by one, and a repair raises by one. With
a stock of s, there are s - z parts on the shelf or in use, so min(i, s - z) can be in repair.

The levels are taken out from the lowest up, by the state reduction of Grassmann, Taksar and Heyman,
which never subtracts. Each state carries the time spent in those that it has replaced. Up to the
level s - r the rates do not depend on s, so options that differ only in stock share that work.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..._core import Floats, Ints, TooLargeError, look_at_clock
from ._birth_death import loads
from ._chains import Chains, LogChances, log

MAX_FAILED_WITH_STOCK = 200
_CELLS_AT_ONCE = 1_000_000
# Times are scaled down once they pass this, since a rare state is reached only after ages.
_LONGEST_TIME = 1e80
# Rating a design asks about the same chains several times. So the last few answers are kept, where
# they have up to so many numbers.
_ANSWERS_KEPT, _MOST_CELLS_KEPT = 4, 500_000


def stock_chances(
    chains: Chains, start_failure: Floats, lead_ratio: Floats, stock: Ints, by_repairs: bool
) -> LogChances:
    """The chances of options of one type. `lead_ratio` is the lead time over the repair time.

    They are given `by_repairs`, which needs ample crews, or else lumped.
    """
    times = _times(chains, start_failure, lead_ratio, stock, _Detail(by_repairs, by_failed=False))
    return LogChances(times[:, 0], times[:, 1]).normalised()


def stock_states(
    chains: Chains, start_failure: Floats, lead_ratio: Floats, stock: Ints, by_repairs: bool
) -> Floats:
    """The same as unscaled logarithms, by number in repair, number failed and option."""
    return _times(chains, start_failure, lead_ratio, stock, _Detail(by_repairs, by_failed=True))


class _Detail(NamedTuple):
    """Which states to tell apart, beyond those that are up and down."""

    by_repairs: bool
    by_failed: bool

    def shape(self, size: int) -> tuple[int, int]:
        return size if self.by_repairs else 1, size if self.by_failed else 2


@dataclass(frozen=True)
class _Question:
    """The arguments of `_solved_times`, which are compared by the bytes of their `arrays`."""

    arrays: tuple[bytes, ...]
    detail: _Detail
    arguments: tuple[Chains, Floats, Floats, Ints] = field(compare=False)


@lru_cache(_ANSWERS_KEPT)
def _kept_times(question: _Question) -> Floats:
    return _solved_times(*question.arguments, question.detail)


def _times(
    chains: Chains, start_failure: Floats, lead_ratio: Floats, stock: Ints, detail: _Detail
) -> Floats:
    arguments = chains, start_failure, lead_ratio, stock
    if math.prod(detail.shape(int(chains.most_failed.max()) + 1)) * len(stock) > _MOST_CELLS_KEPT:
        return _solved_times(*arguments, detail)
    arrays = tuple(array.tobytes() for array in (*chains, start_failure, lead_ratio, stock))
    return _kept_times(_Question(arrays, detail, arguments)).copy()


def _solved_times(
    chains: Chains, start_failure: Floats, lead_ratio: Floats, stock: Ints, detail: _Detail
) -> Floats:
    last = chains.most_failed
    if last.max() > MAX_FAILED_WITH_STOCK:
        raise TooLargeError(
            f"with a lead_time, at most {MAX_FAILED_WITH_STOCK} components of a subsystem can be "
            f"failed at once, not {last.max():,}; set max_components."
        )
    chains = chains._replace(crew=np.minimum(chains.crew, last))
    ratio = chains.of_its_type(chains.load_ratios)
    traits: list[Floats | Ints] = [last, chains.crew, chains.totals, chains.k, chains.ageing]
    family, first = _families([*traits, ratio, start_failure, lead_ratio])
    times = np.full((*detail.shape(last.max() + 1), len(stock)), -np.inf)
    # Families are in the order of `last`, so those with levels of one size stand together.
    options = np.argsort(family, kind="stable")
    for alike in np.split(options, np.flatnonzero(np.diff(last[options])) + 1):
        size = last[alike[0]] + 1
        repairs, outcomes = detail.shape(size)
        at_once = max(1, _CELLS_AT_ONCE // (size * max(size, repairs * outcomes // 2)))
        for some in np.split(alike, range(at_once, len(alike), at_once)):
            rows = first[family[some[0]] : family[some[-1]] + 1]
            sweep = _Sweep.begun(chains.take(rows), start_failure[rows], lead_ratio[rows], detail)
            found = _solve(sweep, family[some] - family[some[0]], stock[some])
            times[:repairs, :outcomes, some] = found.reshape(repairs, outcomes, -1)
    return times


def _families(traits: list[Floats | Ints]) -> tuple[Ints, Ints]:
    """A number for each option, shared by those with the same traits; and a row for each number."""
    order = np.lexsort(traits[::-1])
    is_first = np.append(True, np.any([np.diff(own[order]) != 0 for own in traits], axis=0))
    family = np.empty(len(order), dtype=np.int64)
    family[order] = np.cumsum(is_first) - 1
    return family, order[is_first]


@dataclass
class _Sweep:
    """Chains (the last axis) whose levels below `level` have been taken out. μ is 1.

    For a visit to state i of the level below, `returns[i, j]` is the chance of coming up into
    state j, and `times[i]` is the time spent until then, in each of the states to be told apart.
    """

    failures: Floats
    crew: Ints
    # For each number failed, the kind of state that it counts as; and what each in repair adds.
    kind: Ints
    kind_of_repair: Ints
    lead_ratio: Floats
    level: Ints
    returns: Floats
    times: Floats
    # What a unit of time counts for in `times`.
    unit: Floats

    @classmethod
    def begun(
        cls, chains: Chains, start_failure: Floats, lead_ratio: Floats, detail: _Detail
    ) -> "_Sweep":
        failures = _failure_rates(chains, start_failure)
        size, _, count = failures.shape
        repairs, outcomes = detail.shape(size)
        failed = np.arange(size)[:, None] + np.zeros(count, dtype=np.int64)
        return cls(
            failures,
            chains.crew,
            kind=failed if detail.by_failed else 1 * (failed > chains.spares),
            kind_of_repair=np.full(count, outcomes * detail.by_repairs),
            lead_ratio=lead_ratio,
            level=np.full(count, 1 - size),
            returns=np.zeros_like(failures),
            times=np.zeros((size, repairs * outcomes, count)),
            unit=np.ones(count),
        )

    def take(self, columns: Ints) -> "_Sweep":
        return _Sweep(*(values[..., columns] for values in vars(self).values()))

    def put(self, columns: Ints, others: "_Sweep") -> None:
        for mine, theirs in zip(vars(self).values(), vars(others).values(), strict=True):
            mine[..., columns] = theirs

    def take_out_level(self, parts: Ints | int) -> None:
        """Take out a level with so many `parts`. Of the top one, with none, a last state stays."""
        look_at_clock()
        size, _, count = self.times.shape
        failed = np.arange(size)[:, None]
        arrivals = (np.maximum(self.level + failed, 0) / self.lead_ratio)[:, None]
        in_repair = np.minimum(failed, parts) + np.zeros(count, dtype=np.int64)
        # Each row has the rates to this level's states, those to the next level's, and the times.
        table = np.concatenate(
            [self.failures + arrivals * self.returns, 0 * self.returns, arrivals * self.times],
            axis=1,
        )
        table[failed[1:, 0], size + failed[:-1, 0]] = np.minimum(in_repair, self.crew)[1:]
        kind = self.kind + self.kind_of_repair * in_repair
        table[failed, 2 * size + kind, np.arange(count)] += self.unit
        times = table[:, 2 * size :]
        for state in range(size if np.any(parts) else size - 1):
            onward = table[state, state + 1 :]
            onward /= onward[: 2 * size - state - 1].sum(axis=0)
            table[state, state] = 0
            table[:, state + 1 :] += table[:, state, None] * onward
            if (longest := times[state].max(axis=0)).max() > _LONGEST_TIME:
                times /= np.maximum(longest, 1)
                self.unit = self.unit / np.maximum(longest, 1)
        self.level, self.returns, self.times = self.level + 1, table[:, size : 2 * size], times


def _solve(shared: _Sweep, family: Ints, stock: Ints) -> Floats:
    """ln of the time in each kind of state, for options that are each of a `shared` family."""
    own, size = shared.take(family), len(shared.failures)
    parting = stock - own.crew
    for level in range(1 - size, parting.max() + 1):
        if len(leaving := np.flatnonzero(parting == level)):
            own.put(leaving, shared.take(family[leaving]))
        shared.take_out_level(size)
    for parts in range(own.crew.max(), -1, -1):
        busy = np.flatnonzero(own.crew >= parts)
        some = own.take(busy)
        some.take_out_level(parts)
        own.put(busy, some)
    return log(own.times[-1])


def _failure_rates(chains: Chains, start_failure: Floats) -> Floats:
    """[i, j]: the rate of going from i failed components to j, in each chain."""
    size = int(chains.most_failed.max()) + 1
    before, after = np.indices((size, size))[..., None]
    running = chains.k * chains.of_its_type(chains.load_ratios)
    # A running component's failure passes each spare with chance γ, and ends when none is left.
    reached = (before < after) & (after <= chains.spares + 1)
    passing = np.where(reached, running * start_failure ** np.maximum(after - before - 1, 0), 0)
    rates: Floats = passing * np.where(after <= chains.spares, 1 - start_failure, 1)
    # All other failures come singly: those of warm spares, and those of a subsystem that is down.
    failed = np.arange(size - 1)
    others = loads(chains)[: size - 1] - running * (failed[:, None] <= chains.spares)
    rates[failed, failed + 1] += np.maximum(others, 0)
    return rates
