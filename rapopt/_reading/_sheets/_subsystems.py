"""The rows below the header as subsystems, their types and the limits."""

import math
import re
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from pydantic import ValidationError

from rap_problems import ComponentType, InputError, Subsystem
from rap_problems._core import decimal, shown
from rap_problems._keys import (
    BUILT_IN_MODEL,
    FAILURE_KEYS,
    MAX_SUBSYSTEMS,
    REPAIR_KEYS,
    STANDARD_RESOURCES,
    FieldError,
    has_own_model,
)

from ..._warning import warn
from .._provenance import Column
from ._body import Body
from ._grid import Row, Unreadable, Value, as_text
from ._headings import squashed
from ._model_names import field_names, required_fields
from ._models import SheetModels, read_field
from ._numbers import is_number, plain_number
from ._repeats import Disagreement, means_no_failure, without_needless_rates, without_repeats
from ._units import HIDDEN_KEYS, RATE_KEYS, RELIABILITY_KEYS
from ._values import ValueReader, is_blank, says_nothing

_NEVER_FAILS = (
    "A part that never fails has an mttf of inf, a failure_rate of 0 or an availability of 100%, "
    "and needs no repair time."
)
# The keys that a row of a failure mode gives for that mode alone.
OF_A_MODE = ("name", *FAILURE_KEYS, *REPAIR_KEYS, "delay", "repair_cost", "needs_part", "hidden")
_WITHOUT_DATA = "To leave out the rows that have no failure data, give --skip-incomplete."
_NO_DATA = re.compile(r"tb[acd]|unknown|nodata|nd|nan|null|missing|")
_MOST_NAMED = 10
_OF_A_TYPE = ComponentType.model_fields.keys() - {"name"}


@dataclass
class _BadRows:
    """The first fault of each row."""

    _messages: dict[int, str] = field(default_factory=dict)
    _some_never_fail: bool = False
    # The numbers of those that lack a life or a repair time.
    without_data: set[int] = field(default_factory=set)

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
        remarks = remarks + [_WITHOUT_DATA] * bool(self.without_data)
        raise InputError("\n".join([*lines, *remarks, *[_NEVER_FAILS] * self._some_never_fail]))


@dataclass
class SubsystemEntry:
    """One subsystem's data, and the rows that it came from."""

    row: Row
    data: dict[str, Any]
    type_rows: list[Row] = field(default_factory=list)
    # With these, `row` has what any of them says of the whole subsystem.
    mode_rows: list[Row] = field(default_factory=list)
    # Whether its failure rate of 0 only stands in until its hidden failures are read.
    awaits_hidden: bool = False

    @property
    def name(self) -> str:
        return str(self.data.get("name", ""))

    @property
    def rows(self) -> list[Row]:
        return [self.row, *self.type_rows, *self.mode_rows]

    def modes(self) -> list[tuple[Row, dict[str, Any]]]:
        return list(zip(self.mode_rows, self.data.get("mode", ()), strict=True))

    def components(self) -> list[tuple[Row, dict[str, Any]]]:
        """The row and the data of each type, or else the subsystem's own."""
        if not self.type_rows:
            return [(self.row, self.data)]
        return list(zip(self.type_rows, self.data["type"], strict=True))


def read_subsystems(
    body: Body, columns: list[Column], models: SheetModels, reader: ValueReader, skips: bool
) -> list[SubsystemEntry]:
    """The subsystems. If any row is bad, one `InputError` names them all.

    If it `skips`, the rows without failure data are left out instead.
    """
    bad = _BadRows()
    entries = _entries(body, columns, reader, bad)
    for entry in entries if models.are_used else ():
        _add_parameters(body, entry, models, reader, bad)
    _allow_hidden_alone(body, entries)
    # A name with nothing beside it is a section's heading or a footnote.
    headings = [entry for entry in entries if entry.data.keys() == {"name"}]
    entries = [entry for entry in entries if entry.data.keys() != {"name"}]
    left_out = _left_out(body, [entry for entry in headings if entry.row not in bad])
    _check_entries(body, entries, models.default, bad)
    for entry in entries if models.are_used else ():
        _check_required_fields(body, entry, models, bad)
    if skips and bad.without_data:
        return read_subsystems(_without(body, bad.without_data), columns, models, reader, skips)
    bad.refuse(left_out)
    for message in left_out:
        warn(message)
    if not entries:
        raise body.fault(None, "there is no subsystem below this header.")
    for column in columns:
        if column.key in STANDARD_RESOURCES:
            _warn_of_empty_amounts(body, entries, column)
    return entries


