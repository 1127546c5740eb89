"""Branch and bound down a network's decision diagram, one subsystem at a time, in batches."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rap_problems._core import Bools, Floats, Ints
from rap_problems._structures import Diagram

from ..._core import Deadline
from .._search._incumbent import Incumbent
from . import _tuned as tuned
from ._grid_bound import GridBound, Level, SpendingBound, grid_bounds
from ._plane_bound import PlaneBound


class _Batch(NamedTuple):
    """Partial choices of equal depth, one in each row.

    `reach` holds the chance of reaching each node of that level, `left` what is left of each
    limit, `charged` the sum of the charges, and `options` the option taken at each level so far.
    """

    bound: Floats
    reach: Floats
    left: Floats
    charged: Floats
    options: NDArray[np.int32]

    def take(self, rows: Ints | Bools | slice) -> "_Batch":
        return _Batch._make(field[rows] for field in self)


class Instance(NamedTuple):
    """What to solve: each subsystem's options, the limits' room, and the values of DOWN and UP."""

    subsystems: Sequence[Level]
    room: Floats
    terminal_values: Floats

    def in_order(self, diagram: Diagram) -> list[Level]:
        return [self.subsystems[place] for place in diagram.order]


class Branching:
    """A branch and bound that minimises the expected terminal value plus the options' charges."""

    def __init__(
        self, diagram: Diagram, instance: Instance, best: Incumbent, deadline: Deadline
    ) -> None:
        subsystems, room, terminal_values = instance
        self._diagram, self._best, self._deadline = diagram, best, deadline
        self._levels = instance.in_order(diagram)
        grids = grid_bounds(diagram, self._levels, room)
        if best.choice is not None and any(level.charge.any() for level in subsystems):
            grids.append(SpendingBound(diagram, self._levels, best.cutoff))
        for grid in grids:
            grid.fill(terminal_values, deadline)
        self._bounds: list[GridBound | PlaneBound] = [*grids]
        self._planes: PlaneBound | None = None
        self._ties = 0
        self._routes = [_routes(*pair) for pair in zip(diagram.if_up, diagram.if_down, strict=True)]
        self._cells = [routes.width + len(room) + j for j, routes in enumerate(self._routes)]
        self.widest_beam = tuned.MOST_CELLS // max(self._cells) + 1
        reach, left = np.ones((1, 1)), room[None]
        root_bound = np.array([max(bound(0, reach, left)[0] for bound in self._bounds)])
        self._root = _Batch(root_bound, reach, left, np.zeros(1), np.zeros((1, 0), dtype=np.int32))
        best.prove(root_bound[0])

    def add_planes(self) -> bool:
        """Bound by planes too, and say if they beat the grids. The value must be U alone."""
        root = self._root
        self._planes = PlaneBound(self._diagram, self._levels, root.left[0], self._deadline)
        # The first grid is cheaper, and the planes rule out more than the other grids.
        self._bounds.insert(1, self._planes)
        self._best.prove(bound := self._planes(0, root.reach, root.left)[0])
        return bool(bound > root.bound[0])

    def sweep(self, width: int) -> float:
        """Search breadth first with the most promising `width`, and give the bound of the rest."""
        beam, overflow, width = self._root, np.inf, min(width, self.widest_beam)
        for depth in range(len(self._levels)):
            size, ceiling, batches = self._batch_size(depth), self._best.cutoff, []
            for start in range(0, len(beam.bound), size):
                self._deadline.check()
                batches.append(self._children(beam.take(slice(start, start + size)), ceiling))
                last = start + size >= len(beam.bound)
                if last or sum(len(batch.bound) for batch in batches) > 2 * width:
                    kept, dropped = _most_promising(batches, width)
                    batches, ceiling = [kept], min(ceiling, dropped)
                    overflow = min(overflow, dropped)
            if not len((beam := self._sharpened(batches[0])).bound):
                break
        self._offer(beam)
        self._best.prove(overflow)
        return overflow

    def finish(self, overflow: float) -> None:
        """If what overflowed a beam may win or tie, search depth first to the end.

        That holds one batch of children for each level at most.
        """
        if overflow > self._best.cutoff:
            return
        best, stack = self._best, [self._root]
        while stack and not (best.settled and best.only_decides):
            best.prove(min(batch.bound[0] for batch in stack))
            self._deadline.check()
            batch = stack.pop()
            batch = batch.take(slice(self._worth_following(batch.bound)))
            depth = batch.options.shape[1]
            if depth == len(self._levels):
                self._offer(batch)
                continue
            size = self._batch_size(depth)
            children = self._children(batch.take(slice(size)), best.cutoff)
            rest = batch.take(slice(size, None))
            stack += [later for later in (rest, children) if len(later.bound)]
        if not stack:
            best.prove(np.inf)

    def _sharpened(self, beam: _Batch) -> _Batch:
        """The beam, bounded anew by the planes of a few of its members, from best to worst."""
        depth = beam.options.shape[1]
        if self._planes is None or depth >= len(self._levels) - 1 or not len(beam.bound):
            return beam
        count = math.ceil(tuned.PLANES_A_ROOT * math.sqrt(len(beam.bound)))
        self._planes.sharpen(beam.options[:: math.ceil(len(beam.bound) / count)])
        bound = np.maximum(beam.bound, self._planes(depth, beam.reach, beam.left))
        return beam._replace(bound=bound).take(bound <= self._best.cutoff)

    def _batch_size(self, depth: int) -> int:
        cells = min(tuned.CELLS_AT_ONCE, tuned.MOST_CELLS // len(self._levels))
        return cells // (self._cells[depth] * len(self._levels[depth].rows)) + 1

    def _worth_following(self, bounds: Floats) -> int:
        """How many of these rising bounds may win, or may tie while ties are still followed."""
        better = int(np.searchsorted(bounds, self._best.good_enough))
        ties = int(np.searchsorted(bounds, self._best.cutoff, side="right")) - better
        ties = min(ties, tuned.MOST_TIES - self._ties)
        self._ties += ties
        return better + ties

    def _children(self, batch: _Batch, ceiling: float) -> _Batch:
        """Each partial choice with each option of the next subsystem, best bound first."""
        depth = batch.options.shape[1]
        level, routes = self._levels[depth], self._routes[depth]
        fits = np.ones((len(batch.left), len(level.rows)), dtype=bool)
        for left, usage in zip(batch.left.T, level.usage.T, strict=True):
            fits &= usage <= left[:, None]
        parents, options = np.nonzero(fits)
        if_up, if_down = routes.follow(batch.reach)
        reach = if_up.take(parents, axis=0) * level.up[options, None]
        reach += if_down.take(parents, axis=0) * level.down[options, None]
        left = batch.left.take(parents, axis=0) - level.usage.take(options, axis=0)
        charged = batch.charged[parents] + level.charge[options]
        lowest = np.full(len(parents), -np.inf)
        for bound in self._bounds:
            lowest = np.maximum(lowest, charged + bound(depth + 1, reach, left))
            alive = np.flatnonzero((lowest <= ceiling) & (lowest < np.inf))
            if bound is self._bounds[-1]:
                alive = alive[np.argsort(lowest[alive], kind="stable")]
            lowest, charged = lowest[alive], charged[alive]
            parents, options = parents[alive], options[alive]
            reach, left = reach.take(alive, axis=0), left.take(alive, axis=0)
        paths = np.column_stack([batch.options.take(parents, axis=0), options.astype(np.int32)])
        return _Batch(lowest, reach, left, charged, paths)

    def _offer(self, finished: _Batch) -> None:
        choice = np.empty(len(self._levels), dtype=np.int64)
        for value, options in zip(finished.bound, finished.options, strict=True):
            if value > self._best.cutoff:
                break
            chosen = list(zip(self._levels, options, strict=True))
            choice[list(self._diagram.order)] = [level.rows[option] for level, option in chosen]
            cost = sum(level.costs[option] for level, option in chosen)
            self._best.offer(choice.copy(), value, cost)


def _most_promising(batches: list[_Batch], width: int) -> tuple[_Batch, float]:
    """The `width` partial choices of least bound, and the least bound among the others."""
    merged = batches[0]
    if len(batches) > 1:
        merged = _Batch(*map(np.concatenate, zip(*batches, strict=True)))
    order = np.argsort(merged.bound, kind="stable")
    return merged.take(order[:width]), merged.bound[order[width:]].min(initial=np.inf)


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
