"""Branch and bound down a network's decision diagram, one subsystem at a time, in batches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rap_problems._arrays import Bools, Floats, Ints
from rap_problems._structures._diagram import Diagram

from .._deadline import Deadline
from ._grid_bound import GridBound, Level, grid_bounds
from ._search import Incumbent

_CELLS_AT_ONCE = 300_000
_FIRST_BEAM = 48
# Partial designs that can only tie are followed, to find the cheapest, up to this many.
_MOST_TIES = 20_000


class _Batch(NamedTuple):
    """Partial designs of equal depth, with their chances of reaching that level's nodes."""

    bound: Floats
    reach: Floats
    left: Floats
    charged: Floats
    picks: Ints

    def take(self, rows: Ints | Bools | slice) -> "_Batch":
        return _Batch(*(field[rows] for field in self))


class Branching:
    def __init__(
        self, diagram: Diagram, levels: Sequence[Level], room: Floats, best: Incumbent
    ) -> None:
        self._diagram, self._levels, self._room, self._best = diagram, levels, room, best
        self._bounds: list[GridBound] = grid_bounds(diagram, levels, room)
        self._ties = 0
        self._routes = [_routes(*pair) for pair in zip(diagram.if_up, diagram.if_down, strict=True)]

    def run(self, ends: Floats, deadline: Deadline) -> None:
        """Minimise the expected value of `ends` (of DOWN, UP) plus the options' charges."""
        for bound in self._bounds:
            bound.fill(ends, deadline)
        reach, left = np.ones((1, 1)), self._room[None]
        floor = max(bound(0, reach, left)[0] for bound in self._bounds)
        root = _Batch(np.array([floor]), reach, left, np.zeros(1), np.zeros((1, 0), dtype=np.int64))
        self._best.prove(floor)
        self._dive(root, _FIRST_BEAM, deadline)
        if not self._best.settled:
            self._explore(root, deadline)

    def _dive(self, batch: _Batch, width: int, deadline: Deadline) -> None:
        """Follow the most promising few to the bottom, for a good design to prune with."""
        for level in range(len(self._levels)):
            deadline.check()
            batch = self._children(batch.take(slice(min(width, self._batch_size(level)))))
        self._offer(batch)

    def _explore(self, root: _Batch, deadline: Deadline) -> None:
        """Depth first, so that memory holds one batch of children for each level at most."""
        best, stack = self._best, [root]
        while stack and not (best.settled and best.decides):
            best.prove(min(batch.bound[0] for batch in stack))
            deadline.check()
            batch = stack.pop()
            batch = batch.take(slice(self._worth_following(batch.bound)))
            level = batch.picks.shape[1]
            if level == len(self._levels):
                self._offer(batch)
                continue
            size = self._batch_size(level)
            parts = [batch.take(slice(size, None)), self._children(batch.take(slice(size)))]
            stack += [part for part in parts if len(part.bound)]
        if not stack:
            best.prove(np.inf)

    def _batch_size(self, level: int) -> int:
        nodes = self._routes[level].width + len(self._room)
        return _CELLS_AT_ONCE // (nodes * len(self._levels[level].rows)) + 1

    def _worth_following(self, bounds: Floats) -> int:
        better = int(np.searchsorted(bounds, self._best.good_enough))
        ties = int(np.searchsorted(bounds, self._best.cutoff, side="right")) - better
        ties = min(ties, _MOST_TIES - self._ties)
        self._ties += ties
        return better + ties

    def _children(self, batch: _Batch) -> _Batch:
        """Each partial design with each option of the next subsystem, best bound first."""
        depth = batch.picks.shape[1]
        level, routes = self._levels[depth], self._routes[depth]
        fits = np.ones((len(batch.left), len(level.rows)), dtype=bool)
        for left, usage in zip(batch.left.T, level.usage.T, strict=True):
            fits &= usage <= left[:, None]
        parents, picks = np.nonzero(fits)
        if_up, if_down = routes.follow(batch.reach)
        reach = if_up.take(parents, axis=0) * level.up[picks, None]
        reach += if_down.take(parents, axis=0) * level.down[picks, None]
        left = batch.left.take(parents, axis=0) - level.usage.take(picks, axis=0)
        charged = batch.charged[parents] + level.charge[picks]
        lowest = np.full(len(parents), -np.inf)
        for bound in self._bounds:
            lowest = np.maximum(lowest, charged + bound(depth + 1, reach, left))
            alive = np.flatnonzero((lowest <= self._best.cutoff) & (lowest < np.inf))
            if bound is self._bounds[-1]:
                alive = alive[np.argsort(lowest[alive], kind="stable")]
            lowest, reach, left, charged, parents, picks = (
                field.take(alive, axis=0)
                for field in (lowest, reach, left, charged, parents, picks)
            )
        return _Batch(lowest, reach, left, charged, np.column_stack([batch.picks[parents], picks]))

    def _offer(self, designs: _Batch) -> None:
        choice = np.empty(len(self._levels), dtype=np.int64)
        for value, picks in zip(designs.bound, designs.picks, strict=True):
            if value > self._best.cutoff:
                break
            chosen = list(zip(self._levels, picks, strict=True))
            choice[list(self._diagram.order)] = [level.rows[pick] for level, pick in chosen]
            cost = sum(level.costs[pick] for level, pick in chosen)
            self._best.offer(choice.copy(), value, cost)


class _Routes(NamedTuple):
    """Where each node of a level leads, sorted so that chances can be summed by target."""

    width: int
    sources: Ints
    starts: Ints
    targets: Ints

    def follow(self, reach: Floats) -> tuple[Floats, Floats]:
        """The chances of reaching the next level's nodes, if the subsystem is up and if down."""
        both = np.zeros((len(reach), 2 * self.width))
        both[:, self.targets] = np.add.reduceat(reach[:, self.sources], self.starts, axis=1)
        return both[:, : self.width].copy(), both[:, self.width :].copy()


def _routes(if_up: Ints, if_down: Ints) -> _Routes:
    width = int(max(if_up.max(), if_down.max())) + 1
    leads_to = np.concatenate([if_up, if_down + width])
    order = np.argsort(leads_to, kind="stable")
    targets, starts = np.unique(leads_to[order], return_index=True)
    return _Routes(width, order % len(if_up), starts, targets)
