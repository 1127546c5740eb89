"""Solvers that prove their answer, for lines, trees and networks."""

from ._choice_of_prover import AnyProver, has_exact_solver, prover_of
from ._prover import Prover
from ._solve import solve_exactly

__all__ = ["AnyProver", "Prover", "has_exact_solver", "prover_of", "solve_exactly"]
