"""Parameters that several metaheuristics have."""

from typing import Annotated, Any

from .._core import OPENING, Parameter
from ._termination import evaluations_left

Guidance = Annotated[
    float, Parameter(help="has no effect; older configs may set it", low=0, high=100)
]
OpeningShare = Annotated[float, OPENING.declared]

_LARGEST_POPULATION = 100
# A search of n variables needs about this many times n² generations, and no fewer than the least.
_GENERATIONS, _LEAST_GENERATIONS = 0.4, 100


def population_size(algorithm: Any, smallest: int) -> int:
    """As many designs as the budget allows side by side. More are quicker, and search wider."""
    generations = max(_GENERATIONS * algorithm.problem.n_var**2, _LEAST_GENERATIONS)
    size = evaluations_left(algorithm) / generations
    return int(min(max(size, smallest), _LARGEST_POPULATION))
