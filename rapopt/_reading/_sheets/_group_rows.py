"""The settings rows that give groups, each with its name, its members, any vote and any copies.

Above a header they may be titles, such as "Groups, Pumps, Fans". A row that is plainly meant as a
group counts, and its faults are errors. Any other counts only if it is a sound group.
"""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from rap_problems import InputError
from rap_problems._core import unknown
from rap_problems._keys import first_repeat

from ._body import Body
from ._grid import Unreadable, as_text
from ._labelled import GROUP_LABELS, labelled
from ._settings import GROUP, Setting

_NUMBER = re.compile(r"(?:k ?= ?)?(-?\d{1,9})(?:[.,]0+)?")
_OUT_OF = re.compile(r"(\d{1,9}) ?(?:/|oo|-?(?:out[ -]?)?of-?) ?(\d{1,9})")
_COPIES = re.compile(
    r"(\d.*?) ?(?:identical )?cop(?:ies|y)|[x×] ?(\d+)|(\d+) ?[x×n]", re.IGNORECASE
)
_WORDS = {"all": None, "any": 1}
# In "Group, Utilities, 2024" or "Group, Utilities, 12/2024", the number is no vote.
_LARGEST_VOTE = 999


@dataclass(frozen=True)
class GroupRow:
    """What one `group` row says. The table's columns may give the group more members."""

    setting: Setting
    name: str
    members: list[str]
    # The keys copies and copies_needed, as far as the row gives them.
    copies: dict[str, Any]
    has_vote: bool = False
    # None where all the members are needed.
    k: int | None = None
    # The 3 of "2 of 3".
    size: int | None = None

    def fault(self, cause: str) -> InputError:
        place = self.setting.grid.place(self.setting.row, name=self.name)
        return InputError(f"{place}: {cause}")


def read_group_row(setting: Setting, known: Collection[str], has_copies: bool) -> GroupRow:
    """`known` are the names that a member can have. No release's row `has_copies`."""
    rest = [as_text(cell) for _, cell in setting.cells[1:]]
    copies, rest = _copies_in(setting, known) if has_copies else ({}, rest)
    row, first = GroupRow(setting, setting.text, rest, copies), rest[0].casefold() if rest else ""
    voted = replace(row, members=rest[1:], has_vote=True)
    if first in _WORDS:
        return replace(voted, k=_WORDS[first])
    if found := _OUT_OF.fullmatch(first):
        return replace(voted, k=int(found[1]), size=int(found[2]))
    found = _NUMBER.fullmatch(first)
    # Trains may be called 1, 2 and 3, and then only a number that comes twice is surely a vote.
    if found and (rest[0] not in known or rest[0] in rest[1:] or not rest[1:]):
        return replace(voted, k=int(found[1]))
    return row


def _copies_in(setting: Setting, known: Collection[str]) -> tuple[dict[str, Any], list[str]]:
    """The keys from cells such as "2 of 3 copies" or "copies: 2", and the other cells' texts."""
    figures, others = labelled(setting.cells[1:], GROUP_LABELS, known)
    given, rest = [(each.key, as_text(each.value)) for each in figures], []
    keys: dict[str, Any] = {}
    for text in (as_text(cell) for _, cell in others):
        if text not in known and (found := _COPIES.fullmatch(text)):
            given.append(("copies", found[found.lastindex or 1]))
        else:
            rest.append(text)
    for key, text in given:
        vote, count = _OUT_OF.fullmatch(text.casefold()), _NUMBER.fullmatch(text)
        # What is no count is refused when the whole problem is checked.
        more: dict[str, Any] = {key: int(count[1]) if count else text}
        more = {"copies_needed": int(vote[1]), "copies": int(vote[2])} if vote else more
        if more.keys() & keys.keys():
            raise setting.grid.fault(setting.row, None, f"{key} is repeated; keep one.")
        keys |= more
    return keys, rest


def _check_cells(row: GroupRow) -> None:
    """Refuse a cell that cannot be read, and a number that could be a vote or a member."""
    setting = row.setting
    for column, cell in setting.cells:
        if isinstance(cell, Unreadable):
            raise setting.grid.fault(setting.row, column, f"group {cell.cause}")
    others = len(row.members) - 1
    found = None if row.has_vote or others < 1 else _NUMBER.fullmatch(row.members[0])
    if found and 0 < (number := int(found[1])) <= others:
        raise row.fault(
            f"{number} could be how many members are needed, or a member's name; write "
            f'"{number} of {others}" in its place, or "all" in a cell before it.'
        )


