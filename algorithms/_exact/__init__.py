"""Solvers that prove their answer, for series systems and networks."""

from ._prover import Prover, has_exact_solver
from ._solve import solve_exactly

__all__ = ["Prover", "has_exact_solver", "solve_exactly"]
