"""Rows of cells as the bytes of a CSV file or a workbook. Text stays text in both."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from .._reading._formulas import with_apostrophe

Cell = str | int | float | bool | None

_NARROWEST, _WIDEST = 8, 60
# Excel rounds a number to fit its column, and this shows all the digits that it will.
_NUMBER_WIDTH = 13
_LONGEST_SHEET_NAME = 31
# What a sheet and a cell can hold. A spreadsheet keeps 15 digits of a number.
_MOST_ROWS, _LONGEST_TEXT, _LARGEST_WHOLE = 1_048_576, 32_767, 10**15 - 1
_CUT = " ... (cut to fit a cell; the JSON has it all)"


def csv_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    # Without the byte-order mark, Excel takes the file for the machine's own code page.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, str):
        return with_apostrophe(cell)
    return repr(float(cell)) if isinstance(cell, float) else str(cell)


def xlsx_bytes(sheets: Mapping[str, Iterable[Sequence[Cell]]]) -> bytes:
    """A workbook with a sheet for each entry, whose first row is its header.

    A table that is too long for one sheet goes on in the next: "designs", "designs (2)".
    """
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        taken: set[str] = set()
        for name, rows in sheets.items():
            for number, sheetful in enumerate(_sheetfuls(rows), 1):
                title = _sheet_name(name if number == 1 else f"{name} ({number})", taken)
                taken.add(title.lower())
                _fill(workbook.add_worksheet(title), sheetful, bold)
    return content.getvalue()


def _sheetfuls(rows: Iterable[Sequence[Cell]]) -> Iterator[list[Sequence[Cell]]]:
    """The rows in parts that each fit a sheet, and each have the header."""
    rest = iter(rows)
    first = list(islice(rest, _MOST_ROWS))
    yield first
    while more := list(islice(rest, _MOST_ROWS - 1)):
        yield [first[0], *more]


def _sheet_name(name: str, taken: set[str]) -> str:
    """The nearest name that Excel allows."""
    title = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", name)[:_LONGEST_SHEET_NAME].strip("' ")
    if title and title.lower() not in taken:
        return title
    return _sheet_name(f"{len(taken) + 1} {title}", taken)


def _fill(sheet: Any, rows: Iterable[Sequence[Cell]], header_style: Any) -> None:
    widths: dict[int, int] = {}
    for row, cells in enumerate(rows):
        style = header_style if row == 0 else None
        for column, cell in enumerate(cells):
            if cell is None:
                continue
            width = len(str(cell))
            if isinstance(cell, bool):
                sheet.write_boolean(row, column, cell, style)
            elif isinstance(cell, str) or not _fits_a_number_cell(cell):
                _write_text(sheet, row, column, str(cell), style)
            else:
                sheet.write_number(row, column, cell, style)
                width = min(width, _NUMBER_WIDTH)
            widths[column] = max(widths.get(column, _NARROWEST), width)
    for column, width in widths.items():
        sheet.set_column(column, column, min(width, _WIDEST) + 2)
    sheet.freeze_panes(1, 0)


def _fits_a_number_cell(number: float) -> bool:
    """A long whole number, such as a seed, keeps its digits only as text."""
    return abs(number) <= _LARGEST_WHOLE if isinstance(number, int) else math.isfinite(number)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    text = text.encode(errors="replace").decode()
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - len(_CUT)] + _CUT
    if text.startswith("<r>") and text.endswith("</r>"):
        # xlsxwriter would take this for its own markup of styled runs, and copy it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], *filter(None, [style]))
    else:
        sheet.write_string(row, column, text, style)
