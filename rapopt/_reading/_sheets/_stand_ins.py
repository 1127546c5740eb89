"""Columns that give a key only where no other does, and where that cannot spoil the sheet.

Each rule takes a sheet's body and gives it back with the headings that it has settled.
"""

from collections.abc import Collection
from dataclasses import replace

from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS

from ._body import Body
from ._grid import Row, as_text
from ._headings import NAME_STAND_INS, Heading, identifier_rank, squashed
from ._values import is_blank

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
    if any(each.key in (*FAILURE_KEYS, "availability") for each in body.headings.values()):
        return body
    for index, heading in body.headings.items():
        if squashed(heading.label) in _YEARLY_RATES:
            is_percent = "%" in as_text(body.header.cells[index]) + heading.unit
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
