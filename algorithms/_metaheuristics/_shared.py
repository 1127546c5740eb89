"""Parameters that several metaheuristics have."""

from typing import Annotated, Any

from .._parameters import OPENING, Parameter
from ._termination import evaluations_left

Guidance = Annotated[
    float, Parameter(help="has no effect; older configs may set it", low=0, high=100)
]
OpeningShare = Annotated[float, OPENING.declared]

_LARGEST_POPULATION = 100
# A search of n variables needs about this many times n² generations.
_GENERATIONS = 0.4


def population_size(algorithm: Any, smallest: int) -> int:
    """As many designs as the budget allows side by side. More are quicker, and search wider."""
    size = evaluations_left(algorithm) / (_GENERATIONS * algorithm.problem.n_var**2)
    return int(min(max(size, smallest), _LARGEST_POPULATION))
