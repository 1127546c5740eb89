"""One cell as the value of one key: read, checked and converted."""

import math
import re
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from rap_problems import Subsystem, System
from rap_problems._core import shown
from rap_problems._description import FieldError

from .._time_words import time_unit_of
from ._format_units import (
    amount_unit,
    doubt_of_amount,
    doubt_of_downtime_cost,
    doubt_of_time,
    sign_of,
)
from ._grid import FormattedNumber, FormattedText, Unreadable, Value, as_text
from ._model_names import model_named, unknown_model
from ._numbers import CURRENCY, last_place, number_in, typed_number
from ._units import (
    DURATION_KEYS,
    FRACTION_KEYS,
    PERCENT,
    RATE_KEYS,
    TIME_KEYS,
    converted,
    hours_in,
    scaled,
    span_of,
    unknown_unit,
)

TEXT_KEYS = (
    *("name", "type", "standby", "failure_distribution", "repair_distribution"),
    *("time_unit", "structure", "shutoff", "crews", "objective", "mixing", "model"),
)
_AMOUNTS = (
    *("cost", "weight", "volume", "repairman_cost", "stock_cost"),
    *("uses", "repairman_uses", "stock_uses", "limit"),
)
_TIMED = (*TIME_KEYS, *RATE_KEYS, *DURATION_KEYS, "horizon")
_SHARES = ("availability", "dormancy", "target", *FRACTION_KEYS)
# Keys that a sheet has in another shape than the model, and a key whose values are like theirs.
_CHECKED_AS = {
    "type": "name",
    **dict.fromkeys(("uses", "repairman_uses", "stock_uses", "limit"), "cost"),
}
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_PERCENT = ("%", "percent", "pct")
_ENDLESS = re.compile(r"\+?(?:inf\.?|infinite|infinity|∞)|never(?: fails)?")
_PIECES = ("", "x", "×", "pc", "pcs", "ea", "each", "off", "no", "nos", "unit", "units")


def is_blank(value: Value | None) -> bool:
    """Accounting formats show nothing as a dash."""
    return value is None or (isinstance(value, str) and value.strip("$€£ ") in ("-", "–", "—"))


def is_unlimited(value: Value) -> bool:
    return as_text(value).casefold() in ("inf", "infinity", "∞", "unlimited", "no limit")


def _is_endless(life: Value) -> bool:
    return bool(_ENDLESS.fullmatch(as_text(life).casefold()))


