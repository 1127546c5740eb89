"""Units and multipliers that stand outside a header: in a title, above a column or in a format."""

import re
from dataclasses import replace
from fractions import Fraction

from rap_problems._keys import HOURS_IN

from ..._warning import warn
from .._provenance import Column
from ._body import Body
from ._grid import FormattedNumber, Row, Unreadable, Value, as_text
from ._headings import read_heading
from ._meanings import column_for
from ._numbers import plain_number
from ._settings import is_setting
from ._units import RATE_KEYS, TIME_KEYS, TIMED_KEYS, hours_in, scaled, span_of

_MULTIPLIER = re.compile(
    r"(?:[x×*] ?)?(?:10\^\+?|1?(?:\.0+)?e\+?|10(?=-))(?P<power>-?\d\d?)|[x×*] ?1,?000"
)
_RATE_UNIT = re.compile(
    r"(?:per |/ ?)(?:one |a )?(?P<span>(?:thousand|million|billion|10\^\d|1e\+?\d|1(?:,?000)+) ?"
    r"(?:operating |calendar )?(?:h|hrs?|hours?))\b|\b(?P<name>fpmh|fits?)\b(?![- ]?(?:\d|out|up))"
    r"|(?P<multiplier>(?:[x×] ?10\^?|\b10\^|\b1?e)-\d\d?)\b"
)
_OF_RATES = re.compile(r"fail|\brates?\b|lambda|λ|fpmh|\bin fit|\(fit|\bunits?:|\bvalues\b")
# A column of rates that are all below this is per hour already, whatever a title says.
_SURELY_PER_HOUR = 1e-4
_CLOCK = re.compile(r"(?:(\d+) days?, )?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")


def with_units_from_around(body: Body) -> Body:
    """The body with the units that cells above or below the headers, or its titles, give them."""
    titles = [row for row in body.above if not is_setting(row)]
    remarks = [row for row in body.rows if len(row.cells) == 1]
    beside = [*titles[-1:], *(row for row in body.rows[:1] if len(row.cells) == 1)]
    for index, heading in body.headings.items():
        column = column_for(index, heading, {})
        key, unit = (
            column.key if not column.is_optional or column.key in RATE_KEYS else "",
            column.unit,
        )
        if key not in TIMED_KEYS or (heading.is_chosen and unit) or not _is_one_unit(key, unit):
            continue
        found = [(row, _unit_beside(key, unit, row.cells.get(index))) for row in beside]
        if key.endswith("failure_rate") and not any(new for _, new in found):
            found = [(row, _unit_in_title(unit, row)) for row in (*titles, *remarks)]
        if stated := [(row, new) for row, new in found if new]:
            body = _with_unit(body, column, stated)
    return body


def _is_one_unit(key: str, unit: str) -> bool:
    """Whether a header has no multiplier of its own, which one beside it would only repeat."""
    return not unit or span_of(key, unit) in set(map(hours_in, HOURS_IN))


def _plain(cell: Value | None) -> str:
    return read_heading(as_text(cell)).text


def _power(text: str) -> int | None:
    """The power of ten in a multiplier such as "x 10^-6"."""
    found = _MULTIPLIER.fullmatch(text.strip("()[] "))
    return int(found["power"] or 3) if found else None


def _unit_beside(key: str, unit: str, cell: Value | None) -> str | None:
    text = _plain(cell).strip("()[] ")
    if (power := _power(text)) is None:
        # A lone letter is likelier a label of the column.
        is_unit = len(text) > 1 and not (unit or text.isdigit()) and span_of(key, text)
        return text if is_unit else None
    # Tables of rates write both "λ (10^-6)" and "λ x 10^6" for failures in a million hours.
    new = (
        f"1e-{abs(power)} {unit or 'per hour'}" if key in RATE_KEYS else f"1e{power} {unit or 'h'}"
    )
    return new if span_of(key, new) else None


def _unit_in_title(unit: str, row: Row) -> str | None:
    text = " ".join(_plain(word) for cell in row.cells.values() for word in as_text(cell).split())
    for found in _RATE_UNIT.finditer(text):
        if found["span"]:
            return f"per {found['span']}"
        if _OF_RATES.search(text) or found[0] == text:
            return found["name"] or _unit_beside("failure_rate", unit, found["multiplier"])
    return None


def _with_unit(body: Body, column: Column, stated: list[tuple[Row, str]]) -> Body:
    index, key, (row, unit) = column.index, column.key, stated[0]
    heading, title = body.headings[index], body.title(index)
    largest = max((plain_number(each.cells.get(index)) or 0 for each in body.rows), default=0)
    is_contrary = len({span_of(key, each) for _, each in stated}) > 1
    is_contrary |= bool(column.unit) and not unit.endswith(f" {column.unit}")
    if is_contrary or (key in RATE_KEYS and largest < _SURELY_PER_HOUR):
        warn(
            f"{body.grid.place(row)}: the row speaks of {unit!r}, but column {title} is not read "
            f"so. If it should be, give {body.flag(index, f'{key} ({unit})')}."
        )
        return body
    plain = column.unit or ("per hour" if key in RATE_KEYS else "hours")
    body.grid.note(
        f"column {title} is read in the unit {unit!r}, as row {row.number} says. If that is "
        f"wrong, give {body.flag(index, f'{key} ({plain})')}."
    )
    body.grid.findings.left_out.pop(body.grid.place(row), None)
    rows = [each for each in body.rows if each is not row]
    heading = replace(heading, unit=unit, text=f"{heading.label} ({unit})")
    return replace(body.with_heading(index, heading), rows=rows)


def read_cells_as_shown(body: Body, columns: list[Column]) -> None:
    """Put what a cell shows in its place, where the stored value alone would be misread."""
    for column in (column for column in columns if column.key in (*TIMED_KEYS, "k")):
        for row in body.rows:
            cell = row.cells.get(column.index)
            is_plain = type(cell) is float or (type(cell) is str and ":" not in cell)
            if cell is not None and not is_plain:
                row.cells[column.index] = _as_shown(body, column, cell)


def _as_shown(body: Body, column: Column, cell: Value) -> Value:
    key, unit = column.key, column.unit
    if isinstance(cell, FormattedNumber):
        if key == "k":
            return f"{cell.shown:g}%" if cell.unit == "%" else cell
        power = _power(_plain(cell.unit))
        # A format that shows 50000 as "50 E3" has the multiplier in the stored number already.
        if power is None or cell.shown != cell or not _is_one_unit(key, unit):
            return cell
        body.grid.note(
            f"the numbers in column {body.title(column.index)} count as their format shows them, "
            f"with {cell.unit!r}."
        )
        return scaled(cell.shown, Fraction(10) ** power)
    clock = _CLOCK.fullmatch(cell.moment if isinstance(cell, Unreadable) else str(cell))
    # Under "MTTR (min)", 4:30 may as well be minutes and seconds.
    if clock and key in TIME_KEYS and (not unit or span_of(key, unit) == 1):
        days, hours, minutes, seconds = (Fraction(part or 0) for part in clock.groups())
        length = float(24 * days + hours + minutes / 60 + seconds / 3600)
        body.grid.note(f"column {body.title(column.index)} has times in hours and minutes.")
        return FormattedNumber(length, length, "h")
    return cell
