"""The costs of a year: their optional columns, the pool's, and the discount rate."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rap_problems import InputError
from rap_problems._keys import YEARLY_COST

from .._provenance import UNUSED, Column, column_flag
from ._amounts import check_money
from ._grid import Row, as_text
from ._headings import squashed
from ._meanings import BEHAVIOUR_SPELLINGS, YEARLY_KEYS
from ._optional import PlainSheet, Unusable
from ._settings import DISCOUNT_RATE, Setting
from ._subsystems import SubsystemEntry


def add_yearly_costs(sheet: PlainSheet) -> None:
    for key in YEARLY_KEYS:
        if not (columns := sheet.filled(sheet.columns_of(key), sheet.rows)):
            continue
        with sheet.trying(columns):
            if len(columns) > 1:
                both = sheet.body.both_give(columns[0].index, columns[1].index, key)
                raise Unusable(f"{both}; keep one.")
            check_money(sheet, columns[0])
            figures = [
                each for entry in sheet.entries for each in _figures(sheet, columns[0], entry)
            ]
            for table, figure in figures:
                table[key] = figure
            sheet.note_new(columns, key)


def _figures(
    sheet: PlainSheet, column: Column, entry: SubsystemEntry
) -> Iterator[tuple[dict[str, Any], float]]:
    """Each figure in a subsystem's rows, with the table of the type, mode or subsystem it is of."""
    key, parts = column.key, list[tuple[Row, dict[str, Any]]]()
    if key == "repair_cost" and entry.mode_rows:
        parts = entry.modes()
    elif key != "repairman_yearly_cost" and entry.type_rows:
        parts = entry.components()
    read = partial(sheet.reader.read, key, unit=column.unit)
    of_parts = {id(row) for row, _ in parts}
    rows = [row for row in entry.rows if id(row) not in of_parts]
    shared = {sheet.read(column, entry, row, read) for row in rows} - {None}
    if len(shared) > 1:
        raise Unusable(f"{sheet.place(entry)}: {key} differs between its rows; give it once.")
    figures = [(table, sheet.read(column, entry, row, read)) for row, table in parts]
    for table, figure in (*figures, *((entry.data, figure) for figure in shared)):
        tables = [table, *table.get("type", ())]
        if figure and key == "repair_cost" and any("availability" in each for each in tables):
            raise Unusable(f"{sheet.place(entry)}: a repair_cost needs an mttf and an mttr.")
        if figure is not None:
            yield table, figure


def with_pools_yearly_cost(settings: list[Setting], resources: Collection[str]) -> list[Setting]:
    """A row such as pool_opex gives the pool's yearly cost, unless a resource has that name."""
    taken, renamed = set(map(squashed, resources)), []
    for setting in settings:
        name = setting.key.removeprefix("pool_")
        if name != setting.key and BEHAVIOUR_SPELLINGS.get(squashed(name)) == YEARLY_COST:
            key = f"pool_uses_{name}" if squashed(name) in taken else f"pool_{YEARLY_COST}"
            setting = replace(setting, key=key)
        renamed.append(setting)
    return renamed


def read_discount_rate(sheet: PlainSheet, rows: Sequence[Setting]) -> dict[str, float]:
    """Above the header it may be a remark, so a fault there costs only a warning."""
    for row in rows[:1]:
        try:
            if rows[1:]:
                raise rows[1].grid.fault(rows[1].row, None, f"{row.key} is repeated; keep one.")
            (rate,) = row.read(sheet.reader, DISCOUNT_RATE)
        except InputError as error:
            if row.grid is not sheet.body.grid:
                raise
            cause = str(error).partition(f": {row.key} ")[2]
            row.grid.warn_left_out(row.row, f"{row.key} {cause} Until then, it is not used.")
        else:
            if row.grid is sheet.body.grid and row.grid.findings.is_guessed:
                flag = column_flag(as_text(next(iter(row.row.cells.values()))), UNUSED)
                row.grid.note(
                    f"the model takes row {row.row.number} as {row.key}. To read the sheet "
                    f"without, give {flag}."
                )
            return {DISCOUNT_RATE: rate}
    return {}
