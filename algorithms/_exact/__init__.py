"""Solvers that prove their answer. `_prover.py` lists them and drives them all."""

from ._prover import Prover, has_exact_solver
from ._solve import solve_exactly

__all__ = ["Prover", "has_exact_solver", "solve_exactly"]
