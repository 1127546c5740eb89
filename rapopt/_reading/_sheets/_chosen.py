"""The keys that the user gives to columns, with --column or [columns].

A column with a chosen key is read as if that were its header, and is in no doubt.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from rap_problems._core import unknown

from .._overrides import NotForThisFileError
from .._provenance import UNUSED, column_flag
from ._grid import Grid, Row, as_text, column_letters
from ._headings import Heading, as_stand_in, beginnings, read_heading, squashed
from ._meanings import column_for
from ._other_headers import FORMS
from ._units import SHARE_KEYS, SHARES_OF_TIME, TIMED_KEYS, span_of, time_and_period

_LONGEST_HANDLE = 60
# "K:K" is the eleventh column, even beside one that is headed "k".
_WHOLE_COLUMN = re.compile(r"([A-Z]+):\1")


def columns_headed(row: Row, header: str) -> list[int]:
    """The columns with that header: as it is typed, or else without its punctuation or its unit."""
    if _WHOLE_COLUMN.fullmatch(header):
        return []
    texts = {index: as_text(cell) for index, cell in row.cells.items()}
    words, letters = header.casefold().split(), squashed(header) or None
    return (
        [index for index, text in texts.items() if text.casefold().split() == words]
        or [index for index, text in texts.items() if squashed(text) == letters]
        or [index for index, text in texts.items() if squashed(read_heading(text).label) == letters]
    )


def handles_of(header: Row) -> dict[int, str]:
    """What --column calls each column whose header is its alone, and is fit to print."""
    texts = {index: " ".join(as_text(cell).split()) for index, cell in header.cells.items()}
    folded = [text.casefold() for text in texts.values()]
    return {
        index: text
        for index, text in texts.items()
        if len(text) <= _LONGEST_HANDLE and text.isprintable() and folded.count(text.casefold()) < 2
    }


def chosen_keys(grid: Grid, header: Row, chosen: Mapping[str, str]) -> dict[int, str]:
    """The user's key for each column that has one, by the column's index."""
    filled = set().union(*(row.cells for row in grid.rows)) if chosen else ()
    letters = {column_letters(index): [index] for index in filled}
    keys: dict[int, str] = {}
    for name, key in chosen.items():
        found = columns_headed(header, name) or letters.get(_letters_in(name.strip()), [])
        if not found:
            headers = filter(None, map(as_text, header.cells.values()))
            cause = f"a key is given for an {unknown('column', name[:80], headers)}"
            error = NotForThisFileError(f"{grid.place(header)}: {cause}")
            error.header = name
            raise error
        if len(found) > 1 and key.casefold() != UNUSED:
            flag = column_flag(column_letters(found[0]), key)
            cause = f"several columns are headed {name!r}; name one by its letter, as in {flag}."
            raise grid.fault(header, None, cause)
        keys |= dict.fromkeys(found, key)
    return keys


def _letters_in(name: str) -> str:
    return found[1] if (found := _WHOLE_COLUMN.fullmatch(name)) else name


def _heading_of(key: str) -> Heading:
    heading = read_heading("" if key.casefold() == UNUSED else key)
    return found[1] if (found := as_stand_in(heading)) else heading


def chosen_heading(key: str, guessed: Heading) -> Heading:
    """Where the key has no unit, that of the header holds."""
    heading = _heading_of(key)
    column = column_for(0, heading, {})
    if heading.label and not (column.unit or heading.unit):
        unit = _unit_in(guessed, column.key)
        heading = replace(_heading_of(f"{key} ({unit})" if unit else key), spelt=guessed.spelt)
    return replace(heading, is_chosen=True, is_tentative=False)


def _unit_in(guessed: Heading, key: str) -> str:
    if key in (*SHARE_KEYS, *SHARES_OF_TIME):
        return "%" if re.search(r"%|\b(?:percent|pct)\b", guessed.text) else ""
    if key in TIMED_KEYS and not guessed.unit:
        # As in "Life years". The whole header may be a unit too: "FIT".
        endings = [guessed.text, *(rest for _, rest, _ in beginnings(guessed.text))]
        known = [each for each in endings if span_of(key, time_and_period(each)[0])]
        return max(known, key=len, default="")
    # Beside a count or a factor, what stands in brackets is only a remark.
    return "" if key in FORMS else guessed.unit
