"""Which row of a sheet names the columns. Two rows that do so together become one."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from rap_problems._models import registered_models

from ._chosen import columns_headed
from ._grid import Grid, Row, Value, as_text
from ._headings import NAME_STAND_INS, Heading, as_stand_in, identifier_rank, read_heading, squashed
from ._meanings import column_for
from ._model_names import MODEL_LABELS, field_names
from ._numbers import is_number, plain_number
from ._other_headers import MEAN_WORDS
from ._settings import is_event, is_setting
from ._units import RELIABILITY_KEYS
from ._values import is_blank

SEARCHED_ROWS = 1000
MAX_COLUMNS = 500
# The figures must begin within so many rows of a header that is not understood.
_ROWS_TO_FIGURES = 4


@dataclass(frozen=True)
class Header:
    """The row that names the columns: its position among the filled rows, and its keys."""

    position: int
    keys: frozenset[str]
    # How many of the headers that the user has named are in it.
    named: int = 0

    @property
    def has_rates(self) -> bool:
        return bool(self.keys & RELIABILITY_KEYS)


def find_header(rows: Sequence[Row], chosen: Collection[str] = ()) -> Header | None:
    """The row that has most of the `chosen` headers, or else the one that is best understood."""
    header = _known_header(rows)
    candidates = [
        Header(position, _keys_in(row, _any_key), named)
        for position, row in enumerate(rows[:SEARCHED_ROWS] if chosen else ())
        if 1 < len(row.cells) <= MAX_COLUMNS and _is_words(row)
        if (named := sum(bool(columns_headed(row, name)) for name in chosen))
    ]
    best = max(candidates, key=lambda each: (each.named, len(each.keys)), default=None)
    # The named header may be in the other of two rows.
    if best and header and header.has_rates and abs(best.position - header.position) == 1:
        return replace(header, named=best.named)
    return best or header


def _known_header(rows: Sequence[Row]) -> Header | None:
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
    for value in () if is_event(row) else islice(row.cells.values(), MAX_COLUMNS):
        if isinstance(value, str) and not value[0].isdigit():
            keys.add(key_of(read_heading(value)))
    return frozenset(filter(None, keys))


def _any_key(heading: Heading) -> str | None:
    key = _key_or_name(heading) or _key_or_identifier(heading)
    stand_in = as_stand_in(heading)
    return key or (stand_in[1].key if stand_in else column_for(0, heading, {}).key)


def likeliest_header(rows: Sequence[Row]) -> Header | None:
    """Of the rows of words with figures below, the one with the most headers that are known."""
    candidates = []
    for position, row in enumerate(rows[:SEARCHED_ROWS]):
        below = rows[position + 1 : position + 1 + _ROWS_TO_FIGURES]
        is_words = all(plain_number(cell) is None for cell in row.cells.values())
        if len(row.cells) > 1 and is_words and not is_setting(row):
            cells = (each.cells.get(index) for each in below for index in row.cells)
            if any(plain_number(cell) is not None for cell in cells):
                candidates.append(Header(position, _keys_in(row, _any_key)))
    return max(
        candidates,
        key=lambda each: (each.has_rates, len(each.keys), len(rows[each.position].cells)),
        default=None,
    )


def _is_words(row: Row) -> bool:
    """Whether a row is mostly words, as a header is even with a year or two in it."""
    return 3 * sum(map(is_number, islice(row.cells.values(), MAX_COLUMNS))) < len(row.cells)


def with_one_header_row(grid: Grid, position: int) -> tuple[Grid, int]:
    """The grid with the header joined to the row above or below it, if that is a part of it."""
    rows = grid.rows
    for top in (position, position - 1):
        if not 0 <= top < len(rows) - 2 or rows[top].number + 1 != rows[top + 1].number:
            continue
        header, other = rows[position], rows[top + (top == position)]
        has_figures = any(plain_number(cell) is not None for cell in other.cells.values())
        if has_figures or is_setting(other) or len(header.cells) > MAX_COLUMNS:
            continue
        cells = dict(_joined(rows[top], rows[top + 1], header, rows[top + 2 :]))
        if _adds_to(cells, header):
            length = header.length and max(header.length, other.length or 0)
            joined = Row(header.number, cells, length)
            return replace(grid, rows=[*rows[:top], joined, *rows[top + 2 :]]), top
    return grid, position


def _key_of(cell: Value | None) -> str | None:
    return _any_key(read_heading(as_text(cell)))


def _joined(upper: Row, lower: Row, header: Row, below: list[Row]) -> Iterator[tuple[int, Value]]:
    """Each column's header. A cell of the upper row spans the columns up to the next one."""
    spanning = ""
    for index in sorted(upper.cells.keys() | lower.cells.keys()):
        spanning = as_text(upper.cells.get(index)) or spanning
        under, kept = as_text(lower.cells.get(index)), header.cells.get(index)
        words = [squashed(as_text(lower.cells.get(at))) for at in range(index, index + 3)]
        # Lower, Mean and Upper. Any other word may be the figure's unit.
        is_estimate = index not in upper.cells or not set(words).isdisjoint(MEAN_WORDS)
        if under and is_estimate and _key_of(spanning) in RELIABILITY_KEYS and not _key_of(under):
            yield index, spanning if words[0] in MEAN_WORDS else f"{under} of {spanning}"
            continue
        other = under if header is upper else as_text(upper.cells.get(index))
        # Below "Quantity", "Installed" says more.
        says_more = header is upper and _key_of(other) and not read_heading(as_text(kept)).key
        if other and (kept is None or says_more) and _suits(other, index, below):
            yield index, other
        elif kept is not None:
            yield index, kept


def _suits(text: str, index: int, rows: list[Row]) -> bool:
    """A column that the header's row does not name must not spoil the sheet."""
    cells = (row.cells.get(index) for row in rows)
    is_free = read_heading(text).key in (None, "name")
    return is_free or all(is_blank(cell) or is_number(cell) for cell in cells)


def _adds_to(cells: dict[int, Value], header: Row) -> bool:
    """Whether joined cells give more than the header alone, and no key twice."""
    keys = {index: key for index, cell in cells.items() if (key := _key_of(cell))}
    gained = [key for index, key in keys.items() if _key_of(header.cells.get(index)) != key]
    return bool(gained) and all([*keys.values()].count(key) == 1 for key in gained)
