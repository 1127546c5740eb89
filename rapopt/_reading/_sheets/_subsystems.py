"""The rows below the header as subsystems, their types and the limits."""

import math
from dataclasses import dataclass, field
from typing import Any

from rap_problems import ComponentType, InputError
from rap_problems._fields import MAX_SUBSYSTEMS, FieldError, shown
from rap_problems._parts import STANDARD_RESOURCES

from .._warning import warn
from ._body import Body
from ._columns import Column
from ._grid import Row, as_text
from ._numbers import is_number
from ._values import ValueReader, is_blank

_OF_A_TYPE = ComponentType.model_fields.keys() - {"name"}


@dataclass
class Entry:
    """One subsystem's data, and the rows that it came from."""

    row: Row
    data: dict[str, Any]
    type_rows: list[Row] = field(default_factory=list)


def read_subsystems(body: Body, columns: list[Column], reader: ValueReader) -> list[Entry]:
    by_key = {column.key: column.index for column in columns}
    names = by_key.get("name")
    entries: list[Entry] = []
    by_name: dict[str, Entry] = {}
    entry, headings = None, 0
    for row in body.rows:
        name = as_text(row.cells.get(names)) if names is not None else ""
        filled = [each for each in columns if not is_blank(row.cells.get(each.index))]
        if not filled or _is_note(row, filled, names):
            if filled or any(map(is_number, row.cells.values())):
                warn(f"{body.grid.place(row)}: the row is left out, as it gives no subsystem.")
            continue
        is_type = any(column.key == "type" for column in filled)
        # The rows of a subsystem's further types need not repeat its name.
        owner = by_name.get(name) if name or names is None else entry
        if names is not None and not name and not (is_type and owner):
            _read_row(body, row, filled, reader, "")
            cause = "the name is empty; name the subsystem, or call the row limits or total."
            raise body.grid.fault(row, names, cause)
        data = _read_row(body, row, filled, reader, name or (owner.data["name"] if owner else ""))
        if is_type and owner and not owner.data.keys() & _OF_A_TYPE:
            entry = owner
        else:
            entry = Entry(row, {"name": name} if name else {})
            entries.append(entry)
            by_name |= {name: entry} if name else {}
        headings += data.keys() == {"name"}
        if len(entries) - headings > MAX_SUBSYSTEMS:
            cause = f"there are too many subsystems; the most is {MAX_SUBSYSTEMS:,}."
            raise body.grid.fault(row, None, cause)
        if is_type:
            _add_type(body, entry, row, data)
        else:
            entry.data |= data
    entries = _without_headings(body, entries)
    for column in columns:
        if column.key in STANDARD_RESOURCES:
            _name_the_free(body, entries, column)
    return entries


def _is_note(row: Row, filled: list[Column], names: int | None) -> bool:
    """Whether the row is one cell of words that strayed into a column of figures."""
    cell = row.cells[filled[0].index]
    is_words = isinstance(cell, str) and not is_number(cell)
    return len(row.cells) == 1 and is_words and filled[0].index != names and filled[0].key != "type"


def _read_row(
    body: Body, row: Row, filled: list[Column], reader: ValueReader, name: str
) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for column in filled:
        resource = column.resource or column.key.removeprefix("repairman_")
        try:
            value = reader.read(column.key, row.cells[column.index], column.unit, resource)
        except FieldError as error:
            place = body.grid.place(row, column.index, name)
            raise InputError(f"{place}: {column.title} {error}") from None
        if column.resource:
            data.setdefault(column.key, {})[column.resource] = value
        else:
            data[column.key] = value
    return data


def _add_type(body: Body, entry: Entry, row: Row, data: dict[str, Any]) -> None:
    kind = {"name": data.pop("type")}
    for key, value in data.items():
        if key in _OF_A_TYPE:
            kind[key] = value
        elif entry.data.setdefault(key, value) != value:
            raise InputError(
                f"{body.grid.place(row, name=entry.data.get('name'))}: {key} is {shown(value)}, "
                f"but {shown(entry.data[key])} in an earlier row; a subsystem's types share it."
            )
    entry.data.setdefault("type", []).append(kind)
    entry.type_rows.append(row)


def _without_headings(body: Body, entries: list[Entry]) -> list[Entry]:
    """A name with nothing beside it is a section's heading or a footnote."""
    bare = [entry for entry in entries if entry.data.keys() == {"name"}]
    if bare:
        more = f", and so are {len(bare) - 1:,} more like it" if len(bare) > 1 else ""
        place = body.grid.place(bare[0].row, name=bare[0].data["name"])
        warn(f"{place}: the row has a name but no figures, so it is left out{more}.")
    if len(bare) == len(entries):
        raise body.grid.fault(body.header, None, "there is no subsystem below this header.")
    return [entry for entry in entries if entry.data.keys() != {"name"}]


def _name_the_free(body: Body, entries: list[Entry], column: Column) -> None:
    """A price or a weight that is still unknown would make the component the best buy of all."""
    rows = [row for entry in entries for row in entry.type_rows or [entry.row]]
    if free := [row for row in rows if column.index not in row.cells]:
        more = f", as in {len(free) - 1:,} more rows" if len(free) > 1 else ""
        place = body.grid.place(free[0], column.index)
        warn(f"{place}: {column.key} is empty{more}, so it counts as 0.")


def read_limits(body: Body, columns: list[Column], reader: ValueReader) -> dict[str, float]:
    """Each limit, and infinity for a further resource that has none here."""
    further = [c.resource for c in columns if c.resource and c.resource not in STANDARD_RESOURCES]
    limits = dict.fromkeys(further, math.inf)
    by_index = {column.index: column for column in columns}
    row = body.limits or Row(0, {})
    for index, cell in row.cells.items():
        column = by_index.get(index)
        if is_blank(cell) or not (column or is_number(cell)):
            continue
        if column is None or column.limited is None:
            what = column.title if column else "a column without a header"
            cause = f"{what} cannot have a limit; put each limit in its resource's column."
            raise body.grid.fault(row, index, cause)
        try:
            limits[column.limited] = reader.read("limit", cell, column.unit, column.limited)
        except FieldError as error:
            raise body.grid.fault(row, index, f"the limit on {column.limited} {error}") from None
    return limits
