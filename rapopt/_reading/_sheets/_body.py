"""A sheet's table: its header among the titles, and the rows of subsystems and limits below it."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Self

from rap_problems import InputError
from rap_problems._core import shown
from rap_problems._models import registered_models

from ..._warning import warn
from ._grid import Grid, Row, Unreadable, Value, as_text, cell_name, column_letters
from ._headings import MEASURE, NAME_STAND_INS, Heading, identifier_rank, read_heading, squashed
from ._meanings import behaviour_column
from ._model_names import MODEL_LABELS, field_names
from ._numbers import is_number
from ._units import RELIABILITY_KEYS, TIMED_KEYS, span_of, time_and_period

SEARCHED_ROWS = 1000
MAX_COLUMNS = 500
_LIMITS = ("limit", "limits", "budget")
_TOTALS = ("total", "totals", "sum", "subtotal", "grandtotal", "average")


@dataclass(frozen=True)
class Header:
    """The row that names the columns: its position among the filled rows, and its keys."""

    position: int
    keys: frozenset[str]

    @property
    def has_rates(self) -> bool:
        return bool(self.keys & RELIABILITY_KEYS)


def find_header(rows: Sequence[Row]) -> Header | None:
    """The first row that names two keys, one of them a rate; else the row that names the most."""
    # A title may hold an identifier too, as in "Asset ID", so those count only as a last resort.
    header = _best_header(rows, _key_or_name) or _best_header(rows, _key_or_identifier)
    if header and header.has_rates:
        return header
    # With users' models a table needs no rates, and its other columns are theirs.
    fields = {squashed(name) for model in registered_models() for name in field_names(model)}

    def key_or_field(heading: Heading) -> str | None:
        word = squashed(heading.label)
        is_of_a_model = word in MODEL_LABELS or word in fields
        key = _key_or_name(heading) or _key_or_identifier(heading)
        return key or (f"parameters.{word}" if is_of_a_model else None)

    modelled = _best_header(rows, key_or_field)
    # "Model" beside a lone rate is a list of manufacturers' figures, not the table.
    return modelled if modelled and not modelled.has_rates else header


def _key_or_name(heading: Heading) -> str | None:
    return "name" if squashed(heading.label) in NAME_STAND_INS else heading.key


def _key_or_identifier(heading: Heading) -> str | None:
    return "name" if identifier_rank(heading) is not None else heading.key


def _best_header(rows: Sequence[Row], key_of: Callable[[Heading], str | None]) -> Header | None:
    best = None
    for position, row in enumerate(rows[:SEARCHED_ROWS]):
        header = Header(position, _keys_in(row, key_of))
        if best and best.has_rates:
            # A row that only groups the columns may stand right above their names.
            return header if header.has_rates and len(header.keys) > len(best.keys) else best
        if len(header.keys) > 1 and (
            header.has_rates or best is None or len(header.keys) > len(best.keys)
        ):
            best = header
    return best


def _keys_in(row: Row, key_of: Callable[[Heading], str | None]) -> frozenset[str]:
    keys = set()
    for value in islice(row.cells.values(), MAX_COLUMNS):
        if isinstance(value, str) and not value[0].isdigit():
            keys.add(key_of(read_heading(value)))
    return frozenset(filter(None, keys))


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
        return f"{column_letters(index)} ({shown(as_text(self.header.cells[index]))})"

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
            f"{key!r}? If not, give it a name that is less like it."
        )


def read_body(grid: Grid, found: Header) -> Body:
    header, below = grid.rows[found.position], grid.rows[found.position + 1 :]
    if len(header.cells) > MAX_COLUMNS:
        raise grid.fault(header, None, f"there are too many columns; the most is {MAX_COLUMNS}.")
    headings = {column: read_heading(as_text(cell)) for column, cell in header.cells.items()}
    if below and (with_units := _with_units(header, headings, below[0])):
        headings, below = with_units, below[1:]
    headings = _with_name(headings)
    names = next((column for column, each in headings.items() if each.key == "name"), None)

    above: list[Row] = []
    rows: list[Row] = []
    limit_rows: list[Row] = []
    for row in grid.rows[: found.position]:
        is_limits = _label(row, names)[1] in _LIMITS and names in row.cells and len(row.cells) > 1
        (limit_rows if is_limits else above).append(row)
    identifiers = [column for column, each in headings.items() if identifier_rank(each) is not None]
    for row in below:
        label = _label(row, names, identifiers)[1]
        if label in _LIMITS:
            limit_rows.append(row)
        elif label in _TOTALS:
            warn(
                f"{grid.place(row)}: this row of totals is left out. If it holds the limits, "
                "name it limits; if it is a subsystem, give it another name."
            )
        elif row.cells != header.cells:
            rows.append(row)
    _check_lengths(grid, header, rows, limit_rows)
    return Body(grid, above, header, headings, rows, _limits(grid, limit_rows, names, identifiers))


def _with_units(header: Row, headings: dict[int, Heading], row: Row) -> dict[int, Heading] | None:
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
        column: read_heading(f"{as_text(header.cells[column])} ({unit.strip('()[]')})")
        for column, unit in units.items()
    }
    # The header may have said the same unit already.
    joined |= {
        column: headings[column]
        for column, unit in units.items()
        if unit.strip("()[]").casefold() == headings[column].unit
    }
    return headings | joined if any(map(_has_known_unit, joined, joined.values())) else None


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
