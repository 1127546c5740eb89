"""A group: a train, a line or a vote of subsystems and other groups."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Self

from pydantic import model_validator

from .._core import unknown
from .._keys._record import PlacedError, Record, first_repeat
from .._keys._values import Count, Name

MAX_GROUPS, MAX_NESTING, MAX_COPIES = 20_000, 100, 200


class Group(Record):
    """Subsystems or groups, its `members`, of which `k` must be up. By default all must.

    It is built `copies` times, alike, and `copies_needed` of those must be up.
    """

    name: Name | None = None
    members: tuple[Name, ...] = ()
    k: Count | None = None
    copies: Count = 1
    copies_needed: Count = 1

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.name is None:
            raise ValueError("name is missing; every group needs one.")
        if not self.members:
            raise ValueError("members is missing; list the subsystems or groups that it holds.")
        if (position := first_repeat(self.members)) is not None:
            raise ValueError(f"the member {self.members[position]!r} is listed twice; keep one.")
        if self.k is not None and self.k > len(self.members):
            raise ValueError(
                f"k is {self.k}; it can be at most the number of members ({len(self.members)})."
            )
        if self.copies > MAX_COPIES:
            raise ValueError(f"copies is {self.copies:,}; the most is {MAX_COPIES}.")
        if self.copies_needed > self.copies:
            raise ValueError(
                f"copies_needed is {self.copies_needed}; it can be at most copies ({self.copies})."
            )
        return self


def needed(group: Group) -> int:
    """How many of the group's members must be up."""
    return group.k or len(group.members)


def is_line(group: Group) -> bool:
    """Whether the group is no more than a name for some things in series."""
    return needed(group) == len(group.members) and group.copies == 1


def names_under(names: Iterable[str], groups: Sequence[Group]) -> dict[str, None]:
    """These names, and those of all that their groups hold, to any depth."""
    members = {group.name: group.members for group in groups}
    found: dict[str, None] = {}
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = None
            waiting += members.get(name, ())
    return found


def check_groups(groups: Sequence[Group], subsystems: Sequence[str]) -> None:
    """Refuse a name that is used twice, an unknown member, and a group that holds itself."""
    if len(groups) > MAX_GROUPS:
        raise ValueError(f"there are {len(groups):,} groups; the most is {MAX_GROUPS:,}.")
    names = [*subsystems, *(group.name or "" for group in groups)]
    if (position := first_repeat(names)) is not None:
        holder = "a subsystem" if names[position] in subsystems else "another group"
        raise PlacedError(
            ("group", position - len(subsystems)),
            f"the name {names[position]!r} is that of {holder} too; rename one.",
        )
    known = dict.fromkeys(names)
    for position, group in enumerate(groups):
        for member in group.members:
            if member not in known:
                raise PlacedError(("group", position), unknown("member", member, known))
    depths: dict[str | None, int] = {}
    for group in inner_first(groups):
        depths[group.name] = 1 + max(depths.get(member, 0) for member in group.members)
        if depths[group.name] > MAX_NESTING:
            raise PlacedError(
                ("group", groups.index(group)), f"it holds groups over {MAX_NESTING} deep."
            )


def inner_first(groups: Sequence[Group]) -> list[Group]:
    """The groups in an order in which each follows those that it holds."""
    by_name = {group.name or "": group for group in groups}
    try:
        order = TopologicalSorter(
            {name: group.members for name, group in by_name.items()}
        ).static_order()
        return [by_name[name] for name in order if name in by_name]
    except CycleError as error:
        cycle = error.args[1][::-1]
        steps = " holds ".join(
            map(repr, cycle if len(cycle) < 9 else [*cycle[:7], "...", cycle[0]])
        )
        raise PlacedError(
            ("group", list(by_name).index(cycle[0])),
            f"it is a member of itself, in a cycle: {steps}; take one of these out.",
        ) from None


def outermost(groups: Sequence[Group], subsystems: Sequence[str]) -> list[str]:
    """The names that are in no group, each where the first of its subsystems stands."""
    places = {name: position for position, name in enumerate(subsystems)}
    for group in inner_first(groups):
        places[group.name or ""] = min(places[member] for member in group.members)
    held = {member for group in groups for member in group.members}
    return sorted((name for name in places if name not in held), key=places.__getitem__)
