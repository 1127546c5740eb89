"""The exact solver for a line whose subsystems share one crew.

The line's loss is the sum of the *terms* -ln P(j is up | all before j are up). A term depends on
the other subsystems only through the load that they put on the pool, and more load never helps. So
under the others' least load each option has a least term, and those make a knapsack whose optimum
is a bound. Dropping options and branching raise the least load, until the bound is met.
"""

import math
from dataclasses import replace

import numpy as np

from rap_problems._core import Bools, Ints
from rap_problems._problem import Scorer

from .._search._incumbent import Incumbent
from .._series._solver import SeriesSolver
from . import _tuned as tuned
from ._branching import Branching
from ._rating import Rater
from ._sizes import Sizes, all_sizes
from ._solver import PoolSolver
from ._table import ListedPoolTable, TermTable


class PooledLineSolver(PoolSolver):
    without_pool = SeriesSolver

    @staticmethod
    def takes(scorer: Scorer) -> bool:
        return scorer.structure.is_series and scorer.space.pool is not None

    def _terms(self, table: ListedPoolTable, rows: Ints, pool: int) -> TermTable:
        return TermTable(table, rows, table.least_terms(rows, pool), pool=0)

    def _prove(self, table: ListedPoolTable, in_play: list[Sizes], rater: Rater) -> Bools | None:
        branching = Branching(table, np.arange(len(table.options)), in_play, rater)
        while not branching.is_done:
            branching.step()
            rater.prove(branching.bound)
        return branching.shallow

    def _last_resort(self, table: ListedPoolTable, rater: Rater) -> None:
        self._search_real_options(table, rater, math.inf)
        self._finish(table, rater)

    def _search_real_options(self, table: ListedPoolTable, rater: Rater, most_steps: float) -> None:
        """Look for designs without the stand-ins, and so without proving anything."""
        sizes = [all_sizes(self.space)]
        branching = Branching(table, np.flatnonzero(~table.stand_in), sizes, rater)
        while not branching.is_done and (most_steps := most_steps - 1) >= 0:
            branching.step()

    def _finish(self, table: ListedPoolTable, rater: Rater) -> None:
        goal, best = rater.goal, rater.best
        rater.trim_pool()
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
            cheaper.trim_pool()
            best.choice, best.value = cheaper.best.choice, cheaper.best.value
