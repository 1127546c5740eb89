"""Decide what each column gives: a key, a resource, or nothing."""

from collections.abc import Collection

from rap_problems import InputError
from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS, STANDARD_RESOURCES

from ..._warning import warn
from .._provenance import Column
from ._body import Body
from ._grid import Unreadable, as_text, column_letters
from ._headings import SPELLINGS, misspelt_key, squashed
from ._meanings import BEHAVIOUR_SPELLINGS, column_for, leave_unused
from ._model_names import MODEL_LABELS
from ._numbers import is_number, typed_number
from ._units import RELIABILITY_KEYS, TIMED_KEYS, span_of, unknown_unit
from ._values import is_blank, is_unlimited

_MOST_NAMED = 10
_MODEL_HINT = (
    " If Model is meant to name subsystem models, check each name, and load them with --plugin."
)
_TOTALS = [f"total_{resource}" for resource in STANDARD_RESOURCES]


def read_columns(body: Body, named: Collection[str], *, needs_rates: bool) -> list[Column]:
    """A record of each header. `named` are resources that are limited or minimised elsewhere."""
    resources = _resources(body, named)
    columns = [column_for(index, heading, resources) for index, heading in body.headings.items()]
    firm = [column for column in columns if not column.is_optional]
    unknown = [column for column in columns if not column.key]
    by_title: dict[str, Column] = {}
    for column in firm:
        first = by_title.setdefault(column.title, column)
        # A time may be given in two units. Each row then shows whether they agree.
        if first is not column and column.key not in (*RELIABILITY_KEYS, "parameters"):
            raise InputError(
                f"{body.both_give(first.index, column.index, column.title)}; keep one."
            )
    _check_spelling(body, [*unknown, *(column for column in firm if column.key == "uses")])
    _check_time_units(body, firm)
    if needs_rates:
        _check_rates_are_given(body, firm)
    _check_money(body, by_title)
    _leave_unknown(body, unknown)
    _warn_of_misspellings(body, columns)
    _leave_ambiguous(body, columns)
    return columns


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
        if given & {*keys, "availability"}:
            given |= {*keys}
    missing = {spelling: key for spelling, key in SPELLINGS.items() if key not in given}
    for index in (column.index for column in columns):
        cell, label = body.header.cells[index], body.headings[index].label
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
            cause = f"{column.key} {unknown_unit(column.key, column.unit)}"
            raise body.fault(column.index, cause)


def _check_rates_are_given(body: Body, columns: list[Column]) -> None:
    given = {column.key for column in columns}
    for keys in (FAILURE_KEYS, REPAIR_KEYS):
        if given & {*keys, "availability"}:
            continue
        for index, heading in body.headings.items():
            if heading.starts_as and heading.starts_as in keys:
                cause = f"{heading.starts_as} {unknown_unit(heading.starts_as, heading.unit)}"
                raise body.fault(index, cause)
        cause = f"no column gives {', '.join(keys)} or availability; add or rename one."
        raise body.fault(None, cause)


def _check_money(body: Body, columns: dict[str, Column]) -> None:
    """Components and repairmen are paid from one budget, so their costs must be in one unit."""
    prices, wages = columns.get("cost"), columns.get("repairman_cost")
    if prices and wages and prices.unit and wages.unit and prices.unit != wages.unit:
        warn(
            f"{body.place(wages.index)}: repairman_cost is in {wages.unit!r} "
            f"and cost in {prices.unit!r}, but they are added as they stand; use one unit."
        )


def _leave_ambiguous(body: Body, columns: list[Column]) -> None:
    for column in columns:
        if column.other_meaning:
            leave_unused(
                [column],
                f"{body.grid.source}: column {body.title(column.index)} is not used, as it may "
                f"be {column.other_meaning}. If it gives {column.key}, rename it so.",
            )


def _warn_of_misspellings(body: Body, columns: list[Column]) -> None:
    given = {column.key for column in columns}
    missing = {word: key for word, key in BEHAVIOUR_SPELLINGS.items() if key not in given}
    for index in (column.index for column in columns if not column.key):
        if key := misspelt_key(squashed(body.headings[index].label), missing):
            warn(
                f"{body.grid.source}: column {body.title(index)} looks like {key}; "
                "if it is, rename it so."
            )


def _leave_unknown(body: Body, unknown: list[Column]) -> None:
    filled = set().union(*(row.cells for row in body.rows))
    titles = [body.title(column.index) for column in unknown]
    titles += [f"{column_letters(at)} (no header)" for at in sorted(filled - body.headings.keys())]
    if titles:
        more = f" and {len(titles) - _MOST_NAMED} more" if len(titles) > _MOST_NAMED else ""
        what = "column {} is" if len(titles) == 1 else "columns {} are"
        labels = {squashed(body.headings[column.index].label) for column in unknown}
        hint = "" if labels.isdisjoint(MODEL_LABELS) else _MODEL_HINT
        leave_unused(
            unknown,
            f"{body.grid.source}: {what.format(', '.join(titles[:_MOST_NAMED]) + more)} not used. "
            f"To count a column as a resource, give it a limit.{hint}",
        )