def _allow_hidden_alone(body: Body, entries: list[SubsystemEntry]) -> None:
    findings = body.grid.findings
    hidden = [c.index for c in findings.columns if c.key in HIDDEN_KEYS and not c.why_unused]
    for entry in entries if hidden else ():
        has_life = not entry.data.keys().isdisjoint((*FAILURE_KEYS, "availability", "type", "mode"))
        is_heading = entry.data.keys() == {"name"} and findings.is_guessed
        cells = (entry.row.cells.get(index) for index in hidden)
        if not (has_life or is_heading or "model" in entry.data or all(map(says_nothing, cells))):
            entry.data["failure_rate"], entry.awaits_hidden = 0.0, True


def _without(body: Body, numbers: set[int]) -> Body:
    names, skipped = body.index_of("name"), []
    for row in (row for row in body.rows if row.number in numbers):
        name = "" if names is None else as_text(row.cells.get(names))[:80]
        body.grid.leave_out(row, "the row has no failure data, so it is left out.", name)
        skipped.append(f"{row.number} ({name})" if name else str(row.number))
    warn(f"{body.grid.source}: the rows without failure data are left out: {', '.join(skipped)}.")
    return replace(body, rows=[row for row in body.rows if row.number not in numbers])


def _has_no_data(cell: Value) -> bool:
    if isinstance(cell, Unreadable):
        return "#N/A" in cell.cause
    is_word = bool(_NO_DATA.fullmatch(squashed(as_text(cell))))
    return is_word or says_nothing(cell) or plain_number(cell) == 0


def _entries(
    body: Body, columns: list[Column], reader: ValueReader, bad: _BadRows
) -> list[SubsystemEntry]:
    names = next((column.index for column in columns if column.key == "name"), None)
    types = next((column for column in columns if column.key == "type"), None)
    usable = [column for column in body.grid.findings.columns if not column.why_unused]
    modes = next((column.index for column in usable if column.key == "mode"), -1)
    of_a_mode = {column.index for column in usable if column.key in OF_A_MODE}
    entries: list[SubsystemEntry] = []
    by_name: dict[str, SubsystemEntry] = {}
    entry, headings = None, 0
    for row in body.rows:
        name = as_text(row.cells.get(names)) if names is not None else ""
        filled = [each for each in columns if not is_blank(row.cells.get(each.index))]
        if not filled or _is_note(row, filled, names):
            sentence = body.grid.leave_out(row, "the row is left out, as it gives no subsystem.")
            if filled or any(map(is_number, row.cells.values())):
                warn(sentence)
            continue
        is_type = types in filled
        is_mode = modes in row.cells and not says_nothing(row.cells[modes])
        # The rows of a subsystem's further types need not repeat its name.
        earlier = by_name.get(name) if name or names is None else entry
        is_nameless = names is not None and not name and not ((is_type or is_mode) and earlier)
        whose = name or (earlier.name if earlier and not is_nameless else "")
        data = _read_row(body, row, filled, reader, whose, bad)
        if is_nameless:
            cause = "the name is empty; name the subsystem, or call the row limits or total."
            bad.add(row, f"{body.grid.place(row, names)}: {cause}")
        if earlier and (is_mode or (is_type and not earlier.data.keys() & _OF_A_TYPE)):
            entry = earlier
        else:
            entry = SubsystemEntry(
                Row(row.number, {}) if is_mode else row, {"name": name} if name else {}
            )
            entries.append(entry)
            by_name |= {name: entry} if name else {}
        headings += data.keys() == {"name"}
        if len(entries) - headings > MAX_SUBSYSTEMS:
            cause = f"there are too many subsystems; the most is {MAX_SUBSYSTEMS:,}."
            raise body.grid.fault(row, None, cause)
        if is_type:
            part = {"name": data.pop("type", None)}
            _add_part(body, entry, row, "type", part, data, bad)
            entry.type_rows.append(row)
        elif is_mode:
            data.pop("name", None)
            _add_part(body, entry, row, "mode", {"name": as_text(row.cells[modes])}, data, bad)
            entry.mode_rows.append(row)
            said = {at: cell for at, cell in row.cells.items() if not says_nothing(cell)}
            shared = {at: cell for at, cell in said.items() if at not in of_a_mode}
            entry.row = replace(entry.row, cells=shared | entry.row.cells)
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
            if column.key in RELIABILITY_KEYS and _has_no_data(cell):
                bad.without_data.add(row.number)
            continue
        if column.resource:
            data.setdefault(column.key, {})[column.resource] = value
        else:
            data[column.key] = value
    if "unavailability" in data:
        data |= _figure_from(data.pop("unavailability"), data)
    return data


