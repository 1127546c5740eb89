"""Put questions to the search of a pooled line, listing options as deep as the answers need."""

import math
from dataclasses import replace

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints, TooLargeError
from rap_problems._problem import is_constrained, scorer_of

from ..._core import TIE, Deadline
from .._answer import Answer
from .._bisection import least_use
from .._search._solver import StandInError
from ._branching import Branching
from ._rating import Best, Goal
from ._table import NoOptionError, PoolTable

# The steps that the search for a cheaper design of the same value may take. It proves nothing.
_STEPS_FOR_TIES = 60


class PoolProver:
    """Answers the questions of a `Prover` for a line with a pooled crew."""

    def __init__(self, problem: RedundancyProblem, deadline: Deadline) -> None:
        self.scorer, self.deadline = scorer_of(problem), deadline
        self.space = space = self.scorer.space
        assert space.pool is not None
        slack = space.resources.limits - space.least_usage
        self._pools = int(space.pool.smallest(None)[0]), space.pool.largest(slack)
        self._table: PoolTable | None = None

    @staticmethod
    def takes(problem: RedundancyProblem) -> bool:
        scorer = scorer_of(problem)
        is_line = scorer.structure.is_series and problem.system.demand is None
        return is_line and scorer.space.pool is not None and not is_constrained(problem)

    def least_loss(self, limits: Floats, target: float | None = None) -> Answer:
        """The most available design within `limits`; with a `target` loss, any that reaches it."""
        best = self._ask(Goal(limits, target=target))
        if target is not None:
            found = (best.design, best.value) if best.reaches_target else (None, math.inf)
            return Answer(*found, best.bound)
        with self.deadline.guard(), self.deadline.showing(best.so_far):
            self._cheapen(best)
        return Answer(best.design, best.value, best.bound)

    def least_total_cost(self) -> Answer:
        best = self._ask(Goal(self.space.resources.limits, self.scorer.objective.downtime_price))
        return Answer(best.design, best.value, best.bound)

    def least_use(self, column: int, target: float) -> Answer:
        return least_use(self, column, target)

    def _ask(self, goal: Goal) -> Best:
        """Search, and deepen the table, until the bound rests on no stand-in."""
        best = Best(self.scorer, goal)
        with self.deadline.guard(), self.deadline.showing(best.so_far):
            try:
                self._table = self._table or PoolTable.first(self.space, self.deadline)
            except NoOptionError:
                best.bound = math.inf
                return best
            while True:
                search = self._search(np.arange(len(self._table.options)), best)
                try:
                    while not search.is_done:
                        search.step()
                        best.bound = max(best.bound, min(search.bound, best.value))
                    break
                except StandInError as shallow:
                    try:
                        self._table = self._table.deepened(shallow.subsystems)
                    except TooLargeError:
                        if best.design is None or goal.target is not None:
                            raise
                        self._search_real_options(best, math.inf)
                        break
            if best.design is not None and not self.deadline.passed:
                best.trim_pool(self._pools[0])
        return best

    def _search(self, rows: Ints, best: Best) -> Branching:
        assert self._table is not None
        return Branching(self._table, rows, self._pools, best, self.deadline)

    def _search_real_options(self, best: Best, most_steps: float) -> None:
        """Look for designs without the stand-ins, and so without proving anything."""
        assert self._table is not None
        search = self._search(np.flatnonzero(~self._table.stand_in), best)
        while not search.is_done and (most_steps := most_steps - 1) >= 0:
            search.step()

    def _cheapen(self, best: Best) -> None:
        """Among the designs that tie with the best, look for a cheaper one."""
        limits, target = best.goal.limits.copy(), best.value * (1 + TIE)
        while best.design is not None:
            limits[0] = self.space.resources.just_below(0, self.space.used(best.design, 0))
            cheaper = Best(self.scorer, replace(best.goal, limits=limits.copy(), target=target))
            self._search_real_options(cheaper, _STEPS_FOR_TIES)
            if not cheaper.reaches_target:
                return
            cheaper.trim_pool(self._pools[0])
            best.design, best.value = cheaper.design, cheaper.value
