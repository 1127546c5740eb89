"""Solve the knapsack: price the limits, then search a core of the options still in doubt.

At the dual's prices, a choice's value is at least the dual bound plus its options' reduced costs.
So an option whose reduced cost exceeds the gap is out, and few are left in.
"""

import numpy as np

from .._deadline import Deadline
from ._beam import Beam
from ._dual import find_prices
from ._knapsack import Knapsack
from ._milp import solve_with_highs
from ._search import Incumbent

_FIRST_CORE = 64
_FIRST_WIDTH = 512
# The beam's memory grows with its width times the core's groups.
_MOST_BEAM_CELLS = 15_000_000
_MOST_WIDTH = 150_000


def minimise(whole: Knapsack, groups: int, best: Incumbent, deadline: Deadline) -> None:
    knapsack = whole.tightened(groups)
    if knapsack is None:
        best.prove(np.inf)
        return
    unlimited = knapsack.argmin(knapsack.values)
    if knapsack.fits(unlimited):
        best.offer(*knapsack.summary(unlimited))
    best.prove(knapsack.values[unlimited].sum())
    if best.settled:
        return
    prices = find_prices(knapsack, best, deadline) if len(knapsack.room) else np.zeros(0)
    priced = knapsack.values + prices @ knapsack.usage
    least = knapsack.least(priced)
    reduced = priced - knapsack.spread(least) - 1e-15 * priced
    floor = least.sum() * (1 - 1e-15) - prices @ knapsack.room
    if floor > 1.001 * np.maximum.reduceat(knapsack.values, knapsack.starts).sum():
        best.prove(np.inf)

    size, width = _FIRST_CORE, _FIRST_WIDTH
    while not best.settled:
        members = np.flatnonzero(reduced <= best.cutoff - floor)
        outside = np.inf
        if len(members) > groups + 2 * size:
            threshold = np.partition(reduced[members], groups + size)[groups + size]
            members, outside = np.flatnonzero(reduced <= threshold), floor + threshold
        core = knapsack.take(members)
        if len(core.starts) < groups:
            best.prove(np.inf)
            return
        if width > min(_MOST_WIDTH, _MOST_BEAM_CELLS / max(1, (core.sizes > 1).sum())):
            solve_with_highs(knapsack.take(reduced <= best.cutoff - floor), best, deadline)
            return
        overflow = Beam(core, prices).search(width, best, deadline)
        best.prove(min(overflow, outside))
        if outside < best.good_enough:
            size *= 2
        if overflow < min(outside, best.good_enough):
            width *= 4
