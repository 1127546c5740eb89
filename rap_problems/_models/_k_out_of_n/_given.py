"""The decisions that a user gives for k-out-of-n subsystems, checked."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from ..._behaviours import BEHAVIOURS, ChoosingBehaviour, behaviours_of
from ..._core import InputError, Ints, shown, unknown
from ..._description._decisions import TIME_CHOICES
from ..._description._design import COUNTED_DECISIONS
from ..._description._subsystem import Subsystem
from ..._description._system import System
from ..._keys._declarations import CountedDecision, Decisions
from ..._keys._subsystem import type_names
from .._counts import checked_count
from ._layout import Layout


def given_variables(layout: Layout, decisions: Sequence[Decisions], places: Sequence[str]) -> Ints:
    """The variables of each member's decisions. `places` name the members in errors."""
    rows, values = list(zip(layout.members, decisions, places, strict=True)), []
    for subsystem, given, place in rows:
        for name in given.keys() - {*COUNTED_DECISIONS, "types", *TIME_CHOICES}:
            raise InputError(f"{place}: {name} is given, but is no decision of this subsystem.")
        values += _counts(layout.system, subsystem, given, place)
    if layout.dedicated:
        if not any("repairmen" in given for given in decisions):
            raise InputError(
                "repairmen is missing; with dedicated crews, give one for each subsystem."
            )
        for _, given, place in rows:
            values.append(checked_count(f"{place}: repairmen", given.get("repairmen"), 1))
    for behaviour in BEHAVIOURS:
        if decision := behaviour.decision:
            for row in rows:
                values += _further_value(behaviour.switch, decision, *row)
        elif issubclass(behaviour, ChoosingBehaviour):
            for row in rows:
                values += _chosen_place(behaviour, layout.system.time_unit, *row)
    return np.array(values, dtype=np.int64)


def _further_value(
    switch: str, decision: CountedDecision, subsystem: Subsystem, given: Decisions, place: str
) -> list[int]:
    """The value of a behaviour's decision, if the subsystem has the behaviour."""
    what, value = f"{place}: {decision.name}", given.get(decision.name)
    if not getattr(subsystem, switch):
        if value:
            raise InputError(f"{what} is {shown(value)}, but it has no {switch}; give 0.")
        return []
    if value is None:
        raise InputError(f"{what} is missing; with a {switch}, give its {decision.many}.")
    return [checked_count(what, value, 0)]


def _chosen_place(
    behaviour: type[ChoosingBehaviour[Any]],
    time_unit: str,
    subsystem: Subsystem,
    given: Decisions,
    place: str,
) -> list[int]:
    """The place of a chosen time in the subsystem's list, if it has that decision."""
    what, value = f"{place}: {behaviour.choice}", given.get(behaviour.choice)
    decides = behaviour.amount(subsystem) and behaviour.is_chosen(subsystem)
    if value is None:
        if decides:
            raise InputError(f"{what} is missing; give it in choices.")
        return []
    time = math.inf if value == "inf" else value
    for position, allowed in enumerate(behaviour.times_of(subsystem, time_unit)):
        if isinstance(time, Real) and math.isclose(time, allowed, rel_tol=1e-9):
            return [position] if decides else []
    raise InputError(
        f"{what} is {shown(value)}, but the problem allows only "
        f"{behaviour.times_in_words(subsystem, time_unit)}; change the one or the other."
    )


def _counts(system: System, subsystem: Subsystem, given: Decisions, place: str) -> list[int]:
    """The count of each type."""
    k, names, types = subsystem.k, type_names(subsystem), given.get("types")
    components = checked_count(f"{place}: components", given.get("components"), k, f"k ({k})")
    for behaviour in behaviours_of(subsystem):
        if components > (most := behaviour.most_components(subsystem, system.time_unit)):
            raise InputError(
                f"{place}: components is {components}, but {behaviour.why_no_more.format(most)}."
            )
    if not types:
        if len(names) > 1:
            raise InputError(
                f"{place} has several types, so a count of components is not enough; "
                "give the count of each type through --design."
            )
        return [components]
    if not isinstance(types, Mapping):
        raise InputError(f"{place}: types is {shown(types)}; it must map names to counts.")
    for name in types.keys() - names:
        raise InputError(f"{place}: {unknown('type', str(name), names)}")
    counts = [checked_count(f"{place}: type {name!r}", types.get(name, 0), 0) for name in names]
    if (total := sum(counts)) != components:
        raise InputError(f"{place}: its types add up to {total}, but components is {components}.")
    if max(counts) < total and not system.mixing:
        raise InputError(f"{place} mixes types, which needs mixing = true in the problem.")
    return counts
