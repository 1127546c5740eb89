"""The driver of every exact solver: list options, search them, and deepen until that is a proof."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Floats, Ints, TooLargeError
from rap_problems._problem import Scorer, is_constrained, scorer_of

from .._core import PROOF_GAP, Deadline, Outcome, relative_gap
from ._demand._solver import DemandSolver
from ._pool._demand_solver import PooledDemandSolver
from ._pool._line_solver import PooledLineSolver
from ._pool._tree_solver import PooledTreeSolver
from ._search._incumbent import Incumbent
from ._search._solver import Goal, Solver
from ._search._table import NoOptionError, Table
from ._series._solver import SeriesSolver
from ._tree._solver import TreeSolver

# A problem goes to the first that takes it.
_SOLVERS: tuple[type[Solver[Any]], ...] = (
    DemandSolver,
    PooledDemandSolver,
    PooledLineSolver,
    PooledTreeSolver,
    SeriesSolver,
    TreeSolver,
)

# The share by which a use may miss its limit through rounding alone.
_USE_ROUNDING = 1e-13


class Answer(NamedTuple):
    """A design and its value, or None and infinity; and a lower bound on all values."""

    design: Ints | None
    value: float
    bound: float


def has_exact_solver(problem: RedundancyProblem) -> bool:
    scorer = scorer_of(problem)
    if scorer.space.reals:
        return False
    return not is_constrained(problem) and any(solver.takes(scorer) for solver in _SOLVERS)


def _why_there_is_none(problem: RedundancyProblem) -> str:
    system = problem.system
    if scorer_of(problem).space.reals:
        return "there is no exact solver for a model's real decisions"
    if is_constrained(problem):
        return f"there is no exact solver for the constraints of structure {system.structure!r}"
    return f"there is no exact solver for structure {system.structure!r}"


class Prover:
    """Answers questions about one problem with proof. Its table is kept from one to the next.

    The solver knows nothing of events that stop the whole plant, since no design changes those.
    """

    def __init__(self, scorer: Scorer, solver: Solver[Any]) -> None:
        self.scorer, self.space, self.deadline = scorer, solver.space, solver.deadline
        self._solver = solver
        self._table: Table | None = None
        # Whether an answer has been left without its proof, though there was still time.
        self.has_given_up = False

    @classmethod
    def of(cls, problem: RedundancyProblem, deadline: Deadline) -> "Prover":
        """The prover for a problem, or an error that says why there is none."""
        if not has_exact_solver(problem):
            raise InputError(f"{_why_there_is_none(problem)}; use auto.")
        scorer = scorer_of(problem)
        solver = next(solver for solver in _SOLVERS if solver.takes(scorer))
        return cls(scorer, solver(scorer.between_stops(), deadline))

    def least_loss(self, limits: Floats, target: float | None = None) -> Answer:
        """The most available design within `limits`; with a `target` loss, any that reaches it."""
        return self._ask(Goal(limits, self.deadline, target))

    def least_total_cost(self) -> Answer:
        """The design within the limits whose cost, with that of its downtime, is least."""
        price = self._solver.scorer.objective.downtime_price
        return self._ask(Goal(self.space.resources.limits, self.deadline, downtime_price=price))

    def least_use(self, column: int, target: float) -> Answer:
        """The design that uses least of a resource while its loss is at most `target`."""
        if not self._solver.minimises_use:
            return self._bisect(column, target)
        return self._ask(Goal(self.space.resources.limits, self.deadline, target, resource=column))

    def _ask(self, goal: Goal) -> Answer:
        if self.scorer.stops is None or goal.target is None:
            design, value, bound = self._ask_solver(goal)
            return Answer(design, self._with_stops(value, goal), self._with_stops(bound, goal))
        if (target := self.scorer.stops.loss_between(goal.target)) < 0:
            return Answer(None, math.inf, math.inf)
        design, value, bound = self._ask_solver(replace(goal, target=target))
        value = self._with_stops(value, goal)
        # The way back may round a loss that has reached its target to just above it.
        is_met = design is not None and goal.only_decides
        return Answer(
            design, min(value, goal.target) if is_met else value, self._with_stops(bound, goal)
        )

    def _with_stops(self, value: float, goal: Goal) -> float:
        """A value of the solver's, as one of the whole plant."""
        stops = self.scorer.stops
        if stops is None or goal.resource is not None:
            return value
        if goal.downtime_price is None:
            return stops.loss_with(max(value, 0))
        return value + self.scorer.objective.downtime_price * stops.stopped * stops.missed

    def _ask_solver(self, goal: Goal) -> Answer:
        best = Incumbent()
        best.prove(0.0)

        def so_far() -> Outcome:
            if goal.resource is None:
                outcome = self._solver.so_far(best)
                return Outcome(outcome.design, self._with_stops(outcome.bound or 0, goal))
            # A use is counted in the resource's smallest units.
            return Outcome(best.choice, best.bound / self.space.resources.scale[goal.resource])

        with self.deadline.guard(), self.deadline.showing(so_far):
            try:
                self._search_and_deepen(goal, best)
            except NoOptionError:
                best.prove(math.inf)
        if best.choice is not None and not (goal.only_decides or self.deadline.passed):
            self.has_given_up |= relative_gap(best.value, best.bound) > PROOF_GAP
        if goal.only_decides and not goal.is_met_by(best.value):
            return Answer(None, math.inf, best.bound)
        return Answer(best.choice, best.value, best.bound)

    def _search_and_deepen(self, goal: Goal, best: Incumbent) -> None:
        self._table = self._table or self._solver.first_table(goal)
        while shallow := self._solver.search(self._table, goal, best):
            self.deadline.check()
            try:
                self._table = self._solver.deepened(self._table, shallow.where)
            except TooLargeError:
                if shallow.last_resort is None or best.choice is None or goal.only_decides:
                    raise
                shallow.last_resort()
                return

    def _bisect(self, column: int, target: float) -> Answer:
        """Find the least limit on a resource within which the target can be reached."""
        space, deadline, resources = self.space, self.deadline, self.space.resources
        limits, low = resources.limits.copy(), space.least_usage[column]
        design: Ints | None = None
        with deadline.showing(lambda: Outcome(design, low / resources.scale[column])):
            if (design := self.least_loss(limits, target).design) is None:
                return Answer(None, math.inf, low if deadline.passed else math.inf)
            high = space.used(design, column)
            while low <= resources.just_below(column, high) and not deadline.passed:
                middle = (low + resources.just_below(column, high)) / 2
                limits[column] = math.floor(middle) if resources.whole[column] else middle
                if (cheaper := self.least_loss(limits, target).design) is not None:
                    design, high = cheaper, space.used(cheaper, column)
                elif not deadline.passed:
                    low = resources.just_above(column, limits[column])
            limits[column] = high if resources.whole[column] else high * (1 + _USE_ROUNDING)
            most_available = self.least_loss(limits)
        if most_available.design is not None and most_available.value <= target:
            design = most_available.design
        return Answer(design, high, low if low <= resources.just_below(column, high) else high)
