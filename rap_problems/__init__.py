"""What a system is and how available a design is, as pymoo problems."""

from ._core import InputError
from ._description._design import Design
from ._description._event import Event
from ._description._group import Group
from ._description._pool import Pool
from ._description._subsystem import Subsystem
from ._description._system import System
from ._keys._component import ComponentType
from ._models import MarkovModel, SubsystemModel, register_model
from ._problem import RedundancyProblem, make_problem, register_structure

__all__ = [
    "ComponentType",
    "Design",
    "Event",
    "Group",
    "InputError",
    "MarkovModel",
    "Pool",
    "RedundancyProblem",
    "Subsystem",
    "SubsystemModel",
    "System",
    "make_problem",
    "register_model",
    "register_structure",
]
