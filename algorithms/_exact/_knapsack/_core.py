"""Solve the knapsack: find the Lagrange multipliers, then search a core of its options.

A choice's value is at least the dual bound plus its options' reduced costs. So an option whose
reduced cost exceeds the gap is out. The few left in are the *candidates*, and the *core* is those
of them with the least reduced costs.
"""

import numpy as np

from rap_problems._core import Floats

from ..._core import Deadline
from .._search._solver import Incumbent
from ._beam import Beam
from ._dual import find_multipliers
from ._knapsack import ROUNDING, Knapsack
from ._milp import count_twins, solve_with_highs

# The first search is small, since the design that it finds narrows the gap for the next. Its core
# has this many options beyond one for each subsystem, and its beam is this wide.
_FIRST_CORE = 64
_FIRST_WIDTH = 512
# Both grow by a factor, so that all the searches together cost little more than the last.
_CORE_GROWTH, _WIDENING = 2, 4
# The beam's memory grows with its width times its levels, and each level's work with its width.
_MOST_BEAM_CELLS = 30_000_000
_MOST_WIDTH = 150_000
# Subsystems that are alike tie in so many ways that, from this many on, counting them is quicker.
_MANY_TWINS = 20
# A beam has stalled unless it closes this share of the gap for each unit of its width, or else the
# ample share. HiGHS then takes over, provided that the candidates are few enough for it.
_SHARE_A_WIDTH, _AMPLE_SHARE = 5e-5, 0.5
_FEW_FOR_HIGHS = 4_000
# A bound this many times the worst choice's value is no rounding error: it shows that none fits.
_CLEARLY_ABOVE = 1.001


def minimise(
    whole: Knapsack, size: int, best: Incumbent, deadline: Deadline, effort: float
) -> None:
    """Offer `best` the optimum of a knapsack of `size` subsystems, and prove it.

    It gives up where that would take a beam wider than `effort`.
    """
    knapsack = whole.tightened(size)
    if knapsack is None:
        best.prove(np.inf)
        return
    unlimited = knapsack.argmin(knapsack.values)
    if knapsack.fits(unlimited):
        best.offer(*knapsack.summary(unlimited))
    best.prove(knapsack.values[unlimited].sum())
    if best.settled:
        return
    multipliers = find_multipliers(knapsack, best, deadline) if len(knapsack.room) else np.zeros(0)
    lagrangian = knapsack.values + multipliers @ knapsack.usage
    least = knapsack.least(lagrangian)
    reduced_costs = lagrangian - knapsack.spread(least) - ROUNDING * lagrangian
    dual_bound = least.sum() * (1 - ROUNDING) - multipliers @ knapsack.room
    if dual_bound > _CLEARLY_ABOVE * np.maximum.reduceat(knapsack.values, knapsack.starts).sum():
        best.prove(np.inf)
    _search_cores(knapsack, multipliers, reduced_costs, dual_bound, best, deadline, effort)


def _search_cores(
    knapsack: Knapsack,
    multipliers: Floats,
    reduced_costs: Floats,
    dual_bound: float,
    best: Incumbent,
    deadline: Deadline,
    effort: float,
) -> None:
    """Widen the core or the beam, whichever holds the bound back, until the best is proved."""
    size, extra_options, width = len(knapsack.starts), _FIRST_CORE, _FIRST_WIDTH
    counted_twins = stalled = False
    while not best.settled and width <= max(effort, _FIRST_WIDTH):
        in_core = candidates = np.flatnonzero(reduced_costs <= best.cutoff - dual_bound)
        # The bound of every choice that takes a candidate from outside the core.
        outside = np.inf
        if len(candidates) > size + _CORE_GROWTH * extra_options:
            rank = size + extra_options
            # Never below 0, or tied options could crowd out a subsystem's only one.
            threshold = max(np.partition(reduced_costs[candidates], rank)[rank], 0)
            in_core, outside = np.flatnonzero(reduced_costs <= threshold), dual_bound + threshold
        core = knapsack.take(in_core)
        if len(core.starts) < size:
            best.prove(np.inf)
        elif not counted_twins and _has_many_twins(core):
            counted_twins = True
            count_twins(knapsack.take(candidates), best, deadline)
        elif stalled or width > min(_MOST_WIDTH, _MOST_BEAM_CELLS / (1 + (core.sizes > 1).sum())):
            solve_with_highs(knapsack.take(candidates), best, deadline)
        else:
            overflow = Beam(core, multipliers).search(width, best, deadline)
            best.prove(min(overflow, outside))
            if outside < best.good_enough:
                extra_options = max(_CORE_GROWTH * extra_options, len(in_core) - size)
            if overflow < min(outside, best.good_enough):
                best.refuse_stand_ins()
                due = min(_SHARE_A_WIDTH * width, _AMPLE_SHARE) * (best.value - dual_bound)
                suits_highs = (reduced_costs <= best.cutoff - dual_bound).sum() <= _FEW_FOR_HIGHS
                stalled = suits_highs and overflow - dual_bound < due
                width *= _WIDENING


def _has_many_twins(core: Knapsack) -> bool:
    """Whether most of the subsystems with several options belong to large sets of twins."""
    if (core.sizes > 1).sum() < _MANY_TWINS:
        return False
    copies = [len(twins) for twins in core.take(core.spread(core.sizes) > 1).twins()]
    return 2 * sum(number for number in copies if number >= _MANY_TWINS) > sum(copies)
