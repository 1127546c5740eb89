"""A lower bound for a tree, and the caps at its top.

Lagrange multipliers blend the limits into one *budget*, which every design within them meets. With
one price in place of all resources, fronts are short, and relaxed ones lose little. So the best
design within the budget bounds the real optimum, whatever the multipliers are. The gap between that
bound and the best design says how dear each top module may be: those are the caps to hand down.

How the top modules' fronts give the bound depends on the root, so each kind of root has a class.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from rap_problems._core import Floats, Ints, loss_of
from rap_problems._structures import Gate, Node, inputs_first

from ..._core import Deadline
from .._knapsack._dual import find_multipliers
from .._knapsack._knapsack import Knapsack
from .._network._grid_bound import Level
from .._network._narrowing import narrowed
from .._network._planes import LogNetwork, log
from .._network._relaxation import Relaxation
from .._network._tuned import MOST_NODES
from .._search._incumbent import Incumbent
from . import _tuned as tuned
from ._fronts import Front, relaxed
from ._merging import Merger, Part
from ._module_table import ModuleTable
from ._price_caps import Cap, Caps, SteppedCap, filters_of, handed_down, steps_for
from ._reshaping import in_pairs

# Caps are widened by this share, so that rounding cannot drop a best design, nor one that ties.
_MARGIN = 1e-11


@dataclass(frozen=True)
class Spending:
    """The resources that fronts keep count of, each beyond the subsystems' least use of it."""

    columns: Ints
    # What the limits leave of each, which is infinite where they cannot bind.
    room: Floats
    # For a total cost: what a U of 1 adds to the least cost, and what a unit of each resource does.
    downtime_price: float | None
    least_cost: float
    unit_costs: Floats


def bound_near(
    choice: Ints | None, table: ModuleTable, root: Gate, spending: Spending, deadline: Deadline
) -> "TreeBound | None":
    """The bound that suits the root, with multipliers that suit a choice among the top modules."""
    if root.rule and root.rule.size <= MOST_NODES and spending.downtime_price is None:
        return _NetworkBound(root, spending, _multipliers_of_plane(table, root, spending, deadline))
    if choice is None:
        return None
    multipliers = _multipliers_of_knapsack(choice, table, root, spending, deadline)
    if root.needs_all and (len(root.inputs) >= tuned.MANY_MODULES or spending.downtime_price):
        return _LineBound(root, spending, multipliers)
    return _MergedBound(root, spending, multipliers)


class TreeBound(ABC):
    """The bound at some multipliers. Each call of `tighten` starts from the `caps` of the last."""

    def __init__(self, root: Gate, spending: Spending, multipliers: Floats) -> None:
        self._root, self._spending, self._multipliers = root, spending, multipliers
        self._tops = self._top_modules()
        self._gates = inputs_first(self._tops)
        limited = np.isfinite(spending.room)
        self._budget = float(multipliers[limited] @ spending.room[limited]) * (1 + _MARGIN)
        self._is_loss = spending.downtime_price is None
        self.caps = Caps({}, multipliers if self._is_loss else multipliers + spending.unit_costs)

    def tighten(
        self, leaves: Mapping[Node, Front], cutoff: float, most_pairs: int, deadline: Deadline
    ) -> float:
        """Lower the caps, for designs with a value up to `cutoff`, and return a bound on those."""
        # In a total cost the price is part of the value, so only the cutoff limits it.
        room = np.array([self._budget if self._is_loss else np.inf])
        merger = Merger(relaxed, most_pairs, room, deadline)
        priced = {node: self._priced(front) for node, front in leaves.items()}
        filters = filters_of([self.caps._replace(weights=np.ones(1))])
        fronts = merger.fronts(self._gates, priced, filters)
        modules = [fronts[top] for top in self._tops]
        if not all(map(len, modules)):
            return math.inf
        bound, top_caps = self._bound_and_caps(modules, cutoff * (1 + _MARGIN), deadline)
        if not deadline.passed:
            of_top: dict[Part, Cap] = dict(zip(self._tops, top_caps, strict=True))
            self.caps = Caps(handed_down(of_top, self._gates, fronts, merger), self.caps.weights)
        return bound

    def is_like(self, other: "TreeBound") -> bool:
        """Whether the other's multipliers would give about the same bound."""
        return bool(np.allclose(self._telling(), other._telling(), rtol=tuned.ALIKE, atol=0))

    def _telling(self) -> Floats:
        """What matters of the multipliers: where they only make a budget, their proportions."""
        return self._multipliers / self._multipliers.sum() if self._is_loss else self._multipliers

    def _top_modules(self) -> Sequence[Node]:
        return self._root.inputs

    def _priced(self, front: Front) -> Front:
        centre = None if front.centre is None else self._priced(front.centre)
        return Front(front.usage @ self.caps.weights[:, None], front.chances, centre=centre)

    @abstractmethod
    def _bound_and_caps(
        self, modules: list[Front], cutoff: float, deadline: Deadline
    ) -> tuple[float, list[Cap]]:
        """From the top modules' relaxed fronts by price: the bound, and a cap for each."""


