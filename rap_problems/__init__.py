"""What a system is and how available a design is, as pymoo problems."""

from . import _structures as _structures
from ._design import Design
from ._errors import InputError
from ._parts import ComponentType, Pool, Subsystem
from ._problem import RedundancyProblem
from ._registry import make_problem, register_structure
from ._system import System

__all__ = [
    "ComponentType",
    "Design",
    "InputError",
    "Pool",
    "RedundancyProblem",
    "Subsystem",
    "System",
    "make_problem",
    "register_structure",
]
