"""Branch and bound on a pool's size and on the subsystems' loads, best bound first."""

import heapq
import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._structures import Series

from .._knapsack._dual import find_multipliers
from .._knapsack._knapsack import ROUNDING, Knapsack
from .._search._incumbent import SEARCH_GAP, Incumbent
from .._series._solver import SeriesSearch
from . import _tuned as tuned
from ._descent import descend
from ._rating import Rater
from ._sizes import Sizes
from ._table import PoolTable, TermTable

# The dual's bound gives away this share of the terms that it sums, for their rounding.
_MARGIN = 10 * ROUNDING


@dataclass(frozen=True)
class _Node:
    """The designs made of some rows of the table, with a pool from `smallest` to `largest`."""

    bound: float
    rows: Ints
    smallest: int
    largest: int
    effort: float = tuned.FIRST_EFFORT
    # The rows' least terms, once the rows are narrowed.
    terms: Floats | None = None
    # Whether a repairman takes the place of spares. If not, many pools may be equally good.
    pool_is_dear: bool = True


class Branching:
    """A search of some rows of a table, which offers its designs to the `rater`."""

    def __init__(self, table: PoolTable, rows: Ints, sizes: Sequence[Sizes], rater: Rater) -> None:
        self._table, self._rater = table, rater
        self._goal, self._best = rater.goal, rater.best
        # The subsystems whose stand-ins have ended the search, if any have.
        self.shallow: Bools | None = None
        self._nodes: list[tuple[float, int, _Node]] = []
        self._count = itertools.count()
        # The least bound of all that has been set aside.
        self._closed = math.inf
        self._sizes, self._steps = sizes, 0
        # The best choice that a node has given, and its pool, until a descent has started from it.
        self._fresh: tuple[Ints, int] | None = None
        for bound, smallest, largest in sizes:
            self._add(_Node(bound, rows, smallest, largest))

    @property
    def bound(self) -> float:
        return min(self._nodes[0][0] if self._nodes else math.inf, self._closed)

    @property
    def is_done(self) -> bool:
        is_open = self._nodes and self._nodes[0][0] <= self._rater.cutoff
        return not is_open or self._rater.reaches_target or self.shallow is not None

    def step(self) -> None:
        """Narrow the node of least bound; or else find its best design, and split it."""
        self._goal.deadline.check()
        node = self._nodes[0][2]
        if node.terms is None:
            following = self._narrowed(node)
        elif node.smallest < node.largest and node.pool_is_dear:
            following = self._with_pool_split(node)
        else:
            following = self._solved(node, node.terms)
        if self.shallow is not None:
            return
        # Only now, so that the bound holds if the time runs out within the step.
        heapq.heappop(self._nodes)
        for child in following:
            self._add(child)
        self._steps += 1
        is_due = self._steps % tuned.STEPS_A_DESCENT == 0
        if is_due and self.bound < (1 - tuned.WIDE_GAP) * self._best.value:
            self._descend()

    def _descend(self) -> None:
        if self._fresh is None:
            return
        (choice, pool), self._fresh = self._fresh, None
        for size in (pool, pool + 1, pool - 1):
            if any(smallest <= size <= largest for _, smallest, largest in self._sizes):
                descend(self._table, choice, size, self._rater)

    def _add(self, node: _Node) -> None:
        if node.bound > self._rater.cutoff:
            self._closed = min(self._closed, node.bound)
        elif self._table.covers_all(node.rows):
            # Of equal bounds, the latest goes first.
            heapq.heappush(self._nodes, (node.bound, -next(self._count), node))

    def _narrowed(self, node: _Node) -> list[_Node]:
        """Bound the node by the Lagrangian dual, and drop the options that this rules out."""
        table, rater = self._table, self._rater
        if not table.covers_all(rows := table.in_twins_order(node.rows)):
            return []
        terms = TermTable(table, rows, table.least_terms(rows, node.largest), node.smallest)
        if (knapsack := self._knapsack(terms)) is None:
            return []
        found = Incumbent(terms.allows)
        multipliers = find_multipliers(knapsack, found, self._goal.deadline)
        bounds = knapsack.option_bounds(multipliers, _MARGIN)
        if knapsack.fits(choice := knapsack.argmin(knapsack.values + multipliers @ knapsack.usage)):
            found.offer(*knapsack.summary(choice))
        near_best = None if found.choice is None else rows[found.choice]
        if near_best is not None and max(bounds.min(), node.bound) <= rater.cutoff:
            self._offer(near_best, node)
        # What bounds a total cost holds only for designs that beat the best.
        bounds = np.minimum(bounds, self._best.value) if self._goal.downtime_price else bounds
        is_out = bounds > rater.cutoff
        self._closed = min(self._closed, bounds.min(where=is_out, initial=np.inf))
        kept = knapsack.rows[~is_out]
        if not table.covers_all(rows[kept]):
            return []
        before, after = (table.least_loads(listed).sum() for listed in (rows, rows[kept]))
        left = None if after > before * (1 + tuned.WORTH_A_PASS) else terms.loss[kept]
        node = replace(node, bound=max(node.bound, bounds.min()), rows=rows[kept], terms=left)
        return [replace(node, pool_is_dear=not self._affords_more(near_best, node))]

    def _affords_more(self, choice: Ints | None, node: _Node) -> bool:
        """Whether a choice leaves room for one more repairman than the node's smallest pool has."""
        table, goal = self._table, self._goal
        if choice is None or (goal.downtime_price and table.usage_of_pool(1)[0]):
            return False
        used = table.options.usage[choice].sum(axis=0) + table.usage_of_pool(node.smallest + 1)
        return bool((used <= goal.limits).all())

    def _knapsack(self, terms: TermTable) -> Knapsack | None:
        """A knapsack whose values add up to no more than the value of a better design."""
        goal, values = self._goal, terms.loss
        if price := goal.downtime_price:
            # U lies above this chord of the loss, up to the most that a better design can have.
            spare = self._best.value - terms.least(terms.costs).sum()
            most_down = max(spare / price, 1e-300)
            slope = most_down / -math.log1p(-most_down) if most_down < 1 else 0
            values = terms.costs + price * slope * values
        return Knapsack.of(terms, values, goal.limits).tightened(len(terms.starts))

    def _with_pool_split(self, node: _Node) -> list[_Node]:
        # Most pools are far smaller than the largest that is allowed.
        middle = math.isqrt(node.smallest * node.largest)
        return [
            replace(node, smallest=middle + 1, terms=None),
            replace(node, largest=middle, terms=None),
        ]

    def _solved(self, node: _Node, terms: Floats) -> list[_Node]:
        """Solve the node's knapsack, and split the node around the choice that this gives."""
        table, goal = self._table, self._goal
        as_line = TermTable(table, node.rows, terms, node.smallest)
        asked = replace(goal, target=None, effort=node.effort)
        chosen, bound = SeriesSearch(Series(), as_line).minimise(asked)
        node = replace(node, bound=max(node.bound, bound))
        if chosen is None or node.bound > self._rater.cutoff:
            return (
                [replace(node, effort=node.effort * tuned.MORE_EFFORT)] if bound < math.inf else []
            )
        value = self._offer(choice := node.rows[chosen], node)
        if node.bound > self._rater.cutoff or self._rater.reaches_target:
            return [node]
        if table.stand_in[choice].any():
            self.shallow = table.stand_in[choice]
            return [node]
        is_last = len(node.rows) == len(choice)
        if node.smallest < node.largest:
            # What the choice loses because it does not afford the node's largest pool.
            served = table.design_with(choice, node.largest)
            missed = value - float(self._rater.values_without_limits(served[None])[0])
            if missed > (0 if is_last else (value - node.bound) / 2) or math.isinf(value):
                return self._with_pool_split(node)
        if is_last:
            self._closed = min(self._closed, value)
            return []
        loss, price = terms[chosen].sum(), goal.downtime_price
        reached = as_line.costs[chosen].sum() - price * math.expm1(-loss) if price else loss
        knapsack_gap, whole_gap = reached - node.bound, min(value, self._rater.cutoff) - node.bound
        if knapsack_gap > max(tuned.CLOSE_ENOUGH * whole_gap, 2 * SEARCH_GAP * reached):
            node = replace(node, effort=node.effort * tuned.MORE_EFFORT)
        return [replace(node, rows=rows, terms=None) for rows in self._halves(node.rows, choice)]

    def _halves(self, rows: Ints, choice: Ints) -> tuple[Ints, Ints]:
        """Split the options of the subsystem whose least load is furthest below its choice's.

        One half has those that are as heavy as the choice, so there its load is no longer hidden.
        """
        table, options = self._table, self._table.by_subsystem(rows)
        hidden = table.mean_loads[choice] - table.least_loads(rows)
        subsystem = int(np.where([len(places) > 1 for places in options], hidden, -1).argmax())
        places, start = options[subsystem], table.starts[subsystem]
        heavy = table.loads[subsystem].as_heavy_as(choice[subsystem] - start, places)
        if heavy.all():
            heavy = places == choice[subsystem] - start
        return np.setdiff1d(rows, start + places[heavy]), np.setdiff1d(rows, start + places[~heavy])

    def _offer(self, choice: Ints, node: _Node) -> float:
        """Offer a choice with the largest pool of the node that it affords, and give its value."""
        # The row before a stand-in is its subsystem's largest real option.
        choice, before = choice - self._table.stand_in[choice], self._best.value
        design, pool = self._rater.with_pool(
            self._table.design(choice), node.smallest, node.largest
        )
        if (value := self._rater.offer(design)) < before:
            self._fresh = choice, pool
        return value
