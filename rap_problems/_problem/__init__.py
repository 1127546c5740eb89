"""A system's designs as a pymoo problem, and the registry of such problems' classes."""

from . import _built_in as _built_in
from ._problem import RedundancyProblem
from ._registry import make_problem, register_structure

__all__ = ["RedundancyProblem", "make_problem", "register_structure"]
