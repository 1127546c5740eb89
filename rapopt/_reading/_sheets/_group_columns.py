"""A column such as "Train", which names the groups that each subsystem is in.

In an equipment list it is as often a category. So it counts only where a group, a path or an
edge names one of its values.
"""

import re
from collections.abc import Collection, Iterator, Sequence

from rap_problems import InputError
from rap_problems._core import listed, shown

from ..._warning import warn
from ._behaviour_cells import says_nothing
from ._body import Body
from ._columns import column_title
from ._grid import Row, Unreadable, as_text
from ._subsystems import SubsystemEntry

_BETWEEN_NAMES = re.compile(r"[,;|/+&\n]|\band\b")
_IN_EXAMPLE = 3


class GroupColumn:
    """One such column, with the subsystems by their names."""

    def __init__(self, body: Body, index: int, entries: Sequence[tuple[str, SubsystemEntry]]):
        self.body, self.index, self.title = body, index, column_title(body, index)
        self._cells = [
            (subsystem, row, as_text(row.cells[index]))
            for subsystem, entry in entries
            for row in entry.type_rows or [entry.row]
            if not says_nothing(row.cells.get(index))
        ]

    def possible_names(self) -> set[str]:
        """Each cell as a whole, and each name in it if it is a list."""
        return {name for *_, text in self._cells for name in (text, *_parts(text))}

    def members(self, named: Collection[str]) -> dict[str, list[tuple[str, Row]]]:
        """The subsystems, with their rows, of each group that is `named` elsewhere."""
        spelt = {_folded(name): name for name in named} | {name: name for name in named}
        read = [(each, row, list(_names_in(text, spelt))) for each, row, text in self._cells]
        if not any(name in named for *_, names in read for name in names):
            self._warn_of_category()
            return {}
        members: dict[str, list[tuple[str, Row]]] = {}
        first: dict[str, tuple[Row, set[str]]] = {}
        for subsystem, row, names in read:
            earlier, earlier_names = first.setdefault(subsystem, (row, set(names)))
            self._check_cell(subsystem, row, earlier if earlier_names != set(names) else None)
            for name in dict.fromkeys(names) if earlier is row else ():
                members.setdefault(name, []).append((subsystem, row))
        self._warn_of_strays({name: own for name, own in members.items() if name not in named})
        return {name: own for name, own in members.items() if name in named}

    def _check_cell(self, subsystem: str, row: Row, differs_from: Row | None) -> None:
        place = self.body.grid.place(row, self.index, subsystem)
        if isinstance(cell := row.cells[self.index], Unreadable):
            raise InputError(f"{place}: the group {cell.cause}")
        if differs_from:
            raise InputError(
                f"{place}: the group differs from that in row {differs_from.number}, but a "
                "subsystem's types share it; give it once, or give each row a name of its own."
            )

    def _warn_of_category(self) -> None:
        names = list(dict.fromkeys(text[:40] for *_, text in self._cells if text))[:_IN_EXAMPLE]
        if not names:
            return
        vote = ["Trains", str(len(names) - 1), *names] if len(names) > 1 else [*names, "1"]
        warn(
            f"{self.body.grid.source}: column {self.title} is not used, as it may be only a "
            "category. If it names trains or lines, say how many are needed in a row above the "
            f"header, with a cell for each of: group, {', '.join(vote)}."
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


def _names_in(text: str, spelt: dict[str, str]) -> Iterator[str]:
    """The names in a cell, as they are spelt elsewhere. A known name may hold a comma or a "/"."""
    for name in [text] if _folded(text) in spelt else _parts(text):
        yield spelt.get(name) or spelt.get(_folded(name), name)
