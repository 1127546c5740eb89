"""The optional columns that tell of each component: how many there are, and error factors.

"Installed" gives the key `installed`. "Qty" may as well be what is needed or what was ordered,
so it stays outside the problem, and serves only to rate the plant when no design is given.
"""

import re
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import pairwise

from rap_problems._core import shown
from rap_problems._keys import FieldError, checked_factor

from .._provenance import Column, ColumnsNote, Quantities, UsedColumn
from ._grid import Value
from ._headings import squashed
from ._meanings import leave_unused
from ._numbers import plain_number
from ._optional import PlainSheet, Unusable
from ._other_headers import INSTALLED

FACTOR_KEYS = ("mttf_error_factor", "mttr_error_factor")
# A factor may be typed as "x3" or "3x".
_TIMES = re.compile(r"^\s*[x×]|[x×]\s*$", re.IGNORECASE)
# Under a bare "Installed", a number this far above twice `k` is likelier a year or a rating.
_MOST_SPARES = 20

# A count for each type of each subsystem, or one for a subsystem without types.
Counts = tuple[tuple[int, ...], ...]


def add_installed(sheet: PlainSheet) -> None:
    readings = {}
    for column in sheet.filled(sheet.columns_of("installed"), sheet.rows):
        with sheet.trying([column], ", and nothing in it counts as installed"):
            readings[column] = _installed_in(sheet, column)
    if rivals := _rivals(sheet, readings, "installed"):
        leave_unused([*readings], f"{rivals} Until then, nothing counts as installed.")
    elif readings:
        column = next(iter(readings))
        for entry, counts in zip(sheet.entries, readings[column], strict=True):
            for (_, data), count in zip(entry.components(), counts, strict=True):
                data |= {"installed": count} if count else {}
        sheet.note([column], "installed, the number of components that are there already")


def read_quantities(sheet: PlainSheet) -> Quantities | None:
    """The register's quantities, unless it has none or says what is installed."""
    if not (columns := sheet.filled(sheet.columns_of("quantity"), sheet.rows)):
        return None
    if any("installed" in data for entry in sheet.entries for _, data in entry.components()):
        advice = "If it is how many are needed, name it Required."
        for column in columns:
            sheet.leave(column, f", as another says what is installed. {advice}")
        return None
    sheet.leave(
        columns[0],
        " to choose a design, only to rate the plant when none is given. If a design must keep "
        "these components, name it Installed"
        + ("." if sheet.columns_of("k") else "; if all of them are needed, name it Required."),
    )
    for column in columns:
        column.why_unused = columns[0].why_unused
    title = sheet.body.title(columns[0].index)
    try:
        readings = {column: _quantities_in(sheet, column) for column in columns}
    except Unusable as fault:
        return Quantities(title, fault=str(fault))
    rivals = _rivals(sheet, readings, "the quantity")
    return Quantities(title, () if rivals else readings[columns[0]], rivals)


def _rivals(sheet: PlainSheet, readings: Mapping[Column, Counts], what: str) -> str | None:
    """Say which two columns give other counts, if any do."""
    for first, second in pairwise(readings):
        if readings[first] != readings[second]:
            both = sheet.body.both_give(next(iter(readings)).index, second.index, what)
            return f"{both}, and differ; keep one."
    return None


def _counts_in(sheet: PlainSheet, column: Column) -> Counts:
    read = sheet.reader.read_count
    return tuple(
        tuple(sheet.read(column, entry, row, read) or 0 for row, _ in entry.components())
        for entry in sheet.entries
    )


def _installed_in(sheet: PlainSheet, column: Column) -> Counts:
    by_entry, heading = _counts_in(sheet, column), sheet.body.headings[column.index]
    if re.fullmatch(INSTALLED, squashed(heading.label + heading.unit)):
        for sign in _other_meanings(sheet, column, by_entry):
            raise Unusable(f'{sign}; if it is a count, head the column "Qty installed".')
    additions = []
    for entry, counts in zip(sheet.entries, by_entry, strict=True):
        kinds = zip(entry.data.get("type", ()), counts, strict=False)
        types = [{**kind, "installed": count} for kind, count in kinds]
        additions.append((entry, {"type": types} if types else {"installed": counts[0]}))
    sheet.check_fit(additions)
    return by_entry


def _other_meanings(sheet: PlainSheet, column: Column, by_entry: Counts) -> Iterator[str]:
    """Signs that whole numbers under a bare "Installed" are no counts."""
    for entry, counts in zip(sheet.entries, by_entry, strict=True):
        for (row, _), count in zip(entry.components(), counts, strict=True):
            if count > 2 * entry.data.get("k", 1) + _MOST_SPARES:
                place = sheet.body.grid.place(row, column.index, entry.name)
                yield f"{place}: installed is {shown(count)}, which may be a year or a rating"
    quantities = (
        plain_number(row.cells.get(other.index)) or 0
        for other in sheet.filled(sheet.columns_of("quantity"), sheet.rows)
        for row in sheet.body.rows
    )
    if max(map(max, by_entry)) == 1 and max(quantities, default=0) > 1:
        yield f"{sheet.body.place(column.index)}: beside a quantity, 1 may stand for yes"


def _quantities_in(sheet: PlainSheet, column: Column) -> Counts:
    by_entry = _counts_in(sheet, column)
    for entry, counts in zip(sheet.entries, by_entry, strict=True):
        place = sheet.body.grid.place(entry.row, column.index, entry.name)
        if sum(counts) < (needed := entry.data.get("k", 1)):
            given = sum(counts) or "empty or 0"
            raise Unusable(f"{place}: the quantity is {given}; it must be at least {needed}.")
        if sum(map(bool, counts)) > 1 and not sheet.rules.get("mixing"):
            raise Unusable(
                f"{place}: several of its types have a quantity. If they stand in for each other, "
                "add the setting mixing, as true; if each is needed, give it a name of its own."
            )
    return by_entry


def add_error_factors(sheet: PlainSheet) -> None:
    source, advice = sheet.body.grid.source, "Rename it MTBF error factor or MTTR error factor."
    for column in sheet.columns_of("error_factor"):
        sheet.leave(column, f", as it does not say of which figure. {advice}")
    for key in FACTOR_KEYS:
        columns = sheet.columns_of(key)
        titles = [sheet.body.title(column.index) for column in columns]
        if len(columns) > 1:
            leave_unused(columns, f"{source}: columns {' and '.join(titles)} give {key}; keep one.")
        elif columns:
            with sheet.trying(columns):
                read = partial(_factor, sheet, columns[0])
                factors = [
                    (data, sheet.read(columns[0], entry, row, read))
                    for entry in sheet.entries
                    for row, data in entry.components()
                ]
                for data, factor in factors:
                    data |= {key: factor} if factor else {}
                sheet.notes.append(ColumnsNote(source, (UsedColumn(titles[0], key, key),)))


def _factor(sheet: PlainSheet, column: Column, cell: Value) -> float:
    number, unit = sheet.reader.read_with_unit(
        _TIMES.sub("", cell) if isinstance(cell, str) else cell
    )
    if unit := unit or "%" * ("%" in sheet.body.headings[column.index].text):
        raise FieldError(f"is in {unit!r}; give a plain factor, such as 2 for half to double.")
    return checked_factor(number)
