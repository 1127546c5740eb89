"""What a search minimises. Each objective is one class."""

from collections.abc import Sequence

from .._core import unknown
from ._availability import Availability
from ._base import Objective, Question
from ._least_use import LeastUse
from ._total_cost import TotalCost

__all__ = [
    "NAMED_OBJECTIVES",
    "Availability",
    "LeastUse",
    "Objective",
    "TotalCost",
    "make_objective",
]

# Any other objective is the name of a resource.
NAMED_OBJECTIVES: dict[str, type[Objective]] = {
    kind.name: kind for kind in (Availability, TotalCost)
}


def make_objective(question: Question, resources: Sequence[str]) -> Objective:
    """The objective that `question` names. Keys that do not suit it raise a `ValueError`."""
    if question.objective in resources:
        return LeastUse(question)
    if question.objective not in NAMED_OBJECTIVES:
        raise ValueError(unknown("objective", question.objective, [*NAMED_OBJECTIVES, *resources]))
    if question.target is not None:
        raise ValueError(
            f'target cannot be used with objective = "{question.objective}"; '
            'name the resource to minimise, as in objective = "cost".'
        )
    return NAMED_OBJECTIVES[question.objective](question)
