"""Columns that count the components which are there: "Installed", and a register's "Qty".

"Installed" gives the key `installed`. "Qty" may as well be what is needed or what was ordered,
so it stays outside the problem, and serves only to rate the plant when no design is given.
"""

from collections.abc import Iterator, Mapping

from rap_problems._core import shown
from rap_problems._description import FieldError

from ..._warning import warn
from .._provenance import Quantities
from ._behaviour_cells import plain_number, says_nothing
from ._columns import column_title
from ._grid import Row, cell_name
from ._plain_sheet import PlainSheet, Unusable, check_fit
from ._plant_headings import Topic, says_it_counts
from ._subsystems import SubsystemEntry

# Under a bare "Installed", a number this far above twice `k` is likelier a year or a rating.
_MOST_SPARES = 20

# A count for each type of each subsystem, or one for a subsystem without types.
Counts = tuple[tuple[int, ...], ...]


def add_installed(sheet: PlainSheet, topics: Mapping[int, Topic]) -> list[str]:
    """Add `installed` to the entries. Gives the note that names its column, if one is used."""
    body, usable = sheet.body, {}
    for index in _filled_columns(sheet, topics, Topic.INSTALLED):
        try:
            usable[index] = _installed_in(sheet, index, topics)
        except Unusable as fault:
            warn(
                f"{fault} Until then, column {column_title(body, index)} is not used, and nothing "
                "in it counts as installed."
            )
    if len(set(usable.values())) > 1:
        warn(f"{_rivals(sheet, usable, 'installed')} Until then, nothing counts as installed.")
        return []
    if not usable:
        return []
    index = min(usable)
    for entry, counts in zip(sheet.entries, usable[index], strict=True):
        for (_, data), count in zip(entry.components(), counts, strict=True):
            data |= {"installed": count} if count else {}
    return [
        f"{body.grid.source}: the model takes column {column_title(body, index)} as installed, "
        "the number of components that are there already."
    ]


def read_quantities(sheet: PlainSheet, topics: Mapping[int, Topic]) -> Quantities | None:
    """The register's quantities, unless it has none or says what is installed."""
    body, indices = sheet.body, _filled_columns(sheet, topics, Topic.QUANTITY)
    if any("installed" in data for entry in sheet.entries for _, data in entry.components()):
        for index in indices:
            warn(
                f"{body.grid.source}: column {column_title(body, index)} is not used, as another "
                "says what is installed. If it is how many are needed, name it Required."
            )
        return None
    if not indices:
        return None
    title = column_title(body, indices[0])
    try:
        readings = {index: _quantities_in(sheet, index) for index in indices}
        if len(set(readings.values())) > 1:
            raise Unusable(_rivals(sheet, readings, "the quantity"))
        quantities = Quantities(title, readings[indices[0]])
    except Unusable as fault:
        quantities = Quantities(title, fault=str(fault))
    has_k = any(column.key == "k" for column in sheet.columns)
    warn(
        f"{body.grid.source}: column {title} is not used to choose a design, only to rate the "
        "plant when none is given. If a design must keep these components, name it Installed"
        + ("." if has_k else "; if all of them are needed, name it Required.")
    )
    return quantities


def _filled_columns(sheet: PlainSheet, topics: Mapping[int, Topic], topic: Topic) -> list[int]:
    rows = [row for entry in sheet.entries for row in entry.rows]
    return [
        index
        for index in topics
        if topics[index] is topic and not all(says_nothing(row.cells.get(index)) for row in rows)
    ]


def _rivals(sheet: PlainSheet, readings: Mapping[int, Counts], what: str) -> str:
    first, *others = readings
    other = next(index for index in others if readings[index] != readings[first])
    return (
        f"{sheet.body.grid.place(sheet.body.header, other)}: this column and the one at "
        f"{cell_name(sheet.body.header.number, first)} both give {what}, and differ; keep one."
    )


def _counts_in(sheet: PlainSheet, index: int, what: str) -> Counts:
    def count(entry: SubsystemEntry, row: Row) -> int:
        if says_nothing(cell := row.cells.get(index)):
            return 0
        assert cell is not None
        try:
            return sheet.reader.read_count(cell)
        except FieldError as error:
            place = sheet.body.grid.place(row, index, entry.name)
            raise Unusable(f"{place}: {what} {error}") from None

    return tuple(
        tuple(count(entry, row) for row, _ in entry.components()) for entry in sheet.entries
    )


def _installed_in(sheet: PlainSheet, index: int, topics: Mapping[int, Topic]) -> Counts:
    counts = _counts_in(sheet, index, "installed")
    if not says_it_counts(sheet.body.headings[index]):
        for doubt in _other_meanings(sheet, index, counts, topics):
            raise Unusable(f'{doubt}; if it is a count, head the column "Qty installed".')
    for entry, own in zip(sheet.entries, counts, strict=True):
        kinds = zip(entry.data.get("type", ()), own, strict=False)
        types = [{**kind, "installed": count} for kind, count in kinds]
        check_fit(sheet, entry, {"type": types} if types else {"installed": own[0]})
    return counts


def _other_meanings(
    sheet: PlainSheet, index: int, counts: Counts, topics: Mapping[int, Topic]
) -> Iterator[str]:
    """Signs that whole numbers under a bare "Installed" are no counts."""
    body = sheet.body
    for entry, own in zip(sheet.entries, counts, strict=True):
        for (row, _), count in zip(entry.components(), own, strict=True):
            if count > 2 * entry.data.get("k", 1) + _MOST_SPARES:
                place = body.grid.place(row, index, entry.name)
                yield f"{place}: installed is {shown(count)}, which may be a year or a rating"
    quantities = (
        plain_number(row.cells.get(other)) or 0
        for other in _filled_columns(sheet, topics, Topic.QUANTITY)
        for row in body.rows
    )
    if max(map(max, counts)) == 1 and max(quantities, default=0) > 1:
        yield f"{body.grid.place(body.header, index)}: beside a quantity, 1 may stand for yes"


def _quantities_in(sheet: PlainSheet, index: int) -> Counts:
    counts = _counts_in(sheet, index, "the quantity")
    for entry, own in zip(sheet.entries, counts, strict=True):
        place, needed = sheet.body.grid.place(entry.row, index, entry.name), entry.data.get("k", 1)
        if sum(own) < needed:
            given = sum(own) or "empty or 0"
            raise Unusable(f"{place}: the quantity is {given}; it must be at least {needed}.")
        if sum(map(bool, own)) > 1 and not sheet.rules.get("mixing"):
            raise Unusable(
                f"{place}: several of its types have a quantity. If they stand in for each other, "
                "add the setting mixing, as true; if each is needed, give it a name of its own."
            )
    return counts
