"""What a cell's number format says of its number: a unit, a percentage, or that it is a date."""

import operator
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from .._grid import FormattedNumber, FormattedText
from .._numbers import CURRENCY, typed_number
from .._units import scaled

# The formats that XLSX and XLS give by number alone. Of a date, only its being one matters here.
# Those from 27 to 36 and from 50 to 58 are East Asian, and those from 59 on are Thai.
BUILT_IN_DATE = "yyyy-mm-dd"
_DATES = (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59), *range(71, 82))
BUILT_IN = dict.fromkeys((9, 10, 67, 68), "0%") | dict.fromkeys(_DATES, BUILT_IN_DATE)

_LONGEST = 255
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|(?<=[0#?.])e[-+]|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "<>": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_DIGITS = ("0", "#", "?", "general")
_DATE_PART = re.compile(r"[dmyhs]|\[(?:h+|m+|s+)\]", re.IGNORECASE)
# Before a number, "min" is a least value and not minutes.
_QUALIFIER = re.compile(r"^(?:min|max|ca|approx|est)\b", re.IGNORECASE)
# A format that shows 50000 as "50 k" only shortens the number.
_MULTIPLES = ("", "k", "m", "mm", "mn", "mio", "b", "bn", "thousand", "million", "billion")


@dataclass(frozen=True)
class _Section:
    """The part of a format that shows the numbers which meet its `condition`."""

    condition: tuple[str, float] | None
    unit: str
    # The number that shows is the stored one times this.
    scale: Fraction
    is_date: bool


def with_unit(number: float, code: str, place: str) -> float:
    """The number, as a `FormattedNumber` if the format `code` shows a unit beside it."""
    section = _section_for(number, code)
    if not section.unit or section.is_date:
        return number
    return FormattedNumber(number, scaled(number, section.scale), section.unit, place)


def text_with_unit(text: str, code: str) -> str:
    """The text, as a `FormattedText` if it is a number to which the format would give a unit."""
    typed = typed_number(text)
    if typed is None:
        return text
    section = _section_for(max(typed.readings.values()), code)
    has_unit = section.unit and section.scale == 1 and not section.is_date
    return FormattedText(text, section.unit) if has_unit else text


def is_date(code: str) -> bool:
    return _sections(code)[0].is_date


def _section_for(number: float, code: str) -> _Section:
    """Without conditions, the later sections are for negative numbers, zero and text."""
    for section in _sections(code):
        if not section.condition or _COMPARISONS[section.condition[0]](
            number, section.condition[1]
        ):
            return section
    return _section([])


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[_Section]:
    groups: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST]):
        if token == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return [_section(tokens) for tokens in groups]


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    is_date = any(map(_DATE_PART.fullmatch, tokens))
    digits = [at for at, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not digits:
        return _Section(condition, "", Fraction(1), is_date)
    before, after = tokens[: digits[0]], tokens[digits[-1] + 1 :]
    # Each comma after the digits divides by a thousand.
    commas = next((at for at, token in enumerate(after) if token != ","), len(after))
    prefix, suffix = _words(_QUALIFIER.sub("", _text(before))), _words(_text(after[commas:]))
    if commas and (suffix or prefix).casefold() in _MULTIPLES:
        unit = ""
    elif suffix and CURRENCY.fullmatch(prefix):
        unit = f"{prefix} {suffix}"
    else:
        unit = suffix or prefix
    return _Section(condition, unit, Fraction(100 ** tokens.count("%"), 1000**commas), is_date)


def _text(tokens: list[str]) -> str:
    return " ".join("".join(map(_shown, tokens)).split())


def _words(text: str) -> str:
    """The text, unless it is only padding and punctuation."""
    text = text.strip(" .,:()[]*+-~≈<>=≤≥±")
    return text if re.search(r"[^\d\s/'\"#]", text) else ""


def _shown(token: str) -> str:
    if token.startswith("[$"):
        # A currency and its locale, as in [$€-407].
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*":
        return ""
    return token[1:-1] if token[0] == '"' else token.removeprefix("\\")
