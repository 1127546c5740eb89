"""One cell as the value of one key: read, checked and converted."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from rap_problems import Event, Subsystem, System
from rap_problems._core import shown
from rap_problems._keys import BelowOne, FieldError

from .._spelling import time_unit_of
from ._format_units import amount_unit, amount_warning, downtime_cost_warning, sign_of, time_warning
from ._grid import FormattedNumber, FormattedText, Unreadable, Value, as_text
from ._headings import squashed
from ._model_names import model_named, unknown_model
from ._numbers import CURRENCY, last_place, number_in, typed_number
from ._other_headers import FIRM_KEYS
from ._units import (
    KEYS,
    PERCENT,
    RATE_KEYS,
    SHARE_KEYS,
    TIMED_KEYS,
    hours_in,
    scaled,
    span_of,
    unknown_unit,
)

# The keys of each kind: a subsystem's as they are declared, and those of the settings.
TEXT_KEYS = {name for name, key in KEYS.items() if key.kind == "word"}
TEXT_KEYS |= {"type", "time_unit", "structure", "shutoff", "crews", "objective", "mixing"}
_AMOUNTS = {name for name, key in KEYS.items() if key.kind in ("money", "amount", "amounts")}
_AMOUNTS |= {"limit", "downtime_cost"}
_TIMED = TIMED_KEYS | {"horizon"}
_SHARES = SHARE_KEYS | {"target", "share", "unavailability", "discount_rate"}
# Keys that a sheet has in another shape than the model, and a key whose values are like theirs.
_CHECKED_AS = {name: "cost" for name, key in KEYS.items() if key.kind == "amounts"}
_CHECKED_AS |= {"type": "name", "limit": "cost"}
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_PERCENT = ("%", "percent", "pct")
_STANDBY = re.compile(r"(hot|active|warm|cold)(?:[ -]?(?:stand-?by|spares?))?")
_ENDLESS = re.compile(r"\+?(?:inf\.?|infinite|infinity|∞)|never(?: fails)?")
_NOTHING = ("na", "none", "nil", "never", "notapplicable")
_PIECES = ("", "x", "×", "pc", "pcs", "ea", "each", "off", "no", "nos", "unit", "units")


def is_blank(value: Value | None) -> bool:
    """Accounting formats show nothing as a dash."""
    return value is None or (isinstance(value, str) and value.strip("$€£ ") in ("-", "–", "—"))


def is_unlimited(value: Value) -> bool:
    return as_text(value).casefold() in ("inf", "infinity", "∞", "unlimited", "no limit")


def says_nothing(cell: Value | None) -> bool:
    """Whether a cell is empty, or holds a dash, "n/a" or the like."""
    is_text = isinstance(cell, str) and not cell.isdigit()
    return is_blank(cell) or (is_text and squashed(str(cell)) in _NOTHING)


def _is_endless(life: Value) -> bool:
    return bool(_ENDLESS.fullmatch(life.casefold())) if isinstance(life, str) else life == math.inf


@dataclass
class ValueReader:
    """The reader of one sheet's cells. It raises `FieldError`, whose text reads on from the key."""

    decimal_mark: str | None
    # The unit of times that have none, and the unit that all are converted to.
    time_unit: str = "hours"
    wanted_unit: str = "hours"
    # The warnings about number formats, by key or resource.
    warnings: dict[str, str] = field(default_factory=dict)
    # What rows have shown that is worth one note, such as figures that only nearly agree.
    remarks: dict[str, str] = field(default_factory=dict)
    _currencies: dict[str, str] = field(default_factory=dict)
    _formatted_units: dict[str, str] = field(default_factory=dict)
    # A long sheet repeats most of its figures.
    _known: dict[tuple[object, ...], Any] = field(default_factory=dict, init=False)

    def read(self, key: str, value: Value, unit: str = "", resource: str = "cost") -> Any:
        """`unit` is the header's, and `resource` the one that an amount is of."""
        # A cell with a format, a truth or -0 is equal to a plain one, but may read otherwise.
        if type(value) not in (str, float) or not value:
            return self._read(key, value, unit, resource)
        cell = key, value, unit, resource
        if (known := self._known.get(cell)) is None:
            known = self._known[cell] = self._read(*cell)
        return known

    def _read(self, key: str, value: Value, unit: str, resource: str) -> Any:
        if isinstance(value, Unreadable):
            raise FieldError(value.cause)
        if key in TEXT_KEYS:
            return _checked(key, _word(key, as_text(value)))
        if key == "limit" and is_unlimited(value):
            return math.inf
        if key in ("mttf", "mtbf") and _is_endless(value):
            return math.inf
        number, cell_unit = self._number(key, value, unit)
        if key == "failure_rate" and number == 0:
            return _checked(key, number)
        if key in _TIMED:
            if isinstance(value, FormattedNumber) and not (cell_unit or _is_stray_sign(value.unit)):
                self._warn(key, value, time_warning(key, value.unit, unit, self.time_unit))
            return scaled(_checked(key, number), self._factor(key, value, cell_unit, unit))
        if key in _SHARES and _is_percentage(cell_unit, unit):
            # An outage of under 1% is usual, where such an availability would be a slip.
            sign = "%" if key == "unavailability" else cell_unit
            return _checked(key, _from_percent(number, sign))
        if key in _AMOUNTS:
            self._check_amount(key, resource, value, cell_unit, unit)
        else:
            _check_has_no_other_unit(value, cell_unit, unit)
        return _checked(key, number)

    def read_count(self, value: Value) -> int:
        """A number of components, which may be written as "4 pcs" or "4x"."""
        cell_unit = value.unit if isinstance(value, FormattedNumber) else ""
        number = float(value) if isinstance(value, float) else value
        if isinstance(value, str):
            number, cell_unit = number_in(value, self.decimal_mark)
        if cell_unit.casefold().rstrip(".") not in _PIECES:
            raise FieldError(f"is {shown(value)}; it must be a count, without {cell_unit!r}.")
        return int(self.read("installed", number))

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
        number, cell_unit = self._number("availability", value, unit)
        if _is_percentage(cell_unit, unit):
            return _from_percent(number, cell_unit)
        self._check_amount("parameters", name, value, cell_unit, unit)
        return float(number)

    def rounding_range(self, key: str, value: Value, unit: str) -> tuple[float, float]:
        """The least and the most that round to a time, a rate or a share, once converted."""
        if isinstance(value, Unreadable | bool):
            raise FieldError("must be a number.")
        number, cell_unit = self._number(key, value, unit)
        if number:
            # Zero may be a small figure rounded, and one a large availability.
            _checked("mttf", number)
        half = last_place(value if isinstance(value, str) else as_text(number), number) / 2
        if key in _TIMED:
            factor = float(self._factor(key, value, cell_unit, unit))
        else:
            factor = 0.01 if _is_percentage(cell_unit, unit) else 1.0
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
            number, cell_unit = number_in(value, self.decimal_mark)
            return number, cell_unit or _time_unit_in_format(key, value)
        if not isinstance(value, FormattedNumber):
            return value, ""
        if key in _SHARES:
            counts = value.unit in _PERCENT
        elif key in RATE_KEYS and value.unit in _PERCENT:
            counts = bool(span_of(key, _rate_unit(value.unit, unit)))
        elif key in _TIMED and not span_of(key, value.unit):
            # Unknown words leave an optional column unused, unless the header tells the unit.
            is_optional = key in TIMED_KEYS and key not in FIRM_KEYS
            counts = is_optional and not (unit or _is_stray_sign(value.unit))
        else:
            counts = key in _TIMED
        return (value.shown, value.unit) if counts else (float(value), "")

    def _factor(self, key: str, value: Value, cell_unit: str, unit: str) -> Fraction:
        """What converts from the unit of a cell, or else of its header, to the wanted one."""
        spelt = cell_unit or unit
        if key in RATE_KEYS and cell_unit in _PERCENT:
            if not unit and self.time_unit == "hours":
                raise FieldError(
                    f'is {shown(value)}, but per what time? Put "per year" or the like in the '
                    "header."
                )
            spelt = _rate_unit(cell_unit, unit or f"per {self.time_unit}")
        factor = _time_factor(key, spelt, self.time_unit, self.wanted_unit)
        if factor is None:
            raise FieldError(unknown_unit(key, spelt))
        return factor

    def _check_amount(
        self, key: str, resource: str, value: Value, cell_unit: str, unit: str
    ) -> None:
        """All the amounts of one resource must be in one unit."""
        if not isinstance(value, FormattedNumber):
            if cell_unit and CURRENCY.fullmatch(cell_unit):
                self._check_currency(resource, cell_unit, unit)
            else:
                _check_has_no_other_unit(value, cell_unit, unit)
        elif key == "downtime_cost":
            self._warn(key, value, downtime_cost_warning(value.unit, self.time_unit))
        # A cell that shows 2000 as "2 k€" holds euros.
        elif value.shown == value and (shown_unit := amount_unit(value.unit)):
            first = self._formatted_units.setdefault(resource, shown_unit)
            self._warn(resource, value, amount_warning(shown_unit, first))

    def _warn(self, subject: str, value: FormattedNumber, warning: str | None) -> None:
        """Keep the first warning about each key or resource."""
        if warning:
            self.warnings.setdefault(subject, f"{value.place}: {subject} {warning}")

    def _check_currency(self, resource: str, currency: str, unit: str) -> None:
        expected = sign_of(unit if CURRENCY.fullmatch(unit) else currency)
        if (first := self._currencies.setdefault(resource, expected)) != sign_of(currency):
            raise FieldError(
                f"is in {currency}, but other amounts are in {first}; use one currency."
            )


