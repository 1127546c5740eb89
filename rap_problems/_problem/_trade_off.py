"""A problem with several objectives: the loss, and the use of some resources."""

from collections.abc import Iterable

from .._core import InputError, shown, unknown
from .._description._system import System
from .._keys._record import first_repeat
from .._objectives import Availability
from ._problem import RedundancyProblem

_MOST_RESOURCES = 3


def checked_resources(given: object) -> tuple[str, ...]:
    """One resource's name or several, as a tuple."""
    names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    for name in names:
        if not isinstance(name, str):
            raise InputError(f'a resource is {shown(name)}; it must be a name, such as "cost".')
    if not 0 < len(names) <= _MOST_RESOURCES:
        raise InputError(
            f"{len(names)} resources are given; a front takes from 1 to {_MOST_RESOURCES}. "
            "Any others can have limits."
        )
    if (position := first_repeat(names)) is not None:
        raise InputError(f"the resource {names[position]} is given twice; keep one.")
    return names


def for_a_front(system: System) -> System:
    """The system without its objective and target, which play no part in a front."""
    return system.model_copy(update={"objective": Availability.name, "target": None})


def traded_columns(problem: RedundancyProblem, resources: tuple[str, ...]) -> list[int]:
    """The resources' columns in a usage, once it is sure that they can be traded for the loss."""
    refuse_several_objectives(problem)
    space = problem._rapopt_scorer.space
    names = space.resources.names
    for name in resources:
        if name not in names:
            raise InputError(unknown("resource", name, names))
        if not space.is_used[names.index(name)]:
            raise InputError(f"nothing uses {name}; choose another resource for the frontier.")
    space.refuse_unbounded(*resources)
    return [names.index(name) for name in resources]


def refuse_several_objectives(problem: RedundancyProblem) -> None:
    """Refuse a structure that has set `n_obj` itself, since only its first would count."""
    if problem.n_obj != 1:
        raise InputError(
            f"structure {problem.system.structure!r} has {problem.n_obj} objectives of its own, "
            "and rapopt's commands take one. To trade downtime for resources, leave n_obj at 1 and "
            "use frontier with a --resource for each; for other objectives, use pymoo's minimize."
        )
