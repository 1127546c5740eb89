"""Whether a system, or a design that a user gives, suits a user's model."""

from ..._core import InputError, shown, unknown
from ..._description._design import COUNTED_DECISIONS
from ..._description._subsystem import Subsystem
from ..._description._system import System
from ..._keys._declarations import Decisions
from ..._keys._subsystem import BUILT_IN_MODEL
from .._counts import checked_count
from ._asking import CheckedModel
from ._table import OptionTable

# What a design may say of a count that the model does not decide.
_WITHOUT_DECISION = dict.fromkeys(COUNTED_DECISIONS, 0) | {"components": 1}


def refuse_unsuited(system: System, subsystem: Subsystem, model: CheckedModel, place: str) -> None:
    """Refuse by name the keys that the model would otherwise ignore."""
    about = f"{place}: model {subsystem.model!r}"
    if system.crews == "pooled":
        raise InputError(
            f'{about} cannot share a pooled crew, as only "{BUILT_IN_MODEL}" can; '
            'use crews = "dedicated".'
        )
    if system.crews == "ample" and "repairmen" in [each.name for each in model.decisions()]:
        raise InputError(
            f'{about} decides its repairmen, but crews = "ample" has none to choose; '
            'use crews = "dedicated".'
        )
    if subsystem.types and not (model.has_own_decisions and model.has_own_usage):
        raise InputError(
            f"{about} does not choose among the subsystem's types; "
            "give it decisions and usage of its own that do, or give the subsystem one component."
        )


def given_variables(
    table: OptionTable, subsystem: Subsystem, given: Decisions, place: str
) -> list[int]:
    """The variables of one subsystem's decisions."""
    names = [decision.name for decision in table.decisions]
    for name, value in given.items():
        if name in names or value == _WITHOUT_DECISION.get(name) or value in (None, {}):
            continue
        if name in (*_WITHOUT_DECISION, "types"):
            instead = _WITHOUT_DECISION.get(name, "none")
            raise InputError(
                f"{place}: {name} is {shown(value)}, but model {subsystem.model!r} does not decide "
                f"it; give {instead}."
            )
        raise InputError(f"{place}: {unknown('decision', name, names)}")
    if not table.model.has_own_decisions:
        # As with the built-in model, a given count may lie past the bounds and the limits.
        least = subsystem.k
        return [
            checked_count(f"{place}: components", given.get("components"), least, f"k ({least})")
        ]
    variables = []
    for decision in table.decisions:
        if decision.name not in given and decision.high > decision.low:
            raise InputError(f"{place}: {decision.name} is missing; give it in choices.")
        try:
            variables.append(decision.variable(given.get(decision.name, decision.smallest)))
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return variables
