"""Solve again with each limit 10% higher, to see which is worth raising."""

from collections.abc import Iterator
from decimal import Decimal

from algorithms._core import PROOF_GAP
from rap_problems import RedundancyProblem
from rap_problems._core import decimal
from rap_problems._description import FrozenDict
from rap_problems._problem import space_of, varied

from ..._result_data._rating import Rating, plain, rate
from ..._result_data._result import RaisedLimit
from ._solving_again import Solver

_RAISE = Decimal("1.1")


def raised_limits(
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
        yield (
            RaisedLimit(
                resource=name,
                raised_limit=plain(limit * _RAISE),
                binds=best is not rating or bool(is_used_up),
                helps=best is not rating,
                proved=rerun.status == "optimal",
                availability=up,
                unavailability=down,
                value=best.value,
            )
        )
