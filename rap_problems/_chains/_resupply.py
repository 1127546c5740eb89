"""The states of chains in which each repair needs a part, and each failure orders one.

A state is the number i of failed components and the number o of open orders. Its *level* is
z = o - i, which a failure leaves alone, an arrival lowers by one, and a repair raises by one. With
a stock of s, there are s - z parts on the shelf or in use, so min(i, s - z) can be in repair.

The levels are taken out from the lowest up, by the state reduction of Grassmann, Taksar and Heyman,
which never subtracts. Each state carries the time spent in those that it has replaced. If repairs
end no faster with more than r in repair, the rates up to the level s - r do not depend on s. So
options that differ only in stock share that work.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from .._core import Floats, Ints, look_at_clock
from ._birth_death import loads
from ._many import Chains, Detail, log

_CELLS_AT_ONCE = 1_000_000
# Times are scaled down once they pass this, since a rare state is reached only after ages.
_LONGEST_TIME = 1e80
# Rating a design asks about the same chains several times. So the last few answers are kept, where
# they have up to so many numbers.
_ANSWERS_KEPT, _MOST_CELLS_KEPT = 4, 500_000


def resupplied_states(
    chains: Chains, repair_rates: Floats, lead_ratio: Floats, stock: Ints, detail: Detail
) -> Floats:
    """The unscaled states of chains of one type. `lead_ratio` is the lead time times μ."""
    last = chains.most_failed
    reached = np.minimum(np.arange(len(repair_rates))[:, None], last)
    repair_rates = np.take_along_axis(repair_rates, reached, axis=0)
    # Chains that agree in all of these differ only in stock.
    traits = np.vstack(
        [
            *(last, chains.totals, chains.k, chains.ageing, chains.knock_on, lead_ratio),
            chains.of_its_type(chains.load_ratios),
            repair_rates[1 : _saturation(repair_rates).max() + 1],
        ]
    )
    arguments = chains, repair_rates, lead_ratio, stock, traits
    if math.prod(detail.shape(len(repair_rates))) * len(stock) > _MOST_CELLS_KEPT:
        return _solved_states(*arguments, detail)
    return _kept_states(_Question(traits.tobytes(), stock.tobytes(), detail, arguments)).copy()


@dataclass(frozen=True)
class _Question:
    """The arguments of `_solved_states`, with the bytes that they are compared by."""

    traits: bytes
    stock: bytes
    detail: Detail
    arguments: tuple[Chains, Floats, Floats, Ints, Floats] = field(compare=False)


@lru_cache(_ANSWERS_KEPT)
def _kept_states(question: _Question) -> Floats:
    return _solved_states(*question.arguments, question.detail)


def _solved_states(
    chains: Chains,
    repair_rates: Floats,
    lead_ratio: Floats,
    stock: Ints,
    traits: Floats,
    detail: Detail,
) -> Floats:
    last, (family, first) = chains.most_failed, _families(traits)
    times = np.full((*detail.shape(last.max() + 1), len(stock)), -np.inf)
    # Families are in the order of `last`, so those with levels of one size stand together.
    options = np.argsort(family, kind="stable")
    for alike in np.split(options, np.flatnonzero(np.diff(last[options])) + 1):
        size = last[alike[0]] + 1
        repairs, outcomes = detail.shape(size)
        at_once = max(1, _CELLS_AT_ONCE // (size * max(size, repairs * outcomes // 2)))
        for some in np.split(alike, range(at_once, len(alike), at_once)):
            rows = first[family[some[0]] : family[some[-1]] + 1]
            rates = repair_rates[:size, rows]
            sweep = _Sweep.begun(chains.take(rows), rates, lead_ratio[rows], detail)
            found = _solve(sweep, family[some] - family[some[0]], stock[some])
            times[:repairs, :outcomes, some] = found.reshape(repairs, outcomes, -1)
    return times


def _saturation(repair_rates: Floats) -> Ints:
    """r: the number in repair past which repairs end no faster."""
    busy: Ints = (repair_rates < repair_rates[-1]).sum(axis=0)
    return busy


def _families(traits: Floats) -> tuple[Ints, Ints]:
    """A number for each option, shared by those with the same traits; and a row for each number."""
    order = np.lexsort(traits[::-1])
    is_first = np.append(True, np.diff(traits[:, order]).any(axis=0))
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
    repair_rates: Floats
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
        cls, chains: Chains, repair_rates: Floats, lead_ratio: Floats, detail: Detail
    ) -> "_Sweep":
        failures = _failure_rates(chains)
        size, _, count = failures.shape
        repairs, outcomes = detail.shape(size)
        failed = np.arange(size)[:, None] + np.zeros(count, dtype=np.int64)
        return cls(
            failures,
            repair_rates,
            kind=failed if detail.by_missing else 1 * (failed > chains.spares),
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

    def take_out_level(self, parts: int) -> None:
        """Take out a level with so many `parts`. Of the top one, with none, a last state stays."""
        look_at_clock()
        size, _, count = self.times.shape
        failed = np.arange(size)[:, None]
        arrivals = (np.maximum(self.level + failed, 0) / self.lead_ratio)[:, None]
        in_repair = np.minimum(failed, parts)
        # Each row has the rates to this level's states, those to the next level's, and the times.
        table = np.concatenate(
            [self.failures + arrivals * self.returns, 0 * self.returns, arrivals * self.times],
            axis=1,
        )
        table[failed[1:, 0], size + failed[:-1, 0]] = self.repair_rates[in_repair[1:, 0]]
        kind = self.kind + self.kind_of_repair * in_repair
        table[failed, 2 * size + kind, np.arange(count)] += self.unit
        times = table[:, 2 * size :]
        for state in range(size if parts else size - 1):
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
    apart, size = shared.take(family), len(shared.failures)
    saturation = _saturation(apart.repair_rates)
    parting = stock - saturation
    for level in range(1 - size, parting.max() + 1):
        if len(leaving := np.flatnonzero(parting == level)):
            apart.put(leaving, shared.take(family[leaving]))
        shared.take_out_level(size)
    for parts in range(saturation.max(), -1, -1):
        busy = np.flatnonzero(saturation >= parts)
        some = apart.take(busy)
        some.take_out_level(parts)
        apart.put(busy, some)
    return log(apart.times[-1])


def _failure_rates(chains: Chains) -> Floats:
    """[i, j]: the rate of going from i failed components to j, in each chain."""
    size = int(chains.most_failed.max()) + 1
    before, after = np.indices((size, size))[..., None]
    running = chains.k * chains.of_its_type(chains.load_ratios)
    # A running component's failure passes each spare with chance γ, and ends when none is left.
    reached = (before < after) & (after <= chains.spares + 1)
    passing = np.where(reached, running * chains.knock_on ** np.maximum(after - before - 1, 0), 0)
    rates: Floats = passing * np.where(after <= chains.spares, 1 - chains.knock_on, 1)
    # All other failures come singly: those of warm spares, and those of a subsystem that is down.
    failed = np.arange(size - 1)
    others = loads(chains)[: size - 1] - running * (failed[:, None] <= chains.spares)
    rates[failed, failed + 1] += np.maximum(others, 0)
    return rates
