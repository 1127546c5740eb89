"""A sheet's `demand` and `measure` rows, and its column of capacities. Each needs the other."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rap_problems import InputError
from rap_problems._core import shown
from rap_problems._description import MEASURES, FieldError, levels_and_shares

from ..._warning import warn
from ._behaviour_cells import says_nothing
from ._columns import column_title
from ._grid import as_text
from ._numbers import typed_number
from ._plain_sheet import PlainSheet, Unusable, fault_in
from ._plant_headings import capacity_unit
from ._settings import DEMAND, MEASURE, Setting
from ._subsystems import SubsystemEntry


def read_demand(
    sheet: PlainSheet, columns: Sequence[int], rows: Sequence[Setting], problem: Mapping[str, Any]
) -> tuple[dict[str, Any], list[str]]:
    """The keys that the rows give, and the note that names the column. The entries get capacities.

    `problem` is all the rest. Rows above the header may be mere remarks, so they count only if the
    capacities can be used. A demand from anywhere else must be, and a fault is then an error.
    """
    body = sheet.body
    rows = [row for row in rows if row.grid is not body.grid or _could_count(row)]
    levels = [row for row in rows if row.key == DEMAND]
    measures = [as_text(row.cells[0][1]) for row in rows if row.key == MEASURE]
    keys: dict[str, Any] = {MEASURE: measures[-1]} if measures else {}
    is_certain = DEMAND in problem or any(row.grid is not body.grid for row in rows)
    if not (levels or DEMAND in problem):
        for index in columns:
            warn(
                f"{body.grid.source}: column {column_title(body, index)} is not used. To set it "
                "against a demand, add a row such as demand,100 to the settings; to count it as a "
                "resource, give it a limit."
            )
        return (keys if is_certain else {}), []
    try:
        if len(columns) != 1:
            what = "no column gives" if not columns else "several columns give"
            raise Unusable(
                f"{body.grid.place(body.header)}: a demand is given, but {what} a capacity; "
                "have one that is headed Capacity, with no limit."
            )
        units = _Units()
        keys |= {DEMAND: _levels(sheet, levels, units)} if levels else {}
        tables = [_with_capacities(sheet, entry, columns[0], units) for entry in sheet.entries]
        if levels:
            units.check(levels[0], keys[DEMAND])
        if not is_certain:
            cause = fault_in({**problem, **keys, "subsystem": tables})
            if cause and not fault_in(problem):
                raise Unusable(f"{levels[0].grid.place(levels[0].row)}: {cause}")
    except Unusable as fault:
        if is_certain:
            raise InputError(str(fault)) from None
        warn(f"{fault} Until then, the demand and the capacities are not used.")
        return {}, []
    for entry, table in zip(sheet.entries, tables, strict=True):
        entry.data.clear()
        entry.data.update(table)
    title = column_title(body, columns[0])
    return keys, [f"{body.grid.source}: the model takes column {title} as capacity."]


def _could_count(row: Setting) -> bool:
    """Whether a row above the header is more than a title that begins with the word."""
    cell = row.cells[0][1]
    if row.key == MEASURE:
        return as_text(cell).casefold() in MEASURES
    return typed_number(as_text(cell)) is not None


class _Units:
    """The units in which the levels and the capacities are given. They are not converted."""

    def __init__(self) -> None:
        self.of_levels: set[str] = set()
        self.of_capacities: set[str] = set()

    def check(self, row: Setting, demand: Any) -> None:
        place = row.grid.place(row.row)
        if len(named := sorted((self.of_levels | self.of_capacities) - {""})) > 1:
            raise Unusable(
                f"{place}: the demand and the capacities are in {named[0]!r} and {named[1]!r}; "
                "use one unit."
            )
        levels = levels_and_shares(tuple(demand) if isinstance(demand, list) else demand)
        if named == ["%"] and "" in self.of_levels and max(levels)[0] <= 1:
            raise Unusable(f"{place}: the capacities are in percent; give the demand so too.")
        if named == ["%"] and "" in self.of_capacities and "%" in self.of_capacities:
            raise Unusable(f"{place}: only some of the capacities are in percent; use one unit.")


def _levels(sheet: PlainSheet, rows: Sequence[Setting], units: _Units) -> Any:
    entries = [list(_numbers_in(sheet, row)) for row in rows]
    units.of_levels |= {own[0][1] or row.unit for row, own in zip(rows, entries, strict=True)}
    for row, own in zip(rows, entries, strict=True):
        place = row.grid.place(row.row)
        if len(own) != len(entries[0]):
            raise Unusable(f"{place}: give every level of demand a share, or none.")
        if own[1:] and own[1][1] != entries[0][1][1]:
            raise Unusable(f"{place}: give all the shares of demand in one unit.")
    if len(entries[0]) == 2:
        return [{"level": level, "share": share} for (level, _), (share, _) in entries]
    return [own[0][0] for own in entries] if len(entries) > 1 else entries[0][0][0]


def _numbers_in(sheet: PlainSheet, row: Setting) -> Iterator[tuple[float, str]]:
    """The level and any share, each with its unit. Words after them are a comment."""
    for place, (column, cell) in enumerate(row.cells):
        if place and isinstance(cell, str) and not typed_number(cell):
            return
        if place == 2:
            cause = "demand has a third number; give one level and its share in each row."
            raise Unusable(f"{row.grid.place(row.row, column)}: {cause}")
        try:
            yield sheet.reader.read_with_unit(cell)
        except FieldError as error:
            what = "demand's share" if place else "demand"
            raise Unusable(f"{row.grid.place(row.row, column)}: {what} {error}") from None


def _with_capacities(
    sheet: PlainSheet, entry: SubsystemEntry, index: int, units: _Units
) -> dict[str, Any]:
    table = copy.deepcopy(entry.data)
    for (row, _), kind in zip(entry.components(), table.get("type", [table]), strict=True):
        if says_nothing(cell := row.cells.get(index)):
            continue
        assert cell is not None
        place = sheet.body.grid.place(row, index, entry.name)
        try:
            kind["capacity"], unit = sheet.reader.read_with_unit(cell)
        except FieldError as error:
            raise Unusable(f"{place}: capacity {error}") from None
        if not kind["capacity"]:
            raise Unusable(f"{place}: capacity is {shown(cell)}; leave it empty if it has none.")
        units.of_capacities.add(unit or capacity_unit(sheet.body.headings[index]) or "")
        # A column of what is required has a 1 in such a row only for want of anything better.
        if table.get("k") == 1:
            del table["k"]
    return table
