"""One cell as the value of one key: read, checked and converted."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from rap_problems import Subsystem, System
from rap_problems._fields import FieldError, shown

from ._grid import Unreadable, Value, as_text
from ._numbers import CURRENCY, number_in
from ._units import RATE_KEYS, TIME_KEYS, converted, hours_in, scaled, span_of, unknown_unit

TEXT_KEYS = (
    *("name", "type", "standby", "failure_distribution", "repair_distribution"),
    *("time_unit", "structure", "shutoff", "crews", "objective", "mixing"),
)
_AMOUNTS = ("cost", "weight", "volume", "repairman_cost", "uses", "repairman_uses", "limit")
_SHARES = ("availability", "dormancy", "target")
# Keys that a sheet has in another shape than the model, and a key whose values are like theirs.
_CHECKED_AS = {"type": "name", "uses": "cost", "repairman_uses": "cost", "limit": "cost"}
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_PERCENT = ("%", "percent", "pct")


def is_blank(value: Value | None) -> bool:
    """Accounting formats show nothing as a dash."""
    return value is None or (isinstance(value, str) and value.strip("$€£ ") in ("-", "–", "—"))


def is_unlimited(value: Value) -> bool:
    return as_text(value).casefold() in ("inf", "infinity", "∞", "unlimited", "no limit")


@dataclass
class ValueReader:
    """Raises `FieldError`, whose text reads on from the key."""

    decimal_mark: str | None
    # The unit of times that have none, and the unit that all are converted to.
    time_unit: str = "hours"
    wanted_unit: str = "hours"
    _currencies: dict[str, str] = field(default_factory=dict)

    def read(self, key: str, value: Value, unit: str = "", resource: str = "cost") -> Any:
        """`unit` is the header's, and `resource` the one that an amount is of."""
        if isinstance(value, Unreadable):
            raise FieldError(value.cause)
        if key in TEXT_KEYS:
            text = as_text(value)
            return _checked(key, _TRUTHS.get(text.lower(), text) if key == "mixing" else text)
        if key == "limit" and is_unlimited(value):
            return math.inf
        number, own = number_in(value, self.decimal_mark) if isinstance(value, str) else (value, "")
        if key in (*TIME_KEYS, *RATE_KEYS, "horizon"):
            return converted(key, _checked(key, number), self._time_ratio(key, own or unit))
        if key in _SHARES and (own in _PERCENT or (not own and _in_percent(unit))):
            return _checked(key, _from_percent(number, own))
        if key in (*_AMOUNTS, "downtime_cost") and CURRENCY.fullmatch(own):
            self._check_currency(resource, own, unit)
        elif own and own.casefold() != unit:
            raise FieldError(f"is {shown(value)}; it must be a number, without {own!r}.")
        return _checked(key, number)

    def _time_ratio(self, key: str, unit: str) -> Fraction:
        ratio = _time_ratio(key, unit, self.time_unit, self.wanted_unit)
        if ratio is None:
            raise FieldError(unknown_unit(key, unit))
        return ratio

    def _check_currency(self, resource: str, own: str, unit: str) -> None:
        sign = _sign_of(own)
        first = self._currencies.setdefault(
            resource, _sign_of(unit) if CURRENCY.fullmatch(unit) else sign
        )
        if sign != first:
            raise FieldError(f"is in {own}, but other amounts are in {first}; use one currency.")


@cache
def _time_ratio(key: str, unit: str, default_unit: str, wanted_unit: str) -> Fraction | None:
    span = span_of(key, unit) if unit else hours_in(default_unit)
    return span / hours_in(wanted_unit) if span else None


def _sign_of(currency: str) -> str:
    """One spelling of a currency, so that USD in the header agrees with $ in the cells."""
    word = currency.upper().rstrip(".")
    spellings = {
        "$": ("US$", "USD", "CAD", "AUD", "NZD", "DOLLAR", "DOLLARS"),
        "€": ("EUR", "EURO", "EUROS"),
        "£": ("GBP",),
        "¥": ("JPY", "CNY", "RMB", "￥"),
        "₹": ("INR", "RS"),
        "KR": ("SEK", "NOK", "DKK"),
    }
    return next((sign for sign, words in spellings.items() if word in words), word)


def _in_percent(unit: str) -> bool:
    return unit.removeprefix("in ") in _PERCENT


def _from_percent(number: float, own_sign: str) -> float:
    if isinstance(number, bool) or not math.isfinite(number):
        return number
    # A workbook stores a cell that shows 99% as 0.99.
    if not own_sign and 0 < number < 1:
        raise FieldError(
            f"is {shown(number)} under a header in percent, so it could be {shown(number)}% or "
            f"{number * 100:.12g}%; take the percent sign out of the header."
        )
    return scaled(number, Fraction(1, 100))


def _checked(key: str, value: object) -> Any:
    """The model's own check, made here where the cell and the number as typed are known."""
    try:
        return _check_of(key).validate_python(value)
    except ValidationError as error:
        cause = error.errors()[0].get("ctx", {}).get("error")
        if cause is None:
            raise FieldError(f"is {shown(value)}; it must be true or false.") from None
        raise FieldError(cause if isinstance(cause, FieldError) else f"has an {cause}") from None


@cache
def _check_of(key: str) -> TypeAdapter[Any]:
    fields = System.model_fields | Subsystem.model_fields
    return TypeAdapter(fields[_CHECKED_AS.get(key, key)].rebuild_annotation())
