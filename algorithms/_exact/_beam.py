"""Search the core of the knapsack breadth first, group by group, in numpy.

Each partial choice is a change from the choice that the prices favour. It is dropped once a
Lagrangian bound shows that it cannot win. If the beam never overflows, the search is a proof.
"""

import itertools
from collections.abc import Iterator
from functools import cache, cached_property

import numpy as np

from rap_problems._inner import Floats, Ints

from .._deadline import Deadline
from .._outcome import TIE
from ._knapsack import Knapsack
from ._search import Incumbent

_CELLS_AT_ONCE = 400_000
_ROUNDING = 1e-15
# With fewer partial choices than this, sharper bounds cost more than they save.
_FEW = 40
# Prices are shifted until this many later options would rather be taken than left.
_SHIFT_RANKS = (1, 5)
_LEVELS_A_SHIFT = 4
# The most children to hold, as a multiple of the width, until the dominated ones are dropped.
_SURPLUS = 8

# Each child's parent, option, and bound above the floor.
_Children = tuple[Ints, Ints, Floats]


class Beam:
    def __init__(self, core: Knapsack, prices: Floats) -> None:
        self._core, self._prices = core, prices
        self._base = core.argmin(core.values + prices @ core.usage)
        base = core.spread(self._base)
        usage = core.usage - core.usage[:, base]
        reduced = np.maximum(core.values - core.values[base] + prices @ usage, 0)

        # Groups that touch many limits go first. What is left over in a limit that no later
        # group touches is then known to be wasted, which is what prunes most.
        touches = np.add.reduceat(np.abs(usage), core.starts, axis=1) > 0
        doubt = core.least(np.where(base == np.arange(len(base)), np.inf, reduced))
        order = np.lexsort([-doubt, -touches.sum(axis=0), core.sizes == 1])
        self._groups = order[: (core.sizes > 1).sum()]
        self._doubt = doubt[self._groups]
        levels = np.arange(len(self._groups))
        self._last_touched = np.max(touches[:, self._groups] * (levels + 1), axis=1, initial=0) - 1

        self._starts = np.concatenate([[0], np.cumsum(core.sizes[self._groups])])
        by_level = np.argsort(np.repeat(np.argsort(order), core.sizes), kind="stable")
        self._options = options = by_level[: self._starts[-1]]
        self._reduced, self._usage = reduced[options], usage[:, options].T.copy()
        self._steps = np.column_stack([self._reduced, core.values[options], core.costs[options]])
        self._ceiling = -self._sum_of_later(self._usage.T)

        self._room = core.room - core.usage[:, self._base].sum(axis=1)
        self._noise = _ROUNDING * (np.abs(self._usage).sum(axis=0) + np.abs(self._room))
        self._floor = core.values[self._base].sum() - prices @ (self._room + self._noise)
        self._shifted: dict[int, tuple[Floats, Floats]] = {}

    def search(self, width: int, best: Incumbent, deadline: Deadline) -> float:
        """Offer `best` what is found, and return the least bound among what overflowed."""
        core, overflow, allowance = self._core, np.inf, best.cutoff - self._floor
        # For each partial choice: its use beyond the room; its reduced cost, value and cost.
        over = -self._room[None]
        sums = np.array([[0, core.values[self._base[core.sizes == 1]].sum(), 0]])
        blend = np.array([0, 1, TIE * max(self._floor, 0) / (core.costs[self._base].sum() or 1)])
        trail = []
        for level, group in enumerate(self._groups):
            if len(spent := np.flatnonzero(self._last_touched == level - 1)):
                sums[:, 0] -= np.minimum(over[:, spent], 0) @ self._prices[spent]
                over[:, spent] = np.maximum(over[:, spent], 0)
            if sums[:, 0].min() + self._doubt[level] > allowance:
                sums += (0, core.values[self._base[group]], core.costs[self._base[group]])
                continue
            children = self._children(level, over, sums[:, 0], allowance)
            (parents, picks, bounds), dropped = _gathered(children, _SURPLUS * width, deadline)
            overflow = min(overflow, self._floor + dropped)
            over, sums = over[parents] + self._usage[picks], sums[parents] + self._steps[picks]
            if len(picks) > _FEW:
                kept = _undominated(over, sums @ blend)
                if len(kept) > width:
                    order = np.argpartition(bounds[kept], width)
                    overflow = min(overflow, self._floor + bounds[kept[order[width]]])
                    kept = kept[order[:width]]
                over, sums, parents, picks = over[kept], sums[kept], parents[kept], picks[kept]
            elif not len(picks):
                return overflow
            trail.append((group, parents.astype(np.int32), picks.astype(np.int32)))
        finished = np.flatnonzero((over <= 0).all(axis=1) & (sums[:, 1] <= best.cutoff))
        for state in finished[np.argsort(sums[finished] @ blend)]:
            if sums[state, 1] > best.cutoff:
                break
            picks = self._base.copy()
            for group, parents, options in reversed(trail):
                picks[group], state = self._options[options[state]], parents[state]
            best.offer(*core.summary(picks))
        return overflow

    def _children(
        self, level: int, over: Floats, reduced: Floats, allowance: float
    ) -> Iterator[_Children]:
        """The ways to go on that may still win, in batches."""
        first, end = self._starts[level : level + 2]
        batch = _CELLS_AT_ONCE // (64 * (end - first)) + 1
        for start in range(0, len(over), batch):
            bounds = reduced[start : start + batch, None] + self._reduced[first:end]
            parents, picks = np.nonzero(bounds <= allowance)
            bounds = bounds[parents, picks]
            parents, picks = parents + start, picks + first
            child = over[parents] + self._usage[picks]
            if len(picks) > _FEW or len(over) > batch:
                shifts, constants = self._shifted_prices(level)
                bounds += (shifts @ child.T + constants[:, None]).max(axis=0)
            alive = (bounds <= allowance) & (child <= self._ceiling[level]).all(axis=1)
            yield parents[alive], picks[alive], bounds[alive]

    def _sum_of_later(self, scores: Floats) -> Floats:
        """For each level (row), the sum over all later groups of their least score."""
        least = np.zeros((len(self._groups) + 1, len(scores)))
        if len(self._groups):
            least[:-1] = np.minimum.reduceat(scores, self._starts[:-1], axis=1).T
        return np.cumsum(least[:0:-1], axis=0)[::-1]

    def _shifted_prices(self, level: int) -> tuple[Floats, Floats]:
        """Shifts s of the prices, and Σ min(reduced + s·usage) over the later groups for each.

        With s·over added, each bounds what a partial choice has yet to lose.
        """
        block = level // _LEVELS_A_SHIFT
        if block not in self._shifted:
            later = slice(self._starts[level + 1], None)
            prices, directions = self._prices, self._directions
            with np.errstate(divide="ignore", invalid="ignore"):
                slopes = -(directions @ self._usage[later].T)
                turns = np.sort(np.where(slopes > 0, self._reduced[later] / slopes, np.inf))
            distances = turns[:, [rank for rank in _SHIFT_RANKS if rank < turns.shape[1]]]
            distances[np.isinf(distances)] = 0
            moves = distances.T[:, :, None] * directions
            dropped = np.diag(prices)
            shifts = np.vstack([*moves, 0 * prices, -prices, -dropped, dropped - prices])
            shifts = np.maximum(shifts, -prices)
            rest = self._sum_of_later(self._reduced + shifts @ self._usage.T)
            self._shifted = {block: (shifts, rest - np.abs(shifts) @ self._noise)}
        shifts, constants = self._shifted[block]
        return shifts, constants[level]

    @cached_property
    def _directions(self) -> Floats:
        """Directions spread evenly as the options see them, since resources rise together."""
        if not len(self._prices):
            return np.zeros((1, 0))
        sizes = np.abs(self._usage).mean(axis=0)
        sizes[sizes == 0] = 1
        scaled = self._usage / sizes
        spreads, axes = np.linalg.eigh(scaled.T @ scaled)
        whitening = axes / np.sqrt(spreads + 1e-3 * spreads.max() + 1e-100) @ axes.T
        directions: Floats = _compass(len(sizes)) @ whitening / sizes
        return directions


