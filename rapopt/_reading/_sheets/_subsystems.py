"""The rows below the header as subsystems, their types and the limits."""

import math
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from pydantic import ValidationError

from rap_problems import ComponentType, InputError, Subsystem
from rap_problems._core import shown
from rap_problems._keys import (
    BUILT_IN_MODEL,
    MAX_SUBSYSTEMS,
    STANDARD_RESOURCES,
    FieldError,
    has_own_model,
)

from ..._warning import warn
from .._provenance import Column
from ._body import Body
from ._grid import Row, as_text
from ._headings import squashed
from ._model_names import field_names, required_fields
from ._models import SheetModels, read_field
from ._numbers import is_number
from ._repeats import Disagreement, means_no_failure, without_needless_rates, without_repeats
from ._units import RELIABILITY_KEYS
from ._values import ValueReader, is_blank

_NEVER_FAILS = (
    "A part that never fails has an mttf of inf, a failure_rate of 0 or an availability of 100%, "
    "and needs no repair time."
)
_MOST_NAMED = 10
_OF_A_TYPE = ComponentType.model_fields.keys() - {"name"}


@dataclass
class _BadRows:
    """The first fault of each row."""

    _messages: dict[int, str] = field(default_factory=dict)
    _some_never_fail: bool = False

    def add(self, row: Row, message: str, *, never_fails: bool = False) -> None:
        self._messages.setdefault(row.number, message)
        self._some_never_fail |= never_fails

    def __contains__(self, row: Row) -> bool:
        return row.number in self._messages

    def refuse(self, remarks: list[str]) -> None:
        """Raise an `InputError` if there is any bad row. `remarks` follow the list of them."""
        if not self._messages:
            return
        lines = [self._messages[number] for number in sorted(self._messages)[:_MOST_NAMED]]
        if (more := len(self._messages) - _MOST_NAMED) > 0:
            lines.append(f"... and {more:,} more bad {'row' if more == 1 else 'rows'}.")
        raise InputError("\n".join([*lines, *remarks, *[_NEVER_FAILS] * self._some_never_fail]))


@dataclass
class SubsystemEntry:
    """One subsystem's data, and the rows that it came from."""

    row: Row
    data: dict[str, Any]
    type_rows: list[Row] = field(default_factory=list)

    @property
    def name(self) -> str:
        return str(self.data.get("name", ""))

    @property
    def rows(self) -> list[Row]:
        return [self.row, *self.type_rows]

    def components(self) -> list[tuple[Row, dict[str, Any]]]:
        """The row and the data of each type, or else the subsystem's own."""
        if not self.type_rows:
            return [(self.row, self.data)]
        return list(zip(self.type_rows, self.data["type"], strict=True))


def read_subsystems(
    body: Body, columns: list[Column], models: SheetModels, reader: ValueReader
) -> list[SubsystemEntry]:
    """The subsystems. If any row is bad, one `InputError` names them all."""
    bad = _BadRows()
    entries = _entries(body, columns, reader, bad)
    for entry in entries if models.are_used else ():
        _add_parameters(body, entry, models, reader, bad)
    # A name with nothing beside it is a section's heading or a footnote.
    headings = [entry for entry in entries if entry.data.keys() == {"name"}]
    entries = [entry for entry in entries if entry.data.keys() != {"name"}]
    left_out = _left_out(body, [entry for entry in headings if entry.row not in bad])
    _check_entries(body, entries, models.default, bad)
    for entry in entries if models.are_used else ():
        _check_required_fields(body, entry, models, bad)
    bad.refuse(left_out)
    for message in left_out:
        warn(message)
    if not entries:
        raise body.fault(None, "there is no subsystem below this header.")
    for column in columns:
        if column.key in STANDARD_RESOURCES:
            _warn_of_empty_amounts(body, entries, column)
    return entries


