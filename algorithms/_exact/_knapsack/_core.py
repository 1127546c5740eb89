"""Solve the knapsack: find the Lagrange multipliers, then search a core of its options.

A choice's value is at least the dual bound plus its options' reduced costs. So an option whose
reduced cost exceeds the gap is out. The few left in are the *candidates*, and the *core* is those
of them with the least reduced costs.
"""

import numpy as np

from rap_problems._core import Floats

from .._independent._table import RatedTable
from .._search._incumbent import Incumbent
from .._search._solver import Goal
from . import _tuned as tuned
from ._beam import Beam
from ._dual import find_multipliers
from ._knapsack import ROUNDING, Knapsack
from ._milp import count_twins, solve_with_highs

# A bound this many times the worst choice's value is no rounding error: it shows that none fits.
_CLEARLY_ABOVE = 1.001


def minimise(whole: Knapsack, table: RatedTable, goal: Goal, best: Incumbent) -> None:
    """Offer `best` the optimum of a table's knapsack, and prove it, within the goal's effort."""
    knapsack = whole.tightened(len(table.starts))
    if knapsack is None:
        best.prove(np.inf)
        return
    unlimited = knapsack.argmin(knapsack.values)
    if knapsack.fits(unlimited):
        best.offer(*knapsack.summary(unlimited))
    best.prove(knapsack.values[unlimited].sum())
    if best.settled:
        return
    multipliers = find_multipliers(knapsack, best, goal.deadline)
    _search_cores(knapsack, multipliers, table, goal, best)


def _search_cores(
    knapsack: Knapsack, multipliers: Floats, table: RatedTable, goal: Goal, best: Incumbent
) -> None:
    """Widen the core or the beam, whichever holds the bound back, until the best is proved."""
    lagrangian = knapsack.values + multipliers @ knapsack.usage
    least = knapsack.least(lagrangian)
    reduced_costs = lagrangian - knapsack.spread(least) - ROUNDING * lagrangian
    dual_bound = least.sum() * (1 - ROUNDING) - multipliers @ knapsack.room
    if dual_bound > _CLEARLY_ABOVE * np.maximum.reduceat(knapsack.values, knapsack.starts).sum():
        best.prove(np.inf)

    size, extra_options, width = len(knapsack.starts), tuned.FIRST_CORE, tuned.FIRST_WIDTH
    counted_twins = stalled = False
    while not best.settled and width <= max(goal.effort, tuned.FIRST_WIDTH):
        in_core = candidates = np.flatnonzero(reduced_costs <= best.cutoff - dual_bound)
        # The bound of every choice that takes a candidate from outside the core.
        outside = np.inf
        if len(candidates) > size + tuned.CORE_GROWTH * extra_options:
            rank = size + extra_options
            # Never below 0, or tied options could crowd out a subsystem's only one.
            threshold = max(np.partition(reduced_costs[candidates], rank)[rank], 0)
            in_core, outside = np.flatnonzero(reduced_costs <= threshold), dual_bound + threshold
        core = knapsack.take(in_core)
        if len(core.starts) < size:
            best.prove(np.inf)
        elif not counted_twins and _has_many_twins(core):
            counted_twins = True
            count_twins(knapsack.take(candidates), best, goal.deadline)
        elif stalled or width > min(
            tuned.MOST_WIDTH, tuned.MOST_BEAM_CELLS / (1 + (core.sizes > 1).sum())
        ):
            solve_with_highs(knapsack.take(candidates), best, goal.deadline)
        else:
            overflow = Beam(core, multipliers).search(width, best, goal.deadline)
            best.prove(min(overflow, outside))
            if outside < best.good_enough:
                extra_options = max(tuned.CORE_GROWTH * extra_options, len(in_core) - size)
            if overflow < min(outside, best.good_enough):
                table.refuse_stand_ins(best.choice)
                due = min(tuned.SHARE_A_WIDTH * width, tuned.AMPLE_SHARE) * (
                    best.value - dual_bound
                )
                suits_highs = (
                    reduced_costs <= best.cutoff - dual_bound
                ).sum() <= tuned.FEW_FOR_HIGHS
                stalled = suits_highs and overflow - dual_bound < due
                width *= tuned.WIDENING


def _has_many_twins(core: Knapsack) -> bool:
    """Whether most of the subsystems with several options belong to large sets of twins."""
    if (core.sizes > 1).sum() < tuned.MANY_TWINS:
        return False
    copies = [len(twins) for twins in core.take(core.spread(core.sizes) > 1).twins()]
    return 2 * sum(number for number in copies if number >= tuned.MANY_TWINS) > sum(copies)
