"""Decide what each column gives: a key, a resource, or nothing."""

import re
from collections.abc import Collection

from rap_problems import InputError
from rap_problems._core import shown, unknown
from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS, STANDARD_RESOURCES

from ..._warning import warn
from .._provenance import Column
from ._body import Body
from ._grid import Unreadable, as_text, column_letters
from ._headings import SPELLINGS, misspelt_key, read_heading, squashed
from ._meanings import BEHAVIOUR_KEYS, BEHAVIOUR_SPELLINGS, YEARLY_KEYS, column_for, leave_unused
from ._model_names import MODEL_LABELS
from ._numbers import is_number, plain_number, typed_number
from ._other_headers import FIRM_KEYS, FORMS
from ._units import (
    HIDDEN_KEYS,
    RATE_KEYS,
    RELIABILITY_KEYS,
    SHARES_OF_TIME,
    TIMED_KEYS,
    span_of,
    unknown_unit,
)
from ._values import is_blank, is_unlimited

_MOST_NAMED = 10
_MODEL_HINT = (
    " If Model is meant to name subsystem models, check each name, and load them with --plugin."
)
_SET_ASIDE = "It is set aside by --column or [columns]."
# Those that the user may give a column.
COLUMN_KEYS = (
    *(*FIRM_KEYS, *BEHAVIOUR_KEYS, *YEARLY_KEYS, *FORMS),
    *("unavailability", "capacity", "group", "model", "unused"),
)
_REMARKS = re.compile("(data)?(source|remark|comment|note|reference|basis)s?")
FOR_REMARKS = "It gives no figure, and a report shows it beside the data."
_TOTALS = [f"total_{resource}" for resource in STANDARD_RESOURCES]


def read_columns(body: Body, named: Collection[str], *, needs_rates: bool) -> list[Column]:
    """A record of each header. `named` are resources that are limited or minimised elsewhere."""
    resources = _resources(body, named)
    columns = [column_for(index, heading, resources) for index, heading in body.headings.items()]
    body.grid.findings.columns = columns
    _mark_chosen(body, columns)
    firm = [column for column in columns if not column.is_optional]
    strangers = [column for column in columns if not (column.key or column.why_unused)]
    by_title: dict[str, Column] = {}
    for column in firm:
        first = by_title.setdefault(column.title, column)
        # A time may be given in two units. Each row then shows whether they agree.
        if first is not column and column.key not in (*RELIABILITY_KEYS, "parameters"):
            both = body.both_give(first.index, column.index, column.title)
            raise InputError(f"{both}; keep one, or give {column.flag()}.")
    of_resources = (column for column in firm if column.key == "uses" and not column.is_chosen)
    _check_spelling(body, [*strangers, *of_resources])
    _check_time_units(body, firm)
    # A component may have hidden failures alone.
    if needs_rates and not any(column.key in HIDDEN_KEYS for column in columns):
        _check_rates_are_given(body, firm)
    _leave_unknown(body, columns)
    _warn_of_misspellings(body, strangers, columns)
    _leave_ambiguous(body, columns)
    return columns


def _mark_chosen(body: Body, columns: list[Column]) -> None:
    """Give each column its header, and let the user's keys beat the guesses."""
    for column in columns:
        column.header = as_text(body.header.cells.get(column.index))
        column.handle = body.handle(column.index)
        column.is_chosen = body.headings[column.index].is_chosen
    for column in (column for column in columns if column.is_chosen):
        column.is_verbatim, column.other_meaning = True, None
        if not (key := body.headings[column.index].text):
            column.why_unused = _SET_ASIDE
        elif not column.key:
            raise body.fault(
                column.index,
                f"the column is given an {unknown('key', key.partition(' (')[0], COLUMN_KEYS)} A "
                "unit goes in brackets after the key, and a resource without a limit is uses.NAME.",
            )
    taken = {column.title for column in columns if column.is_chosen and column.key != "group"}
    for column in columns:
        if column.key and column.is_optional and not column.is_chosen and column.title in taken:
            column.why_unused = _SET_ASIDE


def _resources(body: Body, named: Collection[str]) -> dict[str, str]:
    """The name of each resource, by its squashed spelling."""
    resources = {}
    spelt = {squashed(name): name for name in named}
    for index, heading in body.headings.items():
        label = heading.label.removeprefix("uses_")
        word = squashed(label)
        if label in _TOTALS and has_limit(body, index):
            cause = "a total cannot have a limit; put it under what one component uses."
            raise body.fault(index, cause)
        if heading.key is None:
            if word and (word in spelt or label != heading.label or has_limit(body, index)):
                resources[word] = spelt.get(word, label)
        elif word in spelt and heading.key in STANDARD_RESOURCES and word != heading.key:
            cause = f"this column is read as {heading.key}; say so in place of {spelt[word]!r}."
            raise body.fault(index, cause)
    # A resource may be used by repairmen alone.
    return {**spelt, **{name: name for name in STANDARD_RESOURCES}, **resources}


def has_limit(body: Body, index: int) -> bool:
    """Words in the row of limits are a note, unless the column holds numbers."""
    limit = body.limits.cells.get(index) if body.limits else None
    if limit is None or is_blank(limit):
        return False
    if is_number(limit) or is_unlimited(limit):
        return True
    cells = [row.cells.get(index) for row in body.rows]
    # Numbers with units, such as "5 kW", are numbers too when the limit has one as well.
    has_unit = typed_number(as_text(limit)) is not None
    return any(is_number(cell) or (has_unit and typed_number(as_text(cell))) for cell in cells)


