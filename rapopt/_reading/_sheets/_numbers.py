"""Numbers as people type them: with either decimal mark, grouped digits and signs around them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rap_problems._core import shown
from rap_problems._keys import FieldError

from ._grid import Value

_SYMBOLS = "$¢£¤¥֏؋৳฿៛₠-₿￥￡"
_CODES = (
    "usd|eur|gbp|jpy|chf|cad|aud|nzd|cny|rmb|inr|krw|sek|nok|dkk|pln|czk|huf|ron|rub|try|brl|mxn|"
    "zar|sgd|hkd|aed|sar|ils|irr|kr|zł|kč|fr|rs|руб|円|元|dollars?|euros?"
)
CURRENCY = re.compile(rf"(?:us|ca?|au?|nz|hk|s|r)\$|[{_SYMBOLS}]|(?:{_CODES})\.?", re.IGNORECASE)
_GROUP_MARKS = " \u00a0\u202f\u2009'’`_"
_TYPED = re.compile(
    rf"'?(?P<sign>[-+−–]?)\s*(?P<before>{CURRENCY.pattern})?\s*(?P<second_sign>[-+−–]?)"
    rf"(?P<digits>[.,]?\d(?:[\d.,{_GROUP_MARKS}]*\d)?)(?:[.,][-–—]?)?"
    r"(?P<power>e[-+−]?\d{1,2})?\s*(?P<after>(?:[^\d\s.,].*)?)",
    re.IGNORECASE,
)
# Digits go in threes, or in India in twos before the last three.
_FORMS = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}{_GROUP_MARKS}])"
        rf"(?:(?:\d{{3}}(?P=gap))*|(?:\d\d(?P=gap))*)\d{{3}})(?:[{mark}](?P<part>\d+))?"
    )
    for mark, other in (".,", ",.")
}
# Most cells have this form, which has one reading and needs none of the above.
_PLAIN = re.compile(r"\d{1,20}(?:([.,])(?:\d\d?|\d{4,20}))?")
_LONGEST = 100
_FROM_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}


@dataclass(frozen=True, slots=True)
class TypedNumber:
    """A number in text: its value under each decimal mark that fits it, and its unit or sign."""

    readings: dict[str, float]
    unit: str


def typed_number(text: str) -> TypedNumber | None:
    if plain := _PLAIN.fullmatch(text):
        return TypedNumber(dict.fromkeys(plain[1] or ".,", float(text.replace(",", "."))), "")
    found = _TYPED.fullmatch(text.translate(_FROM_FULL_WIDTH)) if len(text) <= _LONGEST else None
    if not found or (found["sign"] and found["second_sign"]):
        return None
    if found["before"] and found["after"]:
        return None
    sign = "" if (found["sign"] or found["second_sign"]) in ("", "+") else "-"
    power = (found["power"] or "").replace("−", "-")
    readings = {}
    for mark, form in _FORMS.items():
        parts = form.fullmatch(found["digits"])
        if parts and not (power and parts["gap"]):
            whole = parts["whole"].replace(parts["gap"] or " ", "")
            readings[mark] = float(f"{sign}{whole or 0}.{parts['part'] or 0}{power}")
    return TypedNumber(readings, found["before"] or found["after"]) if readings else None


def plain_number(cell: Value | None) -> float | None:
    """The number in a cell, whatever its unit. Of two readings it is the smaller."""
    if isinstance(cell, str):
        typed = typed_number(cell)
        return min(typed.readings.values(), key=abs) if typed else None
    return cell if isinstance(cell, float) else None


def last_place(text: str, number: float) -> float:
    """What one in the last digit of `text`, which reads as `number`, is worth: 0.01 for 2,50."""
    found = _TYPED.fullmatch(text.translate(_FROM_FULL_WIDTH))
    digits = int(re.sub(r"\D", "", found["digits"])) if found else 0
    if digits:
        return abs(number) / digits
    # A zero, as in 0.000.
    return 10.0 ** -len(re.split("[.,]", found["digits"] + ".")[1]) if found else 0.0


def is_number(value: Value | None) -> bool:
    """Whether a cell holds a number, perhaps of money, and no words."""
    if not isinstance(value, str):
        return isinstance(value, float)
    if _PLAIN.fullmatch(value):
        return True
    typed = typed_number(value)
    return typed is not None and (not typed.unit or bool(CURRENCY.fullmatch(typed.unit)))


def decimal_mark(values: Iterable[Value | None], separator: str | None) -> str | None:
    """The decimal mark that the file's own numbers show, unless they show both or neither."""
    marks: set[str] = set()
    for text in {value for value in values if isinstance(value, str) and not value.isdigit()}:
        if plain := _PLAIN.fullmatch(text):
            marks.add(plain[1])
        elif (typed := typed_number(text)) and len(typed.readings) == 1:
            marks.update(typed.readings)
        elif typed and separator == "," and "," in text:
            # A quoted comma is as likely a decimal one, so the separator proves nothing.
            separator = None
    if not marks and separator == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None


def number_in(text: str, mark: str | None) -> tuple[float, str]:
    """The number in `text` and its unit. `mark` decides only what could be read two ways."""
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", ".")), ""
    typed = typed_number(text)
    if typed is None:
        raise FieldError(f"is {shown(text)}; it must be a number.")
    values = sorted(set(typed.readings.values()), key=abs)
    if len(values) == 1:
        return values[0], typed.unit
    if mark is None:
        raise FieldError(
            f"is {shown(text)}, which could be {shown(values[0])} or {shown(values[1])}; write "
            "it without a thousands separator, or with a fourth decimal place."
        )
    return typed.readings[mark], typed.unit
