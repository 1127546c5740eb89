"""The kind of unit that each key takes, and the units that headers and cells are written in."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

from rap_problems import Subsystem
from rap_problems._keys import FAILURE_KEYS, HOURS_IN, REPAIR_KEYS, declared_keys, time_unit_named

from .._spelling import plain_letters, time_unit_of

KEYS = declared_keys(Subsystem)
TIME_KEYS, RATE_KEYS, SHARE_KEYS = (
    frozenset(name for name, key in KEYS.items() if key.kind == kind)
    for kind in ("time", "rate", "share")
)
TIMED_KEYS = TIME_KEYS | RATE_KEYS
# Either stands for both rates. Only a sheet has the second, which becomes the first.
SHARES_OF_TIME = ("availability", "unavailability")
RELIABILITY_KEYS = frozenset((*FAILURE_KEYS, *REPAIR_KEYS, *SHARES_OF_TIME))
HIDDEN_KEYS = ("hidden_failure_rate", "failure_on_demand")

_MULTIPLES = {"thousand": 10**3, "k": 10**3, "million": 10**6, "billion": 10**9}
_RATE_NAMES = {"fit": Fraction(10**9), "fits": Fraction(10**9), "fpmh": Fraction(10**6)}
_FILLER = re.compile(r"^(?:in|en|em)\b|\b(?:operating|running|calendar|of operation)\b|\.$")
_SPAN = re.compile(
    r"(?:x ?)?(?:(?:10 ?(?:\^|\*\*)|1e\+?)(?P<power>\d{1,2})|(?P<count>1(?:[ ,.']?000){1,4}|100?))?"
    rf" ?(?P<word>{'|'.join(_MULTIPLES)})? ?(?P<unit>[^\W\d]+)"
)
# As in "1e-6/h", which is per million hours.
_NEGATIVE_POWER = re.compile(r"(?:[x×] ?)?(?:10\^?|1?e)-(\d{1,2}) ?")
_FOREIGN_FAILURES = (
    "fall[oa]s|averias|falhas|pannes|defaillances|guasti|ausfalle|storingen|awarie|awarii|отказов"
)
_OCCURRENCES = r"occ\.?|occurrences?|outages?"
_FOREIGN_PER = "por|par|pro|je|al|ao|na|pe|в"
_PER = re.compile(
    rf"(?:1|f|failures?|faults?|repairs?|events?|{_OCCURRENCES}|{_FOREIGN_FAILURES})? ?"
    rf"(?:/|all'|(?:per|{_FOREIGN_PER})\b)(.*)|(.*?)\^?-1"
)
_FOREIGN_WORD = re.compile(f"en|em|all|{_FOREIGN_PER}|{_FOREIGN_FAILURES}|{_OCCURRENCES}")
_CLOCK_UNIT = re.compile(r"\[?h+\]?:mm?(?::ss)?\b|(?:h|hrs?|hours):(?:mins?|minutes)\b")
_YEARLY = ("p.a", "pa", "a year", "annually", "yearly")
PERCENT = re.compile(r"(?:in )?(?:%|percent\b|pct\b) ?")


@cache
def hours_in(unit: str) -> Fraction:
    """The length of one of the model's time units, exactly: a second is 1/3600."""
    return Fraction(HOURS_IN[unit]).limit_denominator(3600)


@lru_cache(maxsize=1024)
def span_of(key: str, unit: str) -> Fraction | None:
    """The hours that a time's `unit` stands for, or that a rate's counts over; None if unknown."""
    words = _FILLER.sub("", " ".join(plain_letters(unit).replace("_", " ").split())).strip()
    if key not in RATE_KEYS:
        return _span(_CLOCK_UNIT.sub("h", words))
    if words in _RATE_NAMES:
        return _RATE_NAMES[words]
    if percent := PERCENT.match(words):
        # 2% a year is 2 in a hundred years.
        span = _rate_span(words[percent.end() :])
        return span and 100 * span
    return _rate_span(words)


@lru_cache(maxsize=1024)
def time_and_period(unit: str) -> tuple[str, Fraction | None]:
    """A unit such as "h per year" as "h" and the hours in a year. Any other unit has no period."""
    for gap in re.finditer("[ /]", unit):
        time, per = unit[: gap.start()], unit[gap.start() :].strip()
        if span_of("mttf", time) and (period := span_of("failure_rate", per)):
            return time, period
    return unit, None


def is_plain_english(unit: str) -> bool:
    """Whether a known unit is spelt like "days" or "per year", and not "Tag", "%/year" or "pa"."""
    text = plain_letters(unit).strip(" .")
    has_foreign_word = any(
        _FOREIGN_WORD.fullmatch(word) or time_unit_of(word) != time_unit_named(word)
        for word in re.findall(r"[^\W\d_]+", text)
    )
    return not (has_foreign_word or PERCENT.match(text) or text in _YEARLY)


def _rate_span(words: str) -> Fraction | None:
    if words in _YEARLY:
        return hours_in("years")
    small = _NEGATIVE_POWER.match(words)
    per = _PER.fullmatch(words[small.end() :] if small else words)
    span = _span(per[1] or per[2] or "") if per else None
    return span * Fraction(10) ** int(small[1]) if span and small else span


def _span(words: str) -> Fraction | None:
    found = _SPAN.fullmatch(" ".join(words.split()))
    if not found:
        return None
    unit = time_unit_of("year" if found["unit"] in ("a", "annum") else found["unit"])
    if unit is None:
        return None
    count = int(re.sub(r"\D", "", found["count"] or "1")) * 10 ** int(found["power"] or 0)
    return hours_in(unit) * Fraction(count * _MULTIPLES.get(found["word"], 1))


def unknown_unit(key: str, unit: str) -> str:
    choices = (
        '"per hour", "per year", "per million hours" or "FIT"'
        if key in RATE_KEYS
        else "one of " + ", ".join(HOURS_IN)
    )
    return f"has an unknown time unit {unit[:60]!r}; write {choices}."


def scaled(number: float, factor: Fraction) -> float:
    """The product, rounded once: 0.1 days is 2.4 hours."""
    times, over = factor.as_integer_ratio()
    if times == over:
        return number
    numerator, denominator = Decimal(repr(number)).as_integer_ratio()
    return numerator * times / (denominator * over)
