"""Reading an evaluation budget out of a pymoo termination."""

import math
from typing import Any, TypeVar, cast

import numpy as np
from pymoo.core.termination import TerminateIfAny
from pymoo.termination.collection import TerminationCollection
from pymoo.termination.max_eval import MaximumFunctionCallTermination

from .._outcome import DEFAULT_EVALUATIONS

Designs = TypeVar("Designs", bound=np.ndarray)


def default_termination() -> MaximumFunctionCallTermination:
    return MaximumFunctionCallTermination(DEFAULT_EVALUATIONS)


def within_budget(algorithm: Any, designs: Designs) -> Designs:
    """As many of `designs` as the budget has left. pymoo by itself overshoots."""
    left = evaluation_budget(algorithm.termination) - algorithm.evaluator.n_eval
    return cast(Designs, designs[: math.ceil(left)]) if 0 < left < len(designs) else designs


def evaluation_budget(termination: Any) -> float:
    """The evaluations after which `termination` is sure to end a run; infinite if none."""
    if isinstance(termination, MaximumFunctionCallTermination):
        return termination.n_max_evals or math.inf
    parts = ()
    if isinstance(termination, TerminationCollection):
        parts = termination.terminations
    elif isinstance(termination, TerminateIfAny):
        parts = termination.criteria
    return min(map(evaluation_budget, parts), default=math.inf)