@dataclass
class ValueReader:
    """The reader of one sheet's cells. It raises `FieldError`, whose text reads on from the key."""

    decimal_mark: str | None
    # The unit of times that have none, and the unit that all are converted to.
    time_unit: str = "hours"
    wanted_unit: str = "hours"
    # The warnings about number formats, by key or resource.
    doubts: dict[str, str] = field(default_factory=dict)
    _currencies: dict[str, str] = field(default_factory=dict)
    _formatted_units: dict[str, str] = field(default_factory=dict)

    def read(self, key: str, value: Value, unit: str = "", resource: str = "cost") -> Any:
        """`unit` is the header's, and `resource` the one that an amount is of."""
        if isinstance(value, Unreadable):
            raise FieldError(value.cause)
        if key in TEXT_KEYS:
            return _checked(key, _word(key, as_text(value)))
        if key == "limit" and is_unlimited(value):
            return math.inf
        if key in ("mttf", "mtbf") and _is_endless(value):
            return math.inf
        number, own = self._number(key, value, unit)
        if key == "failure_rate" and number == 0:
            return _checked(key, number)
        if key in _TIMED:
            if isinstance(value, FormattedNumber) and not (own or _is_stray_sign(value.unit)):
                self._doubt(key, value, doubt_of_time(key, value.unit, unit, self.time_unit))
            return converted(key, _checked(key, number), self._ratio(key, value, own, unit))
        if key in _SHARES and _is_percentage(own, unit):
            return _checked(key, _from_percent(number, own))
        if key in (*_AMOUNTS, "downtime_cost") and isinstance(value, FormattedNumber):
            self._check_format(key, resource, value)
        elif key in (*_AMOUNTS, "downtime_cost") and CURRENCY.fullmatch(own):
            self._check_currency(resource, own, unit)
        elif own and own.casefold() != unit:
            raise FieldError(f"is {shown(value)}; it must be a number, without {own!r}.")
        return _checked(key, number)

    def read_count(self, value: Value) -> int:
        """A number of components, which may be written as "4 pcs" or "4x"."""
        if isinstance(value, str | FormattedNumber):
            number, own = (
                number_in(value, self.decimal_mark)
                if isinstance(value, str)
                else (value, value.unit)
            )
            if own.casefold().rstrip(".") not in _PIECES:
                raise FieldError(f"is {shown(value)}; it must be a count, without {own!r}.")
            value = float(number)
        return int(self.read("installed", value))

    def read_with_unit(self, value: Value) -> tuple[float, str]:
        """An amount as it is shown, and the unit that it is shown with."""
        if isinstance(value, Unreadable):
            raise FieldError(value.cause)
        number, unit = value, ""
        if isinstance(value, str):
            number, unit = number_in(value, self.decimal_mark)
        elif isinstance(value, FormattedNumber):
            number, unit = value.shown, value.unit
        return _checked("cost", number), unit.casefold()

    def read_parameter(self, value: str | float, unit: str, name: str) -> float:
        """The number for the field `name` of a model. Only a percentage is converted."""
        if isinstance(value, bool):
            raise FieldError(f"is {shown(value)}; it must be a number.")
        if is_unlimited(value):
            return math.inf
        # Read like a share, so that a workbook's cell that shows 2% counts as that.
        number, own = self._number("availability", value, unit)
        if _is_percentage(own, unit):
            return _from_percent(number, own)
        if isinstance(value, FormattedNumber):
            self._check_format("parameters", name, value)
        elif CURRENCY.fullmatch(own):
            self._check_currency(name, own, unit)
        elif own and own.casefold() != unit:
            raise FieldError(f"is {shown(value)}; it must be a number, without {own!r}.")
        return float(number)

    def rounding_range(self, key: str, value: Value, unit: str) -> tuple[float, float]:
        """The least and the most that round to a time, a rate or a share, once converted."""
        if isinstance(value, Unreadable | bool):
            raise FieldError("must be a number.")
        number, own = self._number(key, value, unit)
        if number:
            # Zero may be a small figure rounded, and one a large availability.
            _checked("mttf", number)
        half = last_place(value if isinstance(value, str) else as_text(number), number) / 2
        if key in _TIMED:
            factor = converted(key, 1.0, self._ratio(key, value, own, unit))
        else:
            factor = 0.01 if _is_percentage(own, unit) else 1.0
        return max(number - half, 0) * factor, (number + half) * factor

    def is_bare_number(self, key: str, value: Value) -> bool:
        """Whether a cell holds a number with no unit of its own."""
        if isinstance(value, str):
            typed = typed_number(value)
            return typed is not None and not (typed.unit or _time_unit_in_format(key, value))
        return isinstance(value, float) and not self._number(key, value, "")[1]

    def _number(self, key: str, value: str | float, unit: str) -> tuple[float, str]:
        """A cell's number and its own unit, which is typed or else in its number format."""
        if isinstance(value, str):
            number, own = number_in(value, self.decimal_mark)
            return number, own or _time_unit_in_format(key, value)
        if not isinstance(value, FormattedNumber):
            return value, ""
        if key in _SHARES:
            counts = value.unit in _PERCENT
        elif key in RATE_KEYS and value.unit in _PERCENT:
            counts = bool(span_of(key, _rate_unit(value.unit, unit)))
        elif key in _TIMED and not span_of(key, value.unit):
            # Unknown words leave a behaviour's column unused, unless the header tells the unit.
            counts = key in DURATION_KEYS and not (unit or _is_stray_sign(value.unit))
        else:
            counts = key in _TIMED
        return (value.shown, value.unit) if counts else (float(value), "")

    def _ratio(self, key: str, value: Value, own: str, unit: str) -> Fraction:
        """How many of the wanted time unit there are in that of a cell, or else of its header."""
        spelt = own or unit
        if key in RATE_KEYS and own in _PERCENT:
            if not unit and self.time_unit == "hours":
                raise FieldError(
                    f'is {shown(value)}, but per what time? Put "per year" or the like in the '
                    "header."
                )
            spelt = _rate_unit(own, unit or f"per {self.time_unit}")
        ratio = _time_ratio(key, spelt, self.time_unit, self.wanted_unit)
        if ratio is None:
            raise FieldError(unknown_unit(key, spelt))
        return ratio

    def _check_format(self, key: str, resource: str, value: FormattedNumber) -> None:
        if key == "downtime_cost":
            self._doubt(key, value, doubt_of_downtime_cost(value.unit, self.time_unit))
        # A cell that shows 2000 as "2 k€" holds euros.
        elif value.shown == value and (unit := amount_unit(value.unit)):
            first = self._formatted_units.setdefault(resource, unit)
            self._doubt(resource, value, doubt_of_amount(unit, first))

    def _doubt(self, subject: str, value: FormattedNumber, doubt: str | None) -> None:
        """Keep the first doubt about each key or resource."""
        if doubt:
            self.doubts.setdefault(subject, f"{value.place}: {subject} {doubt}")

    def _check_currency(self, resource: str, own: str, unit: str) -> None:
        sign = sign_of(own)
        first = self._currencies.setdefault(
            resource, sign_of(unit) if CURRENCY.fullmatch(unit) else sign
        )
        if sign != first:
            raise FieldError(f"is in {own}, but other amounts are in {first}; use one currency.")


@cache
def _time_ratio(key: str, unit: str, default_unit: str, wanted_unit: str) -> Fraction | None:
    span = span_of(key, unit) if unit else hours_in(default_unit)
    return span / hours_in(wanted_unit) if span else None


def _word(key: str, text: str) -> str | bool:
    if key == "mixing":
        return TRUTHS.get(text.lower(), text)
    if key == "model":
        if (name := model_named(text)) is None:
            raise FieldError(f"names an {unknown_model(text)}")
        return name
    return time_unit_of(text) or text if key == "time_unit" else text


def _time_unit_in_format(key: str, text: str) -> str:
    if isinstance(text, FormattedText) and key in _TIMED and span_of(key, text.unit):
        return text.unit
    return ""


def _is_stray_sign(shown_unit: str) -> bool:
    """Whether a time's format is only that of a neighbouring column of shares or of money."""
    return shown_unit in _PERCENT or bool(CURRENCY.fullmatch(shown_unit))


def _rate_unit(percent_sign: str, unit: str) -> str:
    """The unit of a rate whose cell has a percent sign, which its header may have too."""
    return unit if PERCENT.match(unit) else f"{percent_sign} {unit}"


def _is_percentage(own: str, unit: str) -> bool:
    return (own or unit.removeprefix("in ")) in _PERCENT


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
