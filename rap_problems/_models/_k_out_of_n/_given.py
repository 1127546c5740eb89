"""The decisions that a user gives for a k-out-of-n subsystem, checked."""

from collections.abc import Mapping

from ..._core import InputError, shown, unknown
from ..._description import type_names
from ..._description._behaviours import most_maintainable
from ..._description._design import Decisions
from ..._description._subsystem import Subsystem
from ..._description._system import System
from .._counts import checked_count

_DECISIONS = ("components", "types", "repairmen", "stock")


def refuse_other_decisions(given: Decisions, place: str) -> None:
    for name in given.keys() - _DECISIONS:
        raise InputError(f"{place}: {name} is given, but is no decision of this subsystem.")


def given_stock(subsystem: Subsystem, given: Decisions, place: str) -> list[int]:
    """The subsystem's stock, if it keeps one."""
    stock = given.get("stock")
    if not subsystem.lead_time:
        if stock:
            raise InputError(f"{place}: stock is {shown(stock)}, but it has no lead_time; give 0.")
        return []
    if stock is None:
        raise InputError(f"{place}: stock is missing; with a lead_time, give the parts it keeps.")
    return [checked_count(f"{place}: stock", stock, 0)]


def given_counts(system: System, subsystem: Subsystem, given: Decisions, place: str) -> list[int]:
    """The count of each type."""
    k, names, types = subsystem.k, type_names(subsystem), given.get("types")
    components = checked_count(f"{place}: components", given.get("components"), k, f"k ({k})")
    if components > (most := most_maintainable(subsystem, system.time_unit)):
        raise InputError(
            f"{place}: components is {components}, but the planned stops of only {most} fit in the "
            "maintenance_interval, one after another."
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


def given_crews(decisions: list[Decisions], places: list[str]) -> list[int]:
    """Each subsystem's own repairmen."""
    if not any("repairmen" in given for given in decisions):
        raise InputError("repairmen is missing; with dedicated crews, give one for each subsystem.")
    pairs = zip(places, decisions, strict=True)
    return [checked_count(f"{place}: repairmen", own.get("repairmen"), 1) for place, own in pairs]