def _entries(
    body: Body, columns: list[Column], reader: ValueReader, bad: _BadRows
) -> list[SubsystemEntry]:
    names = next((column.index for column in columns if column.key == "name"), None)
    types = next((column for column in columns if column.key == "type"), None)
    entries: list[SubsystemEntry] = []
    by_name: dict[str, SubsystemEntry] = {}
    entry, headings = None, 0
    for row in body.rows:
        name = as_text(row.cells.get(names)) if names is not None else ""
        filled = [each for each in columns if not is_blank(row.cells.get(each.index))]
        if not filled or _is_note(row, filled, names):
            if filled or any(map(is_number, row.cells.values())):
                warn(f"{body.grid.place(row)}: the row is left out, as it gives no subsystem.")
            continue
        is_type = types in filled
        # The rows of a subsystem's further types need not repeat its name.
        earlier = by_name.get(name) if name or names is None else entry
        is_nameless = names is not None and not name and not (is_type and earlier)
        whose = name or (earlier.name if earlier and not is_nameless else "")
        data = _read_row(body, row, filled, reader, whose, bad)
        if is_nameless:
            cause = "the name is empty; name the subsystem, or call the row limits or total."
            bad.add(row, f"{body.grid.place(row, names)}: {cause}")
        if is_type and earlier and not earlier.data.keys() & _OF_A_TYPE:
            entry = earlier
        else:
            entry = SubsystemEntry(row, {"name": name} if name else {})
            entries.append(entry)
            by_name |= {name: entry} if name else {}
        headings += data.keys() == {"name"}
        if len(entries) - headings > MAX_SUBSYSTEMS:
            cause = f"there are too many subsystems; the most is {MAX_SUBSYSTEMS:,}."
            raise body.grid.fault(row, None, cause)
        if is_type:
            _add_type(body, entry, row, data, bad)
        else:
            entry.data |= data
    return entries


def _is_note(row: Row, filled: list[Column], names: int | None) -> bool:
    """Whether the row is one cell of words that strayed into a column of figures."""
    if len(row.cells) > 1 or filled[0].index == names or filled[0].key == "type":
        return False
    cell = row.cells[filled[0].index]
    return isinstance(cell, str) and not is_number(cell)


def _read_row(
    body: Body, row: Row, filled: list[Column], reader: ValueReader, name: str, bad: _BadRows
) -> dict[str, Any]:
    """The row's keys and values, without those of its bad cells."""
    try:
        filled = without_repeats(row, without_needless_rates(row, filled, reader), reader)
    except Disagreement as disagreement:
        bad.add(row, f"{body.grid.place(row, name=name)}: {disagreement}")
    data: dict[str, Any] = {}
    for column in filled:
        if column.key == "parameters":
            continue
        cell = row.cells[column.index]
        resource = column.resource or column.key.removeprefix("repairman_")
        try:
            value = reader.read(column.key, cell, column.unit, resource)
        except FieldError as error:
            message = f"{body.grid.place(row, column.index, name)}: {column.title} {error}"
            bad.add(row, message, never_fails=means_no_failure(column.key, cell))
            continue
        if column.resource:
            data.setdefault(column.key, {})[column.resource] = value
        else:
            data[column.key] = value
    return data


def _add_type(
    body: Body, entry: SubsystemEntry, row: Row, data: dict[str, Any], bad: _BadRows
) -> None:
    kind = {"name": data.pop("type", None)}
    for key, value in data.items():
        if key in _OF_A_TYPE:
            kind[key] = value
        elif entry.data.setdefault(key, value) != value:
            bad.add(
                row,
                f"{body.grid.place(row, name=entry.name)}: {key} is {shown(value)}, but "
                f"{shown(entry.data[key])} in an earlier row; a subsystem's types share it.",
            )
    entry.data.setdefault("type", []).append(kind)
    entry.type_rows.append(row)


