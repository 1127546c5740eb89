"""A `Design` that a user gives, taken apart into each subsystem's decisions and the pool."""

from collections.abc import Mapping, Sized
from dataclasses import fields, replace

from .._core import InputError, shown
from .._description._design import Design, decisions_of
from .._description._system import System
from .._keys._declarations import Decisions
from .._models._counts import checked_count


def given_decisions(
    system: System, design: Design, default_pool: int | None
) -> tuple[list[Decisions], int | None]:
    """The decisions, which each model then checks; and the size of the pool."""
    if not isinstance(design, Design):
        raise InputError(f"the design is {shown(design)}; it must be a Design.")
    pool = _pool(system, design, default_pool)
    if system.crews != "dedicated":
        design = replace(design, repairmen=None)
    if not design.types:
        design = replace(design, types=None)
    size = len(system.subsystems)
    for key in (field.name for field in fields(Design) if field.name != "pool"):
        if (values := getattr(design, key)) is None:
            continue
        if not isinstance(values, Sized) or isinstance(values, str | Mapping):
            raise InputError(f"{key} is {shown(values)}; it must have a value for each subsystem.")
        if len(values) != size:
            raise InputError(
                f"{key} has {len(values)} values, but the system has {size} subsystems; "
                "give one for each, in the problem's order."
            )
    for choices in design.choices or ():
        if not isinstance(choices, Mapping | None):
            raise InputError(f"choices is {shown(choices)}; it must map decisions to values.")
    return [decisions_of(design, position) for position in range(size)], pool


def _pool(system: System, design: Design, default: int | None) -> int | None:
    """With pooled crews, one count of repairmen is the pool."""
    given = design.repairmen if design.pool is None else (design.pool,)
    if system.crews == "ample" and given is not None:
        raise InputError('repairmen are given, but crews = "ample" has none to choose.')
    if system.crews != "pooled":
        return None
    if given is None and default is not None:
        return default
    if given is None or len(given) != 1:
        raise InputError("with pooled crews, repairmen must be one number: the pool's size.")
    return checked_count("repairmen", given[0], 1)
