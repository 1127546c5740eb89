"""How a subsystem behaves: its decisions, what they use, and how available they make it.

A model is a `SubsystemModel`, which answers for one option at a time. Solvers work on arrays, so
they ask a `Batch`, which holds the subsystems of a system that share one way of computing.
"""

from ._base import SubsystemModel
from ._batch import Batch
from ._k_out_of_n import KOutOfN
from ._markov import MarkovModel
from ._registry import make_batches, model_classes, register_model, using_models

__all__ = [
    "Batch",
    "KOutOfN",
    "MarkovModel",
    "SubsystemModel",
    "make_batches",
    "model_classes",
    "register_model",
    "using_models",
]
