"""The one chain of subsystems that depend on each other, through a pool or a shut-off."""

import itertools
import math
import operator
from collections.abc import Sequence

import numpy as np

from .._chains import MAX_STATES, Chain
from .._core import Ints, NoFigureError
from .._models._states import OptionChain

# The most joint states times subsystems, which bounds the memory of listing them.
_MAX_CELLS = 2_000_000


def joint_chain(options: Sequence[OptionChain], pool: int | None, stops_system: bool) -> Chain:
    """The chain of all the subsystems together, which watches each of them.

    They share `pool` repairmen if that is given.
    If `stops_system`, one that is down stops the others.
    """
    states = _list_states(options, stops_system)
    # Each option, with its subsystem's local state in each joint state.
    pairs = list(zip(options, states, strict=True))
    up = np.array([option.chain.up[0, local] for option, local in pairs])
    # Read as a number with one digit for each subsystem, the states are in rising order.
    bases = [option.chain.size for option in options]
    strides = list(itertools.accumulate(bases[:0:-1], operator.mul, initial=1))[::-1]
    digit_type = np.int64 if math.prod(bases) < 2**62 else object
    codes = np.array(strides, dtype=digit_type) @ states

    # The pool shares its effort evenly among all the components in repair.
    queue = np.maximum(np.sum([option.in_repair[local] for option, local in pairs], axis=0), 1)
    repair_speed = np.minimum(queue, pool or queue) / queue
    all_up, moves = up.all(axis=0), []
    for (option, local), local_up, stride in zip(pairs, up, strides, strict=True):
        chain, running = option.chain, np.flatnonzero(all_up | ~local_up | (not stops_system))
        place, move = _moves_from(chain, local[running])
        source, before, after = running[place], chain.source[move], chain.target[move]
        is_repair = option.in_repair[after] < option.in_repair[before]
        target = codes.searchsorted(codes[source] + (after - before).astype(digit_type) * stride)
        rate = chain.rate[move] * np.where(is_repair, repair_speed[source], 1)
        moves.append((source, target, rate))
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


def _list_states(options: Sequence[OptionChain], stops_system: bool) -> Ints:
    """The state of each subsystem (row) in each joint state (column)."""
    most_states = min(MAX_STATES, _MAX_CELLS // len(options))
    levels: list[tuple[Ints, Ints]] = []
    stopped = np.zeros(1, dtype=bool)
    for option in options:
        is_up = option.chain.up[0]
        up_states = np.flatnonzero(is_up)
        branches = np.where(stopped, len(up_states), len(is_up))
        if branches.sum() > most_states:
            raise NoFigureError(f"it needs a Markov chain of over {most_states:,} states")
        parent, local = _each_of(branches)
        stopped = stopped[parent]
        local[stopped] = up_states[local[stopped]]
        levels.append((parent, local))
        if stops_system:
            stopped |= ~is_up[local]
    states = np.empty((len(levels), len(stopped)), dtype=np.int64)
    place = np.arange(len(stopped))
    for row, (parent, local) in zip(states[::-1], levels[::-1], strict=True):
        row[:], place = local[place], parent[place]
    return states
