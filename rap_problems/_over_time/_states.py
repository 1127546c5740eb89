"""The Markov chain of one or more subsystems, state by state. State 0 has all good."""

import itertools
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._arrays import Bools, Floats, Ints
from ._effort import NoFigureError
from ._rates import Rates

MAX_STATES = 50_000
_MAX_CELLS = 2_000_000


@dataclass(frozen=True)
class Chain:
    """Moves from `source` to `target` at `rate`.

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


def build_chain(parts: Sequence[Rates], pool: int | None = None, frozen: bool = False) -> Chain:
    """The chain of `parts` together, which watches each of them.

    They share `pool` repairmen if that is given. If `frozen`, one that is down stops the others.
    """
    if len(parts) == 1 and len(parts[0].counts) == 1:
        return _birth_death(parts[0], pool or parts[0].crew)
    states = _list_states(parts, frozen)
    widths = [len(part.counts) for part in parts]
    failed = np.add.reduceat(states, np.cumsum(widths) - widths)
    up = failed <= [[part.spares] for part in parts]
    # Read as a number with one digit for each type, the states are in rising order.
    bases = [min(count, part.last) + 1 for part in parts for count in part.counts]
    strides = list(itertools.accumulate(bases[:0:-1], operator.mul, initial=1))[::-1]
    keys = np.array(strides, dtype=np.int64 if math.prod(bases) < 2**62 else object) @ states

    all_up, all_failed = up.all(axis=0), failed.sum(axis=0)
    digits = zip(states, strides, strict=True)
    moves = []
    for part, own, own_up in zip(parts, failed, up, strict=True):
        running = all_up | ~own_up if frozen else True
        queue = np.maximum(all_failed if pool else own, 1)
        share = np.minimum(queue, pool or part.crew) / queue
        for count, failure, repair in zip(part.counts, part.failure, part.repair, strict=True):
            broken, stride = next(digits)
            failures = failure * part.exposed(count - broken) * (own < part.last)
            for step, rate in ((stride, failures), (-stride, repair * broken * share)):
                source = np.nonzero(rate * running)[0]
                moves.append((source, keys.searchsorted(keys[source] + step), rate[source]))
    sources, targets, rates = map(np.concatenate, zip(*moves, strict=True))
    return Chain(sources, targets, rates, up)


def _birth_death(part: Rates, crew: int) -> Chain:
    """One subsystem of one type, whose states need no listing. A system may have thousands."""
    failed = np.arange(part.last + 1)
    fewer, more = failed[:-1], failed[1:]
    failures = part.failure[0] * part.exposed(part.counts[0] - fewer)
    repairs = part.repair[0] * np.minimum(more, crew)
    return Chain(
        source=np.concatenate([fewer, more]),
        target=np.concatenate([more, fewer]),
        rate=np.concatenate([failures, repairs]),
        up=failed[None] <= part.spares,
    )


def _list_states(parts: Sequence[Rates], frozen: bool) -> Ints:
    """The number failed of each type (row) in each state (column)."""
    most_states = min(MAX_STATES, _MAX_CELLS // sum(len(part.counts) for part in parts))
    columns: list[tuple[Ints, Ints]] = []
    stopped = np.zeros(1, dtype=bool)
    for part in parts:
        own = np.zeros(len(stopped), dtype=np.int64)
        for count in part.counts:
            choices = np.minimum(np.where(stopped, part.spares, part.last) - own, count) + 1
            ends = choices.cumsum()
            if ends[-1] > most_states:
                raise NoFigureError(f"it needs a Markov chain of over {most_states:,} states")
            parent = np.arange(len(choices)).repeat(choices)
            broken = np.arange(len(parent)) - (ends - choices)[parent]
            columns.append((parent, broken))
            own, stopped = own[parent] + broken, stopped[parent]
        if frozen:
            stopped |= own > part.spares
    states = np.empty((len(columns), len(stopped)), dtype=np.int64)
    place = np.arange(len(stopped))
    for row, (parent, broken) in zip(states[::-1], columns[::-1], strict=True):
        row[:], place = broken[place], parent[place]
    return states
