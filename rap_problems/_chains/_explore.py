"""Find a chain's states by following its transitions from the start."""

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from .._core import NoFigureError, shown
from ._chain import Chain

MAX_STATES = 50_000


class Rules(NamedTuple):
    """What defines a chain: where it starts, how it leaves a state, and which states are up."""

    start: Hashable
    transitions: Callable[[Any], Iterable[tuple[Hashable, float]]]
    is_up: Callable[[Any], object]


def explore(rules: Rules, past_failure: bool = True) -> tuple[Chain, list[Any]]:
    """The chain, and its states in the order of a breadth-first search.

    Unless `past_failure`, a state that is down is never left.
    """
    states, number = [rules.start], {rules.start: 0}
    sources, targets, rates, up = [], [], [], []
    for source, state in enumerate(states):
        up.append(bool(rules.is_up(state)))
        if not (past_failure or up[-1]):
            continue
        for following, rate in rules.transitions(state) or ():
            if not 0 <= rate < math.inf:
                raise ValueError(
                    f"the rate from state {shown(state)} to {shown(following)} is {shown(rate)}; "
                    "it must be a finite number, 0 or more"
                )
            if rate == 0 or following == state:
                continue
            if following not in number:
                number[following] = len(states)
                states.append(following)
            sources.append(source)
            targets.append(number[following])
            rates.append(rate)
        if len(states) > MAX_STATES:
            raise NoFigureError(f"it needs a Markov chain of over {MAX_STATES:,} states")
    source_array, target_array = np.array([sources, targets], dtype=np.int64)
    return Chain(source_array, target_array, np.array(rates, dtype=float), np.array([up])), states
