"""The `exact` algorithm: the proved optimum for any objective."""

import math

from rap_problems import RedundancyProblem
from rap_problems._system import AVAILABILITY, TOTAL_COST

from .._deadline import Deadline
from .._outcome import Outcome
from ._prover import Prover


def solve_exactly(problem: RedundancyProblem, deadline: Deadline) -> Outcome:
    prover, resources = Prover(problem, deadline), problem._resources
    if problem.system.objective == AVAILABILITY:
        design, _, bound = prover.least_loss(resources.limits)
    elif problem.system.objective == TOTAL_COST:
        design, _, bound = prover.least_total_cost()
    else:
        design, _, bound = prover.least_use(problem._cost_column, problem._target_loss)
        bound /= resources.scale[problem._cost_column]
        if math.isinf(bound) and (best := prover.least_loss(resources.limits)).design is not None:
            return Outcome(None, bound, least_loss=best.value)
    if design is None and math.isfinite(bound):
        # Stopped before any design was found: the smallest one may still do.
        smallest = resources.smallest_design()[None]
        if (problem._scores_from(smallest, problem._figures(smallest)).constraints <= 0).all():
            design = smallest[0]
    return Outcome(design, bound)
