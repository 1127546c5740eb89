"""How dear each module's design may be, for its U, if it is to be part of a best design.

The limits are blended into one *price*. Going up the tree, relaxed fronts show the least U that
each price can buy. Going down again, a module may spend what its parent may, less what the others
need at least. Rows above their cap can then be dropped, which keeps the real fronts small.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._structures import Gate, Node

from ._fronts import Filter, Front, Merger, relaxed

# Gives the most that a design may cost, for each value of its U. It never rises.
Cap = Callable[[Floats], Floats]

# A cap is tabulated at a front's own values, and at this many more between them and up to 1.
_FILL_POINTS = 24
# The states before a level that each state after it is tried with.
_FEW_STATES = 64
_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class SteppedCap:
    """A cap known at some values of U, from 0 up. Between two, that of the lower one holds."""

    down: Floats
    price: Floats

    def __call__(self, down: Floats) -> Floats:
        return self.price[self.down.searchsorted(down, side="right") - 1]


def caps_below(
    gates: list[Gate], caps: dict[Node, Cap], fronts: Mapping[object, Front], merger: Merger
) -> dict[object, Cap]:
    """The caps of all that lies under those given, from the relaxed `fronts` by price.

    A gate's level has a cap too, which takes the values of that level's nodes.
    """
    found: dict[object, Cap] = dict(caps)  # type: ignore[arg-type]
    side = math.isqrt(merger.most_pairs)
    for gate in reversed(gates):
        parent, levels = found[gate], gate.diagram.levels
        # The chance of reaching each node of the level, for the ways to build the inputs before it.
        reach = Front(np.zeros((1, 1)), np.ones((1, 1))).centred()
        for level, (place, if_up, if_down) in enumerate(levels):
            node, after = gate.inputs[place], fronts[gate, level + 1]
            if 0 < level < len(levels) - 1:
                found[gate, level] = partial(_cap_of_states, parent, relaxed(reach, _FEW_STATES))
            others = relaxed(_around(*merger.fitted(reach, after), if_up, if_down), side)
            found[node] = _cap_of_input(parent, others, relaxed(fronts[node], side))
            if level < len(levels) - 1:
                nodes = np.eye(after.values.shape[1])
                # A node from which the gate is sure to be up adds nothing to its U.
                nodes *= after.values.max(axis=0, initial=0) > 0
                reach = merger.joined(fronts[node], reach, nodes[if_up], nodes[if_down], None)
    return found


def _around(before: Front, after: Front, if_up: Ints, if_down: Ints) -> Front:
    """The ways to build all inputs but one, with the gate's U if that one is up, and down."""
    prices = (before.usage + after.usage.T).reshape(-1, 1)
    ends = [(before.values @ after.values[:, own].T).ravel() for own in (if_up, if_down)]
    centre = None
    if before.centre is not None and after.centre is not None:
        centre = _around(before.centre, after.centre, if_up, if_down)
    return Front(prices, np.column_stack(ends), centre=centre)


def steps_for(front: Front) -> Floats:
    """The values of U at which to tabulate a module's cap."""
    known = np.clip(front.values[:, 0], 1e-300, 1)
    least, most = known.min(initial=1), known.max(initial=1e-300)
    fill = [np.geomspace(low, high, _FILL_POINTS) for low, high in ((least, most), (most, 1))]
    return np.unique(np.concatenate([[0], known, *fill]).clip(max=1))


def _cap_of_input(parent: Cap, others: Front, own: Front) -> Cap:
    """`others` has the gate's U with the input up, and with it down, for each price of the rest."""
    down = steps_for(own)
    # The gate's U only rises with the input's, even where relaxing has put the two out of order.
    if_up, if_down = others.values[:, :1], others.values.max(axis=1, keepdims=True)
    if_up = np.minimum(if_up, if_down)
    caps = parent(if_up + (if_down - if_up) * down) - others.usage
    return SteppedCap(down, caps.max(axis=0, initial=-np.inf))


def _cap_of_states(parent: Cap, before: Front, values: Floats) -> Floats:
    batches = np.array_split(values, len(values) * len(before) // _CELLS_AT_ONCE + 1)
    caps = [parent(before.values @ batch.T) - before.usage for batch in batches]
    return np.concatenate([own.max(axis=0, initial=-np.inf) for own in caps])


def filters_of(caps: Mapping[object, Cap], weights: Floats) -> dict[object, Filter]:
    """Filters for fronts whose usage has the price `weights`."""
    return {key: partial(_is_within, cap, weights) for key, cap in caps.items()}


def _is_within(cap: Cap, weights: Floats, usage: Floats, values: Floats) -> Bools:
    return usage @ weights <= cap(values[:, 0] if values.shape[1] == 1 else values)