@dataclass(frozen=True)
class Names:
    """The names that a sheet has besides those in its `group` rows."""

    subsystems: set[str]
    in_columns: set[str]
    # In paths, in edges, and among the members of a problem file's groups.
    wanted: set[str]

    @cached_property
    def _in_any_case(self) -> set[str]:
        return {name.casefold() for name in self.in_columns}

    def is_in_a_column(self, name: str) -> bool:
        return name.casefold() in self._in_any_case

    def knows(self, name: str, groups: Collection[str]) -> bool:
        is_listed = name in self.subsystems or name in self.wanted or name in groups
        return is_listed or self.is_in_a_column(name)


def without_titles(
    body: Body, rows: list[GroupRow], names: Names, problem: Mapping[str, Any]
) -> list[GroupRow]:
    meant = _plainly_meant(body, rows, names)
    is_line = problem.get("structure") in (None, "series", "pooled")
    is_line &= "paths" not in problem and "edges" not in problem
    kept = dict(enumerate(rows))
    # One title may name another, so this goes on until none is left.
    while True:
        groups = Counter(row.name for row in kept.values())
        causes = {
            at: cause
            for at, row in kept.items()
            if at not in meant and (cause := _why_no_group(row, names, groups, is_line))
        }
        if not causes:
            break
        for at, cause in causes.items():
            body.grid.warn_left_out(
                kept.pop(at).setting.row,
                f"{cause} So it is taken as a title. A group has its name, how many members it "
                "needs, and each member, in cells of their own.",
            )
    for row in kept.values():
        _check_cells(row)
    return list(kept.values())


def _plainly_meant(body: Body, rows: list[GroupRow], names: Names) -> set[int]:
    """The positions of the rows that look like groups, and of those that such rows name."""
    groups, wanted = {row.name for row in rows}, set(names.wanted)
    found = {
        at
        for at, row in enumerate(rows)
        if row.setting.grid is not body.grid or _looks_like_group(row, names, groups)
    }
    while True:
        wanted.update(member for at in found for member in rows[at].members)
        wanted -= names.subsystems
        if not (more := {at for at, row in enumerate(rows) if row.name in wanted} - found):
            return found
        found |= more


def _looks_like_group(row: GroupRow, names: Names, groups: Collection[str]) -> bool:
    """It takes two of three signs: the key as it is spelt, a vote or copies, and a known name."""
    has_key = as_text(next(iter(row.setting.row.cells.values()))) == GROUP
    is_known = [member != row.name and names.knows(member, groups) for member in row.members]
    if row.name in names.subsystems:
        only_lists_subsystems = not row.has_vote and names.subsystems.issuperset(row.members)
        return has_key and any(is_known) and all(is_known) and not only_lists_subsystems
    has_column = names.is_in_a_column(row.name)
    has_vote = row.has_vote and max(row.k or 0, row.size or 0) <= _LARGEST_VOTE
    has_vote &= bool(row.size or len(row.members) > 1 or has_column)
    has_vote |= bool(row.copies)
    return has_key + has_vote + (any(is_known) or (has_vote and has_column)) >= 2


def _why_no_group(row: GroupRow, names: Names, groups: Counter[str], is_line: bool) -> str | None:
    strangers = [member for member in row.members if not names.knows(member, groups)]
    if len(strangers) == len(row.members):
        return "the row names no subsystem."
    if strangers:
        return f"the row has an {unknown('member', strangers[0], sorted(names.subsystems))}"
    if row.name in names.subsystems or groups[row.name] > 1:
        return f"the name {row.name!r} is that of a subsystem, or of another group."
    if first_repeat([row.name, *row.members]) is not None:
        return "the row has a name twice."
    if (row.k or 0) > len(row.members) or row.size not in (None, len(row.members)) or row.k == 0:
        return "the row's number is no vote among its members."
    if not is_line:
        return f"no path, edge or group names {row.name!r}."
    try:
        _check_cells(row)
    except InputError:
        return "the row has a cell that is unreadable, or could be a vote or a member."
    return None
