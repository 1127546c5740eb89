"""A sheet's table: its header, and the rows of subsystems and limits below it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from rap_problems import InputError
from rap_problems._core import shown

from ..._warning import warn
from .._provenance import UNUSED, column_flag
from ._chosen import chosen_heading, chosen_keys, handles_of
from ._grid import Grid, Row, Unreadable, Value, as_text, cell_name, column_letters
from ._header import MAX_COLUMNS
from ._headings import (
    MEASURE,
    NAME_STAND_INS,
    Heading,
    as_stand_in,
    identifier_rank,
    read_heading,
    squashed,
)
from ._meanings import behaviour_column
from ._numbers import is_number
from ._units import TIMED_KEYS, span_of, time_and_period

_LIMITS = ("limit", "limits", "budget")
_TOTALS = ("total", "totals", "sum", "subtotal", "grandtotal", "average")
LEFT_OUT_AS_TOTALS = (
    "this row of totals is left out. If it holds the limits, name it limits; if it is a subsystem, "
    "give it another name."
)


@dataclass(frozen=True)
class Body:
    """A sheet's table: its header, and its rows sorted by what they give."""

    grid: Grid
    above: list[Row]
    header: Row
    headings: dict[int, Heading]
    rows: list[Row]
    # Without the cell that says "limits".
    limits: Row | None

    def title(self, index: int) -> str:
        """A column as a message names it: F ('Lead time')."""
        return f"{column_letters(index)} ({shown(as_text(self.header.cells.get(index)))})"

    @cached_property
    def _handles(self) -> dict[int, str]:
        return handles_of(self.header)

    def handle(self, index: int) -> str:
        return self._handles.get(index) or column_letters(index)

    def flag(self, index: int, key: str = UNUSED) -> str:
        """The --column that gives a column this key."""
        return column_flag(self.handle(index), key)

    def index_of(self, *keys: str) -> int | None:
        """The first column whose heading has one of the firm keys."""
        return next((index for index, each in self.headings.items() if each.key in keys), None)

    def with_heading(self, index: int, heading: Heading) -> Self:
        return replace(self, headings=self.headings | {index: heading})

    def fault(self, index: int | None, cause: str) -> InputError:
        return self.grid.fault(self.header, index, cause)

    def place(self, index: int | None = None) -> str:
        """Where the header is, or one of its cells."""
        return self.grid.place(self.header, index)

    def both_give(self, first: int, second: int, what: str) -> str:
        twin = cell_name(self.header.number, first)
        return f"{self.place(second)}: this column and the one at {twin} both give {what}"

    def misspelt(self, index: int, key: str) -> InputError:
        return InputError(
            f"{self.place(index)}: unknown column {shown(self.header.cells[index])}; did you mean "
            f"{key!r}? If so, give {self.flag(index, key)}; if not, {self.flag(index)}."
        )


def read_body(grid: Grid, position: int, chosen: Mapping[str, str]) -> Body:
    """The header is the row at `position`. `chosen` are the user's keys, by header."""
    header, below = grid.rows[position], grid.rows[position + 1 :]
    if len(header.cells) > MAX_COLUMNS:
        raise grid.fault(header, None, f"there are too many columns; the most is {MAX_COLUMNS}.")
    headings = {column: read_heading(as_text(cell)) for column, cell in header.cells.items()}
    keys = chosen_keys(grid, header, chosen)
    headings |= {column: read_heading("") for column in keys if column not in headings}
    if below and (with_units := _with_units(header, headings, below[0], keys)):
        headings, below = with_units, below[1:]
    headings |= {column: chosen_heading(key, headings[column]) for column, key in keys.items()}
    taken = {each.key for each in headings.values() if each.is_chosen} - {None}
    for column, each in headings.items():
        if each.key in taken and not each.is_chosen:
            headings[column] = chosen_heading(UNUSED, each)
    headings = _with_name(dict(sorted(headings.items())))
    names = next((column for column, each in headings.items() if each.key == "name"), None)

    above: list[Row] = []
    rows: list[Row] = []
    limit_rows: list[Row] = []
    for row in grid.rows[:position]:
        is_limits = _label(row, names)[1] in _LIMITS and names in row.cells and len(row.cells) > 1
        (limit_rows if is_limits else above).append(row)
    identifiers = [column for column, each in headings.items() if identifier_rank(each) is not None]
    for row in below:
        label = _label(row, names, identifiers)[1]
        if label in _LIMITS:
            limit_rows.append(row)
        elif label in _TOTALS:
            grid.warn_left_out(row, LEFT_OUT_AS_TOTALS)
        elif row.cells == header.cells:
            grid.leave_out(row, "the row repeats the header.")
        else:
            rows.append(row)
    _check_lengths(grid, header, rows, limit_rows)
    return Body(grid, above, header, headings, rows, _limits(grid, limit_rows, names, identifiers))