def mean_time(data: dict[str, Any], keys: tuple[str, ...]) -> float | None:
    """The life or the repair time that one of `keys` gives, if any does."""
    for key in keys:
        if figure := data.get(key):
            return float(1 / figure if key in RATE_KEYS else figure)
    return None


def _figure_from(unavailability: float, data: dict[str, Any]) -> dict[str, float]:
    """What an unavailability, U = mttr / (mttf + mttr), adds to a row's other figures."""
    life, repair = mean_time(data, FAILURE_KEYS), mean_time(data, REPAIR_KEYS)
    up = float(1 - decimal(unavailability))
    if (life and repair) or "availability" in data:
        return {}
    if life:
        return {"mttr": life * unavailability / up}
    if repair and unavailability:
        return {"mttf": repair * up / unavailability}
    return {"availability": up}


def _add_part(
    body: Body,
    entry: SubsystemEntry,
    row: Row,
    kind: str,
    part: dict[str, Any],
    data: dict[str, Any],
    bad: _BadRows,
) -> None:
    """Add a "type" or a "mode". The keys in `data` that no such `part` has are the subsystem's."""
    for key, value in data.items():
        if key in (_OF_A_TYPE if kind == "type" else OF_A_MODE):
            part[key] = value
        elif entry.data.setdefault(key, value) != value:
            bad.add(
                row,
                f"{body.grid.place(row, name=entry.name)}: {key} is {shown(value)}, but "
                f"{shown(entry.data[key])} in an earlier row; a subsystem's {kind}s share it.",
            )
    entry.data.setdefault(kind, []).append(part)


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
            has_modes = any(column.key == "mode" for column in body.grid.findings.columns)
            of_modes = "rows of failure modes each need a mode of their own, and the same counts."
            way_out = of_modes if has_modes else "rename one."
            bad.add(entry.row, f"{place}: the name {entry.name!r} is repeated; {way_out}")
        names.add(entry.name)
        try:
            subsystem = Subsystem.model_validate({"model": default_model, **entry.data})
        except ValidationError as error:
            for fault in error.errors():
                positions = [step for step in fault["loc"] if isinstance(step, int)]
                row = (entry.type_rows or entry.mode_rows)[positions[0]] if positions else entry.row
                # A bad cell leaves its key out, which is no second fault.
                if not any(each in bad for each in ([row] if positions else entry.rows)):
                    cause = str(fault.get("ctx", {}).get("error", fault["msg"]))
                    message = f"{body.grid.place(row, name=entry.name)}: {cause}"
                    bad.add(row, message, never_fails=cause.startswith("mttf is missing"))
                    if cause.startswith(("mttf is missing", "mttr is missing")):
                        bad.without_data.add(row.number)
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
        if row not in bad and data.keys().isdisjoint((*RELIABILITY_KEYS, "mode")):
            cause = "mttf is missing; give mttf, mtbf, failure_rate or availability."
            bad.add(row, f"{body.grid.place(row, name=entry.name)}: {cause}", never_fails=True)
            bad.without_data.add(row.number)


def _left_out(body: Body, headings: list[SubsystemEntry]) -> list[str]:
    """A sentence on the rows that have only a name, if there are any."""
    if not headings:
        return []
    more = f", and so are {len(headings) - 1:,} more like it" if len(headings) > 1 else ""
    why = "the row has a name but no figures, so it is left out."
    sentences = [body.grid.leave_out(entry.row, why, entry.name) for entry in headings]
    return [f"{sentences[0].removesuffix('.')}{more}."]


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
        is_set_aside = index in body.headings and body.headings[index].is_chosen and not column
        if is_blank(cell) or is_set_aside or not (column or is_number(cell)):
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
