"""Search the core of the knapsack breadth first, one subsystem at each level.

A choice's value is the dual bound, plus its options' reduced costs, plus what it leaves of each
limit times that limit's multiplier. So a partial choice is dropped once those exceed the gap
between the dual bound and the best value. If the beam never overflows, the search is a proof.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rap_problems._core import Floats, Ints

from ..._core import TIE, Deadline
from .._search._incumbent import Incumbent
from . import _tuned as tuned
from ._knapsack import Knapsack
from ._levels import CoreLevels, ShiftedBound


@dataclass
class _PartialChoices:
    """The members (rows) of the beam, with their sums over the subsystems decided so far."""

    # The use beyond each limit (column), if every later subsystem kept to the base.
    excess: Floats
    reduced_cost: Floats
    value: Floats
    cost: Floats

    def take(self, rows: Ints) -> "_PartialChoices":
        excess = self.excess.take(rows, axis=0)
        return _PartialChoices(excess, self.reduced_cost[rows], self.value[rows], self.cost[rows])


class _Children(NamedTuple):
    """Members of the beam, each with one more option, and a bound on its final reduced cost."""

    parents: Ints
    options: Ints
    bounds: Floats

    def take(self, rows: Ints) -> "_Children":
        return _Children(self.parents[rows], self.options[rows], self.bounds[rows])


class _Step(NamedTuple):
    """How the members came through one level. These are most of the memory, hence 32 bits."""

    subsystem: int
    parents: NDArray[np.int32]
    options: NDArray[np.int32]


class Beam:
    """A beam search, which keeps at each level the partial choices of least Lagrangian bound."""

    def __init__(self, core: Knapsack, multipliers: Floats) -> None:
        self._core = core
        self._levels = levels = CoreLevels(core, multipliers)
        self._shifted_bound = ShiftedBound(levels)
        # For each level, the most excess that the later levels could give back.
        self._most_excess = -levels.least_to_come(levels.extra_usage.T)
        # So small a weight on the cost that it only decides between values that tie.
        self._cost_weight = TIE * max(levels.dual_bound, 0) / (core.costs[levels.base].sum() or 1)

    def search(self, width: int, best: Incumbent, deadline: Deadline) -> float:
        """Offer `best` what is found, and return the least bound among what overflowed."""
        core, levels = self._core, self._levels
        gap, overflow = best.cutoff - levels.dual_bound, np.inf
        members, steps = self._root(), []
        for level, subsystem in enumerate(levels.subsystems.tolist()):
            if level in levels.closed_limits:
                self._charge_for_waste(members, levels.closed_limits[level])
            if members.reduced_cost.min() + levels.least_change[level] > gap:
                # No member can afford to leave the base here.
                members.value += core.values[levels.base[subsystem]]
                members.cost += core.costs[levels.base[subsystem]]
                continue
            batches = self._children(members, level, gap)
            children, dropped = _gather(batches, tuned.SURPLUS * width, deadline)
            overflow = min(overflow, levels.dual_bound + dropped)
            if not len(children.options):
                return overflow
            members = self._extended(members, children)
            if len(children.options) > tuned.FEW_CHILDREN:
                rows = _undominated(members.excess, self._ranking(members))
                if len(rows) > width:
                    kept, dropped = _least(children.bounds[rows], width)
                    rows, overflow = rows[kept], min(overflow, levels.dual_bound + dropped)
                members, children = members.take(rows), children.take(rows)
            parents, options = children.parents.astype(np.int32), children.options.astype(np.int32)
            steps.append(_Step(subsystem, parents, options))
        self._offer(members, steps, best)
        return overflow

    def _root(self) -> _PartialChoices:
        """The one partial choice in which only the subsystems with a single option are decided."""
        core, levels = self._core, self._levels
        value = core.values[levels.base[core.sizes == 1]].sum()
        return _PartialChoices(-levels.room[None], np.zeros(1), np.array([value]), np.zeros(1))

    def _ranking(self, members: _PartialChoices) -> Floats:
        """What makes one member better than another: its value, and in a tie its cost."""
        ranking: Floats = members.value + self._cost_weight * members.cost
        return ranking

    def _charge_for_waste(self, members: _PartialChoices, limits: list[int]) -> None:
        """Add to the reduced costs, in place, what is left of `limits` that no one can now use."""
        excess = members.excess[:, limits]
        members.reduced_cost -= np.minimum(excess, 0) @ self._levels.multipliers[limits]
        members.excess[:, limits] = np.maximum(excess, 0)

    def _children(self, members: _PartialChoices, level: int, gap: float) -> Iterator[_Children]:
        """Each member with each option of `level`, if that may still fit and win, in batches."""
        levels, count = self._levels, len(members.value)
        first, end = levels.starts[level : level + 2]
        batch_size = tuned.CHILDREN_AT_ONCE // (end - first) + 1
        for start in range(0, count, batch_size):
            so_far = members.reduced_cost[start : start + batch_size]
            bounds = so_far[:, None] + levels.reduced_costs[first:end]
            rows, columns = np.nonzero(bounds <= gap)
            parents, options, bounds = start + rows, first + columns, bounds[rows, columns]
            excess = members.excess.take(parents, axis=0) + levels.extra_usage.take(options, axis=0)
            if len(options) > tuned.FEW_CHILDREN or count > batch_size:
                bounds += self._shifted_bound(level, excess)
            alive = (bounds <= gap) & (excess <= self._most_excess[level]).all(axis=1)
            yield _Children(parents[alive], options[alive], bounds[alive])

    def _extended(self, members: _PartialChoices, children: _Children) -> _PartialChoices:
        """The children as members of the next level."""
        levels, options = self._levels, children.options
        extended = members.take(children.parents)
        extended.excess += levels.extra_usage.take(options, axis=0)
        extended.reduced_cost += levels.reduced_costs[options]
        extended.value += levels.values[options]
        extended.cost += levels.costs[options]
        return extended

    def _offer(self, members: _PartialChoices, steps: list[_Step], best: Incumbent) -> None:
        """Offer the finished members that fit, best first, until one can neither win nor tie."""
        rows = np.flatnonzero((members.excess <= 0).all(axis=1) & (members.value <= best.cutoff))
        for row in rows[np.argsort(self._ranking(members)[rows])]:
            if members.value[row] > best.cutoff:
                break
            best.offer(*self._core.summary(self._trace_back(row, steps)))

    def _trace_back(self, row: int, steps: list[_Step]) -> Ints:
        """The choice that a finished member stands for."""
        choice = self._levels.base.copy()
        for step in reversed(steps):
            choice[step.subsystem] = self._levels.options[step.options[row]]
            row = step.parents[row]
        return choice


def _gather(batches: Iterator[_Children], most: int, deadline: Deadline) -> tuple[_Children, float]:
    """The `most` children of least bound, and the least bound among the others."""
    held: list[_Children] = []
    count, overflow = 0, np.inf
    for batch in batches:
        deadline.check()
        held.append(batch)
        count += len(batch.bounds)
        if count > 2 * most:
            kept, dropped = _merge(held, most)
            held, count, overflow = [kept], most, min(overflow, dropped)
    kept, dropped = _merge(held, most)
    return kept, min(overflow, dropped)


def _merge(batches: list[_Children], most: int) -> tuple[_Children, float]:
    """One batch of up to `most` children, and the least bound among those left out."""
    children = batches[0]
    if len(batches) > 1:
        children = _Children(*map(np.concatenate, zip(*batches, strict=True)))
    if len(children.bounds) <= most:
        return children, np.inf
    rows, dropped = _least(children.bounds, most)
    return children.take(rows), dropped


def _least(bounds: Floats, count: int) -> tuple[Ints, float]:
    """The places of the `count` least bounds, of more than that, and the least of the others."""
    order = np.argpartition(bounds, count)
    return order[:count], bounds[order[count]]


def _undominated(usage: Floats, values: Floats) -> Ints:
    """The rows that no other beats on value and on the first limit, with all other uses equal.

    Some dominated rows pass, but this takes one sort where a full test would compare all pairs.
    """
    if not usage.shape[1]:
        return np.array([values.argmin()])
    first, others = usage[:, 0], usage[:, 1:]
    # Irrational weights hash the other uses into one number, which only equal uses are likely to
    # share. Sorting by it gives runs of equal other uses, each in rising use of the first limit.
    hashes = others @ np.sqrt(np.arange(others.shape[1]) + np.pi)
    order = np.lexsort([first, hashes])
    starts_a_run = np.append(True, (others[order[1:]] != others[order[:-1]]).any(axis=1))
    # A row is kept if its value is the lowest of its run so far. Complex numbers order by their
    # real axis first, so counting the runs down along it restarts the minimum at each.
    lowest = np.minimum.accumulate(values[order] * 1j - np.cumsum(starts_a_run))
    kept: Ints = order[np.append(True, lowest[1:] != lowest[:-1])]
    return kept
