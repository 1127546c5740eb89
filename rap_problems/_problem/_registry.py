"""The structures that a problem file may name."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from .._core import InputError, refuse_taken_name, unknown
from .._description._system import System
from ._problem import RedundancyProblem
from ._trade_off import checked_resources, for_a_front, traded_columns

Problem = TypeVar("Problem", bound=type[RedundancyProblem])

# The options of pymoo's `Problem` that a system does not settle.
_PYMOO_OPTIONS = (
    "callback",
    "elementwise_func",
    "elementwise_runner",
    "exclude_from_serialization",
    "replace_nan_values_by",
    "requires_kwargs",
    "strict",
)

_classes: dict[str, type[RedundancyProblem]] = {}


def register_structure(name: str) -> Callable[[Problem], Problem]:
    """Make a subclass of `RedundancyProblem` available as `structure = "<name>"`."""
    if not isinstance(name, str) or not name:
        raise InputError('register_structure takes a name, as in @register_structure("bridge").')

    def register(structure: Problem) -> Problem:
        if not (isinstance(structure, type) and issubclass(structure, RedundancyProblem)):
            raise InputError(f"structure {name!r} must be a subclass of RedundancyProblem.")
        if structure.system_availability is RedundancyProblem.system_availability:
            raise InputError(f"structure {name!r} must define system_availability(self, a).")
        refuse_taken_name("structure", name, _classes.get(name), structure)
        _classes[name] = structure
        return structure

    return register


def problem_class(system: System) -> type[RedundancyProblem]:
    """The class that the system's structure names."""
    if not isinstance(system, System):
        raise InputError(f"a System is needed, not a {type(system).__name__}; see rapopt.load.")
    name = system.structure
    if name not in _classes:
        # The key crews chooses the pooled structure.
        known = [entry for entry in _classes if entry != "pooled"]
        raise InputError(
            f"{unknown('structure', name, known)} A plug-in's structure needs --plugin."
        )
    return _classes["pooled" if name == "series" and system.crews == "pooled" else name]


def make_problem(system: System, **options: Any) -> RedundancyProblem:
    """The pymoo problem of `system`, of the class that its structure names.

    With `resources=[...]` its objectives are the loss, -ln A, and then the use of each of those.
    Other `options` are those of pymoo's `Problem`, such as `elementwise_runner`.
    """
    structure = problem_class(system)
    # pymoo itself would swallow a misspelt one.
    known = [*_PYMOO_OPTIONS, *list(inspect.signature(structure).parameters)[1:]]
    # A structure whose constructor has a keyword of that name keeps it.
    traded = None if "resources" in known else options.pop("resources", None)
    for name in options.keys() - known:
        raise InputError(f"make_problem: {unknown('option', name, [*known, 'resources'])}")
    if traded is not None:
        problem = structure(for_a_front(system), **options)
        problem._rapopt_traded = traded_columns(problem, checked_resources(traded))
        problem.n_obj = 1 + len(problem._rapopt_traded)
        return problem
    problem = structure(system, **options)
    objective = problem._rapopt_scorer.objective
    problem._rapopt_scorer.space.refuse_unbounded(objective.resource if objective.charges else None)
    return problem
