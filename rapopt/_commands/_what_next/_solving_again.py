"""Whether to solve variants of a problem unasked, and by which method."""

from collections.abc import Callable

from algorithms._inner import AUTO, Method, Run, method_named, run_method
from rap_problems import RedundancyProblem
from rap_problems._inner import Ints, space_of

_FEW_SUBSYSTEMS, _QUICK_SECONDS = 50, 3.0

# Solves a problem, from a design if one is given. Ctrl-C passes through it.
Solver = Callable[[RedundancyProblem, Ints | None], Run]


def is_quick(problem: RedundancyProblem, run: Run, time_limit: float | None) -> bool:
    """Whether the extra solves are likely to go unnoticed."""
    solves = len(space_of(problem).resources.limited) + 1
    return (
        run.status == "optimal"
        and space_of(problem).size <= _FEW_SUBSYSTEMS
        and run.seconds * solves <= min(_QUICK_SECONDS, time_limit or _QUICK_SECONDS)
    )


def solver_like(
    run: Run, method: Method, evaluations: int | None, time_limit: float | None
) -> Solver:
    """A proved result is set against proofs, and a metaheuristic's against its own runs."""
    if run.status == "optimal":
        method, evaluations = method_named(AUTO), None
        time_limit = min(time_limit or float("inf"), 1 + 10 * run.seconds)

    def solve(problem: RedundancyProblem, start: Ints | None) -> Run:
        rerun = run_method(problem, method, run.seed or 0, evaluations, time_limit, start=start)
        if rerun.interrupted:
            raise KeyboardInterrupt
        return rerun

    return solve
