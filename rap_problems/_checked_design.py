"""A design that a user gives: whether it belongs to the system, and which bounds it breaks."""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Real

from ._design import Design
from ._errors import InputError, unknown
from ._fields import MAX_COMPONENTS, shown
from ._parts import Pool, Subsystem, type_names
from ._system import System


def checked_design(system: System, design: Design) -> Design:
    """`design` in plain whole numbers. With pooled crews, one count of repairmen is the pool."""
    parts, places = system.subsystems, _places(system)
    _check_length("components", design.components, system)
    components = tuple(
        _count(f"{place}: components", count, part.k, f"k ({part.k})")
        for place, part, count in zip(places, parts, design.components, strict=True)
    )
    _check_length("types", given := design.types or [None] * len(parts), system)
    types = tuple(
        _types(*entry, system.mixing)
        for entry in zip(places, parts, components, given, strict=True)
    )
    repairmen, pool = _crews(system, design)
    return Design(components, repairmen, types if any(types) else None, pool)


def broken_bounds(system: System, design: Design) -> Iterator[str]:
    """A sentence for each count that lies outside the problem's own minimum or maximum."""
    counted: list[tuple[str, Subsystem | Pool, str, int]] = []
    for position, part in enumerate(system.subsystems):
        counted.append((part.name or "", part, "components", design.components[position]))
        if design.repairmen:
            counted.append((part.name or "", part, "repairmen", design.repairmen[position]))
    if design.pool and system.pool:
        counted.append(("The pool", system.pool, "repairmen", design.pool))
    for name, owner, what, count in counted:
        low, high = getattr(owner, f"min_{what}"), getattr(owner, f"max_{what}")
        if low and count < low:
            yield f"{name} has {count} {what}, and min_{what} is {low}."
        if high and count > high:
            yield f"{name} has {count} {what}, and max_{what} is {high}."


def _places(system: System) -> list[str]:
    return [f"subsystem {place} ({part.name})" for place, part in enumerate(system.subsystems, 1)]


def _check_length(key: str, values: Sequence[object], system: System) -> None:
    if len(values) != (size := len(system.subsystems)):
        raise InputError(
            f"{key} has {len(values)} values, but the system has {size} subsystems; "
            "give one for each, in the problem's order."
        )


def _count(what: str, value: object, least: int, least_in_words: str = "") -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or value not in range(least, MAX_COMPONENTS + 1)
    ):
        raise InputError(
            f"{what} is {shown(value)}; it must be a whole number "
            f"from {least_in_words or least} to {MAX_COMPONENTS:,}."
        )
    return int(float(value))


def _types(
    place: str, part: Subsystem, components: int, given: object, mixing: bool
) -> dict[str, int] | None:
    names = type_names(part)
    if not given:
        if len(names) > 1:
            raise InputError(
                f"{place} has several types, so a count of components is not enough; "
                "give the count of each type through --design."
            )
        return {names[0]: components} if names else None
    if not isinstance(given, Mapping):
        raise InputError(f"{place}: types is {shown(given)}; it must map names to counts.")
    for name in given.keys() - names:
        raise InputError(f"{place}: {unknown('type', str(name), names)}")
    counts = {name: _count(f"{place}: type {name!r}", given.get(name, 0), 0) for name in names}
    counts = {name: count for name, count in counts.items() if count}
    if (total := sum(counts.values())) != components:
        raise InputError(f"{place}: its types add up to {total}, but components is {components}.")
    if len(counts) > 1 and not mixing:
        raise InputError(f"{place} mixes types, which needs mixing = true in the problem.")
    return counts


def _crews(system: System, design: Design) -> tuple[tuple[int, ...] | None, int | None]:
    """The dedicated crews, and the size of the pool."""
    given = design.repairmen if design.pool is None else (design.pool,)
    if system.crews == "ample":
        if given is not None:
            raise InputError('repairmen are given, but crews = "ample" has none to choose.')
        return None, None
    if system.crews == "pooled":
        if given is None or len(given) != 1:
            raise InputError("with pooled crews, repairmen must be one number: the pool's size.")
        return None, _count("repairmen", given[0], 1)
    if design.repairmen is None:
        raise InputError("repairmen is missing; with dedicated crews, give one for each subsystem.")
    _check_length("repairmen", design.repairmen, system)
    counts = zip(_places(system), design.repairmen, strict=True)
    return tuple(_count(f"{place}: repairmen", count, 1) for place, count in counts), None
