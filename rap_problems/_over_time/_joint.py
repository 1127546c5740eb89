"""The one chain of subsystems that depend on each other, through a pool or a shut-off."""

import itertools
import math
import operator
from collections.abc import Sequence

import numpy as np

from .._arrays import Ints
from .._chains import MAX_STATES, Chain
from .._errors import NoFigureError
from .._models._states import OptionChain

_MAX_CELLS = 2_000_000


def joint_chain(options: Sequence[OptionChain], pool: int | None, frozen: bool) -> Chain:
    """The chain of all the subsystems together, which watches each of them.

    They share `pool` repairmen if that is given. If `frozen`, one that is down stops the others.
    """
    states = _list_states(options, frozen)
    pairs = list(zip(options, states, strict=True))
    up = np.array([option.chain.up[0, own] for option, own in pairs])
    # Read as a number with one digit for each subsystem, the states are in rising order.
    bases = [option.chain.size for option in options]
    strides = list(itertools.accumulate(bases[:0:-1], operator.mul, initial=1))[::-1]
    digit_type = np.int64 if math.prod(bases) < 2**62 else object
    keys = np.array(strides, dtype=digit_type) @ states

    # The pool shares its effort evenly among all the components in repair.
    queue = np.maximum(np.sum([option.in_repair[own] for option, own in pairs], axis=0), 1)
    effort = np.minimum(queue, pool or queue) / queue
    all_up, moves = up.all(axis=0), []
    for (option, own), own_up, stride in zip(pairs, up, strides, strict=True):
        chain, running = option.chain, np.flatnonzero(all_up | ~own_up | (not frozen))
        place, move = _moves_from(chain, own[running])
        source, before, after = running[place], chain.source[move], chain.target[move]
        is_repair = option.in_repair[after] < option.in_repair[before]
        target = keys.searchsorted(keys[source] + (after - before).astype(digit_type) * stride)
        moves.append((source, target, chain.rate[move] * np.where(is_repair, effort[source], 1)))
    sources, targets, rates = map(np.concatenate, zip(*moves, strict=True))
    return Chain(sources, targets, rates, up)


def _moves_from(chain: Chain, states: Ints) -> tuple[Ints, Ints]:
    """Each move that leaves any of `states`: that state's place among them, and the move."""
    counts = np.bincount(chain.source, minlength=chain.size)
    place, rank = _each_of(counts[states])
    by_source = np.argsort(chain.source, kind="stable")
    return place, by_source[(np.cumsum(counts) - counts)[states[place]] + rank]


def _each_of(counts: Ints) -> tuple[Ints, Ints]:
    """Each row repeated as often as its count says, and 0, 1, 2 ... within each row."""
    rows = np.arange(len(counts)).repeat(counts)
    return rows, np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]


def _list_states(options: Sequence[OptionChain], frozen: bool) -> Ints:
    """The state of each subsystem (row) in each joint state (column)."""
    most_states = min(MAX_STATES, _MAX_CELLS // len(options))
    levels: list[tuple[Ints, Ints]] = []
    stopped = np.zeros(1, dtype=bool)
    for option in options:
        is_up = option.chain.up[0]
        up_states = np.flatnonzero(is_up)
        choices = np.where(stopped, len(up_states), len(is_up))
        if choices.sum() > most_states:
            raise NoFigureError(f"it needs a Markov chain of over {most_states:,} states")
        parent, own = _each_of(choices)
        stopped = stopped[parent]
        own[stopped] = up_states[own[stopped]]
        levels.append((parent, own))
        if frozen:
            stopped |= ~is_up[own]
    states = np.empty((len(levels), len(stopped)), dtype=np.int64)
    place = np.arange(len(stopped))
    for row, (parent, own) in zip(states[::-1], levels[::-1], strict=True):
        row[:], place = own[place], parent[place]
    return states
