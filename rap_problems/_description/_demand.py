"""The demand on a system, and the keys that do not go with one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from pydantic import BeforeValidator

from .._core import shown, unknown
from .._keys._record import FrozenDict, PlacedError
from .._keys._sizes import MAX_LEVELS
from .._keys._subsystem import BUILT_IN_MODEL, has_capacity, has_own_model
from .._keys._values import FieldError, checked_amount
from ._group import Group, needed
from ._subsystem import Subsystem

AVAILABILITY, PRODUCTION = MEASURES = ("availability", "production")
_KEYS = ("level", "share")

# One level; or a list of levels, or of tables that each give a level its share of the time.
GivenDemand = float | tuple[float, ...] | tuple[Mapping[str, float], ...]


def _checked_demand(given: Any) -> GivenDemand:
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, Mapping):
        raise FieldError("is one table; put it in a list, as in [{ level = 100, share = 1 }].")
    demand: Any
    if not isinstance(given, list | tuple | range):
        demand = checked_amount(given)
    elif len(given) > MAX_LEVELS:
        raise FieldError(f"has {len(given):,} levels; the most is {MAX_LEVELS:,}.")
    elif len({isinstance(entry, Mapping) for entry in given}) > 1:
        raise FieldError("mixes plain levels with tables; give a share for all, or for none.")
    else:
        demand = tuple(_checked_entry(entry, place) for place, entry in enumerate(given, 1))
    if not any(level and share for level, share in levels_and_shares(demand)):
        raise FieldError("never asks for anything; it needs a level above 0 with a share above 0.")
    return demand  # type: ignore[no-any-return]


def _checked_entry(entry: object, place: int) -> float | Mapping[str, float]:
    def number(key: str, value: object) -> float:
        try:
            return checked_amount(value)
        except FieldError as error:
            raise FieldError(f"entry {place}: {key} {error}") from None

    if not isinstance(entry, Mapping):
        return number("level", entry)
    for key in entry.keys() - _KEYS:
        raise FieldError(f"entry {place}: {unknown('key', str(key), _KEYS)}")
    for key in _KEYS - entry.keys():
        raise FieldError(f"entry {place}: {key} is missing; each table needs a level and a share.")
    return FrozenDict({key: number(key, entry[key]) for key in _KEYS})


Demand = Annotated[
    Any, BeforeValidator(lambda given: given if given is None else _checked_demand(given))
]


def levels_and_shares(demand: GivenDemand) -> list[tuple[float, float]]:
    """Each level with its share as given. The shares need not add up to 1."""
    entries = demand if isinstance(demand, tuple) else (demand,)
    return [
        (entry["level"], entry["share"]) if isinstance(entry, Mapping) else (entry, 1.0)
        for entry in entries
    ]


def check_capacities(demand: GivenDemand | None, subsystems: Sequence[Subsystem]) -> None:
    """Refuse a demand or a capacity without the other, and a user's model under a demand."""
    sized = [position for position, subsystem in enumerate(subsystems) if has_capacity(subsystem)]
    if demand is None:
        if sized:
            raise PlacedError(
                ("subsystem", sized[0]),
                "capacity is given, but the system has no demand; add one, or drop the capacity.",
            )
        return
    if not sized:
        raise ValueError("demand is given, but no component has a capacity; give at least one.")
    for position, subsystem in enumerate(subsystems):
        if has_own_model(subsystem):
            raise PlacedError(
                ("subsystem", position),
                f"model {subsystem.model!r} cannot be used with a demand; "
                f'only "{BUILT_IN_MODEL}" can.',
            )


def check_groups_carry(groups: Sequence[Group]) -> None:
    """Refuse the groups of which it is not clear what they carry."""
    holders = Counter(member for group in groups for member in group.members)
    for position, group in enumerate(groups):
        if 1 < needed(group) < len(group.members):
            raise PlacedError(
                ("group", position),
                f"k is {shown(group.k)}, but with a demand a group needs all its members or one; "
                "set k = 1, and its members' capacities then say how many are needed.",
            )
        if group.copies_needed > 1:
            raise PlacedError(
                ("group", position),
                f"copies_needed is {group.copies_needed}, but with a demand the copies carry their "
                "sum; leave it out, and their capacities then say how many are needed.",
            )
        for member in group.members:
            if holders[member] > 1:
                raise PlacedError(
                    ("group", position),
                    f"{member!r} is in another group too, which cannot be used with a demand; "
                    "put it in series with those groups instead.",
                )
