"""The structures that a problem file may name."""

from collections.abc import Callable
from typing import TypeVar

from ._bounds import refuse_unbounded
from ._errors import InputError, unknown
from ._problem import RedundancyProblem
from ._system import System

Structure = TypeVar("Structure", bound=type[RedundancyProblem])

_structures: dict[str, type[RedundancyProblem]] = {}


def register_structure(name: str) -> Callable[[Structure], Structure]:
    """Make a subclass of `RedundancyProblem` available as `structure = "<name>"`."""
    if not isinstance(name, str) or not name:
        raise InputError('register_structure takes a name, as in @register_structure("bridge").')

    def register(structure: Structure) -> Structure:
        if not (isinstance(structure, type) and issubclass(structure, RedundancyProblem)):
            raise InputError(f"structure {name!r} must be a subclass of RedundancyProblem.")
        if structure.system_availability is RedundancyProblem.system_availability:
            raise InputError(f"structure {name!r} must define system_availability(self, a).")
        taken = _structures.get(name)
        # The same class may come again, as when a notebook cell is run twice.
        if taken is not None and (is_built_in(taken) or taken.__name__ != structure.__name__):
            raise InputError(f"the structure name {name!r} is taken; choose another.")
        _structures[name] = structure
        return structure

    return register


def is_built_in(code: object) -> bool:
    """Whether a class or function is this project's own, not a plug-in's."""
    return getattr(code, "__module__", "").startswith(("rap_problems._", "algorithms._"))


def structure_of(system: System) -> type[RedundancyProblem]:
    if not isinstance(system, System):
        raise InputError(f"a System is needed, not a {type(system).__name__}; see rapopt.load.")
    name = system.structure
    if name not in _structures:
        # The key crews chooses the pooled structure.
        known = [entry for entry in _structures if entry != "pooled"]
        raise InputError(
            f"{unknown('structure', name, known)} A plug-in's structure needs --plugin."
        )
    return _structures["pooled" if name == "series" and system.crews == "pooled" else name]


def make_problem(system: System) -> RedundancyProblem:
    """The pymoo problem of `system`, of the class that its structure names."""
    problem = structure_of(system)(system)
    refuse_unbounded(problem._resources, problem._minimised)
    return problem
