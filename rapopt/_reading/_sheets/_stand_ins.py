"""Columns that give a key only where no other does, and where that cannot spoil the sheet.

Each rule takes a sheet's body and gives it back with the headings that it has settled.
"""

import re
from collections.abc import Collection
from dataclasses import replace

from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS

from ._body import Body
from ._grid import Row, as_text
from ._headings import NAME_STAND_INS, Heading, as_stand_in, identifier_rank, squashed
from ._meanings import column_for
from ._model_names import MODEL_LABELS
from ._numbers import is_number
from ._units import SHARES_OF_TIME
from ._values import is_blank, says_nothing

_LONGEST_NAME = 80
_YEARLY_RATES = ("afr", "annualfailurerate", "annualizedfailurerate", "annualisedfailurerate")


def with_identifiers_as_names(body: Body, resources: Collection[str]) -> Body:
    """A column such as "Tag No" names the rows, if it has another value in each.

    It also takes over from a column such as "Description" that repeats itself. One that has a
    limit, or is among `resources`, stays a resource.
    """
    keys = {index: heading.key for index, heading in body.headings.items() if heading.key}
    names = next((index for index, key in keys.items() if key == "name"), None)
    rows = [row for row in body.rows if row.cells.keys() & (keys.keys() - {names})]
    if names is not None:
        is_stand_in = body.headings[names].label in NAME_STAND_INS
        # Beside a type, a name that repeats joins its rows.
        if not is_stand_in or "type" in keys.values() or not _repeats(rows, names):
            return body
    limits, taken = body.limits.cells if body.limits else {}, set(map(squashed, resources))
    candidates = [
        (rank, index)
        for index, heading in body.headings.items()
        if (rank := identifier_rank(heading)) is not None
        and is_blank(limits.get(index))
        and squashed(heading.label) not in taken
    ]
    for _, index in sorted(candidates):
        if len(set(_texts(rows, index))) == len(rows):
            body = body if names is None else _unused(body, names)
            return body.with_heading(index, replace(body.headings[index], key="name"))
    return body


def with_likeliest_names(body: Body, resources: Collection[str]) -> Body:
    """If no header says so, the first column with other words in each row names the rows."""
    if body.index_of("name") is not None:
        return body
    figures = {index for index, heading in body.headings.items() if heading.key}
    rows = [row for row in body.rows if row.cells.keys() & figures]
    taken = {*map(squashed, resources), *MODEL_LABELS}
    for index in sorted(rows[0].cells if rows else ()):
        heading = body.headings.get(index, Heading(""))
        is_known = heading.is_chosen or column_for(index, heading, {}).key
        if is_known or squashed(heading.label) in taken or index in _limited(body):
            continue
        names = {cell for row in rows if _could_be_name(cell := row.cells.get(index))}
        if len(names) == len(rows):
            body.grid.note(
                f"no header says which column has the names, so column {body.title(index)} is "
                f"taken for them. To number the rows instead, give {body.flag(index)}."
            )
            return body.with_heading(index, replace(heading, key="name"))
    return body


def _limited(body: Body) -> Collection[int]:
    return body.limits.cells if body.limits else ()


def _could_be_name(cell: object) -> bool:
    if not isinstance(cell, str) or len(cell) > _LONGEST_NAME or not cell.isprintable():
        return False
    # Not so "5 kW", but "11 kV switchboard" and "21-PA-001".
    is_words = any(map(str.isalpha, cell)) and not re.fullmatch(r"[\d.,]+ ?[^\s\d]{1,5}", cell)
    return is_words and not (is_number(cell) or says_nothing(cell))


def with_other_figures(body: Body) -> Body:
    """Columns such as "MDT" or "FOR" give what no other column does."""
    has_delay = any(column_for(*each, {}).key == "delay" for each in body.headings.items())
    candidates = [
        # A down time holds the delay already, so beside one it is the last choice.
        (has_delay and bool(re.search("mdt|down", heading.text)), found[0], index, found[1])
        for index, heading in body.headings.items()
        if index not in _limited(body) and (found := as_stand_in(heading))
    ]
    for *_, index, heading in sorted(candidates):
        lacks_life = body.index_of(*FAILURE_KEYS, *SHARES_OF_TIME) is None
        lacks_repair = body.index_of(*REPAIR_KEYS, *SHARES_OF_TIME) is None
        needed = {"mttr": lacks_repair, "unavailability": lacks_life or lacks_repair}
        if needed.get(heading.key or "", lacks_life):
            body.grid.note(f"the model takes column {body.title(index)} as {heading.key}.")
            body = body.with_heading(index, heading)
    return body


def without_needless_guesses(body: Body) -> Body:
    """A tentative heading, such as "MTBF Tag", is unused where a firm one gives its figure."""
    firm = {heading.key for heading in body.headings.values() if not heading.is_tentative}
    for index, heading in body.headings.items():
        keys = FAILURE_KEYS if heading.key in FAILURE_KEYS else REPAIR_KEYS
        if heading.is_tentative and firm & {*keys, "availability"}:
            body = _unused(body, index)
    return body


def with_yearly_failure_rate(body: Body) -> Body:
    """A column such as "AFR (%)" is the failure rate, if nothing else tells of failures."""
    if body.index_of(*FAILURE_KEYS, *SHARES_OF_TIME) is not None:
        return body
    for index, heading in body.headings.items():
        if squashed(heading.label) in _YEARLY_RATES:
            is_percent = "%" in heading.text
            unit = "% per year" if is_percent else "per year"
            if squashed(heading.unit) in ("", *_YEARLY_RATES):
                return body.with_heading(index, Heading(heading.label, "failure_rate", unit))
    return body


def _texts(rows: list[Row], index: int) -> list[str]:
    """The text of each filled cell of a column."""
    cells = (row.cells.get(index) for row in rows)
    return [text for cell in cells if not is_blank(cell) and (text := as_text(cell))]


def _repeats(rows: list[Row], index: int) -> bool:
    texts = _texts(rows, index)
    return len(set(texts)) < len(texts)


def _unused(body: Body, index: int) -> Body:
    return body.with_heading(index, replace(body.headings[index], key=None))
