"""A sheet's groups, from its `group` rows and from columns such as "Train".

In an equipment list such a column is as often a category. So it counts only where a group, a path
or an edge names one of its values.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from rap_problems import InputError
from rap_problems._core import listed, shown

from ..._warning import warn
from .._provenance import Column
from .._spelling import NETWORK_ENDS
from ._grid import Row, Unreadable, as_text
from ._group_rows import GroupRow, Names, read_group_row, without_titles
from ._optional import PlainSheet
from ._settings import GROUP, Setting
from ._subsystems import SubsystemEntry
from ._values import says_nothing

_BETWEEN_NAMES = re.compile(r"[,;|/+&\n]|\band\b")
_IN_EXAMPLE = 3


class _GroupColumn:
    """One such column, with the subsystems by their names."""

    def __init__(
        self, sheet: PlainSheet, column: Column, entries: Sequence[tuple[str, SubsystemEntry]]
    ):
        self.sheet, self.column, self.body, self.index = sheet, column, sheet.body, column.index
        self._cells = [
            (subsystem, row, as_text(row.cells[column.index]))
            for subsystem, entry in entries
            for row in entry.type_rows or [entry.row]
            if not says_nothing(row.cells.get(column.index))
        ]

    def possible_names(self) -> set[str]:
        """Each cell as a whole, and each name in it if it is a list."""
        return {name for *_, text in self._cells for name in (text, *_parts(text))}

    def members(self, named: Collection[str]) -> dict[str, list[tuple[str, Row]]]:
        """The subsystems, with their rows, of each group that is `named` elsewhere."""
        spelt = by_spelling(named)
        read = [(each, row, list(names_in(text, spelt))) for each, row, text in self._cells]
        if not any(name in named for *_, names in read for name in names):
            self._leave_as_category()
            return {}
        members: dict[str, list[tuple[str, Row]]] = {}
        first: dict[str, tuple[Row, set[str]]] = {}
        for subsystem, row, names in read:
            earlier, earlier_names = first.setdefault(subsystem, (row, set(names)))
            self._check_cell(subsystem, row, earlier if earlier_names != set(names) else None)
            for name in dict.fromkeys(names) if earlier is row else ():
                members.setdefault(name, []).append((subsystem, row))
        self._warn_of_strays({name: rows for name, rows in members.items() if name not in named})
        return {name: rows for name, rows in members.items() if name in named}

    def _check_cell(self, subsystem: str, row: Row, differs_from: Row | None) -> None:
        place = self.body.grid.place(row, self.index, subsystem)
        if isinstance(cell := row.cells[self.index], Unreadable):
            raise InputError(f"{place}: the group {cell.cause}")
        if differs_from:
            raise InputError(
                f"{place}: the group differs from that in row {differs_from.number}, but a "
                "subsystem's types share it; give it once, or give each row a name of its own."
            )

    def _leave_as_category(self) -> None:
        names = list(dict.fromkeys(text[:40] for *_, text in self._cells if text))[:_IN_EXAMPLE]
        if not names:
            self.column.why_unused = f"{self.body.place(self.index)}: the column is empty."
            return
        vote = ["Trains", str(len(names) - 1), *names] if len(names) > 1 else [*names, "1"]
        self.sheet.leave(
            self.column,
            ", as it may be only a category. If it names trains or lines, say how many are needed "
            f"in a row above the header, with a cell for each of: group, {', '.join(vote)}.",
        )

    def _warn_of_strays(self, strays: dict[str, list[tuple[str, Row]]]) -> None:
        if not strays:
            return
        subsystem, row = next(iter(strays.values()))[0]
        warn(
            f"{self.body.grid.place(row, self.index, subsystem)}: no group, path or edge names "
            f"{listed([shown(name) for name in strays])}, so such a cell counts as empty. Check "
            "its spelling, or name it in a group row."
        )


def _parts(text: str) -> list[str]:
    return [name for part in _BETWEEN_NAMES.split(text) if (name := part.strip())]


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def by_spelling(names: Collection[str]) -> dict[str, str]:
    """Each name, by itself and by its letters in lower case."""
    return {_folded(name): name for name in names} | {name: name for name in names}


def names_in(text: str, spelt: dict[str, str]) -> Iterator[str]:
    """The names in a cell, as they are spelt elsewhere. A known name may hold a comma or a "/"."""
    for name in [text] if _folded(text) in spelt else _parts(text):
        yield spelt.get(name) or spelt.get(_folded(name), name)


def read_groups(sheet: PlainSheet, settings: Sequence[Setting], problem: Mapping[str, Any]) -> Any:
    """The groups as a problem file's data.

    `settings` are the `group` rows. `problem` has the paths, the edges, and the groups of a problem
    file that names the sheet, which come first.
    """
    body, entries = sheet.body, sheet.entries
    given = problem.get("group", problem.get("groups", []))
    if not (isinstance(given, list) and all(map(_has_shape_of_group, given))):
        # The check of the whole problem says what is wrong with them.
        return given
    by_name = [(entry.name or f"S{place}", entry) for place, entry in enumerate(entries, 1)]
    subsystems = [name for name, _ in by_name]
    columns = [_GroupColumn(sheet, column, by_name) for column in sheet.columns_of("group")]
    in_columns = {name for column in columns for name in column.possible_names()}
    named = list(_names_in_problem(problem, given))
    known = {*subsystems, *in_columns, *named, *(setting.text for setting in settings)}
    rows = [read_group_row(setting, known, sheet.is_read_as_today) for setting in settings]
    rows = without_titles(body, rows, Names({*subsystems}, in_columns, {*named}), problem)

    declared = [*(str(group["name"]) for group in given), *(row.name for row in rows)]
    named += [member for row in rows for member in row.members]
    held, used = _held(columns, {*declared, *(set(named) - {*subsystems})})

    def members(name: str, in_row: list[Any]) -> list[Any]:
        return [*in_row, *(each for each, _ in held.get(name, ()) if each not in in_row)]

    groups = [{**g, "members": members(str(g["name"]), g.get("members", []))} for g in given]
    places = body.grid.findings.places
    for name in (name for name in held if name not in declared):
        places[GROUP, len(groups)] = body.grid.place(held[name][0][1], name=name)
        groups.append({"name": name, "members": members(name, [])})
    for row in rows:
        places[GROUP, len(groups)] = row.setting.grid.place(row.setting.row, name=row.name)
        groups.append(_group_of(row, members(row.name, row.members)))
    if used:
        sheet.note(used, "the groups that each subsystem is in")
    return groups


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
        yield from (name for name in names if key == "paths" or name.lower() not in NETWORK_ENDS)


def _held(
    columns: list[_GroupColumn], named: Collection[str]
) -> tuple[dict[str, list[tuple[str, Row]]], list[Column]]:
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
        used += [column.column] if members else []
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
    vote = {} if row.k is None else {"k": row.k}
    return {"name": row.name, "members": members, **vote, **row.copies}
