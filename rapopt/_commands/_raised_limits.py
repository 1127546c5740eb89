"""Solve again with each limit 10% higher, to see which is worth raising."""

from decimal import Decimal

from algorithms._inner import AUTO, PROOF_GAP, Method, Run, method_named, run_method
from rap_problems import RedundancyProblem
from rap_problems._inner import FrozenDict, decimal, space_of, varied

from .._result_data._rating import Rating, plain, rate
from .._result_data._result import RaisedLimit

_RAISE = Decimal("1.1")
_FEW_SUBSYSTEMS, _QUICK_SECONDS = 50, 3.0


def is_quick(problem: RedundancyProblem, run: Run, time_limit: float | None) -> bool:
    """Whether the extra solves are likely to go unnoticed."""
    solves = len(space_of(problem).resources.limited) + 1
    return (
        run.status == "optimal"
        and space_of(problem).size <= _FEW_SUBSYSTEMS
        and run.seconds * solves <= min(_QUICK_SECONDS, time_limit or _QUICK_SECONDS)
    )


def raised_limits(
    problem: RedundancyProblem,
    rating: Rating,
    run: Run,
    method: Method,
    evaluations: int | None,
    time_limit: float | None,
) -> tuple[RaisedLimit, ...] | None:
    """A proved result is set against proofs, and a metaheuristic's against its own runs."""
    system, resources, steps = problem.system, space_of(problem).resources, []
    if run.status == "optimal":
        method, evaluations = method_named(AUTO), None
        time_limit = min(time_limit or float("inf"), 1 + 10 * run.seconds)
    for column in resources.limited.tolist():
        name = resources.names[column]
        limit = decimal(system.limits[name])
        limits = FrozenDict({**system.limits, name: float(limit * _RAISE)})
        raised = varied(problem, system.model_copy(update={"limits": limits}))
        rerun = run_method(raised, method, run.seed or 0, evaluations, time_limit)
        if rerun.interrupted:
            return None
        best = rating
        if rerun.outcome.design is not None and (rerun.value or 0) < rating.value * (1 - PROOF_GAP):
            best = rate(raised, rerun.outcome.design)
        units = space_of(problem).step_usage[:, column] / resources.scale[column]
        is_used_up = (
            units.any() and float(limit - decimal(rating.usage[name])) < units[units > 0].min()
        )
        steps.append(
            RaisedLimit(
                resource=name,
                raised_limit=plain(limit * _RAISE),
                binds=best is not rating or bool(is_used_up),
                helps=best is not rating,
                proved=rerun.status == "optimal",
                availability=best._measured(system.measure)[0],
                unavailability=best._measured(system.measure)[1],
                value=best.value,
            )
        )
    return tuple(steps)
