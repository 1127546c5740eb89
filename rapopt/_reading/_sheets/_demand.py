"""A sheet's `demand` and `measure` rows, and its column of capacities. Each needs the other."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rap_problems import InputError
from rap_problems._core import shown
from rap_problems._description import MEASURES, levels_and_shares
from rap_problems._keys import FieldError

from .._provenance import Column
from ._grid import Value
from ._meanings import leave_unused
from ._numbers import typed_number
from ._optional import PlainSheet, Unusable, fault_in
from ._settings import A_TITLE, DEMAND, GROUP, MEASURE, Setting
from ._subsystems import SubsystemEntry


def read_demand(
    sheet: PlainSheet, rows: Sequence[Setting], problem: Mapping[str, Any]
) -> dict[str, Any]:
    """The keys that the rows give. The entries get their capacities.

    `problem` is all the rest. Rows above the header may be mere remarks, so they count only if the
    capacities can be used. A demand from anywhere else must be, and a fault is then an error.
    """
    body, columns = sheet.body, sheet.columns_of("capacity")
    titles = [row for row in rows if row.grid is body.grid and not _could_count(row)]
    for row in titles:
        body.grid.leave_out(row.row, A_TITLE)
    rows = [row for row in rows if row not in titles]
    levels = [row for row in rows if row.key == DEMAND]
    measures = [row.text for row in rows if row.key == MEASURE]
    keys: dict[str, Any] = {MEASURE: measures[-1]} if measures else {}
    is_certain = DEMAND in problem or any(row.grid is not body.grid for row in rows)
    # Beside copies, which no release read, it is no remark either.
    groups = problem[GROUP] if levels and isinstance(problem[GROUP], list) else []
    is_certain |= any(isinstance(group, dict) and "copies" in group for group in groups)
    if not (levels or DEMAND in problem):
        for column in columns:
            sheet.leave(
                column,
                ". To set it against a demand, add a row such as demand,100 to the settings; to "
                f"count it as a resource, give {column.flag('uses.capacity')}.",
            )
        return keys if is_certain else {}
    try:
        if len(columns) != 1:
            what = "no column gives" if not columns else "several columns give"
            raise Unusable(
                f"{body.place()}: a demand is given, but {what} a capacity; "
                "have one that is headed Capacity, with no limit."
            )
        level_units: set[str] = set()
        units: set[str] = set()
        if levels:
            keys[DEMAND], level_units = _levels(sheet, levels)
        tables = [_with_capacities(sheet, entry, columns[0], units) for entry in sheet.entries]
        if levels:
            _check_units(levels[0], keys[DEMAND], level_units, units)
        if not is_certain:
            cause = fault_in({**problem, **keys, "subsystem": tables})
            if cause and not fault_in(problem):
                raise Unusable(f"{levels[0].grid.place(levels[0].row)}: {cause}")
    except Unusable as fault:
        if is_certain:
            raise InputError(str(fault)) from None
        for row in rows:
            body.grid.leave_out(row.row, "the setting is not used, as the notes explain.")
        leave_unused(columns, f"{fault} Until then, the demand and the capacities are not used.")
        return {}
    for entry, table in zip(sheet.entries, tables, strict=True):
        entry.data.clear()
        entry.data.update(table)
    sheet.note(columns, "capacity")
    return keys


def _could_count(row: Setting) -> bool:
    """Whether a row above the header is more than a title that begins with the word."""
    if row.key == MEASURE:
        return row.text.casefold() in MEASURES
    return typed_number(row.text) is not None


def _check_units(row: Setting, demand: Any, of_levels: set[str], of_capacities: set[str]) -> None:
    """The levels and the capacities are not converted, so they must be in one unit."""
    place = row.grid.place(row.row)
    if len(named := sorted((of_levels | of_capacities) - {""})) > 1:
        raise Unusable(
            f"{place}: the demand and the capacities are in {named[0]!r} and {named[1]!r}; "
            "use one unit."
        )
    levels = levels_and_shares(tuple(demand) if isinstance(demand, list) else demand)
    if named == ["%"] and "" in of_levels and max(levels)[0] <= 1:
        raise Unusable(f"{place}: the capacities are in percent; give the demand so too.")
    if of_capacities == {"", "%"}:
        raise Unusable(f"{place}: only some of the capacities are in percent; use one unit.")


def _levels(sheet: PlainSheet, rows: Sequence[Setting]) -> tuple[Any, set[str]]:
    """The demand as a problem file gives it, and the units of its levels."""
    by_row = [list(_numbers_in(sheet, row)) for row in rows]
    units = set()
    for row, numbers in zip(rows, by_row, strict=True):
        units.add(numbers[0][1] or row.unit)
        place = row.grid.place(row.row)
        if len(numbers) != len(by_row[0]):
            raise Unusable(f"{place}: give every level of demand a share, or none.")
        if numbers[1:] and numbers[1][1] != by_row[0][1][1]:
            raise Unusable(f"{place}: give all the shares of demand in one unit.")
    if len(by_row[0]) == 2:
        return [{"level": level, "share": share} for (level, _), (share, _) in by_row], units
    levels = [level for ((level, _),) in by_row]
    return levels if len(levels) > 1 else levels[0], units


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
    sheet: PlainSheet, entry: SubsystemEntry, column: Column, units: set[str]
) -> dict[str, Any]:
    """A copy of the subsystem's data with its capacities, whose units are added to `units`."""

    def capacity(cell: Value) -> float:
        number, unit = sheet.reader.read_with_unit(cell)
        if not number:
            raise FieldError(f"is {shown(cell)}; leave it empty if it has none.")
        units.add(unit or column.unit)
        return number

    table = copy.deepcopy(entry.data)
    for (row, _), kind in zip(entry.components(), table.get("type", [table]), strict=True):
        if (number := sheet.read(column, entry, row, capacity)) is None:
            continue
        kind["capacity"] = number
        # A column of what is required has a 1 in such a row only for want of anything better.
        if table.get("k") == 1:
            del table["k"]
    return table
