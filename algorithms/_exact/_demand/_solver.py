"""Put questions to the search under a demand, listing options as far as the answers need."""

import math
from dataclasses import replace

import numpy as np

from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Bools, Floats, Ints, TooLargeError
from rap_problems._problem import is_constrained, scorer_of
from rap_problems._structures import Throughput

from ..._core import Deadline, Outcome
from .._answer import Answer
from ._branching import Branching
from ._rating import Best, Goal
from ._table import REAL, ThresholdTable

# The sweeps for a design that can be built, before each search that may choose stand-ins.
_QUICK_STEPS = 2


class DemandProver:
    """Answers the questions of a `Prover` for a line under a demand."""

    def __init__(self, problem: RedundancyProblem, deadline: Deadline) -> None:
        if not self.takes(problem):
            raise InputError(
                "with a demand, there is an exact solver only for a line without a pooled crew; "
                "use auto."
            )
        self.scorer, self.deadline = scorer_of(problem), deadline
        self.space = self.scorer.space
        self._table: ThresholdTable | None = None

    @staticmethod
    def takes(problem: RedundancyProblem) -> bool:
        scorer = scorer_of(problem)
        is_line = isinstance(scorer.structure, Throughput) and scorer.structure.is_line
        return is_line and not (scorer.space.pool or is_constrained(problem))

    def least_loss(self, limits: Floats) -> Answer:
        return self._ask(Goal(limits, np.zeros(len(limits)), 1.0))

    def least_total_cost(self) -> Answer:
        resources = self.space.resources
        prices = (np.arange(len(resources.names)) == 0) / resources.scale
        return self._ask(Goal(resources.limits, prices, self.scorer.objective.downtime_price))

    def least_use(self, column: int, target: float) -> Answer:
        resources = self.space.resources
        prices = 1.0 * (np.arange(len(resources.names)) == column)
        return self._ask(Goal(resources.limits, prices, 0.0, target, bool(resources.whole[column])))

    def _fits(self, values: Ints) -> bool:
        return self.space.fits(self.space.assemble(values))

    def _ask(self, goal: Goal) -> Answer:
        best, bound, search = Best(goal, self._fits), 0.0, None
        if (self.space.least_usage > goal.limits).any():
            return Answer(None, math.inf, math.inf)

        def so_far() -> Outcome:
            design = None if best.choice is None else self.space.assemble(best.choice.values)
            # A least use is counted in the resource's smallest units.
            is_use = not (goal.is_loss or goal.downtime_price)
            scale = float(goal.prices @ self.space.resources.scale) if is_use else 1
            return Outcome(design, max(bound, search.bound if search else 0) / scale)

        with self.deadline.guard(), self.deadline.showing(so_far):
            table = self._table = self._table or ThresholdTable(self.scorer, self.deadline)
            while True:
                real = self._real_search(table, best)
                # Its best choice may come to hold stand-ins, so it has a copy.
                search = Branching(table.rows, table.weights, replace(best), self.deadline)
                while not (search.is_done or _needs_more(search.best, best)):
                    search.step()
                    if search.best.choice and search.best.choice.is_real:
                        best = replace(search.best)
                bound = max(bound, search.bound)
                if not _needs_more(search.best, best):
                    break
                try:
                    table.deepen(_stand_ins(search.best, len(goal.limits)))
                except TooLargeError:
                    if best.choice is None:
                        raise
                    real.best = best
                    _finish(real)
                    _finish(search)
                    break
        bound = max(bound, search.bound if search else 0)
        design = None if best.choice is None else self.space.assemble(best.choice.values)
        return Answer(design, best.value, min(bound, best.value))

    def _real_search(self, table: ThresholdTable, best: Best) -> Branching:
        """A search without the stand-ins, begun if there are any."""
        rows = [own.take(own.stand_in == REAL) for own in table.rows]
        search = Branching(rows, table.weights, best, self.deadline)
        for _ in range(_QUICK_STEPS if sum(map(len, rows)) < sum(map(len, table.rows)) else 0):
            if not search.is_done:
                search.step()
        return search


def _needs_more(relaxed: Best, real: Best) -> bool:
    """Whether a choice with stand-ins beats all that can be built so far."""
    has_stand_ins = relaxed.choice is not None and not relaxed.choice.is_real
    return has_stand_ins and not real.is_proved_by(relaxed.value)


def _stand_ins(best: Best, resources: int) -> Bools:
    assert best.choice is not None
    exceeded: Bools = best.choice.stand_in[:, None] == np.arange(resources)
    return exceeded


def _finish(search: Branching) -> None:
    while not search.is_done:
        search.step()