class _MergedBound(TreeBound):
    """Any root, merged like the gates below it. The bound is the best row of its one front."""

    def _top_modules(self) -> Sequence[Node]:
        return [in_pairs(self._root)]

    def _bound_and_caps(
        self, modules: list[Front], cutoff: float, deadline: Deadline
    ) -> tuple[float, list[Cap]]:
        prices, downs = modules[0].usage[:, 0], modules[0].chances[:, 0]
        if (downtime_price := self._spending.downtime_price) is None:
            bound = _loss(downs[prices <= self._budget]).min(initial=np.inf)
            most_down = -math.expm1(-cutoff) * (1 + _MARGIN)
            return bound, [lambda down: np.where(down <= most_down, self._budget, -np.inf)]
        # total cost >= fixed + price + downtime_price·U.
        fixed = self._spending.least_cost - self._budget
        bound = fixed + (prices + downtime_price * downs).min()
        return bound, [lambda down: cutoff - fixed - downtime_price * down]


class _LineBound(TreeBound):
    """Modules in series, as in the knapsack: value >= Σ least (price + weight·loss) - budget.

    No module's term may be above its least by more than the gap.
    """

    def _telling(self) -> Floats:
        """The multipliers trade price against loss, so their size matters too."""
        return self._multipliers

    def _bound_and_caps(
        self, modules: list[Front], cutoff: float, deadline: Deadline
    ) -> tuple[float, list[Cap]]:
        weight, fixed = 1.0, 0.0
        if (downtime_price := self._spending.downtime_price) is not None:
            # U lies above this chord of the loss, up to the most that a better design can have.
            fixed = self._spending.least_cost
            most_down = min(max(cutoff - fixed, 1e-300) / downtime_price, 1 - 1e-12)
            weight = downtime_price * most_down / -math.log1p(-most_down)
        least_terms = [(module.usage + weight * _loss(module.chances)).min() for module in modules]
        bound = fixed + sum(least_terms) * (1 - _MARGIN) - self._budget

        def cap(most_term: float, down: Floats) -> Floats:
            return most_term - weight * _loss(down)

        return bound, [partial(cap, least + cutoff - bound) for least in least_terms]