def _check_spelling(body: Body, columns: list[Column]) -> None:
    given = {heading.key for heading in body.headings.values()}
    # Beside an MTBF no failure rate is missed, so "Failure date" is no slip for one.
    for keys in (FAILURE_KEYS, REPAIR_KEYS):
        if given & {*keys, *SHARES_OF_TIME}:
            given |= {*keys}
    missing = {spelling: key for spelling, key in SPELLINGS.items() if key not in given}
    for index in (column.index for column in columns):
        cell, label = body.header.cells.get(index), body.headings[index].label
        if isinstance(cell, Unreadable) and has_limit(body, index):
            raise body.fault(index, f"the header {cell.cause}")
        # The last word may be a unit: "wieght kg".
        stem, _, last = label.rpartition("_")
        is_unit = len(last) < 3 or span_of("mttf", last)
        words = [squashed(label), *([squashed(stem)] if is_unit else [])]
        for word in words:
            key = None if word in SPELLINGS else misspelt_key(word, missing)
            if key and not label.startswith("uses_"):
                raise body.misspelt(index, key)


def _check_time_units(body: Body, columns: list[Column]) -> None:
    for column in columns:
        if column.key in TIMED_KEYS and column.unit and not span_of(column.key, column.unit):
            raise _unknown_unit(body, column.index, column.key)


def _unknown_unit(body: Body, index: int, key: str) -> InputError:
    flag = body.flag(index, f"{key} ({'per year' if key in RATE_KEYS else 'hours'})")
    cause = unknown_unit(key, body.headings[index].unit)
    return body.fault(index, f"{key} {cause} Or give the unit as in {flag}.")


def _check_rates_are_given(body: Body, columns: list[Column]) -> None:
    given = {column.key for column in columns}
    for keys in (FAILURE_KEYS, REPAIR_KEYS):
        if given & {*keys, *SHARES_OF_TIME}:
            continue
        for index, heading in body.headings.items():
            if heading.starts_as and heading.starts_as in keys:
                raise _unknown_unit(body, index, heading.starts_as)
        cause = f"no column gives {', '.join(keys)} or availability; add or rename one."
        if len(given) < 2:
            cause = f"no header was found that is understood. In this row, the likeliest, {cause}"
        headers = [shown(as_text(cell)) for cell in body.header.cells.values()]
        cause += f" The row has {', '.join(headers[:_MOST_NAMED])}."
        for column in body.grid.findings.columns:
            if not (column.key or column.is_chosen) and _has_figures(body, column.index):
                cause += f" To say which gives what, write as in {column.flag(keys[0])}."
                break
        raise body.fault(None, cause)


def _has_figures(body: Body, index: int) -> bool:
    return any(plain_number(row.cells.get(index)) is not None for row in body.rows)


def _leave_ambiguous(body: Body, columns: list[Column]) -> None:
    for column in columns:
        if column.other_meaning and not column.why_unused:
            leave_unused(
                [column],
                f"{body.grid.source}: column {body.title(column.index)} is not used, as it may be "
                f"{column.other_meaning}. If it gives {column.key}, rename it so, or give "
                f"{column.flag(column.key)}.",
            )


def _warn_of_misspellings(body: Body, strangers: list[Column], columns: list[Column]) -> None:
    given = {column.key for column in columns}
    missing = {word: key for word, key in BEHAVIOUR_SPELLINGS.items() if key not in given}
    for column in strangers:
        if key := misspelt_key(squashed(body.headings[column.index].label), missing):
            warn(
                f"{body.grid.source}: column {body.title(column.index)} looks like {key}; "
                f"if it is, rename it so, or give {column.flag(key)}."
            )


def _leave_unknown(body: Body, columns: list[Column]) -> None:
    filled = set().union(*(row.cells for row in body.rows))
    for index in sorted(filled - body.headings.keys()):
        columns.append(Column(index, is_optional=True, handle=column_letters(index)))
    for column in columns:
        if not (column.key or column.why_unused) and _REMARKS.fullmatch(squashed(column.header)):
            column.why_unused = FOR_REMARKS
    if not (strangers := [column for column in columns if not (column.key or column.why_unused)]):
        return
    titles = [
        body.title(column.index) if column.header else f"{column.handle} (no header)"
        for column in strangers
    ]
    more = f" and {len(titles) - _MOST_NAMED} more" if len(titles) > _MOST_NAMED else ""
    what = "column {} is" if len(titles) == 1 else "columns {} are"
    labels = {squashed(read_heading(column.header).label) for column in strangers}
    hint = "" if labels.isdisjoint(MODEL_LABELS) else _MODEL_HINT
    first = next((c for c in strangers[:_MOST_NAMED] if _has_figures(body, c.index)), strangers[0])
    warn(
        f"{body.grid.source}: {what.format(', '.join(titles[:_MOST_NAMED]) + more)} not used. "
        f"To use a column, give its key, as in {first.flag('KEY')}; {first.flag()} leaves it out "
        f"without a warning.{hint}"
    )
    for column in strangers:
        column.why_unused = column.unknown
