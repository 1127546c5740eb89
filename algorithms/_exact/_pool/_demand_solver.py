"""The exact solver for a plant that has a demand, and whose subsystems share one crew.

If each subsystem had the whole pool to itself they would be independent, and none would carry less.
So the search under a demand gives a bound and a design for each size of the pool. For a proof, it
then goes through all the designs that are better than the best by that measure, and each of them is
rated as it truly is.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from rap_problems._core import Bools, Ints, TooLargeError
from rap_problems._problem import Scorer
from rap_problems._structures import Throughput

from ..._core import Deadline
from .._demand import _rating as under_demand
from .._demand._blocks import Blocks, Rows, Service
from .._demand._branching import Branching
from .._demand._solver import DemandSolver
from .._demand._table import AllowanceTable
from .._search._incumbent import Incumbent
from .._search._solver import Goal, Shallow
from . import _tuned as tuned
from ._rating import Rater
from ._sizes import Relaxed, Sizes, SizesInPlay, beside_pool


class PooledDemandSolver(DemandSolver):
    minimises_use = False

    def __init__(self, scorer: Scorer, deadline: Deadline) -> None:
        super().__init__(scorer, deadline)
        self._sizes = SizesInPlay()

    @staticmethod
    def takes(scorer: Scorer) -> bool:
        return isinstance(scorer.structure, Throughput) and scorer.space.pool is not None

    def search(self, table: AllowanceTable, goal: Goal, best: Incumbent) -> Shallow | None:
        rater = Rater(self.scorer, goal, best)
        in_play, where = self._sizes.after(partial(self._relaxed, table, goal), rater)
        if where is None:
            with self.deadline.guard(), self.deadline.at_most(self.deadline.patience):
                if (where := self._prove(table, in_play, rater)) is None:
                    rater.trim_pool()
        return None if where is None else Shallow(where, rater.trim_pool)

    def _prove(self, table: AllowanceTable, in_play: list[Sizes], rater: Rater) -> Bools | None:
        """Settle these sizes, or say where stand-ins hold that back."""
        bounds = [sizes.bound for sizes in in_play]
        for place, sizes in enumerate(in_play):
            if rater.reaches_target:
                break
            try:
                blocks = self.blocks_of(table, Service(sizes.largest, keeps_beaten=True))
            except TooLargeError:
                continue
            truly = _TrueRater(blocks, sizes, rater)
            branching = Branching(blocks.rows, truly)
            while not (branching.is_done or rater.reaches_target):
                branching.step()
                if truly.shallow is not None:
                    return truly.shallow
                bounds[place] = max(bounds[place], branching.bound + truly.cost_of_pool)
                rater.prove(min(bounds))
        return None

    def _relaxed(self, table: AllowanceTable, goal: Goal, smallest: int, largest: int) -> Relaxed:
        goal, cost = beside_pool(goal, self.space, smallest)
        blocks, found = self.blocks_of(table, Service(largest)), Incumbent()
        branching = Branching(blocks.rows, under_demand.Rater(blocks, goal, found))
        for _ in range(tuned.STEPS_UNDER_A_DEMAND):
            if not branching.is_done:
                branching.step()
        bound = branching.bound + cost
        if found.choice is None:
            return Relaxed(bound)
        if table.stand_in[found.choice].any():
            return Relaxed(bound, shallow=table.exceeded(found.choice))
        return Relaxed(bound, table.design(found.choice))


class _TrueRater(under_demand.Rater):
    """Hands each design whose bound could be the best to the pool's own rater."""

    keeps_beaten = True

    def __init__(self, blocks: Blocks, sizes: Sizes, rater: Rater) -> None:
        self._table, self._sizes, self._pool_rater = blocks.table, sizes, rater
        goal, self.cost_of_pool = beside_pool(rater.goal, self._table.space, sizes.smallest)
        super().__init__(blocks, goal, Incumbent())
        self.best.value = rater.least_ruled_out - self.cost_of_pool
        # Where a design that could be the best has stand-ins.
        self.shallow: Bools | None = None

    def offer(self, subsystems: Sequence[Rows], picks: Ints) -> None:
        table, rater = self._table, self._pool_rater
        choices, values, _ = self.feasible(subsystems, picks)
        order = np.argsort(values, kind="stable")
        for rows in np.array_split(order, math.ceil(len(order) / tuned.RATED_AT_ONCE) or 1):
            self.goal.deadline.check()
            some = choices[rows[values[rows] <= self.best.value]]
            is_real = ~table.stand_in[some].any(axis=1)
            if is_real.any():
                rater.offer_at_every_size(table.design(some[is_real]), *self._sizes[1:])
            self.best.value = rater.least_ruled_out - self.cost_of_pool
            if rater.reaches_target:
                return
        imagined = choices[(values <= self.best.value) & table.stand_in[choices].any(axis=1)]
        if len(imagined):
            self.shallow = table.exceeded(imagined)
