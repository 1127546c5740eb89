"""CSV and TSV text as a grid."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from rap_problems import InputError

from .._formulas import without_apostrophe
from ._body import SEARCHED_ROWS, find_header
from ._grid import MAX_CELLS, MAX_ROWS, Grid, Row, Value, text_value

_SEPARATORS = (",", ";", "\t", "|")
_SEPARATOR_LINE = re.compile(r'"?sep=([^\n"])"?[,;\t ]*\n', re.IGNORECASE)
# Decoded text never holds this, so only a quote that is left open can put it in a cell.
_END = "\x01"


def delimited_grid(text: str, source: str) -> Grid:
    """Rows are numbered as a spreadsheet numbers them, which leaves out a `sep=` line."""
    # A spreadsheet may save a million empty rows below the table.
    end = text.find("\n", len(text.rstrip("".join(_SEPARATORS) + " \n")))
    text = text if end < 0 else text[: end + 1]
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _keys_found(text, each, source))
    return Grid(source, list(_rows(text, separator, source)), separator=separator)


def _keys_found(text: str, separator: str, source: str) -> int:
    """The right separator is the one that splits the header into the most known columns."""
    if separator not in text:
        return 0
    rows: list[Row] = []
    # A fault counts only under the separator that wins, where it comes up again.
    with suppress(InputError):
        for row in islice(_rows(text, separator, source), SEARCHED_ROWS):
            rows.append(row)
    header = find_header(rows)
    return len(header.keys) if header else 0


def _rows(text: str, separator: str, source: str) -> Iterator[Row]:
    if text.count(separator) + text.count("\n") > MAX_CELLS:
        raise InputError(f"{source}: there are too many cells; the most is {MAX_CELLS:,}.")
    lines = chain(io.StringIO(text), [_END])
    number = filled = 0
    try:
        for fields in csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "):
            if fields == [_END]:
                return
            line = "".join(fields)
            has_break = "\n" in line or _END in line
            if has_break and any(_swallows_rows(each, separator, len(fields)) for each in fields):
                raise csv.Error
            number += 1
            cells = {at: value for at, field in enumerate(fields) if (value := _value(field))}
            if cells:
                filled += 1
                if filled > MAX_ROWS:
                    raise InputError(f"{source}: too many rows; the most is {MAX_ROWS:,}.")
                yield Row(number, cells, len(fields))
    except csv.Error:
        raise InputError(
            f'{source}, row {number + 1}: a cell runs on, as when a quote (") is not closed; '
            "close or remove the quote."
        ) from None


def _swallows_rows(field: str, separator: str, width: int) -> bool:
    """Whether a quoted cell is in truth the rows between one stray quote and the next."""
    if "\n" not in field:
        return field.endswith(_END)
    rest = field.partition("\n")[2]
    is_row = rest.count(separator) >= max(width - 1, 3) and re.search(r"\d", rest)
    return bool(is_row) or field.endswith(_END)


def _value(field: str) -> Value:
    # Most cells are empty or hold a plain number.
    if not field or (field.isascii() and field.replace(".", "").isdigit()):
        return field
    # Exporters write ="007" to keep a spreadsheet from taking text for a number.
    if field.startswith('="') and field.endswith('"'):
        field = field[2:-1]
    return text_value(without_apostrophe(field))
