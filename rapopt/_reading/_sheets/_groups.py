"""A sheet's groups, from its `group` rows and from columns such as "Train"."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from pydantic import ValidationError

from rap_problems import Group, InputError
from rap_problems._core import joined, listed
from rap_problems._description import FieldError, PlacedError, check_groups

from ._body import Body
from ._grid import Row
from ._group_columns import GroupColumn
from ._group_rows import GroupRow, name_in, read_group_row
from ._group_titles import Names, without_titles
from ._settings import Setting
from ._subsystems import SubsystemEntry

_NETWORK_ENDS = ("in", "out")


def read_groups(
    body: Body,
    indices: Sequence[int],
    settings: Sequence[Setting],
    entries: Sequence[SubsystemEntry],
    problem: Mapping[str, Any],
) -> tuple[Any, list[str]]:
    """The groups as a problem file's data, and the note that names the columns used, if any are.

    `indices` are the columns that may name groups, and `settings` the `group` rows. `problem` has
    the paths, the edges, and the groups of a problem file that names the sheet, which come first.
    """
    given = problem.get("group", problem.get("groups", []))
    if not (isinstance(given, list) and all(map(_has_shape_of_group, given))):
        # The check of the whole problem says what is wrong with them.
        return given, []
    by_name = [(entry.name or f"S{place}", entry) for place, entry in enumerate(entries, 1)]
    subsystems = [name for name, _ in by_name]
    columns = [GroupColumn(body, index, by_name) for index in indices]
    in_columns = {name for column in columns for name in column.possible_names()}
    named = list(_names_in_problem(problem, given))
    known = {*subsystems, *in_columns, *named, *map(name_in, settings)}
    rows = [read_group_row(setting, known) for setting in settings]
    rows = without_titles(body, rows, Names({*subsystems}, in_columns, {*named}), problem)

    declared = [*(str(group["name"]) for group in given), *(row.name for row in rows)]
    named += [member for row in rows for member in row.members]
    held, used = _held(columns, {*declared, *(set(named) - {*subsystems})})

    def members(name: str, own: list[Any]) -> list[Any]:
        return [*own, *(each for each, _ in held.get(name, ()) if each not in own)]

    groups = [
        {**own, "members": members(str(own["name"]), own.get("members", []))} for own in given
    ]
    places: list[str | None] = [None] * len(groups)
    for name in (name for name in held if name not in declared):
        groups.append({"name": name, "members": members(name, [])})
        places.append(body.grid.place(held[name][0][1], name=name))
    for row in rows:
        groups.append(_group_of(row, members(row.name, row.members)))
        places.append(row.setting.grid.place(row.setting.row, name=row.name))
    _check(groups, places, subsystems)
    titles = [f"column {column.title}" for column in used]
    note = "{}: the model takes {} as the groups that each subsystem is in."
    return groups, [note.format(body.grid.source, joined(titles))] if used else []


def _has_shape_of_group(group: object) -> bool:
    return (
        isinstance(group, dict) and "name" in group and isinstance(group.get("members", []), list)
    )


def _names_in_problem(problem: Mapping[str, Any], groups: list[Any]) -> Iterator[str]:
    """The names in the paths, the edges and the members of groups."""
    for group in groups:
        yield from map(str, group.get("members", ()))
    for key in ("paths", "edges"):
        links = problem[key] if isinstance(problem.get(key), list) else []
        names = (str(name) for link in links if isinstance(link, list) for name in link)
        yield from (name for name in names if key == "paths" or name.lower() not in _NETWORK_ENDS)


def _held(
    columns: list[GroupColumn], named: Collection[str]
) -> tuple[dict[str, list[tuple[str, Row]]], list[GroupColumn]]:
    """The subsystems that the columns put in each group, and the columns that do so."""
    held: dict[str, list[tuple[str, Row]]] = {}
    used = []
    for column in columns:
        members = column.members(named)
        for name in (name for name in members if name in held):
            place = column.body.grid.place(members[name][0][1], column.index)
            raise InputError(
                f"{place}: the name {name!r} is in an earlier column too, where it may be another "
                "group; rename one, or list all of a row's groups in one cell."
            )
        held |= members
        used += [column] if members else []
    return held, used


def _group_of(row: GroupRow, members: list[str]) -> dict[str, Any]:
    if not members:
        raise row.fault(
            "the group has no members; list them in this row, or write its name in a column "
            "such as Train or Member of."
        )
    if row.size not in (None, len(members)):
        raise row.fault(
            f"it needs {row.k} of {row.size}, but has {len(members)}: {listed(members)}; "
            "correct the vote or the members."
        )
    return {"name": row.name, "members": members, **({} if row.k is None else {"k": row.k})}


def _check(groups: list[dict[str, Any]], places: list[str | None], subsystems: list[str]) -> None:
    """The model's own checks, made here where the rows are known. A file's group has no place."""
    checked = []
    for group, place in zip(groups, places, strict=True):
        try:
            checked.append(Group.model_validate(group))
        except ValidationError as error:
            if place is None:
                return
            fault = error.errors()[0]
            cause = fault.get("ctx", {}).get("error", fault["msg"])
            key = f"{fault['loc'][0]} " if isinstance(cause, FieldError) else ""
            raise InputError(f"{place}: {key}{cause}") from None
    try:
        check_groups(checked, subsystems)
    except ValueError as error:
        # Any other fault is reported when the whole problem is checked.
        if isinstance(error, PlacedError) and (place := places[int(error.place[1])]):
            raise InputError(f"{place}: {error}") from None
