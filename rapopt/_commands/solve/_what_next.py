"""The further solves of "what next": what higher limits would buy, and how much less would do."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from algorithms._core import PROOF_GAP, Deadline
from algorithms._running import AUTO, Method, Run, method_named, run_method
from rap_problems import RedundancyProblem
from rap_problems._core import Ints, decimal
from rap_problems._keys import FrozenDict
from rap_problems._problem import cheapest_within, scorer_of, space_of, varied

from ..._rating import Rating, plain, rate
from ._result import MORE_DOWNTIME, CheaperDesign, RaisedLimit, Result

_FEW_SUBSYSTEMS, _QUICK_SECONDS = 50, 3.0
_RAISE = Decimal("1.1")


def is_quick(problem: RedundancyProblem, run: Run, time_limit: float | None) -> bool:
    """Whether the extra solves are likely to go unnoticed."""
    seconds = _QUICK_SECONDS if time_limit is None else time_limit - run.seconds
    return (
        run.status == "optimal"
        and space_of(problem).size <= _FEW_SUBSYSTEMS
        and run.seconds * _solves(problem) <= min(_QUICK_SECONDS, seconds)
    )


class Solver:
    """Shares the rest of a deadline between the problem's further solves.

    A proved result is set against proofs, and a metaheuristic's against its own runs.
    """

    def __init__(
        self,
        problem: RedundancyProblem,
        run: Run,
        method: Method,
        evaluations: int | None,
        deadline: Deadline,
    ) -> None:
        self._method, self._evaluations, self._most_seconds = method, evaluations, math.inf
        if run.status == "optimal":
            self._method, self._evaluations = method_named(AUTO), None
            self._most_seconds = 1 + 10 * run.seconds
        self._seed, self.deadline, self._solves_left = run.seed or 0, deadline, _solves(problem)

    def __call__(self, problem: RedundancyProblem, start: Ints | None) -> Run:
        """Solve from `start`, if that is given. Ctrl-C and the end of the time pass through."""
        self.deadline.check()
        seconds = min(self.deadline.left / self._solves_left, self._most_seconds)
        self._solves_left -= 1
        run = run_method(problem, self._method, self._seed, self._evaluations, seconds, start=start)
        if run.interrupted:
            raise KeyboardInterrupt
        return run


def with_what_next(
    result: Result, problem: RedundancyProblem, rating: Rating, solve_again: Solver
) -> Result:
    """Solve with each limit raised, and then for a cheaper design, as far as time allows."""
    steps, deadline = [], solve_again.deadline
    with deadline.guard():
        for step in _raised_limits(problem, rating, solve_again):
            steps.append(step)
        result = replace(result, _cheaper=_cheaper_design(problem, rating, solve_again))
        if len(steps) == _solves(problem) - 1:
            return replace(result, seconds=deadline.elapsed, _what_next=tuple(steps))
    note = "Time ran out before all the solves with other limits were made; raise --time-limit."
    if deadline.interrupted:
        note = "The solves with other limits were interrupted."
    notes = (*result.notes, note)
    return replace(result, seconds=deadline.elapsed, notes=notes, _what_next=tuple(steps) or None)


def _solves(problem: RedundancyProblem) -> int:
    return len(space_of(problem).resources.limited) + 1


def _raised_limits(
    problem: RedundancyProblem, rating: Rating, solve_again: Solver
) -> Iterator[RaisedLimit]:
    system, resources = problem.system, space_of(problem).resources
    for column in resources.limited.tolist():
        name = resources.names[column]
        limit = decimal(system.limits[name])
        limits = FrozenDict({**system.limits, name: float(limit * _RAISE)})
        raised = varied(problem, system.model_copy(update={"limits": limits}))
        rerun = solve_again(raised, None)
        if rerun.out_of_time and rerun.outcome.design is None:
            continue  # It has shown nothing, not even that the higher limit does not help.
        best = rating
        if rerun.outcome.design is not None and (rerun.value or 0) < rating.value * (1 - PROOF_GAP):
            best = rate(raised, rerun.outcome.design)
        units = space_of(problem).step_usage[:, column] / resources.scale[column]
        is_used_up = (
            units.any() and float(limit - decimal(rating.usage[name])) < units[units > 0].min()
        )
        up, down = best._measured(system.measure)
        yield RaisedLimit(
            resource=name,
            raised_limit=plain(limit * _RAISE),
            binds=best is not rating or bool(is_used_up),
            helps=best is not rating,
            proved=rerun.status == "optimal",
            availability=up,
            unavailability=down,
            value=best.value,
        )


def _cheaper_design(
    problem: RedundancyProblem, rating: Rating, solve_again: Solver
) -> CheaperDesign | None:
    """The cheapest design with a little more downtime, unless that saves nothing."""
    resource = scorer_of(problem).objective.resource
    most_down = rating._measured(problem.system.measure)[1] * (1 + MORE_DOWNTIME)
    if not (rating.usage[resource] and 0 < most_down < 1):
        return None
    run = solve_again(
        cheapest_within(problem, resource, most_down), space_of(problem).encode(rating.design)
    )
    if run.outcome.design is None or (run.value or 0) >= rating.usage[resource] * (1 - PROOF_GAP):
        return None
    return CheaperDesign(resource, run.status == "optimal", rate(problem, run.outcome.design))