def _gathered(
    batches: Iterator[_Children], most: int, deadline: Deadline
) -> tuple[_Children, float]:
    """The `most` children of least bound, and the least bound among the others."""
    held: list[_Children] = []
    dropped = np.inf

    def merged() -> _Children:
        nonlocal dropped
        parents, picks, bounds = map(np.concatenate, zip(*held, strict=True))
        if len(bounds) <= most:
            return parents, picks, bounds
        order = np.argpartition(bounds, most)
        kept, dropped = order[:most], min(dropped, bounds[order[most]])
        return parents[kept], picks[kept], bounds[kept]

    count = 0
    for batch in batches:
        deadline.check()
        held.append(batch)
        if (count := count + len(batch[0])) > 2 * most:
            held, count = [merged()], most
    return merged(), dropped


@cache
def _compass(limits: int) -> Floats:
    if limits <= 3:
        steps = itertools.product((-1.0, 0.0, 1.0), repeat=limits)
        return np.array([step for step in steps if any(step)])
    half = np.vstack([np.eye(limits), np.random.default_rng(0).normal(size=(16, limits))])
    return np.vstack([half, -half])


def _undominated(over: Floats, values: Floats) -> Ints:
    """Drop each partial choice that another beats on value and the first limit, all else equal."""
    if not over.shape[1]:
        return np.array([values.argmin()])
    # Square roots mix the other uses into one key, which only equal uses are likely to share.
    others = over[:, 1:]
    order = np.lexsort([over[:, 0], others @ np.sqrt(np.arange(others.shape[1]) + np.pi)])
    runs = np.cumsum(np.append(True, (others[order[1:]] != others[order[:-1]]).any(axis=1)))
    # Complex numbers order by their real part first, which restarts the minimum at each run.
    lowest = np.minimum.accumulate(values[order] * 1j - runs)
    kept: Ints = order[np.append(True, lowest[1:] != lowest[:-1])]
    return kept