def _with_units(
    header: Row, headings: dict[int, Heading], row: Row, keys: Mapping[int, str]
) -> dict[int, Heading] | None:
    """The headings with the units that `row` gives them, if it is a row of units."""
    # A header that is merged over both rows shows in each.
    units = {
        column: as_text(cell)
        for column, cell in row.cells.items()
        if cell != header.cells.get(column) and as_text(cell).strip("[]()") not in ("-", "–")
    }
    if any(map(is_number, units.values())) or not units.keys() <= headings.keys():
        return None
    joined = {
        column: read_heading(f"{headings[column].spelt} ({unit.strip('()[]')})")
        for column, unit in units.items()
    }
    # The header may have said the same unit already.
    joined |= {
        column: headings[column]
        for column, unit in units.items()
        if unit.strip("()[]").casefold() == headings[column].unit
    }
    meant = {at: _as_meant(each, keys.get(at)) for at, each in joined.items()}
    return headings | joined if any(map(_has_known_unit, meant, meant.values())) else None


def _as_meant(heading: Heading, key: str | None) -> Heading:
    """The heading with the key that it will get, and still with its own unit."""
    if key:
        return chosen_heading(key.partition("(")[0], heading)
    return found[1] if (found := as_stand_in(heading)) else heading


def _has_known_unit(index: int, heading: Heading) -> bool:
    if heading.key in TIMED_KEYS:
        return span_of(heading.key, heading.unit) is not None
    if column := behaviour_column(index, heading):
        unit = column.unit
        # "10 days" is a subsystem's figure.
        is_time = not unit[:1].isdigit() and span_of("mttf", time_and_period(unit)[0])
        return unit == "%" or bool(is_time)
    return heading.key not in (None, "name", "type") and bool(MEASURE.fullmatch(heading.unit))


def _with_name(headings: dict[int, Heading]) -> dict[int, Heading]:
    if all(each.key != "name" for each in headings.values()):
        columns = {squashed(each.label): column for column, each in headings.items()}
        for word in NAME_STAND_INS:
            if word in columns:
                return headings | {columns[word]: Heading(word, "name")}
    return headings


def _label(row: Row, names: int | None, identifiers: Sequence[int] = ()) -> tuple[int, str]:
    """The cell that says what the row is, and its word.

    That is the name, or else the first cell, or an identifier that says limits or total.
    """
    if names is not None and names in row.cells:
        return names, _word(row.cells[names])
    columns = [min(row.cells), *(column for column in identifiers if column in row.cells)]
    labels = [(column, _word(row.cells[column])) for column in columns]
    return next((label for label in labels if label[1] in (*_LIMITS, *_TOTALS)), labels[0])


def _word(cell: Value) -> str:
    text = as_text(cell)[:40]
    # "Limits (max)" is the row of limits, but "Sum (stage 2)" may well be a subsystem.
    before_brackets = squashed(text.partition("(")[0])
    return before_brackets if before_brackets in _LIMITS else squashed(text)


def _limits(grid: Grid, rows: list[Row], names: int | None, identifiers: list[int]) -> Row | None:
    # A row with nothing but the word is a heading.
    rows = [row for row in rows if len(row.cells) > 1]
    if len(rows) > 1:
        raise grid.fault(rows[1], None, f"row {rows[0].number} has limits too; keep one row.")
    if not rows:
        return None
    label = _label(rows[0], names, identifiers)[0]
    return Row(rows[0].number, {at: cell for at, cell in rows[0].cells.items() if at != label})


def _check_lengths(grid: Grid, header: Row, rows: list[Row], limit_rows: list[Row]) -> None:
    """In a text file, one separator too many or too few moves values into the wrong columns."""
    if header.length is None:
        return
    full = [row for row in rows if any(map(_is_figure, row.cells.values()))]
    usual = Counter(row.length or 0 for row in full).most_common(1)
    longest = max(header.length, usual[0][0] if usual else 0)
    too_long = [row for row in full if (row.length or 0) > longest]
    too_long += [row for row in (*full, *limit_rows) if max(row.cells) >= header.length]
    if too_long:
        row = min(too_long, key=lambda row: row.number)
        raise grid.fault(
            row,
            (row.length or 1) - 1,
            f"the row has {row.length} cells, but the header has {header.length}. Put quotes "
            f"around any value that holds {grid.separator!r}, or give the column a header.",
        )
    last = max(header.cells)
    if short := [row for row in full if (row.length or 0) <= last]:
        more = f", and so do {len(short) - 1:,} more rows" if len(short) > 1 else ""
        warn(
            f"{grid.place(short[0])}: the row ends before cell {cell_name(short[0].number, last)}"
            f"{more}. The last cells are taken as empty; check that none is missing earlier."
        )


def _is_figure(value: object) -> bool:
    return isinstance(value, Unreadable) or (isinstance(value, str) and is_number(value))
