"""A sheet's columns of error factors, which say how well the mean times are known."""

import re
from collections.abc import Mapping

from rap_problems._description import FieldError, checked_factor

from ..._warning import warn
from .._provenance import ColumnsNote, UsedColumn
from ._behaviour_cells import says_nothing
from ._columns import column_title
from ._grid import Row
from ._plain_sheet import PlainSheet, Unusable
from ._plant_headings import Topic

FACTOR_KEYS = {Topic.LIFE_FACTOR: "mttf_error_factor", Topic.REPAIR_FACTOR: "mttr_error_factor"}
# A factor may be typed as "x3" or "3x".
_TIMES = re.compile(r"^\s*[x×]|[x×]\s*$", re.IGNORECASE)


def add_error_factors(sheet: PlainSheet, topics: Mapping[int, Topic]) -> list[ColumnsNote]:
    """Give the entries their factors, and return the notes that name the columns.

    A column with a fault stays unused, with a warning.
    """
    body, notes = sheet.body, []
    for index in (index for index, topic in topics.items() if topic is Topic.SOME_FACTOR):
        warn(
            f"{body.grid.source}: column {column_title(body, index)} is not used, as it does not "
            "say of which figure. Rename it MTBF error factor or MTTR error factor."
        )
    for topic, key in FACTOR_KEYS.items():
        indices = [index for index, own in topics.items() if own is topic]
        titles = [column_title(body, index) for index in indices]
        if len(indices) > 1:
            warn(f"{body.grid.source}: columns {' and '.join(titles)} give {key}; keep one.")
        if len(indices) != 1:
            continue
        try:
            factors = [
                (keys, _factor(sheet, row, indices[0], entry.name, key))
                for entry in sheet.entries
                for row, keys in entry.components()
            ]
        except Unusable as fault:
            warn(f"{fault} Until then, column {titles[0]} is not used.")
            continue
        for keys, factor in factors:
            keys.update({} if factor is None else {key: factor})
        notes.append(ColumnsNote(body.grid.source, (UsedColumn(titles[0], key, key),)))
    return notes


def _factor(sheet: PlainSheet, row: Row, index: int, name: str, key: str) -> float | None:
    if (cell := row.cells.get(index)) is None or says_nothing(cell):
        return None
    try:
        number, unit = sheet.reader.read_with_unit(
            _TIMES.sub("", cell) if isinstance(cell, str) else cell
        )
        if unit := unit or "%" * ("%" in sheet.body.headings[index].text):
            raise FieldError(f"is in {unit!r}; give a plain factor, such as 2 for half to double.")
        return checked_factor(number)
    except FieldError as error:
        raise Unusable(f"{sheet.body.grid.place(row, index, name)}: {key} {error}") from None
