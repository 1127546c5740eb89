"""A lower bound for a tree, and the filters that drop what cannot beat its best design so far."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from rap_problems._core import Floats, Ints, loss_of
from rap_problems._structures import Diagram, Gate, Node, inputs_first

from ..._core import Deadline
from .._knapsack._dual import find_multipliers
from .._knapsack._knapsack import Knapsack
from .._network._grid_bound import Level
from .._network._narrowing import narrowed
from .._network._planes import LogNetwork, log
from .._network._relaxation import MOST_NODES, Relaxation
from .._search._solver import Incumbent
from ._fronts import Filter, Front, Merger, relaxed
from ._module_table import ModuleTable
from ._price_caps import Cap, SteppedCap, caps_below, filters_of, steps_for

# Caps are widened by this share, so that rounding cannot drop a best design, nor one that ties.
_MARGIN = 1e-11
_MANY_MODULES = 8
# Multipliers within this share of the last are not worth new caps.
_ALIKE = 0.03


@dataclass(frozen=True)
class Goal:
    """What is minimised: the loss; or, with a `downtime_price`, the cost plus that times U.

    Usage is counted beyond the least. `room` is what the limits leave of each of `columns`, and
    `costs` is what a unit of each adds to the `least_cost`.
    """

    columns: Ints
    room: Floats
    downtime_price: float | None
    costs: Floats
    least_cost: float


def multipliers_near(
    choice: Ints | None, table: ModuleTable, root: Gate, goal: Goal, deadline: Deadline
) -> Floats | None:
    """A Lagrange multiplier for each column of the goal, near a choice among the top modules.

    Only a network's can be found without a choice.
    """
    if _is_network(root, goal):
        return _multipliers_of_network(table, root.diagram, goal, deadline)
    if choice is None:
        return None
    module = table.options.subsystem
    values = table.loss
    if not root.needs_all:
        # Near the choice, U is about a product of powers of the modules' own.
        up, down = table.up[choice], table.down[choice]
        slopes = root.importance(up, down) * down
        values = slopes[module] * np.log(
            table.down / np.minimum.reduceat(table.down, table.starts)[module]
        )
    if goal.downtime_price is not None:
        values = table.costs + goal.downtime_price * values
    usage = table.options.usage[:, goal.columns].T
    lightest = np.minimum.reduceat(usage, table.starts, axis=1)
    # The fronts may have lost their lightest rows, and the limits then leave less.
    usage, room = usage - lightest[:, module], goal.room + table.least - lightest.sum(axis=1)
    limited = np.isfinite(goal.room)
    binds = (np.maximum.reduceat(usage, table.starts, axis=1).sum(axis=1) > room) & (room > 0)
    multipliers = np.zeros(len(goal.room))
    if binds.any():
        rows = np.arange(len(values))
        knapsack = Knapsack(rows, module, values, table.costs, usage[binds], room[binds])
        multipliers[binds] = find_multipliers(knapsack, Incumbent(table), deadline)
    if not (multipliers.any() or goal.downtime_price):
        multipliers[limited] = 1 / np.maximum(goal.room[limited], 1e-100)
    return multipliers


def _is_network(root: Gate, goal: Goal) -> bool:
    """Whether the top modules are bounded by planes."""
    return bool(root.rule and root.rule.size <= MOST_NODES and goal.downtime_price is None)


def _multipliers_of_network(
    table: ModuleTable, diagram: Diagram, goal: Goal, deadline: Deadline
) -> Floats:
    limited = np.isfinite(goal.room)
    downs, usage = (
        np.split(own, table.starts[1:])
        for own in (table.down, table.options.usage[:, goal.columns[limited]])
    )
    network = LogNetwork(diagram, [_level(downs[own], usage[own]) for own in diagram.order])
    plane = Relaxation(network, (goal.room + table.least)[limited], deadline).best_plane({})
    multipliers = np.zeros(len(limited))
    multipliers[limited] = 1 / np.maximum(goal.room[limited], 1e-100)
    if plane is not None and plane.multipliers.any():
        multipliers[limited] = plane.multipliers
    return multipliers


def _level(down: Floats, usage: Floats) -> Level:
    down, nothing = np.minimum(down, 1), np.zeros(len(down))
    return Level(np.arange(len(down)), 1 - down, down, usage, nothing, nothing)


class TreeBound:
    """Blends the limits into one price, by some multipliers, and bounds the tree with it."""

    def __init__(self, root: Gate, paired: Gate, goal: Goal, multipliers: Floats) -> None:
        """`paired` is the same tree as `root`, with its long lines merged two by two."""
        self._goal, self._multipliers = goal, multipliers
        # Over many modules in series, Lagrange's bound is as good, and far cheaper.
        self._is_line = root.needs_all and (
            len(root.inputs) >= _MANY_MODULES or goal.downtime_price is not None
        )
        self._network = root.diagram if _is_network(root, goal) else None
        self._tops: list[Node] = list(root.inputs) if self._is_line or self._network else [paired]
        self._gates = inputs_first(self._tops)
        limited = np.isfinite(goal.room)
        self._weights = multipliers + (0 if goal.downtime_price is None else goal.costs)
        self._budget = float(multipliers[limited] @ goal.room[limited]) * (1 + _MARGIN)
        self._caps: dict[object, Cap] = {}

    def is_like(self, multipliers: Floats) -> bool:
        """Whether these multipliers would give about the same bound."""
        mine, theirs = self._multipliers, multipliers
        if not self._is_line and self._goal.downtime_price is None:
            mine, theirs = mine / mine.sum(), theirs / theirs.sum()
        return bool(np.allclose(mine, theirs, rtol=_ALIKE, atol=0))

    def tighten(
        self, leaves: Mapping[Node, Front], cutoff: float, most_pairs: int, deadline: Deadline
    ) -> float:
        """Lower the caps, for designs with a value up to `cutoff`, and return a bound on those."""
        most = self._budget if self._goal.downtime_price is None else np.inf
        merger = Merger(relaxed, most_pairs, np.array([most]), deadline)
        priced = {node: self._priced(front) for node, front in leaves.items()}
        fronts = merger.fronts(self._gates, priced, filters_of(self._caps, np.ones(1)))
        tops = [fronts[top] for top in self._tops]
        if not all(map(len, tops)):
            return math.inf
        cutoff *= 1 + _MARGIN
        if self._network:
            bound, caps = self._of_network(self._network, tops, cutoff, deadline)
        elif self._is_line:
            bound, caps = self._of_line(tops, cutoff)
        else:
            bound, caps = self._of_gate(tops[0], cutoff)
        if deadline.passed:
            return bound
        self._caps = caps_below(
            self._gates, dict(zip(self._tops, caps, strict=True)), fronts, merger
        )
        return bound

    def _priced(self, front: Front) -> Front:
        centre = None if front.centre is None else self._priced(front.centre)
        return Front(front.usage @ self._weights[:, None], front.values, centre=centre)

    def filters(self) -> dict[object, Filter]:
        return filters_of(self._caps, self._weights) if self._caps else {}

    def _of_line(self, modules: list[Front], cutoff: float) -> tuple[float, list[Cap]]:
        """Modules in series. One's reduced cost must be within the gap, as in the knapsack."""
        goal, weight, fixed = self._goal, 1.0, 0.0
        if goal.downtime_price is not None:
            # U lies above this chord of the loss, up to the most that a better design can have.
            most_down = min(max(cutoff - goal.least_cost, 1e-300) / goal.downtime_price, 1 - 1e-12)
            weight, fixed = (
                goal.downtime_price * most_down / -math.log1p(-most_down),
                goal.least_cost,
            )
        least = [(own.usage + weight * _loss(own.values)).min() for own in modules]
        bound = fixed + sum(least) * (1 - _MARGIN) - self._budget
        return bound, [partial(_cap_in_line, own + cutoff - bound, weight) for own in least]

    def _of_network(
        self, diagram: Diagram, modules: list[Front], cutoff: float, deadline: Deadline
    ) -> tuple[float, list[Cap]]:
        """Modules in a network. One's term in every plane must be within that plane's gap."""
        most_down, room = -math.expm1(-cutoff) * (1 + _MARGIN), np.array([self._budget])
        levels = [_level(modules[own].values[:, 0], modules[own].usage) for own in diagram.order]
        _, planes, bound = narrowed(diagram, levels, room, most_down, deadline)
        gaps = [math.log(max(most_down, 1e-300)) - plane.bound(room) for plane in planes]
        caps: list[Cap] = []
        for top, module, depth in zip(self._tops, modules, np.argsort(diagram.order), strict=True):
            # Planes say little about rows that had gone before them, so the last cap stays.
            last = self._caps.get(top)
            if not isinstance(last, SteppedCap):
                last = SteppedCap(np.zeros(1), room)
            down = np.union1d(steps_for(module), last.down)
            logs, price = np.array([log(down), log(1 - down)]), last(down)
            for plane, gap in zip(planes, gaps, strict=True):
                spare = gap + plane.least_terms[depth] - plane.slopes[depth, :2] @ logs
                price = np.minimum(price, spare / max(plane.multipliers[0], 1e-100))
            # What is too dear at one U is too dear at any higher one.
            caps.append(SteppedCap(down, np.minimum.accumulate(price)))
        return float(_loss(np.array(bound))) if bound <= 1 else math.inf, caps

    def _of_gate(self, front: Front, cutoff: float) -> tuple[float, list[Cap]]:
        goal, price, down = self._goal, front.usage[:, 0], front.values[:, 0]
        if goal.downtime_price is None:
            bound = _loss(down[price <= self._budget]).min(initial=np.inf)
            most_down = -math.expm1(-cutoff) * (1 + _MARGIN)
            return bound, [lambda down: np.where(down <= most_down, self._budget, -np.inf)]
        fixed, weight = goal.least_cost - self._budget, goal.downtime_price
        return fixed + (price + weight * down).min(), [lambda down: cutoff - fixed - weight * down]


def _loss(down: Floats) -> Floats:
    """The loss, never too high where U has too few digits to give it."""
    return loss_of(1 - np.minimum(down, 1) + 1e-14, np.minimum(down, 1))


def _cap_in_line(allowance: float, weight: float, down: Floats) -> Floats:
    return allowance - weight * _loss(down)
