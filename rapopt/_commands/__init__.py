"""The functions behind the commands that work on one problem, and behind the listings."""

from ._evaluate import evaluate
from ._frontier import frontier
from ._listings import algorithms, examples
from ._simulate import simulate
from ._solve import solve

__all__ = ["algorithms", "evaluate", "examples", "frontier", "simulate", "solve"]