class _NetworkBound(TreeBound):
    """Modules in a network, bounded by planes under ln U.

    A module's term in a plane is slopes·(ln U, ln A) + multiplier·price. In no plane may that be
    above its least by more than the plane's gap.
    """

    def _bound_and_caps(
        self, modules: list[Front], cutoff: float, deadline: Deadline
    ) -> tuple[float, list[Cap]]:
        diagram, room = self._root.diagram, np.array([self._budget])
        most_down = -math.expm1(-cutoff) * (1 + _MARGIN)
        levels = [
            _level(modules[place].chances[:, 0], modules[place].usage) for place in diagram.order
        ]
        _, planes, least_down = narrowed(diagram, levels, room, most_down, deadline)
        gaps = [math.log(max(most_down, 1e-300)) - plane.bound(room) for plane in planes]
        caps: list[Cap] = []
        for top, module, depth in zip(self._tops, modules, np.argsort(diagram.order), strict=True):
            # Planes say little about rows that had gone before them, so the last cap stays.
            last = self.caps.of_part.get(top)
            if not isinstance(last, SteppedCap):
                last = SteppedCap(np.zeros(1), room)
            down = np.union1d(steps_for(module), last.down)
            logs, price = np.array([log(down), log(1 - down)]), last(down)
            for plane, gap in zip(planes, gaps, strict=True):
                left_for_price = gap + plane.least_terms[depth] - plane.slopes[depth, :2] @ logs
                price = np.minimum(price, left_for_price / max(plane.multipliers[0], 1e-100))
            # What is too dear at one U is too dear at any higher one.
            caps.append(SteppedCap(down, np.minimum.accumulate(price)))
        return float(_loss(np.array(least_down))) if least_down <= 1 else math.inf, caps


def _multipliers_of_knapsack(
    choice: Ints, table: ModuleTable, root: Gate, spending: Spending, deadline: Deadline
) -> Floats:
    """Those of a knapsack of the top modules whose values are about right near the choice."""
    module, values = table.options.subsystem, table.loss
    if not root.needs_all:
        # Near the choice, U is about a product of powers of the modules' own.
        up, down = table.up[choice], table.down[choice]
        powers = root.importance(up, down) * down
        values = powers[module] * np.log(table.down / table.least(table.down)[module])
    if spending.downtime_price is not None:
        values = table.costs + spending.downtime_price * values
    usage = table.options.usage[:, spending.columns]
    # The fronts may have lost their lightest rows, and the limits then leave less.
    lightest = table.least(usage)
    usage, room = usage - lightest[module], spending.room + table.least_usage - lightest.sum(axis=0)
    binds = (np.maximum.reduceat(usage, table.starts).sum(axis=0) > room) & (room > 0)
    rows, multipliers = np.arange(len(values)), np.zeros(len(room))
    knapsack = Knapsack(rows, module, values, table.costs, usage.T[binds], room[binds])
    multipliers[binds] = find_multipliers(knapsack, Incumbent(table.allows), deadline)
    return multipliers if multipliers.any() or spending.downtime_price else _even(spending)


def _multipliers_of_plane(
    table: ModuleTable, root: Gate, spending: Spending, deadline: Deadline
) -> Floats:
    """Those of the best plane under the network of the top modules."""
    limited, multipliers = np.isfinite(spending.room), _even(spending)
    usage, rows = table.options.usage[:, spending.columns[limited]], table.rows_by_subsystem()
    levels = [_level(table.down[rows[place]], usage[rows[place]]) for place in root.diagram.order]
    room = (spending.room + table.least_usage)[limited]
    plane = Relaxation(LogNetwork(root.diagram, levels), room, deadline).best_plane({})
    if plane is not None and plane.multipliers.any():
        multipliers[limited] = plane.multipliers
    return multipliers


def _even(spending: Spending) -> Floats:
    """Multipliers that give each limit an equal share of the budget."""
    return 1 / np.maximum(spending.room, 1e-100)


def _level(down: Floats, usage: Floats) -> Level:
    down, nothing = np.minimum(down, 1), np.zeros(len(down))
    return Level(np.arange(len(down)), 1 - down, down, usage, nothing, nothing)


def _loss(down: Floats) -> Floats:
    """The loss, never too high where U has too few digits to give it."""
    return loss_of(1 - np.minimum(down, 1) + 1e-14, np.minimum(down, 1))
