"""Solve again for the cheapest design that is nearly as good."""

from algorithms._core import PROOF_GAP
from rap_problems import RedundancyProblem
from rap_problems._problem import cheapest_within, scorer_of, space_of

from ..._result_data._rating import Rating, rate
from ..._result_data._result import MORE_DOWNTIME, CheaperDesign
from ._solving_again import Solver


def cheaper_design(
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
