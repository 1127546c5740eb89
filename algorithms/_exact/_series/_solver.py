"""Pose a line's loss as one knapsack, and its total cost as a few.

The cost of downtime is concave in the summed loss. So the least total cost also minimises cost +
w·loss for some weight w, and the weights are searched with a bound between each two.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._problem import Scorer
from rap_problems._structures import Series

from .._independent._solver import Found, IndependentSolver, TableSearch
from .._independent._table import RatedTable
from .._knapsack._core import minimise
from .._knapsack._knapsack import Knapsack
from .._search._incumbent import Incumbent
from .._search._solver import Goal

# Just below the number whose exponential overflows a double.
_LARGEST_EXPONENT = 700


class _SupportedPoint(NamedTuple):
    """A choice that minimises cost + weight·total, and a proved bound on that sum.

    `total` is the sum of the subsystems' terms, from which the system's figures follow.
    """

    weight: float
    total: float
    cost: float
    bound: float


class SeriesSolver(IndependentSolver):
    @staticmethod
    def takes(scorer: Scorer) -> bool:
        return isinstance(scorer.structure, Series)

    def search_of(self, table: RatedTable) -> "SeriesSearch":
        assert isinstance(self.scorer.structure, Series)
        return SeriesSearch(self.scorer.structure, table)


class SeriesSearch(TableSearch):
    """Chooses one option for each subsystem in series, as a multiple-choice knapsack."""

    def __init__(self, series: Series, table: RatedTable) -> None:
        super().__init__(table)
        self._series, self._stops_all = series, series.stops
        self._terms = series.terms(table.up, table.down)

    def minimise(self, goal: Goal) -> Found:
        if goal.downtime_price is not None:
            return self._least_total_cost(goal, goal.downtime_price)
        target, stops_all = goal.target, self._stops_all
        if target is not None and stops_all:
            target = math.expm1(min(target, _LARGEST_EXPONENT))
        best = Incumbent(self.table.allows, target)

        def so_far() -> Found:
            bound = max(best.bound, 0)
            return best.choice, math.log1p(bound) if stops_all else bound

        self.so_far = so_far
        self._solve(self._terms, goal, best)
        return so_far()

    def loss_increase(self, choice: Ints) -> Floats:
        terms = self._terms
        rise: Floats = terms - terms[choice[self.table.options.subsystem]]
        with np.errstate(over="ignore"):  # An option that is never up may rise without bound.
            return rise / float(terms[choice].sum())

    def _least_total_cost(self, goal: Goal, price: float) -> Found:
        """Minimise cost + price·U(total).

        U is concave, so the optimum also minimises cost + weight·total for the weight
        price·U'(total). Between two such supported points, the rest lie above both their lines; the
        corner where those cross bounds them all.
        """
        best = Incumbent(self.table.allows)
        self.so_far = lambda: (best.choice, best.bound)

        def total_cost(total: float, cost: float) -> float:
            return cost + price * float(self._series.from_total(np.array(total)).unavailability)

        def tangent(total: float) -> float:
            return (
                price / (1 + total) / (1 + total) if self._stops_all else price * math.exp(-total)
            )

        def support(weight: float) -> _SupportedPoint:
            found = Incumbent(self.table.allows)
            self._solve(self.table.costs + weight * self._terms, goal, found)
            if found.choice is None:
                return _SupportedPoint(weight, 0, 0, found.bound)
            total = float(self._terms[found.choice].sum())
            best.offer(found.choice, total_cost(total, found.tie), total)
            return _SupportedPoint(weight, total, found.tie, found.bound)

        def corner(steep: _SupportedPoint, flat: _SupportedPoint) -> float:
            total = (steep.bound - flat.bound) / (steep.weight - flat.weight)
            total = min(max(total, steep.total), flat.total)
            cost = min(line.bound - line.weight * total for line in (steep, flat))
            return total_cost(total, cost)

        steep = support(price)
        if best.choice is None:
            return None, max(steep.bound, 0)
        # A bound that needs no search: the least cost beside the least downtime.
        least_total, least_cost = self.table.least(self._terms), self.table.least(self.table.costs)
        best.prove(total_cost(least_total.sum(), float(least_cost.sum())))
        flat = support(0)
        spans = [(corner(steep, flat), steep, flat)]
        while not goal.deadline.passed:
            best.prove(spans[0][0] if spans else math.inf)
            if best.settled:
                break
            _, steep, flat = heapq.heappop(spans)
            lowest = max(flat.weight, tangent(flat.total))
            highest = min(steep.weight, tangent(steep.total))
            if steep.total >= flat.total or lowest > highest:
                continue
            chord = (steep.cost - flat.cost) / (flat.total - steep.total)
            weight = min(max(chord, lowest), highest)
            if flat.weight < weight < steep.weight:
                middle = support(weight)
                heapq.heappush(spans, (corner(steep, middle), steep, middle))
                heapq.heappush(spans, (corner(middle, flat), middle, flat))
        return best.choice, best.bound

    def _solve(self, values: Floats, goal: Goal, best: Incumbent) -> None:
        """Solve the knapsack in which the options have these values."""

        def within(limits: Floats) -> None:
            minimise(Knapsack.of(self.table, values, limits), self.table, goal, best)

        self._run(within, goal, best)
