"""Branch and bound on a pool's size and on the subsystems' loads, best bound first."""

import heapq
import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._structures import Series

from ..._core import Deadline
from .._knapsack._dual import find_multipliers
from .._knapsack._knapsack import ROUNDING, Knapsack
from .._search._solver import SEARCH_GAP, Incumbent, Query, StandInError
from .._series._solver import SeriesSolver
from ._descent import descend
from ._rating import Best
from ._table import PoolTable, TermTable

# The terms are worked out again while dropping options raises the least load by this share.
_WORTH_A_PASS = 0.01
# The widest beam for a node's knapsack at first. If that is too narrow, it grows by this factor.
_FIRST_EFFORT, _MORE_EFFORT = 2_048, 8
# A knapsack counts as solved when its own gap is under this share of the node's.
_CLOSE_ENOUGH = 0.2
# After this many steps, a new best design is improved by a descent, if the gap is still so wide.
_STEPS_A_DESCENT, _WIDE_GAP = 25, 0.03
# The dual's bound gives away this share of the terms that it sums, for their rounding.
_MARGIN = 10 * ROUNDING


@dataclass(frozen=True)
class _Node:
    """The designs made of some rows of the table, with a pool from `smallest` to `largest`."""

    bound: float
    rows: Ints
    smallest: int
    largest: int
    effort: float = _FIRST_EFFORT
    # The rows' least terms, once the rows are narrowed.
    terms: Floats | None = None
    # Whether a repairman takes the place of spares. If not, many pools may be equally good.
    pool_is_dear: bool = True


