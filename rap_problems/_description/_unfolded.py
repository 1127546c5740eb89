"""The same plant with each copy written out, for what must tell one copy from another."""

from collections import defaultdict
from dataclasses import dataclass, fields, replace
from typing import Any

from ._design import Design
from ._group import Group, outermost
from ._system import System, subsystem_names


@dataclass(frozen=True)
class Unfolded:
    """A `system` without copies. It begins with the given subsystems and groups, as first copies.

    `origins` has the position of the given subsystem that each of its subsystems is a copy of.
    """

    system: System
    origins: list[int]

    def design(self, design: Design) -> Design:
        """The design in which every copy is built as `design` says."""
        lists = {field.name: getattr(design, field.name) for field in fields(Design)}
        del lists["pool"]
        spread: dict[str, Any] = {
            key: each and tuple(each[j] for j in self.origins) for key, each in lists.items()
        }
        return replace(design, **spread)


def unfolded(system: System) -> Unfolded:
    """A copied group becomes a vote of its copies, each of which is a group of its own."""
    positions = {name: position for position, name in enumerate(subsystem_names(system))}
    given = {group.name or "": group for group in system.groups}
    subsystems, origins, groups = list(system.subsystems), list(positions.values()), dict(given)
    # Each given name, with the names of its further copies.
    further: dict[str, list[str]] = defaultdict(list)
    written: set[str] = set()

    def written_out(name: str, place: str) -> str:
        """Add what has this name, for the copy at `place`, which is empty for the first of all."""
        if (new_name := name + place) in written:
            return new_name
        written.add(new_name)
        if place:
            further[name].append(new_name)
        if name in positions:
            if place:
                origins.append(positions[name])
                subsystems.append(subsystems[origins[-1]].model_copy(update={"name": new_name}))
        elif (group := given[name]).copies == 1:
            add_group(new_name, group, place)
        else:
            # No user's name ends in a space, so the new ones are unlike any.
            names = [f"{new_name} #{number + 1} " for number in range(group.copies)]
            groups[new_name] = _group(new_name, names, group.copies_needed)
            for number, copy in enumerate(names):
                add_group(copy, group, f"{place} in {name} #{number + 1} " if number else place)
        return new_name

    def add_group(name: str, like: Group, place: str) -> None:
        groups[name] = _group(name, [written_out(member, place) for member in like.members], like.k)

    for name in outermost(system.groups, list(positions)):
        written_out(name, "")
    events = tuple(
        event.model_copy(update={"members": _with_copies(event.members, further)})
        for event in system.events
    )
    keys = {"subsystems": tuple(subsystems), "groups": tuple(groups.values()), "events": events}
    return Unfolded(system.model_copy(update=keys), origins)


def _group(name: str, members: list[str], k: int | None) -> Group:
    return Group.model_construct(name=name, members=tuple(members), k=k)


def _with_copies(
    names: tuple[str, ...] | None, further: dict[str, list[str]]
) -> tuple[str, ...] | None:
    return names and tuple(each for name in names for each in (name, *further[name]))
