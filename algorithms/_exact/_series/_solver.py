"""The exact solver for series systems, where the subsystems' losses add up."""

import heapq
import math
from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._structures import Series

from .._independent._table import Table
from .._knapsack._core import minimise
from .._knapsack._knapsack import Knapsack
from .._search._solver import Incumbent, Query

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


class SeriesSolver:
    """Chooses one option for each subsystem in series, as a multiple-choice knapsack."""

    def __init__(self, series: Series, downtime_price: float, table: Table) -> None:
        self._series, self._downtime_price = series, downtime_price
        self._table, self._costs, self._stops_all = table, table.costs, self._series.stops
        self._terms = self._series.terms(table.up, table.down)

    def least_loss(self, query: Query) -> tuple[Ints | None, float]:
        target = query.target
        if target is not None and self._stops_all:
            target = math.expm1(min(target, _LARGEST_EXPONENT))
        best = Incumbent(self._table, target)

        def so_far() -> tuple[Ints | None, float]:
            bound = max(best.bound, 0)
            return best.choice, math.log1p(bound) if self._stops_all else bound

        query.follow(so_far)
        self._minimise(self._terms, query, best)
        return so_far()

    def loss_increase(self, choice: Ints) -> Floats:
        terms = self._terms
        rise: Floats = terms - terms[choice[self._table.options.subsystem]]
        with np.errstate(over="ignore"):  # An option that is never up may rise without bound.
            return rise / float(terms[choice].sum())

    def least_total_cost(self, query: Query) -> tuple[Ints | None, float]:
        """Minimise cost + price·U(total).

        U is concave, so the optimum also minimises cost + weight·total for the weight
        price·U'(total). Between two such supported points, the rest lie above both their lines; the
        corner where those cross bounds them all.
        """
        price = self._downtime_price
        best = Incumbent(self._table)
        query.follow(lambda: (best.choice, best.bound))

        def total_cost(total: float, cost: float) -> float:
            return cost + price * float(self._series.from_total(np.array(total)).unavailability)

        def tangent(total: float) -> float:
            return (
                price / (1 + total) / (1 + total) if self._stops_all else price * math.exp(-total)
            )

        def support(weight: float) -> _SupportedPoint:
            found = Incumbent(self._table)
            self._minimise(self._costs + weight * self._terms, query, found)
            if found.choice is None:
                return _SupportedPoint(weight, 0, 0, found.bound)
            total = float(self._terms[found.choice].sum())
            best.offer(found.choice, total_cost(total, found.cost), total)
            return _SupportedPoint(weight, total, found.cost, found.bound)

        def corner(steep: _SupportedPoint, flat: _SupportedPoint) -> float:
            total = (steep.bound - flat.bound) / (steep.weight - flat.weight)
            total = min(max(total, steep.total), flat.total)
            cost = min(line.bound - line.weight * total for line in (steep, flat))
            return total_cost(total, cost)

        steep = support(price)
        if best.choice is None:
            return None, max(steep.bound, 0)
        best.prove(self._plain_bound())
        flat = support(0)
        spans = [(corner(steep, flat), steep, flat)]
        while not query.deadline.passed:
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

    def _plain_bound(self) -> float:
        """A bound that needs no search: the least cost beside the least downtime."""
        starts = self._table.starts
        down = self._series.from_total(np.minimum.reduceat(self._terms, starts).sum())
        least_cost = np.minimum.reduceat(self._costs, starts).sum()
        return float(least_cost + self._downtime_price * down.unavailability)

    def _minimise(self, values: Floats, query: Query, best: Incumbent) -> None:
        table, limited = self._table, np.isfinite(query.limits)
        usage = np.ascontiguousarray(table.options.usage.T[limited])
        rows, subsystem = np.arange(len(values)), table.options.subsystem

        def within(limits: Floats) -> None:
            knapsack = Knapsack(rows, subsystem, values, self._costs, usage, limits[limited])
            minimise(knapsack, len(table.starts), best, query.deadline, query.effort)

        best.search(within, query)