class Branching:
    """A search of one table, which offers its designs and its bound to `best`.

    A step raises `StandInError` where the table is too shallow to go on.
    """

    def __init__(
        self, table: PoolTable, rows: Ints, pools: tuple[int, int], best: Best, deadline: Deadline
    ) -> None:
        self._table, self._best, self._deadline = table, best, deadline
        self._nodes: list[tuple[float, int, _Node]] = []
        self._count = itertools.count()
        # The least bound of all that has been set aside.
        self._closed = math.inf
        self._pools, self._steps = pools, 0
        # The best choice that a node has given, and its pool, until a descent has started from it.
        self._fresh: tuple[Ints, int] | None = None
        self._add(_Node(0.0, rows, *pools))

    @property
    def bound(self) -> float:
        return min(self._nodes[0][0] if self._nodes else math.inf, self._closed)

    @property
    def is_done(self) -> bool:
        best = self._best
        return not self._nodes or self._nodes[0][0] > best.cutoff or best.reaches_target

    def step(self) -> None:
        """Narrow the node of least bound; or else find its best design, and split it."""
        self._deadline.check()
        node = self._nodes[0][2]
        if node.terms is None:
            following = self._narrowed(node)
        elif node.smallest < node.largest and node.pool_is_dear:
            following = self._with_pool_split(node)
        else:
            following = self._solved(node, node.terms)
        # Only now, so that the bound holds if the time runs out within the step.
        heapq.heappop(self._nodes)
        for own in following:
            self._add(own)
        self._steps += 1
        if self._steps % _STEPS_A_DESCENT == 0 and self.bound < (1 - _WIDE_GAP) * self._best.value:
            self._descend()

    def _descend(self) -> None:
        if self._fresh is None:
            return
        (choice, pool), self._fresh = self._fresh, None
        for size in (pool, pool + 1, pool - 1):
            if self._pools[0] <= size <= self._pools[1]:
                descend(self._table, choice, size, self._best, self._deadline)

    def _add(self, node: _Node) -> None:
        if node.bound > self._best.cutoff:
            self._closed = min(self._closed, node.bound)
        elif self._table.covers_all(node.rows):
            # Of equal bounds, the latest goes first.
            heapq.heappush(self._nodes, (node.bound, -next(self._count), node))

    def _narrowed(self, node: _Node) -> list[_Node]:
        """Bound the node by the Lagrangian dual, and drop the options that this rules out."""
        table, best = self._table, self._best
        if not table.covers_all(rows := table.in_twins_order(node.rows)):
            return []
        terms = TermTable(table, rows, table.least_terms(rows, node.largest), node.smallest)
        if (knapsack := self._knapsack(terms)) is None:
            return []
        found, multipliers = Incumbent(terms), np.zeros(0)
        if len(knapsack.room):
            multipliers = find_multipliers(knapsack, found, self._deadline)
        lagrangian = knapsack.values + multipliers @ knapsack.usage
        least = knapsack.least(lagrangian)
        bounds = (least.sum() - knapsack.spread(least) + lagrangian) * (1 - _MARGIN)
        bounds -= multipliers @ knapsack.room * (1 + _MARGIN)
        if knapsack.fits(choice := knapsack.argmin(lagrangian)):
            found.offer(*knapsack.summary(choice))
        near_best = None if found.choice is None else rows[found.choice]
        if near_best is not None and max(bounds.min(), node.bound) <= best.cutoff:
            self._offer(near_best, node)
        # What bounds a total cost holds only for designs that beat the best.
        bounds = np.minimum(bounds, best.value) if best.goal.downtime_price else bounds
        is_out = bounds > best.cutoff
        self._closed = min(self._closed, bounds.min(where=is_out, initial=np.inf))
        kept = knapsack.rows[~is_out]
        if not table.covers_all(rows[kept]):
            return []
        before, after = (self._least_loads(own).sum() for own in (rows, rows[kept]))
        left = None if after > before * (1 + _WORTH_A_PASS) else terms.loss[kept]
        node = replace(node, bound=max(node.bound, bounds.min()), rows=rows[kept], terms=left)
        return [replace(node, pool_is_dear=not self._affords_more(near_best, node))]

    def _affords_more(self, choice: Ints | None, node: _Node) -> bool:
        """Whether a choice leaves room for one more repairman than the node's smallest pool has."""
        table, goal = self._table, self._best.goal
        if choice is None or (goal.downtime_price and table.usage_of_pool(1)[0]):
            return False
        used = table.options.usage[choice].sum(axis=0) + table.usage_of_pool(node.smallest + 1)
        return bool((used <= goal.limits).all())

    def _knapsack(self, terms: TermTable) -> Knapsack | None:
        """A knapsack whose values add up to no more than the value of a better design."""
        goal, values = self._best.goal, terms.loss
        if price := goal.downtime_price:
            # U lies above this chord of the loss, up to the most that a better design can have.
            spare = self._best.value - np.minimum.reduceat(terms.costs, terms.starts).sum()
            most_down = max(spare / price, 1e-300)
            slope = most_down / -math.log1p(-most_down) if most_down < 1 else 0
            values = terms.costs + price * slope * values
        limited = np.isfinite(goal.limits)
        usage, places = terms.options.usage.T[limited], np.arange(len(values))
        whole = Knapsack(
            places, terms.options.subsystem, values, terms.costs, usage, goal.limits[limited]
        )
        return whole.tightened(len(terms.starts))

    def _least_loads(self, rows: Ints) -> Floats:
        table = self._table
        return np.minimum.reduceat(table.mean_loads[rows], rows.searchsorted(table.starts))

    def _with_pool_split(self, node: _Node) -> list[_Node]:
        # Most pools are far smaller than the largest that is allowed.
        middle = math.isqrt(node.smallest * node.largest)
        return [
            replace(node, smallest=middle + 1, terms=None),
            replace(node, largest=middle, terms=None),
        ]

    def _solved(self, node: _Node, terms: Floats) -> list[_Node]:
        """Solve the node's knapsack, and split the node around the choice that this gives."""
        table, goal = self._table, self._best.goal
        as_line = TermTable(table, node.rows, terms, node.smallest)
        solver = SeriesSolver(Series(), goal.downtime_price or 0, as_line)
        query = Query(goal.limits, self._deadline, effort=node.effort)
        chosen, bound = (solver.least_total_cost if goal.downtime_price else solver.least_loss)(
            query
        )
        node = replace(node, bound=max(node.bound, bound))
        if chosen is None or node.bound > self._best.cutoff:
            return [replace(node, effort=node.effort * _MORE_EFFORT)] if bound < math.inf else []
        value = self._offer(choice := node.rows[chosen], node)
        if node.bound > self._best.cutoff or self._best.reaches_target:
            return [node]
        if table.stand_in[choice].any():
            raise StandInError(choice, table.stand_in[choice])
        is_last = len(node.rows) == len(choice)
        if node.smallest < node.largest:
            # What the choice loses because it does not afford the node's largest pool.
            missed = value - self._best.value_without_limits(table.design(choice, node.largest))
            if missed > (0 if is_last else (value - node.bound) / 2) or math.isinf(value):
                return self._with_pool_split(node)
        if is_last:
            self._closed = min(self._closed, value)
            return []
        loss, price = terms[chosen].sum(), goal.downtime_price
        reached = as_line.costs[chosen].sum() - price * math.expm1(-loss) if price else loss
        own_gap, whole_gap = reached - node.bound, min(value, self._best.cutoff) - node.bound
        if own_gap > max(_CLOSE_ENOUGH * whole_gap, 2 * SEARCH_GAP * reached):
            node = replace(node, effort=node.effort * _MORE_EFFORT)
        return [replace(node, rows=rows, terms=None) for rows in self._halves(node.rows, choice)]

    def _halves(self, rows: Ints, choice: Ints) -> tuple[Ints, Ints]:
        """Split the options of the subsystem whose least load is furthest below its choice's.

        One half has those that are as heavy as the choice, so there its load is no longer hidden.
        """
        table, options = self._table, self._table.by_subsystem(rows)
        hidden = table.mean_loads[choice] - self._least_loads(rows)
        subsystem = int(np.where([len(own) > 1 for own in options], hidden, -1).argmax())
        own, start = options[subsystem], table.starts[subsystem]
        heavy = table.loads[subsystem].as_heavy_as(choice[subsystem] - start, own)
        if heavy.all():
            heavy = own == choice[subsystem] - start
        return np.setdiff1d(rows, start + own[heavy]), np.setdiff1d(rows, start + own[~heavy])

    def _offer(self, choice: Ints, node: _Node) -> float:
        """Offer a choice with the largest pool of the node that it affords, and give its value."""
        table, goal = self._table, self._best.goal
        # The row before a stand-in is its subsystem's largest real option.
        choice = choice - table.stand_in[choice]
        left = goal.limits - table.options.usage[choice].sum(axis=0)
        each = table.usage_of_pool(1)
        afforded = (left[each > 0] / each[each > 0]).min(initial=node.largest)
        if goal.downtime_price and each[0]:
            afforded = min(afforded, math.isqrt(node.smallest * node.largest))
        pool, before = max(int(afforded), node.smallest), self._best.value
        if (value := self._best.offer(table.design(choice, pool))) < before:
            self._fresh = choice, pool
        return value