def _check_has_no_other_unit(value: Value, cell_unit: str, unit: str) -> None:
    if cell_unit and cell_unit.casefold() != unit:
        raise FieldError(f"is {shown(value)}; it must be a number, without {cell_unit!r}.")


@cache
def _time_factor(key: str, unit: str, default_unit: str, wanted_unit: str) -> Fraction | None:
    span = span_of(key, unit) if unit else hours_in(default_unit)
    if not span:
        return None
    return hours_in(wanted_unit) / span if key in RATE_KEYS else span / hours_in(wanted_unit)


def _word(key: str, text: str) -> str | bool:
    if key == "mixing":
        return TRUTHS.get(text.lower(), text)
    if key == "standby" and (found := _STANDBY.fullmatch(text.casefold())):
        return found[1].replace("hot", "active")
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


def _is_percentage(cell_unit: str, unit: str) -> bool:
    return (cell_unit or unit.removeprefix("in ")) in _PERCENT


def _from_percent(number: float, cell_unit: str) -> float:
    if isinstance(number, bool) or not math.isfinite(number):
        return number
    # A workbook stores a cell that shows 99% as 0.99.
    if not cell_unit and 0 < number < 1:
        raise FieldError(
            f"is {shown(number)} under a header in percent, so it could be {shown(number)}% or "
            f"{number * 100:.12g}%; take the percent sign out of the header."
        )
    return scaled(number, Fraction(1, 100))


def _checked(key: str, value: object) -> Any:
    """The model's own check, made here where the cell and the number as typed are known."""
    try:
        return _check_of(key)(value)
    except ValidationError as error:
        cause = error.errors()[0].get("ctx", {}).get("error")
        if cause is None:
            raise FieldError(f"is {shown(value)}; it must be true or false.") from None
        raise FieldError(cause if isinstance(cause, FieldError) else f"has an {cause}") from None


@cache
def _check_of(key: str) -> Callable[[object], Any]:
    if key == "unavailability":  # Only a sheet has it.
        return TypeAdapter(BelowOne).validator.validate_python
    fields = Event.model_fields | System.model_fields | Subsystem.model_fields
    return TypeAdapter(
        fields[_CHECKED_AS.get(key, key)].rebuild_annotation()
    ).validator.validate_python
