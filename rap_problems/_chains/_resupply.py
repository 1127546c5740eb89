"""The states of chains in which a failure may need a part, and then orders one.

A state is the number i of failed components and the number o of open orders. Its *level* is
z = o - i, which a repair raises by one. An arrival lowers it by one, and so does a failure that
needs no part. With a stock of s, min(i, s - z) can be in repair.

The levels are taken out from the lowest up, by the state reduction of Grassmann, Taksar and Heyman,
which never subtracts. Each state carries the time spent in those that it has replaced. If repairs
end no faster with more than r in repair, the rates up to the level s - r do not depend on s. So
options that differ only in stock share that work.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._core import Floats, Ints, look_at_clock
from ._birth_death import loads
from ._many import Chains, Detail, log

_CELLS_AT_ONCE = 1_000_000
# The states that are taken out before a product of matrices passes them on.
_BLOCK = 12
# Times are scaled down once they pass this, since a rare state is reached only after ages.
_LONGEST_TIME = 1e80
# Rating a design asks about the same chains several times. So the last few answers are kept, where
# they have up to so many numbers.
_ANSWERS_KEPT, _MOST_CELLS_KEPT = 4, 500_000


class Supply(NamedTuple):
    """For each chain: its lead time times μ, the chance that a failure needs a part, its stock."""

    lead_ratio: Floats
    part_chance: Floats
    stock: Ints


def resupplied_states(
    chains: Chains, repair_rates: Floats, supply: Supply, detail: Detail
) -> Floats:
    """The unscaled states of chains of one type."""
    last = chains.most_failed
    reached = np.minimum(np.arange(len(repair_rates))[:, None], last)
    repair_rates = np.take_along_axis(repair_rates, reached, axis=0)
    # Chains that agree in all of these differ only in stock.
    traits = np.vstack(
        [
            *(last, chains.totals, chains.k, chains.ageing, chains.knock_on),
            *(chains.of_its_type(chains.load_ratios), supply.lead_ratio, supply.part_chance),
            repair_rates[1 : _saturation(repair_rates).max() + 1],
        ]
    )
    arguments, stock = (chains, repair_rates, supply, traits), supply.stock
    if math.prod(detail.shape(len(repair_rates))) * len(stock) > _MOST_CELLS_KEPT:
        return _solved_states(*arguments, detail)
    return _kept_states(_Question(traits.tobytes(), stock.tobytes(), detail, arguments)).copy()


@dataclass(frozen=True)
class _Question:
    """The arguments of `_solved_states`, with the bytes that they are compared by."""

    traits: bytes
    stock: bytes
    detail: Detail
    arguments: tuple[Chains, Floats, Supply, Floats] = field(compare=False)


@lru_cache(_ANSWERS_KEPT)
def _kept_states(question: _Question) -> Floats:
    return _solved_states(*question.arguments, question.detail)


def _solved_states(
    chains: Chains, repair_rates: Floats, supply: Supply, traits: Floats, detail: Detail
) -> Floats:
    (family, first), last, stock = _families(traits), chains.most_failed, supply.stock
    times = np.full((*detail.shape(last.max() + 1), len(stock)), -np.inf)
    # Options that agree in their stock too are solved once. They come in the order of families,
    # which is that of `last`, so those with levels of one size stand together.
    _, options, twin = np.unique(
        family * (stock.max() + 1) + stock, return_index=True, return_inverse=True
    )
    for alike in np.split(options, np.flatnonzero(np.diff(last[options])) + 1):
        size = last[alike[0]] + 1
        repairs, outcomes = detail.shape(size)
        at_once = max(1, _CELLS_AT_ONCE // (size * max(size, repairs * outcomes // 2)))
        for some in np.split(alike, range(at_once, len(alike), at_once)):
            rows = first[family[some[0]] : family[some[-1]] + 1]
            rates = repair_rates[:size, rows]
            of_rows = Supply._make(column[rows] for column in supply)
            sweep = _Sweep.begun(chains.take(rows), rates, of_rows, detail)
            found = _solve(sweep, family[some] - family[some[0]], stock[some])
            times[:repairs, :outcomes, some] = found.reshape(repairs, outcomes, -1)
    return times[..., options[twin]]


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

    # [d, i, j]: the rate from i failed components to j, of failures that lower the level by d.
    failures: Floats
    repair_rates: Floats
    # For each number failed, the kind of state that it counts as; and what each in repair adds.
    kind: Ints
    kind_of_repair: Ints
    lead_ratio: Floats
    level: Ints
    returns: Floats
    times: Floats
    # [d - 1]: `returns` and `times` side by side, up into that level, for all the failures that
    # fall d levels or more from d - 1 levels above it, each times its rate.
    falls: Floats
    # What a unit of time counts for in `times`.
    unit: Floats

    @classmethod
    def begun(
        cls, chains: Chains, repair_rates: Floats, supply: Supply, detail: Detail
    ) -> "_Sweep":
        failures = _by_drop(_failure_rates(chains), supply.part_chance)
        drops, size, _, count = failures.shape
        repairs, outcomes = detail.shape(size)
        failed = np.arange(size)[:, None] + np.zeros(count, dtype=np.int64)
        return cls(
            failures,
            repair_rates,
            kind=failed if detail.by_missing else 1 * (failed > chains.spares),
            kind_of_repair=np.full(count, outcomes * detail.by_repairs),
            lead_ratio=supply.lead_ratio,
            level=np.full(count, 1 - size),
            returns=np.zeros_like(failures[0]),
            times=np.zeros((size, repairs * outcomes, count)),
            falls=np.zeros((drops - 1, size, size + repairs * outcomes, count)),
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
            [self.failures[0] + arrivals * self.returns, 0 * self.returns, arrivals * self.times],
            axis=1,
        )
        if len(self.falls):
            self._follow_falls()
            table[:, :size] += self.falls[0, :, :size]
            table[:, 2 * size :] += self.falls[0, :, size:]
        table[failed[1:, 0], size + failed[:-1, 0]] = self.repair_rates[in_repair[1:, 0]]
        kind = self.kind + self.kind_of_repair * in_repair
        table[failed, 2 * size + kind, np.arange(count)] += self.unit
        # Below level 0, fewer failed components than that would leave fewer than no orders.
        first, last = max(-int(self.level.max()), 0), size if parts else size - 1
        table[:first] = 0
        for start in range(first, last, _BLOCK):
            self._take_out_states(table[first:], first, start, min(start + _BLOCK, last))
        self.level = self.level + 1
        self.returns, self.times = table[:, size : 2 * size], table[:, 2 * size :]

    def _take_out_states(self, table: Floats, first: int, start: int, end: int) -> None:
        """Take some states out of a table whose rows begin at state `first`.

        They are taken out of each other's rows one by one, and then out of all others at once.
        """
        size, is_whole = len(self.returns), len(table) <= _BLOCK
        block = table if is_whole else table[start - first : end - first]
        for state in range(start, end):
            onward = table[state - first, state + 1 :]
            onward /= onward[: 2 * size - state - 1].sum(axis=0)
            table[state - first, state] = 0
            block[:, state + 1 :] += block[:, state, None] * onward
            if (times := onward[2 * size - state - 1 :]).max() > _LONGEST_TIME:
                longest = np.maximum(times.max(axis=0), 1)
                table[:, 2 * size :] /= longest
                self.falls[:, :, size:] /= longest
                self.unit = self.unit / longest
        if not is_whole:
            entering = np.moveaxis(table[:, start:end], 2, 0).copy()
            entering[:, start - first : end - first] = 0
            leaving = np.ascontiguousarray(np.moveaxis(block[:, end:], 2, 0))
            table[:, end:] += np.moveaxis(entering @ leaving, 0, 2)

    def _follow_falls(self) -> None:
        """Follow each fall up through the level that was taken out last."""
        size = len(self.returns)
        deeper = np.concatenate([self.falls[1:], 0 * self.falls[:1]])
        entering = self.failures[1:] + deeper[:, :, :size]
        through = np.concatenate([self.returns, self.times], axis=1)
        self.falls = np.einsum("dijc,jkc->dikc", entering, through)
        self.falls[:, :, size:] += deeper[:, :, size:]


def _solve(shared: _Sweep, family: Ints, stock: Ints) -> Floats:
    """ln of the time in each kind of state, for options that are each of a `shared` family."""
    apart, size = shared.take(family), len(shared.returns)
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


def _by_drop(rates: Floats, part_chance: Floats) -> Floats:
    """[d, i, j]: the part of each rate in which d of the failures need no part."""
    if (part_chance == 1).all():
        return rates[None]
    before, after = np.indices(rates.shape[:2])
    together = np.maximum(after - before, 0)
    most = int(together[rates.any(axis=2)].max())
    # [m, d]: the chance that d of m failures need none.
    chances = np.zeros((most + 1, most + 1, len(part_chance)))
    chances[0, 0] = 1
    for count in range(most):
        chances[count + 1] = chances[count] * part_chance
        chances[count + 1, 1:] += chances[count, :-1] * (1 - part_chance)
    by_drop: Floats = rates * chances[np.minimum(together, most)].transpose(2, 0, 1, 3)
    return by_drop
