"""Build designs subsystem by subsystem, and keep those that a knapsack's bound cannot rule out.

The knapsack's limits are added up, with their Lagrange multipliers as weights, into one *surrogate*
limit. The best that the later subsystems can do within any part of it is then one short list.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats, Ints

from ..._core import TIE, Deadline
from .._knapsack._dual import find_multipliers
from .._knapsack._knapsack import Knapsack
from .._search._incumbent import Incumbent
from .._search._pareto import undominated
from . import _tuned as tuned
from ._blocks import Rows
from ._ranges import NEVER, Ranges
from ._rating import Rater


class Swept(NamedTuple):
    """A bound on the designs that a sweep had no room for, and what a unit of U was worth to it."""

    bound: float
    worth_of_downtime: float = 0.0


@dataclass(frozen=True)
class _Stage:
    """One subsystem's options in the knapsack, in which `usage` has a column for each limit."""

    rows: Rows
    values: Floats
    usage: Floats
    surrogate: Floats


class Sweep:
    """One pass over the designs within some ranges, with up to `width` partial ones at a time."""

    def __init__(self, ranges: Ranges, rater: Rater, width: int) -> None:
        self._ranges, self._rater, self._width = ranges, rater, width
        self._deadline = rater.goal.deadline
        # The least bound of anything that was left out for want of room.
        self._left_out = math.inf
        # The part of every value that the knapsack leaves out.
        self._offset = 0.0
        # The resources that tell designs apart. The cost always does, for ties.
        matters = np.isfinite(rater.goal.limits) | (rater.prices > 0)
        self._resources = np.union1d(0, np.flatnonzero(matters))

    def run(self, subsystems: Sequence[Rows]) -> Swept:
        rater = self._rater
        intercept, slopes = self._ranges.secants(rater.weights)
        down = np.concatenate([rows.losses @ slopes for rows in subsystems])
        usage = np.concatenate([rows.usage for rows in subsystems])
        values = usage @ rater.prices + rater.downtime_price * down
        # The target is the last limit.
        has_target = rater.most_loss < math.inf
        most_down = -math.expm1(-rater.most_loss) * (1 + TIE) if has_target else math.inf
        room = np.append(rater.goal.limits, most_down - intercept)
        sizes = np.array(list(map(len, subsystems)))
        subsystem = np.repeat(np.arange(len(subsystems)), sizes)
        places = np.arange(len(values)) - (np.cumsum(sizes) - sizes)[subsystem]
        whole = Knapsack(places, subsystem, values, usage[:, 0], np.vstack([usage.T, down]), room)
        if (whole.least(whole.usage).sum(axis=1) > room).any():
            return Swept(math.inf)
        if (knapsack := whole.tightened(len(subsystems))) is None:
            return Swept(math.inf)
        # The knapsack's choices and bounds leave out the offset, so none is kept.
        multipliers = find_multipliers(knapsack, Incumbent(lambda choice: False), self._deadline)
        self._offset = rater.downtime_price * intercept
        if stages := self._stages(subsystems, knapsack, multipliers):
            self._sweep(stages, knapsack.room, float(multipliers @ knapsack.room))
        price_of_target = multipliers[-1] if has_target and len(multipliers) else 0
        return Swept(self._left_out, rater.downtime_price + price_of_target)

    def _stages(
        self, subsystems: Sequence[Rows], knapsack: Knapsack, multipliers: Floats
    ) -> list[_Stage]:
        """Each subsystem's options that their reduced costs leave in play."""
        surrogate = multipliers @ knapsack.usage
        bounds = knapsack.option_bounds(multipliers, TIE) + self._offset
        stages = []
        for rows, start, size in zip(subsystems, knapsack.starts, knapsack.sizes, strict=True):
            options = start + np.flatnonzero(bounds[start : start + size] <= self._rater.cutoff)
            if not len(options):
                return []
            options = options[self._within_width(bounds[options], knapsack.costs[options])]
            kept = rows.take(knapsack.rows[options])
            distinct = self._distinct(kept.usage, kept.losses)
            options = options[distinct]
            usage = knapsack.usage[:, options].T
            stages.append(
                _Stage(kept.take(distinct), knapsack.values[options], usage, surrogate[options])
            )
        return stages

    def _sweep(self, stages: list[_Stage], room: Floats, surrogate_room: float) -> None:
        lists = _best_of_the_rest(stages, surrogate_room * (1 + TIE), self._deadline)
        # The least losses of all the subsystems after each.
        least = np.array([stage.rows.losses.min(axis=0) for stage in stages])
        later = np.vstack([np.cumsum(least[:0:-1], axis=0)[::-1], 0 * least[:1]])
        picks, values = np.zeros((1, 0), dtype=np.int64), np.array([self._offset])
        rooms, left = room[None], np.array([surrogate_room * (1 + 2 * TIE)])
        usage, losses = 0 * stages[0].rows.usage[:1], 0 * least[:1]
        for stage, rest, still_to_come in zip(stages, lists, later, strict=True):
            parents, options = self._pairs(values, left, rooms, usage[:, 0], stage, rest)
            usage = usage[parents] + stage.rows.usage[options]
            losses = losses[parents] + stage.rows.losses[options]
            is_within = (losses + still_to_come <= self._ranges.high * (1 + TIE)).all(axis=1)
            kept = np.flatnonzero(is_within)
            kept = kept[self._distinct(usage[kept], losses[kept])]
            if not len(kept):
                return
            parents, options = parents[kept], options[kept]
            usage, losses = usage[kept], losses[kept]
            picks = np.column_stack([picks[parents], options])
            values = values[parents] + stage.values[options]
            left = left[parents] - stage.surrogate[options]
            rooms = rooms[parents] - stage.usage[options]
        self._rater.offer([stage.rows for stage in stages], picks)

    def _pairs(
        self,
        values: Floats,
        left: Floats,
        rooms: Floats,
        costs: Floats,
        stage: _Stage,
        rest: tuple[Floats, Floats],
    ) -> tuple[Ints, Ints]:
        """The most promising pairs of a partial design and an option."""
        count, best_of_rest = len(stage.values), np.append(np.inf, rest[1])
        pairs, bounds = np.zeros(0, dtype=np.int64), np.zeros(0)
        for start in range(0, len(values), at_once := tuned.PAIRS_AT_ONCE // count + 1):
            self._deadline.check()
            some = slice(start, start + at_once)
            affordable = rest[0].searchsorted(left[some, None] - stage.surrogate, side="right")
            found = values[some, None] + stage.values + best_of_rest[affordable]
            is_open = (found <= self._rater.cutoff) & (affordable > 0)
            is_open &= (stage.usage <= rooms[some, None]).all(axis=2)
            pairs = np.append(pairs, np.flatnonzero(is_open) + start * count)
            bounds = np.append(bounds, found[is_open])
            parents, options = np.divmod(pairs, count)
            kept = self._within_width(bounds, costs[parents] + stage.rows.usage[options, 0])
            pairs, bounds = pairs[kept], bounds[kept]
        return np.divmod(pairs, count)

    def _within_width(self, bounds: Floats, costs: Floats) -> Ints:
        """The rows with the lowest bounds, and among equal bounds the cheapest."""
        if len(bounds) <= self._width:
            return np.arange(len(bounds))
        edge = np.partition(bounds, self._width)[self._width]
        self._left_out = min(self._left_out, float(edge))
        rows = np.flatnonzero(bounds <= edge)
        return rows[np.lexsort([costs[rows], bounds[rows]])[: self._width]]

    def _distinct(self, usage: Floats, losses: Floats) -> Ints:
        """The rows without repeats, and if they are few, without those that others beat."""
        if len(usage) < 2 or self._rater.keeps_beaten:
            return np.arange(len(usage))
        # Like subsystems give the same sum in any order, but for its last digits.
        digits, powers = np.frexp(np.minimum(losses, NEVER))
        rounded = np.ldexp(np.rint(digits * 2.0**46), powers - 46)
        table = np.ascontiguousarray(np.hstack([usage[:, self._resources], rounded]))
        if len(table) * table.size <= tuned.MOST_COMPARISONS:
            return undominated(list(table.T), self._deadline)
        return np.unique(table.view(f"V{table[0].nbytes}"), return_index=True)[1]


def _best_of_the_rest(
    stages: Sequence[_Stage], room: float, deadline: Deadline
) -> list[tuple[Floats, Floats]]:
    """For the subsystems after each: rising uses of the surrogate, and the least value at each."""
    lists = [(np.zeros(1), np.zeros(1))]
    for stage in stages[:0:-1]:
        deadline.check()
        steps = _falling(stage.surrogate, stage.values, tuned.LONGEST_SINGLE_LIST)
        used, values = (np.add.outer(*pair).ravel() for pair in zip(steps, lists[-1], strict=True))
        lists.append(_falling(used[used <= room], values[used <= room], tuned.LONGEST_LIST))
    return lists[::-1]


def _falling(used: Floats, values: Floats, most: int) -> tuple[Floats, Floats]:
    """The undominated pairs. Past `most`, neighbours merge into one that is as good as each."""
    order = np.argsort(used, kind="stable")
    used, values = used[order], np.minimum.accumulate(values[order])
    is_step = np.diff(values, prepend=np.inf) < 0
    used, values = used[is_step], values[is_step]
    if len(used) <= most:
        return used, values
    starts = np.linspace(0, len(used), most, endpoint=False).astype(np.int64)
    return used[starts], np.minimum.reduceat(values, starts)
