"""A sheet of any kind as the texts that would be typed into its cells."""

from dataclasses import replace
from pathlib import Path

from rap_problems import InputError

from .._overrides import Overrides
from ._grid import FormattedNumber, FormattedText, Grid, Row, Unreadable, Value, as_text
from ._headings import squashed
from ._problem import grids_of, table_among
from ._settings import SETTINGS_SHEET


def rows_as_text(path: Path, content: bytes) -> tuple[dict[int, dict[int, str]], str]:
    """The filled cells by their row's number and their column, and a separator that suits them.

    Of a workbook, that is the sheet with the table, below the rows of any sheet of settings.
    """
    grids = grids_of(path, content, Overrides())
    if not grids:
        raise InputError(f"{path}: the workbook has no sheet.")
    try:
        table = table_among(grids, str(path), ())[0]
    except InputError:
        table = grids[0]
    settings = [row for grid in grids if grid is not table for row in _settings_on(grid)]
    rows = [replace(row, number=number) for number, row in enumerate(settings, 1)]
    rows += [replace(row, number=row.number + len(settings)) for row in table.rows]
    texts = {row.number: {at: _typed(cell) for at, cell in row.cells.items()} for row in rows}
    # Beside commas, a point is a decimal point, as it is in a workbook's numbers.
    return texts, table.separator or ","


def _settings_on(grid: Grid) -> list[Row]:
    rows = grid.rows if squashed(grid.name) == SETTINGS_SHEET else []
    return [row for row in rows if "value" not in map(squashed, map(as_text, row.cells.values()))]


def _typed(cell: Value) -> str:
    if isinstance(cell, Unreadable):
        return cell.moment or cell.code
    if isinstance(cell, FormattedNumber):
        return f"{as_text(cell.shown)} {cell.unit}"
    if isinstance(cell, FormattedText):
        return f"{cell} {cell.unit}"
    return as_text(cell)