def _add_parameters(
    body: Body, entry: SubsystemEntry, models: SheetModels, reader: ValueReader, bad: _BadRows
) -> None:
    """Fill the fields of the subsystem's model, from whichever of its rows gives them."""
    model = entry.data.get("model") or models.default or BUILT_IN_MODEL
    fields = {squashed(name): name for name in reversed(field_names(model))}
    for row, (index, word) in product(entry.rows, models.field_columns.items()):
        # A bad row may have lost the name of its model.
        if is_blank(row.cells.get(index)) or entry.row in bad:
            continue
        heading, place = body.headings[index], body.grid.place(row, index, entry.name)
        if (name := fields.get(word)) is None:
            if heading.key == "parameters":
                cause = f"{heading.label} is given, but model {model!r} has no such field"
                bad.add(row, f"{place}: {cause}; empty the cell, or name another model.")
            continue
        try:
            value = read_field(model, name, row.cells[index], heading, reader)
        except FieldError as error:
            bad.add(row, f"{place}: {name} {error}")
            continue
        if (first := entry.data.setdefault("parameters", {}).setdefault(name, value)) != value:
            cause = f"is {shown(value)}, but {shown(first)} in an earlier row"
            bad.add(row, f"{place}: {name} {cause}; a subsystem's types share it.")


def _check_entries(
    body: Body, entries: list[SubsystemEntry], default_model: str | None, bad: _BadRows
) -> None:
    """The checks of a whole subsystem, made here to list them with the bad cells."""
    names = set()
    for entry in entries:
        if entry.name and entry.name in names:
            place = body.grid.place(entry.row, name=entry.name)
            bad.add(entry.row, f"{place}: the name {entry.name!r} is repeated; rename one.")
        names.add(entry.name)
        try:
            subsystem = Subsystem.model_validate({"model": default_model, **entry.data})
        except ValidationError as error:
            for fault in error.errors():
                positions = [step for step in fault["loc"] if isinstance(step, int)]
                row = entry.type_rows[positions[0]] if positions else entry.row
                # A bad cell leaves its key out, which is no second fault.
                if not any(each in bad for each in ([row] if positions else entry.rows)):
                    cause = str(fault.get("ctx", {}).get("error", fault["msg"]))
                    message = f"{body.grid.place(row, name=entry.name)}: {cause}"
                    bad.add(row, message, never_fails=cause.startswith("mttf is missing"))
        else:
            if not has_own_model(subsystem):
                _check_rates(body, entry, bad)


def _check_required_fields(
    body: Body, entry: SubsystemEntry, models: SheetModels, bad: _BadRows
) -> None:
    model = entry.data.get("model") or models.default or BUILT_IN_MODEL
    columns = {word: index for index, word in models.field_columns.items()}
    for name in required_fields(model):
        if name in entry.data.get("parameters", ()) or any(row in bad for row in entry.rows):
            continue
        index = columns.get(squashed(name))
        way_out = f"add a column named {name!r}" if index is None else "fill in this cell"
        place = body.grid.place(entry.row, index, entry.name)
        bad.add(entry.row, f"{place}: model {model!r} needs {name}; {way_out}.")


def _check_rates(body: Body, entry: SubsystemEntry, bad: _BadRows) -> None:
    """Without a user's model, each component needs its rates."""
    for row, data in entry.components():
        if row not in bad and data.keys().isdisjoint(RELIABILITY_KEYS):
            cause = "mttf is missing; give mttf, mtbf, failure_rate or availability."
            bad.add(row, f"{body.grid.place(row, name=entry.name)}: {cause}", never_fails=True)


def _left_out(body: Body, headings: list[SubsystemEntry]) -> list[str]:
    """A sentence on the rows that have only a name, if there are any."""
    if not headings:
        return []
    more = f", and so are {len(headings) - 1:,} more like it" if len(headings) > 1 else ""
    place = body.grid.place(headings[0].row, name=headings[0].name)
    return [f"{place}: the row has a name but no figures, so it is left out{more}."]


def _warn_of_empty_amounts(body: Body, entries: list[SubsystemEntry], column: Column) -> None:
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
