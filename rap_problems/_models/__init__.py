"""How a subsystem behaves: its decisions, what they use, and how available they make it.

A model is a `SubsystemModel`, which answers for one option at a time. Solvers work on arrays, so
they ask a `Batch`, which holds the subsystems of a system that share one way of computing.
"""

from ._base import SubsystemModel
from ._batch import Batch, WhatIf
from ._fields import fields_of, has_default
from ._k_out_of_n import KOutOfN
from ._markov import MarkovModel
from ._options import MAX_OPTIONS, CarryingOptions, Options, PooledOptions, joined_options
from ._registry import make_batches, model_classes, register_model, registered_models, using_models
from ._states import RepairLoad
from ._variables import NO_COMPANION

__all__ = [
    "MAX_OPTIONS",
    "NO_COMPANION",
    "Batch",
    "CarryingOptions",
    "KOutOfN",
    "MarkovModel",
    "Options",
    "PooledOptions",
    "RepairLoad",
    "SubsystemModel",
    "WhatIf",
    "fields_of",
    "has_default",
    "joined_options",
    "make_batches",
    "model_classes",
    "register_model",
    "registered_models",
    "using_models",
]
