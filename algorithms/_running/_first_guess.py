"""A first design for a user's structure: the optimum of a network that seems to be the same.

The network's rule is guessed from the formula's values. So its optimum is only a start for a
metaheuristic, and proves nothing.
"""

from contextlib import suppress

from rap_problems import RedundancyProblem
from rap_problems._core import Ints, TooLargeError
from rap_problems._problem import has_own_evaluation, score, scorer_of, with_structure
from rap_problems._structures import MAX_NETWORK_SUBSYSTEMS, Formula, Tree, decomposed, probed

from .._core import Deadline, Outcome
from .._exact import solve_exactly


def first_guess(problem: RedundancyProblem, deadline: Deadline) -> Ints | None:
    """A feasible design, if the structure is a user's formula that behaves like a network."""
    scorer, design = scorer_of(problem), None
    size, structure = scorer.space.size, scorer.structure
    if not isinstance(structure, Formula) or has_own_evaluation(problem):
        return None
    with deadline.guard(), suppress(TooLargeError):
        if size <= MAX_NETWORK_SUBSYSTEMS and (diagram := probed(structure, size, deadline.check)):
            network = with_structure(problem, Tree(decomposed(diagram, range(size))))
            # Its bound holds for the guessed network alone, so it is not shown.
            with deadline.showing(lambda: Outcome(None)):
                design = solve_exactly(network, deadline).design
    if design is None or (score(problem, design[None]).constraints > 0).any():
        return None
    return design
