"""Solvers that prove their answer. `_prover.py` lists them and drives them all."""

from ._prover import Prover, has_exact_solver
from ._series._front import line_front
from ._series._solver import SeriesSolver
from ._solve import solve_exactly

__all__ = ["Prover", "SeriesSolver", "has_exact_solver", "line_front", "solve_exactly"]
