"""The `exact` algorithm: the proved optimum for any objective.

The least use of a resource that reaches a target is found by bisection on that resource's limit.
"""

import math

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._objectives import Availability, LeastUse, TotalCost
from rap_problems._problem import scorer_of

from .._core import TIE, Deadline, Outcome, even_design
from ._prover import Prover


def solve_exactly(problem: RedundancyProblem, deadline: Deadline) -> Outcome:
    """The optimum, or at the deadline the best design so far, with a bound."""
    scorer = scorer_of(problem)
    outcome = _optimum(Prover.of(problem, deadline))
    if not deadline.passed or outcome.bound == math.inf:
        return outcome
    # A search that is stopped early may have no design yet, or one from too shallow a table.
    even = None
    with deadline.guard() if deadline.has_design else deadline.until_interrupted():
        even = even_design(problem)
    if even is None:
        return outcome
    if outcome.design is None:
        return Outcome(even, outcome.bound)
    designs = np.array([outcome.design, even])
    return Outcome(designs[scorer.score(designs).value.argmin()], outcome.bound)


def _optimum(prover: Prover) -> Outcome:
    """Each objective has a question of its own for the prover."""
    objective, resources = prover.scorer.objective, prover.space.resources
    if isinstance(objective, LeastUse):
        column = prover.scorer.cost_column
        design, _, bound = prover.least_use(column, objective.target_loss)
        if math.isinf(bound) and (best := prover.least_loss(resources.limits)).design is not None:
            return Outcome(None, bound, least_loss=best.value)
        return Outcome(design, bound / resources.scale[column])
    if isinstance(objective, TotalCost):
        design, _, bound = prover.least_total_cost()
    else:
        assert isinstance(objective, Availability)
        design, loss, bound = prover.least_loss(resources.limits)
        # Where all that a design can lose is hidden by the plant's stops, a cheaper one ties.
        stops = prover.scorer.stops
        if stops and loss <= stops.loss_with(0) * (1 + TIE / 2):
            cheapest = prover.least_use(0, loss * (1 + TIE / 2)).design
            design = design if cheapest is None else cheapest
    return Outcome(design, bound)
