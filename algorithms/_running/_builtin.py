"""The built-in algorithms, registered in the order that they are listed in."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Annotated

from rap_problems import RedundancyProblem
from rap_problems._core import NEGLIGIBLE, TooLargeError
from rap_problems._problem import score, space_of

from .._core import Deadline, Outcome, Parameter, relative_gap
from .._exact import has_exact_solver, solve_exactly
from .._exhaustive._search import enumeration_for_auto, enumeration_of, search_exhaustively
from ._first_guess import first_guess
from ._registry import register_algorithm, register_lazily

AUTO = "auto"
BEST_METAHEURISTIC = "ils"
# What a result calls the method of `auto` for real decisions.
POLISHED = "search with SLSQP"
# The share of the time that `auto` gives a method that may have no good design when it is stopped.
_FIRST_SHARE = 0.6
# After this share of the time a proof gives way to a metaheuristic, unless its gap is this small.
_SHARE_FOR_A_PROOF, _SMALL_GAP = 0.7, 0.02


@dataclass(frozen=True)
class Proof:
    """A method that is no pymoo algorithm: it takes no seed and no budget.

    `solve` gives the name of the method used and its outcome. Where `auto` has to fall back on
    a metaheuristic, it gives that one's name, with any design to start from and any bound.
    """

    solve: Callable[[RedundancyProblem, Deadline], tuple[str, Outcome]]


@register_algorithm(AUTO)
def auto() -> Proof:
    """exact where it applies, else exhaustive if small, else ils; SLSQP for real decisions."""

    def solve(problem: RedundancyProblem, deadline: Deadline) -> tuple[str, Outcome]:
        if space_of(problem).reals:
            from .._polishing import search_and_polish

            return POLISHED, search_and_polish(problem, deadline)
        start = None
        if enumeration := enumeration_for_auto(problem):
            with deadline.shortened(_FIRST_SHARE):
                outcome = search_exhaustively(problem, enumeration, deadline)
                is_finished = not deadline.passed
            if is_finished or deadline.passed:
                return "exhaustive", outcome
            start = outcome.design
        if has_exact_solver(problem):
            is_close = partial(_is_close, problem)
            with suppress(TooLargeError):
                with deadline.reviewed(_SHARE_FOR_A_PROOF, is_close):
                    outcome = solve_exactly(problem, deadline)
                is_final = deadline.passed or deadline.patience < math.inf or is_close(outcome)
                return "exact" if is_final else BEST_METAHEURISTIC, outcome
        with deadline.share_of_rest(_FIRST_SHARE):
            guess = first_guess(problem, deadline)
        return BEST_METAHEURISTIC, Outcome(start if guess is None else guess)

    return Proof(solve)


def _is_close(problem: RedundancyProblem, outcome: Outcome) -> bool:
    """Whether a bound shows that no other search could do clearly better."""
    if outcome.design is None or outcome.bound is None:
        return outcome.bound == math.inf
    value = float(score(problem, outcome.design[None]).value[0])
    return value < NEGLIGIBLE * problem.n_var or relative_gap(value, outcome.bound) <= _SMALL_GAP


@register_algorithm("exact")
def exact() -> Proof:
    """Proves the optimum of a line, a tree or a network, or gives its gap at the time limit."""
    return Proof(lambda problem, deadline: ("exact", solve_exactly(problem, deadline)))


@register_algorithm("exhaustive")
def exhaustive(
    max_designs: Annotated[
        int, Parameter(help="refuse a space with more designs within the limits", low=1)
    ] = 20_000_000,
) -> Proof:
    """Evaluates every design within the limits: the paper's baseline, for any structure."""

    def solve(problem: RedundancyProblem, deadline: Deadline) -> tuple[str, Outcome]:
        enumeration = enumeration_of(problem, max_designs)
        return "exhaustive", search_exhaustively(problem, enumeration, deadline)

    return Proof(solve)


register_lazily("pso", "algorithms._metaheuristics._pso:PSO")
register_lazily("sa", "algorithms._metaheuristics._sa:SA")
register_lazily("ga", "algorithms._metaheuristics._ga:GA")
register_lazily("ils", "algorithms._metaheuristics._ils:ILS")
register_lazily("random", "algorithms._metaheuristics._random:RandomSearch")
register_lazily("pso-classic", "algorithms._metaheuristics._classic:ClassicPSO")
register_lazily("sa-classic", "algorithms._metaheuristics._classic:ClassicSA")
register_lazily("nsga2", "algorithms._metaheuristics._nsga2:nsga2")
register_lazily("mopso", "algorithms._metaheuristics._mopso:MOPSO")
