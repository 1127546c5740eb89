"""Tuning with Optuna. Importing its modules imports Optuna, which is slow."""

from ._storage import StoredStudy
from ._study import run_study

__all__ = ["StoredStudy", "run_study"]
