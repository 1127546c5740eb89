"""The further solves of "what next", and whether to make them unasked."""

from dataclasses import dataclass

from algorithms._core import Deadline
from algorithms._running import Method, Run
from rap_problems import RedundancyProblem
from rap_problems._problem import space_of

from ..._result_data._rating import Rating
from ..._result_data._result import CheaperDesign, RaisedLimit
from ._cheaper import cheaper_design
from ._raised_limits import raised_limits
from ._solving_again import Solver

_FEW_SUBSYSTEMS, _QUICK_SECONDS = 50, 3.0


@dataclass(frozen=True)
class WhatNext:
    """What the further solves found. `raised_limits` is None if none of those was made."""

    raised_limits: tuple[RaisedLimit, ...] | None = None
    cheaper: CheaperDesign | None = None
    notes: tuple[str, ...] = ()


def is_quick(problem: RedundancyProblem, run: Run, time_limit: float | None) -> bool:
    """Whether the extra solves are likely to go unnoticed."""
    seconds = _QUICK_SECONDS if time_limit is None else time_limit - run.seconds
    return (
        run.status == "optimal"
        and space_of(problem).size <= _FEW_SUBSYSTEMS
        and run.seconds * _solves(problem) <= min(_QUICK_SECONDS, seconds)
    )


def what_next_after(
    problem: RedundancyProblem,
    rating: Rating,
    run: Run,
    method: Method,
    evaluations: int | None,
    deadline: Deadline,
) -> WhatNext:
    """Solve with each limit raised, and then for a cheaper design, as far as time allows."""
    solve_again = Solver(run, method, evaluations, deadline, _solves(problem))
    steps, cheaper = [], None
    with deadline.guard():
        for step in raised_limits(problem, rating, solve_again):
            steps.append(step)
        cheaper = cheaper_design(problem, rating, solve_again)
        if len(steps) == _solves(problem) - 1:
            return WhatNext(tuple(steps), cheaper)
    note = "Time ran out before all the solves with other limits were made; raise --time-limit."
    if deadline.interrupted:
        note = "The solves with other limits were interrupted."
    return WhatNext(tuple(steps) or None, cheaper, (note,))


def _solves(problem: RedundancyProblem) -> int:
    return len(space_of(problem).resources.limited) + 1
