"""A design: the value of each decision of each subsystem."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .._keys._declarations import Decisions
from ._decisions import DECISIONS

# The decisions that have a field of their own in a `Design`. All others are its `choices`.
COUNTED_DECISIONS = tuple(decision.name for decision in DECISIONS)
_FIELDS = (*COUNTED_DECISIONS, "types")


@dataclass(frozen=True)
class Design:
    """What each subsystem gets, in the order of the system's subsystems.

    A field is None when no subsystem has that decision, and otherwise holds None for those that do
    not. `types` maps type names to counts, and `choices` maps the other decisions, such as
    a `test_interval` or those of a user's model, to their values. `pool` is the size of a pooled
    crew.
    """

    components: tuple[int, ...]
    repairmen: tuple[int | None, ...] | None = None
    types: tuple[Mapping[str, int] | None, ...] | None = None
    pool: int | None = None
    stock: tuple[int | None, ...] | None = None
    choices: tuple[Mapping[str, Any] | None, ...] | None = None


def design_from(subsystems: Sequence[Decisions], pool: int | None = None) -> Design:
    """The design with these decisions. Without the decision, a subsystem has one component."""

    def field(values: list[Any]) -> tuple[Any, ...] | None:
        return None if values.count(None) == len(values) else tuple(values)

    choices = [
        {name: value for name, value in decisions.items() if name not in _FIELDS} or None
        for decisions in subsystems
    ]
    fields: dict[str, Any] = {
        name: field([decisions.get(name) for decisions in subsystems]) for name in _FIELDS
    }
    fields["components"] = tuple(decisions.get("components", 1) for decisions in subsystems)
    return Design(**fields, pool=pool, choices=field(choices))


def decisions_of(design: Design, position: int) -> Decisions:
    """The decisions that a design gives for one subsystem."""
    decisions: Decisions = {}
    for name in _FIELDS:
        values = getattr(design, name)
        if values is not None and values[position] is not None:
            decisions[name] = values[position]
    if design.choices is not None:
        decisions.update(design.choices[position] or {})
    return decisions


def choices_data(choices: Mapping[str, Any] | None) -> dict[str, Any] | None:
    """One subsystem's choices for JSON, which has no infinity. A time of never is "inf"."""
    if choices is None:
        return None
    return {name: "inf" if value == math.inf else value for name, value in choices.items()}
