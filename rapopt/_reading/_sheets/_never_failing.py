"""The row of a part that never fails, whose other cells about failures and repairs add nothing."""

import math

from rap_problems._description import REPAIR_KEYS, FieldError

from ._bad_rows import means_no_failure
from ._columns import Column
from ._grid import Row
from ._values import ValueReader

_NEVER = {"mttf": math.inf, "mtbf": math.inf, "failure_rate": 0, "availability": 1}


def without_needless_rates(row: Row, filled: list[Column], reader: ValueReader) -> list[Column]:
    """The columns to read in a row. If it never fails, one is enough to say so.

    A repair time is then kept only if it is a real one, and not 0 or "n/a".
    """
    telling = [column for column in filled if column.key in _NEVER]
    if not telling or not all(_says_never(row, column, reader) for column in telling):
        return filled
    kept = min(telling, key=lambda column: column.key == "availability")
    needless = [column for column in telling if column is not kept]
    needless += [
        column
        for column in filled
        if column.key in REPAIR_KEYS
        and (kept.key == "availability" or means_no_failure(column.key, row.cells[column.index]))
    ]
    return [column for column in filled if column not in needless]


def _says_never(row: Row, column: Column, reader: ValueReader) -> bool:
    try:
        figure: float = reader.read(column.key, row.cells[column.index], column.unit)
    except FieldError:
        # Reading the row names the cell.
        return False
    return figure == _NEVER[column.key]
