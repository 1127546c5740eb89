"""Solve the knapsack: price the limits, then search a core of the options still in doubt.

At the dual's prices, a choice's value is at least the dual bound plus its options' reduced costs.
So an option whose reduced cost exceeds the gap is out, and few are left in.
"""

import numpy as np

from rap_problems._inner import Floats

from .._deadline import Deadline
from ._beam import Beam
from ._dual import find_prices
from ._knapsack import Knapsack
from ._milp import count_twins, solve_with_highs
from ._search import Incumbent

_FIRST_CORE = 64
_FIRST_WIDTH = 512
# The beam's memory grows with its width times the core's groups.
_MOST_BEAM_CELLS = 30_000_000
_MOST_WIDTH = 150_000
# Groups that are all alike tie in so many ways that, from this many on, counting them is quicker.
_MANY_TWINS = 20
# HiGHS takes over from a beam that has closed too little of the gap for its width, provided that
# the options in doubt are few enough for it.
_SHARE_A_WIDTH, _AMPLE_SHARE = 5e-5, 0.5
_FEW_FOR_HIGHS = 4_000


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
    _search_cores(knapsack, prices, reduced, floor, best, deadline)


def _search_cores(
    knapsack: Knapsack,
    prices: Floats,
    reduced: Floats,
    floor: float,
    best: Incumbent,
    deadline: Deadline,
) -> None:
    """Widen the core or the beam, whichever holds the bound back, until the best is proved."""
    groups = len(knapsack.starts)
    size, width, counted, stalled = _FIRST_CORE, _FIRST_WIDTH, False, False
    while not best.settled:
        members = doubtful = np.flatnonzero(reduced <= best.cutoff - floor)
        outside = np.inf
        if len(doubtful) > groups + 2 * size:
            # Never below 0, or tied options could crowd out a group's only one.
            threshold = max(np.partition(reduced[doubtful], groups + size)[groups + size], 0)
            members, outside = np.flatnonzero(reduced <= threshold), floor + threshold
        core = knapsack.take(members)
        if len(core.starts) < groups:
            best.prove(np.inf)
        elif not counted and _has_many_twins(core):
            counted = True
            count_twins(knapsack.take(doubtful), best, deadline)
        elif stalled or width > min(_MOST_WIDTH, _MOST_BEAM_CELLS / (1 + (core.sizes > 1).sum())):
            solve_with_highs(knapsack.take(doubtful), best, deadline)
        else:
            overflow = Beam(core, prices).search(width, best, deadline)
            best.prove(min(overflow, outside))
            if outside < best.good_enough:
                size = max(2 * size, len(members) - groups)
            if overflow < min(outside, best.good_enough):
                best.reconsider()
                due = min(_SHARE_A_WIDTH * width, _AMPLE_SHARE) * (best.value - floor)
                few = (reduced <= best.cutoff - floor).sum() <= _FEW_FOR_HIGHS
                stalled, width = few and overflow - floor < due, 4 * width


def _has_many_twins(core: Knapsack) -> bool:
    """Whether most of the groups still in doubt belong to large sets of twins."""
    if (core.sizes > 1).sum() < _MANY_TWINS:
        return False
    copies = [len(groups) for groups in core.take(core.spread(core.sizes) > 1).twins()]
    return 2 * sum(number for number in copies if number >= _MANY_TWINS) > sum(copies)
