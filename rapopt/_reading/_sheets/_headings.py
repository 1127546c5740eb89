"""What one cell of a header says: a key, by any of its usual names or misspelt, and a unit."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from rap_problems._core import nearest

from ._numbers import CURRENCY
from ._other_headers import FIRM_KEYS, OTHER_HEADERS
from ._units import KEYS, TIME_KEYS, TIMED_KEYS, is_plain_english, span_of

# Headers that name the rows only where no better one does, the likeliest first.
NAME_STAND_INS = (
    *("equipmentname", "componentname", "itemname", "equipment", "component", "stage", "asset"),
    *("part", "description", "item", "unit", "tag", "id"),
)
# A header made of a thing and a word for its name or number, such as "Tag No", identifies rows.
_THING = (
    "(?:equipment|equip|asset|component|subsystem|system|machine|device|generator|gen|element|"
    "item|unit|part|tag)"
)
_NUMBER = "(?:no|nr|num|number)"
_IDENTIFIERS = (
    re.compile(rf"{_THING}_?(?:name|description)|nom|nome|nombre|naam|nazwa|bezeichnung"),
    re.compile(rf"{_THING}_?(?:u?id|tag|code|ref|label)?(?:_?{_NUMBER})?"),
    re.compile(r"equipo|[eé]quipement|equipamento|componente|composant|komponente|anlage"),
    re.compile(rf"(?:\w+_)?(?:u?id|tag|identifier)(?:_{_NUMBER})?|functional_location"),
    re.compile(rf"serial_{_NUMBER}"),
)
# Words that are a key only with a time unit, as in "Failures per year".
_COUNTED = {"failures": "failure_rate", "repairs": "repair_rate"}
MEASURE = re.compile(
    rf"(?:in )?(?:[km]? ?(?:{CURRENCY.pattern})|%|percent|pct|each|per (?:unit|component)|"
    r"k?g|t|tons?|tonnes?|lbs?|pounds|l|litres|liters|(?:[cd]?m|ft)\^?3)"
)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_WORD = re.compile(r"[^\W_]+")
_LONGEST = 120
# Real words and terms of the trade that are one letter away from a key.
_WORDS = {
    *("height", "eight", "post", "host", "most", "lost", "coat", "cast", "same", "game", "tape"),
    *("tyre", "pass", "prime", "prize", "seeded", "screws", "fixing", "mining", "formal", "bath"),
    *("patch", "wedge", "mtta", "mttd", "mtti", "mttm", "mtbr", "mtbm", "mtbo"),
    *("mtbd", "mtbcf", "unavailability", "repaircost", "relay", "decay"),
}


def squashed(text: str) -> str:
    """Only the letters and digits, in lower case: "Repairman Cost" and repairman_cost are one."""
    return "".join(_WORD.findall(unicodedata.normalize("NFKC", text).casefold()))


def spellings_of(keys: Iterable[str]) -> dict[str, str]:
    """The key that each squashed header gives, be it its name, its label or another header."""
    spellings = {}
    for key in keys:
        label = KEYS[key].label if key in KEYS else key
        for header in (key, label, *OTHER_HEADERS.get(key, key).split(",")):
            spellings[squashed(header)] = key
    return spellings


SPELLINGS = spellings_of(FIRM_KEYS)


@dataclass(frozen=True)
class Heading:
    """One cell of the header, as it was understood."""

    # What stands outside any brackets, as a resource would be named: floor_space.
    label: str
    key: str | None = None
    unit: str = ""
    # The time key that it starts with, when what follows is no known unit: "MTBF cycles".
    starts_as: str | None = None
    # Whether it may as well mean something else: "MTBF Tag" is in days only in German.
    is_tentative: bool = False
    # All of it in lower case, with the unit from a row of units.
    text: str = ""


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    # Superscripts become ^6 first, since normalising would turn 10⁶ into 106.
    text = re.sub("[⁻⁰¹²³⁴-⁹]+", r"^\g<0>", text[:_LONGEST])
    text = re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", text))
    text = " ".join(text.casefold().replace("−", "-").split())
    return replace(_understood(text), text=text)


def beginnings(text: str) -> Iterator[tuple[str, str, list[str]]]:
    """Each way to read a header as a name and a unit, with the longest name first.

    It gives the squashed name, what follows it outside brackets, and what stands in brackets.
    """
    outside, inside = _BRACKETS.sub(" ", text), _BRACKETS.findall(text)
    words = list(_WORD.finditer(outside))
    for count in range(len(words), 0, -1):
        rest = outside[words[count - 1].end() :].replace("_", " ").strip(" ,:;.*-")
        yield "".join(word[0] for word in words[:count]), rest, inside


def _understood(text: str) -> Heading:
    words, inside = _WORD.findall(_BRACKETS.sub(" ", text)), _BRACKETS.findall(text)
    label = "_".join(words)
    if label in ("fit", "fits", "fit_rate", "fpmh") and not inside:
        return Heading(label, "failure_rate", words[0])
    for spelling, rest, _ in beginnings(text):
        if key := SPELLINGS.get(spelling) or _COUNTED.get(spelling):
            # "Mean time to repair (MTTR)" has no unit.
            notes = [note for note in inside if SPELLINGS.get(squashed(note)) != key]
            unit = " ".join([rest, *notes]).strip()
            if key in TIMED_KEYS:
                return _timed(label, key, unit, is_certain=not rest and spelling not in _COUNTED)
            if not rest or MEASURE.fullmatch(rest):
                return Heading(label, key, unit)
            break
    return Heading(label, None, " ".join(inside).strip())


def identifier_rank(heading: Heading) -> int | None:
    """How well a column would name the rows, where 0 is best; None if it is no identifier."""
    ranks = (rank for rank, form in enumerate(_IDENTIFIERS) if form.fullmatch(heading.label))
    return None if heading.key else next(ranks, None)


def _timed(label: str, key: str, unit: str, *, is_certain: bool) -> Heading:
    if squashed(unit) in ("errorfactor", "ef"):
        return Heading(label, None, unit if squashed(label) in SPELLINGS else "")
    # A slash may also only introduce the unit: "MTBF / h".
    unit = unit.lstrip("/ ") if key in TIME_KEYS else unit
    if is_certain or span_of(key, unit):
        return Heading(label, key, unit, is_tentative=not (is_certain or is_plain_english(unit)))
    return Heading(label, None, unit, starts_as=key if unit else None)


def misspelt_key(word: str, spellings: Mapping[str, str]) -> str | None:
    """The key of which the squashed `word` looks like a misspelling, if any."""
    if word in _WORDS or len(word) < 3:
        return None
    for spelling, key in spellings.items():
        # Too many headers of their own, such as Pmax, are one letter from a synonym like "n max".
        if len(spelling) > (3 if spelling == key else 4) and _one_typo_apart(word, spelling):
            return key
    # A long key has room for two slips, but a word of another length is another word.
    alike = [each for each in spellings if len(each) > 9 and abs(len(each) - len(word)) <= 2]
    match = nearest(word, alike, cutoff=0.85)
    return spellings[match] if match else None


def _one_typo_apart(first: str, second: str) -> bool:
    """Whether one letter is changed, added or left out, or two neighbours have changed places."""
    shorter, longer = sorted((first, second), key=len)
    at = next((at for at, letter in enumerate(shorter) if letter != longer[at]), len(shorter))
    short, long = shorter[at:], longer[at:]
    swapped = short[:2] == long[:2][::-1] and short[2:] == long[2:]
    return swapped or long[1:] in (short, short[1:])
