"""Taguchi's method: orthogonal arrays, their experiments and their analysis."""

from ._experiment import AVAILABILITY, Confirmation, Experiment, rounds_needed, run_experiment
from ._plan import PAPER_FACTORS, plan_of, taguchi_space

__all__ = [
    "AVAILABILITY",
    "PAPER_FACTORS",
    "Confirmation",
    "Experiment",
    "plan_of",
    "rounds_needed",
    "run_experiment",
    "taguchi_space",
]
