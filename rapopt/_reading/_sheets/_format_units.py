"""The words that a number format shows beside a number, where they give no unit to convert by.

A format is often only a label, such as "(est.)", and the number then counts as it stands. It is
refused only where that is plainly wrong, and gives a warning where it may be.
"""

import re
import unicodedata
from fractions import Fraction

from rap_problems._keys import FieldError, time_unit_named

from ._units import hours_in, span_of, unknown_unit

# The other spellings of each currency. A sign that several currencies share stands for them all.
_CURRENCIES = {
    "$": ("US$", "USD", "CAD", "AUD", "NZD", "DOLLAR", "DOLLARS"),
    "€": ("EUR", "EURO", "EUROS"),
    "£": ("GBP",),
    "¥": ("JPY", "CNY", "RMB", "￥", "円", "元"),
    "₹": ("INR", "RS"),
    "₩": ("KRW",),
    "₽": ("RUB", "РУБ"),
    "₺": ("TRY",),
    "₪": ("ILS",),
    "KR": ("SEK", "NOK", "DKK"),
    "ZŁ": ("PLN",),
    "KČ": ("CZK",),
    "CHF": ("FR",),
}
# No two of these can be one unit.
_DISTINCT = {*_CURRENCIES, "K$", "K€", "K£", "G", "KG", "T", "LB", "L", "M3", "W", "KW", "MW"}
_PERIOD = re.compile(r"(?:/|\bper\b).*")
_NO_UNITS = ("max", "each", "ea", "total", "p.a", "pa")
# Lives that are measured in these cannot be set against repair times.
_NO_TIMES = ("cycles", "starts", "operations", "demands", "revolutions", "km", "miles")


def sign_of(currency: str) -> str:
    """One spelling of a currency, so that USD in the header agrees with $ in the cells."""
    word = currency.upper().rstrip(".")
    return next((sign for sign, words in _CURRENCIES.items() if word in words), word)


def amount_unit(shown: str) -> str:
    """The unit of an amount: "€ each" and "€/year" are in euros."""
    return " ".join(
        word for word in _PERIOD.sub("", shown).split() if word.casefold() not in _NO_UNITS
    )


def amount_warning(unit: str, first: str) -> str | None:
    """Amounts are added as they stand, so they must be in one unit."""
    signs = {_in_one_spelling(unit), _in_one_spelling(first)}
    if len(signs) == 1:
        return None
    clash = f"is formatted in {unit}, but other amounts in {first}"
    if signs <= _DISTINCT:
        raise FieldError(f"{clash}; use one unit.")
    return f"{clash}. They are added as they stand, so check that they are in one unit."


def _in_one_spelling(unit: str) -> str:
    words = map(sign_of, unicodedata.normalize("NFKC", unit).split())
    return " ".join(dict.fromkeys(words)).removesuffix("S")


def downtime_cost_warning(shown: str, time_unit: str) -> str | None:
    period = _PERIOD.search(shown)
    span = span_of("failure_rate", period[0] if period else shown.rpartition(" ")[2])
    if span == hours_in(time_unit) or not (period or span):
        return None
    if period and span:
        raise FieldError(f"is formatted as {shown!r}; give it for one {time_unit[:-1]}.")
    return f"is formatted as {shown!r}, and is taken to be for one {time_unit[:-1]}; check that."


def time_warning(key: str, shown: str, header_unit: str, time_unit: str) -> str | None:
    """For a time or a rate whose format has words that are no known unit, such as "FH"."""
    taken: Fraction | None = span_of(key, header_unit) if header_unit else hours_in(time_unit)
    words = re.findall(r"[^\W\d_]+", shown.casefold())
    units = (time_unit_named(word) for word in words if len(word) > 1 and word != "min")
    # With a number of its own, as in "5 yr average", a time unit is part of a remark.
    named = set() if re.search(r"\d", shown) else {hours_in(unit) for unit in units if unit}
    is_contrary = bool(named and taken not in named) or any(word in _NO_TIMES for word in words)
    if is_contrary and not header_unit:
        raise FieldError(f"{unknown_unit(key, shown)} It is in the cell's number format.")
    if header_unit and not is_contrary:
        return None
    return (
        f"is formatted with {shown!r}, which is no known unit, so it is read in the unit "
        f"{header_unit or time_unit!r}. To be sure, give the unit in the header alone."
    )
