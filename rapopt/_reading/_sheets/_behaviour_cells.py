"""The cells of a column that offers a behaviour's key, as one value for each subsystem."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from rap_problems._core import shown
from rap_problems._description import FieldError

from ._behaviour_headings import Offer
from ._body import Body
from ._grid import FormattedNumber, FormattedText, Row, Value
from ._headings import squashed
from ._numbers import number_in, typed_number
from ._plain_sheet import Unusable
from ._subsystems import SubsystemEntry
from ._units import DURATION_KEYS, FRACTION_KEYS, span_of, time_and_period, unknown_unit
from ._values import ValueReader, is_blank, is_unlimited

_NOTHING = ("na", "none", "nil", "never", "notapplicable")


@dataclass(frozen=True)
class Figure:
    """What a cell gives."""

    value: Any
    # For a time such as "96 h per year", the hours of that period.
    period: Fraction | None = None


def says_nothing(cell: Value | None) -> bool:
    """Whether a cell is empty, or holds a dash, "n/a" or the like."""
    return is_blank(cell) or (isinstance(cell, str) and squashed(cell) in _NOTHING)


def plain_number(cell: Value | None) -> float | None:
    """The number in a cell, whatever its unit. Of two readings it is the smaller."""
    if isinstance(cell, str):
        typed = typed_number(cell)
        return min(typed.readings.values(), key=abs) if typed else None
    return cell if isinstance(cell, float) else None


def read_figures(
    body: Body, index: int, offer: Offer, entries: Sequence[SubsystemEntry], reader: ValueReader
) -> list[Figure | None]:
    """Each subsystem's figure in one column, from whichever of its rows gives it."""
    _check_unit(body, index, offer)
    cells = [row.cells[index] for entry in entries for row in entry.rows if index in row.cells]
    # Beside a 2 under "CCF (%)", a 0.5 can only be a percentage too.
    in_percent = offer.unit == "%" and any(
        (plain_number(cell) or 0) >= 1 and reader.is_bare_number(offer.key, cell) for cell in cells
    )

    figures = []
    for entry in entries:
        first: tuple[Row, Figure] | None = None
        for row in entry.rows:
            cell = row.cells.get(index)
            if cell is None or says_nothing(cell):
                continue
            place = f"{body.grid.place(row, index, entry.name)}: {offer.title}"
            try:
                figure = _figure(offer, cell, reader, in_percent=in_percent)
            except FieldError as error:
                raise Unusable(f"{place} {error}") from None
            first = first or (row, figure)
            if figure != first[1]:
                raise Unusable(
                    f"{place} differs from that in row {first[0].number}; a subsystem's types "
                    "share it, so give it once."
                )
        figures.append(first[1] if first else None)
    return figures


def _check_unit(body: Body, index: int, offer: Offer) -> None:
    key, unit = offer.key, offer.unit
    time = time_and_period(unit)[0] if key == "maintenance_time" else unit
    if key in DURATION_KEYS and unit and not span_of(key, time):
        cause = unknown_unit(key, unit)
    elif key in FRACTION_KEYS and unit not in ("", "%"):
        cause = f"is a share, so it cannot be in {unit[:60]!r}; write (%), or no unit."
    else:
        return
    raise Unusable(f"{body.grid.place(body.header, index)}: {key} {cause}")


def _figure(offer: Offer, cell: Value, reader: ValueReader, *, in_percent: bool) -> Figure:
    if plain_number(cell) == 0:
        return Figure(0)
    if offer.key == "max_stock" and is_unlimited(cell):
        return Figure(None)
    if offer.key in FRACTION_KEYS:
        return Figure(_share(offer, cell, reader, in_percent=in_percent))
    if offer.key == "maintenance_time":
        return _time_out(cell, offer.unit, reader)
    return Figure(reader.read(offer.key, cell, offer.unit, offer.resource or "cost"))


def _share(offer: Offer, cell: Value, reader: ValueReader, *, in_percent: bool) -> Any:
    if not isinstance(cell, str | float) or not reader.is_bare_number(offer.key, cell):
        return reader.read(offer.key, cell, offer.unit)
    number = number_in(cell, reader.decimal_mark)[0] if isinstance(cell, str) else float(cell)
    text = shown(number)
    if in_percent:
        return reader.read(offer.key, FormattedNumber(number / 100, number, "%"))
    if offer.unit and 0 < number < 1:
        raise FieldError(
            f"is {text} under a header in percent, so it could be {text}% or "
            f"{number * 100:.12g}%; write the percent sign in the cell."
        )
    if 1 <= number < 100:
        raise FieldError(
            f"is {text}, but a share must be below 1; if that is {text}%, write the percent sign "
            "in the cell or in the header."
        )
    return reader.read(offer.key, number)


def _time_out(cell: Value, header_unit: str, reader: ValueReader) -> Figure:
    """The length of one planned stop, or else of all those in a period, as in "4 days/yr"."""
    key = "maintenance_time"
    unit, period = time_and_period(header_unit)
    number, own = 0.0, ""
    if isinstance(cell, FormattedNumber):
        number, own = cell.shown, cell.unit
    elif isinstance(cell, str):
        number, own = number_in(cell, reader.decimal_mark)
        own = own or (cell.unit if isinstance(cell, FormattedText) else "")
    own_unit, own_period = time_and_period(own)
    if own_period:
        return Figure(reader.read(key, number, own_unit), own_period)
    return Figure(reader.read(key, cell, unit), period)
