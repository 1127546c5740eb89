"""A settings row that gives a group: its name, perhaps its vote, and its members."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from rap_problems import InputError

from ._grid import Unreadable, as_text
from ._settings import Setting

_NUMBER = re.compile(r"(?:k ?= ?)?(-?\d{1,9})(?:[.,]0+)?")
_OUT_OF = re.compile(r"(\d{1,9}) ?(?:/|oo|-?(?:out[ -]?)?of-?) ?(\d{1,9})")
_WORDS = {"all": None, "any": 1}


@dataclass(frozen=True)
class GroupRow:
    """What one `group` row says. The table's columns may give the group more members."""

    setting: Setting
    name: str
    members: list[str]
    has_vote: bool = False
    # None where all the members are needed.
    k: int | None = None
    # The 3 of "2 of 3".
    size: int | None = None

    def fault(self, cause: str) -> InputError:
        place = self.setting.grid.place(self.setting.row, name=self.name)
        return InputError(f"{place}: {cause}")


def name_in(setting: Setting) -> str:
    return as_text(setting.cells[0][1])


def read_group_row(setting: Setting, known: Collection[str]) -> GroupRow:
    """`known` are the names that a member can have."""
    name, *rest = (as_text(cell) for _, cell in setting.cells)
    first = rest[0].casefold() if rest else ""
    if first in _WORDS:
        return GroupRow(setting, name, rest[1:], True, _WORDS[first])
    if found := _OUT_OF.fullmatch(first):
        return GroupRow(setting, name, rest[1:], True, int(found[1]), int(found[2]))
    found = _NUMBER.fullmatch(first)
    # Trains may be called 1, 2 and 3, and then only a number that comes twice is surely a vote.
    if found and (rest[0] not in known or rest[0] in rest[1:] or not rest[1:]):
        return GroupRow(setting, name, rest[1:], True, int(found[1]))
    return GroupRow(setting, name, rest)


def check_cells(row: GroupRow) -> None:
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
