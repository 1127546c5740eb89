"""Search a pooled line's table, and then look for a cheaper design of the same value."""

import math
from dataclasses import replace

import numpy as np

from rap_problems._core import Bools
from rap_problems._problem import Scorer

from ..._core import Deadline
from .._search._incumbent import Incumbent
from .._search._solver import Goal, Shallow, Solver
from .._search._table import deepest_cheap_table, doubled
from . import _tuned as tuned
from ._branching import Branching
from ._rating import Rater
from ._sizes import all_sizes
from ._table import ListedPoolTable


class PoolSolver(Solver[ListedPoolTable]):
    def __init__(self, scorer: Scorer, deadline: Deadline) -> None:
        super().__init__(scorer, deadline)
        self._pools = all_sizes(self.space)

    @staticmethod
    def takes(scorer: Scorer) -> bool:
        return scorer.structure.is_series and scorer.space.pool is not None

    def first_table(self, goal: Goal) -> ListedPoolTable:
        attempts = tuned.FIRST_DEPTHS
        return deepest_cheap_table(
            ListedPoolTable, self.space, attempts, tuned.SHALLOWEST, self.deadline
        )

    def deepened(self, table: ListedPoolTable, where: Bools) -> ListedPoolTable:
        return ListedPoolTable(
            self.space, doubled(table.depths, where), self.deadline, earlier=table
        )

    def search(self, table: ListedPoolTable, goal: Goal, best: Incumbent) -> Shallow | None:
        rater = Rater(self.scorer, goal, best)
        branching = Branching(table, np.arange(len(table.options)), self._pools, rater)
        while not branching.is_done:
            branching.step()
            best.prove(branching.bound)
        if branching.shallow is None:
            self._cheapen(table, rater)
            return None

        def last_resort() -> None:
            self._search_real_options(table, rater, math.inf)
            self._cheapen(table, rater)

        return Shallow(branching.shallow, last_resort)

    def _search_real_options(self, table: ListedPoolTable, rater: Rater, most_steps: float) -> None:
        """Look for designs without the stand-ins, and so without proving anything."""
        branching = Branching(table, np.flatnonzero(~table.stand_in), self._pools, rater)
        while not branching.is_done and (most_steps := most_steps - 1) >= 0:
            branching.step()

    def _cheapen(self, table: ListedPoolTable, rater: Rater) -> None:
        """Among the designs that tie with the best, look for a smaller pool and a lower cost."""
        goal, best = rater.goal, rater.best
        if best.choice is None or self.deadline.passed:
            return
        rater.trim_pool(self._pools[0])
        if goal.only_decides or goal.downtime_price is not None:
            return
        same_loss = best.cutoff
        while best.choice is not None:
            limits = goal.limits.copy()
            limits[0] = self.space.resources.just_below(0, self.space.used(best.choice, 0))
            cheaper = Rater(
                self.scorer, replace(goal, limits=limits, target=same_loss), Incumbent()
            )
            self._search_real_options(table, cheaper, tuned.STEPS_FOR_TIES)
            if not cheaper.reaches_target:
                return
            cheaper.trim_pool(self._pools[0])
            best.choice, best.value = cheaper.best.choice, cheaper.best.value
