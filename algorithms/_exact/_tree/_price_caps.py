"""How dear each part of a tree may be, for its U, if it is to be in a best design.

Weights blend all that a design uses into one *price*, and a *cap* gives the most price for each U.
Caps are handed down the tree. Take one input of a gate. Each way to build the other inputs has a
price p, and leaves the gate down with the chance a while that input is up, or b while it is down:

    input's cap(U) = the most, over those ways, of   gate's cap(a + (b - a)·U) - p.

The ways come from relaxed fronts, which can only raise a cap, since no cap rises with U. So a row
above its cap is in no best design. Dropping such rows keeps the real fronts small.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._structures import Gate

from . import _tuned as tuned
from ._fronts import Front, relaxed
from ._merging import Filter, Merger, Part, Tail

# Gives the most price for each value of a module's U, or for each row of a tail's chances.
Cap = Callable[[Floats], Floats]


@dataclass(frozen=True)
class SteppedCap:
    """A cap known at some values of U, from 0 up. Between two, that of the lower one holds."""

    down: Floats
    price: Floats

    def __call__(self, down: Floats) -> Floats:
        return self.price[self.down.searchsorted(down, side="right") - 1]


class Caps(NamedTuple):
    """The caps of a tree's parts, and the `weights` that turn usage into their price."""

    of_part: Mapping[Part, Cap]
    weights: Floats


def filters_of(all_caps: Sequence[Caps]) -> dict[Part, Filter]:
    """For each part, a filter for the rows that are under all its caps."""

    def under_caps(part: Part, usage: Floats, chances: Floats) -> Ints:
        rows, down = np.arange(len(usage)), chances[:, 0] if chances.shape[1] == 1 else chances
        # The latest caps drop the most, so they go first.
        for of_part, weights in reversed(all_caps):
            if part in of_part:
                is_under = usage @ weights <= of_part[part](down)
                rows, usage, down = rows[is_under], usage[is_under], down[is_under]
        return rows

    return {part: partial(under_caps, part) for caps in all_caps for part in caps.of_part}


def handed_down(
    top_caps: Mapping[Part, Cap], gates: list[Gate], fronts: Mapping[Part, Front], merger: Merger
) -> dict[Part, Cap]:
    """The caps of all parts under those at the top, from their relaxed `fronts` by price."""
    caps, most_rows = dict(top_caps), math.isqrt(merger.most_pairs)
    for gate in reversed(gates):
        if gate.has_copies:
            caps |= _caps_of_copied(
                gate, caps[gate], [fronts[node] for node in gate.inputs], most_rows
            )
            continue
        levels = gate.diagram.levels
        # The ways to build the inputs before a level, with the chance of reaching each node.
        head = Front(np.zeros((1, 1)), np.ones((1, 1))).centred()
        for level, (place, if_up, if_down) in enumerate(levels):
            node, tail = gate.inputs[place], fronts[Tail(gate, level + 1)]
            others = relaxed(_other_inputs(*merger.fitted(head, tail), if_up, if_down), most_rows)
            caps[node] = _cap_of_input(caps[gate], others, relaxed(fronts[node], most_rows))
            if level == len(levels) - 1:
                break
            if level:
                caps[Tail(gate, level)] = partial(
                    _cap_of_tail, caps[gate], relaxed(head, tuned.FEW_HEADS)
                )
            # A node from which the gate is sure to be up adds nothing to its U, and is left out.
            nodes = np.eye(tail.chances.shape[1]) * (tail.chances.max(axis=0, initial=0) > 0)
            head = merger.joined(fronts[node], head, nodes[if_up], nodes[if_down], None)
    return caps


def _caps_of_copied(
    gate: Gate, gate_cap: Cap, inputs: list[Front], most_rows: int
) -> dict[Part, Cap]:
    """Each input's cap, if all the others had their least U for nothing."""
    least = np.array([front.chances.min(initial=1) for front in inputs])
    caps: dict[Part, Cap] = {}
    for place, (node, front) in enumerate(zip(gate.inputs, inputs, strict=True)):
        steps = steps_for(relaxed(front, most_rows))
        down = np.where(np.arange(len(inputs))[:, None] == place, steps, least[:, None])
        caps[node] = SteppedCap(steps, gate_cap(gate.combine(1 - down, down)[1]))
    return caps


def steps_for(module: Front) -> Floats:
    """The values of U at which to tabulate a module's cap."""
    known = np.clip(module.chances[:, 0], 1e-300, 1)
    least, most = known.min(initial=1), known.max(initial=1e-300)
    between, above = (
        np.geomspace(least, most, tuned.FILL_POINTS),
        np.geomspace(most, 1, tuned.FILL_POINTS),
    )
    return np.unique(np.concatenate([[0], known, between, above]).clip(max=1))


def _other_inputs(head: Front, tail: Front, if_up: Ints, if_down: Ints) -> Front:
    """Each way to build the inputs before and after one: its price p, and its chances a and b."""
    prices = (head.usage + tail.usage.T).reshape(-1, 1)
    while_up = head.chances @ tail.chances[:, if_up].T
    while_down = head.chances @ tail.chances[:, if_down].T
    centre = None
    if head.centre is not None and tail.centre is not None:
        centre = _other_inputs(head.centre, tail.centre, if_up, if_down)
    return Front(prices, np.column_stack([while_up.ravel(), while_down.ravel()]), centre=centre)


def _cap_of_input(gate_cap: Cap, others: Front, module: Front) -> Cap:
    """The formula above, for each of the `others` (rows) and each step of U (columns)."""
    down = steps_for(module)
    # The gate's U only rises with the input's, even where relaxing has put b below a.
    while_up, while_down = others.chances[:, :1], others.chances.max(axis=1, keepdims=True)
    left = gate_cap(while_up + (while_down - while_up) * down) - others.usage
    return SteppedCap(down, left.max(axis=0, initial=-np.inf))


def _cap_of_tail(gate_cap: Cap, head: Front, tails: Floats) -> Floats:
    """For each row of a tail's chances, the most that any row of the `head` leaves it."""
    caps = []
    for batch in np.array_split(tails, len(tails) * len(head) // tuned.CELLS_AT_ONCE + 1):
        left = gate_cap(head.chances @ batch.T) - head.usage
        caps.append(left.max(axis=0, initial=-np.inf))
    return np.concatenate(caps)
