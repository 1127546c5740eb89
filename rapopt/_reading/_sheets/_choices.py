"""A cell that lists times to choose from, as "1; 3; 6 months" does."""

import math
import re

from rap_problems._core import shown
from rap_problems._keys import FieldError

from ._grid import FormattedText, Value, as_text
from ._numbers import typed_number
from ._units import span_of
from ._values import ValueReader

_BEST = ("best", "optimal", "optimum", "optimise", "optimize")
_NEVER = ("never", "inf", "infinity", "∞", "run to failure", "rtf")
_CALENDAR = {
    **{"daily": "1 day", "weekly": "1 week", "monthly": "1 month", "quarterly": "3 months"},
    **dict.fromkeys(("yearly", "annual", "annually"), "1 year"),
}
_BETWEEN = re.compile(r"[;|/\n]|, | or ", re.IGNORECASE)


def times_in(cell: Value) -> list[Value]:
    """Each time in a cell. A unit after the last holds for those that have none."""
    if not isinstance(cell, str) or isinstance(cell, FormattedText):
        return [cell]
    parts: list[str] = []
    for part in filter(None, map(str.strip, _BETWEEN.split(cell.strip("[]{}")))):
        part = _CALENDAR.get(part.casefold(), part)
        typed = typed_number(part)
        is_one = part.casefold() in _NEVER or (
            typed and (not typed.unit or span_of("mttf", typed.unit))
        )
        parts += [part] if is_one else re.split(r"(?i),|\s+(?=\d|never|inf)", part)
    numbers = [typed_number(part) for part in parts]
    unit = next((each.unit for each in reversed(numbers) if each), "")
    pairs = zip(parts, numbers, strict=True)
    return [
        f"{part} {unit}" if unit and typed and not typed.unit else part for part, typed in pairs
    ]


def read_choice(
    reader: ValueReader, key: str, cell: Value, unit: str
) -> float | tuple[float, ...] | str:
    """One time, several, or "best". Raises `FieldError`."""
    text = as_text(cell).casefold()
    if text in _BEST:
        return "best"
    if key == "test_interval" and re.fullmatch(r"\d{3}[, ]\d{3}", text):
        raise FieldError(f"is {shown(cell)}, which may be one time or two; put ; between times.")
    times: list[float] = [
        math.inf if as_text(each).casefold() in _NEVER else reader.read(key, each, unit)
        for each in times_in(cell)
    ]
    if not times:
        raise FieldError(f"is {shown(cell)}; it must list at least one time.")
    return tuple(times) if len(times) > 1 or text.startswith("[") else times[0]
