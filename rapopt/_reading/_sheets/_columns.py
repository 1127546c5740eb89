"""Decide what each column gives: a key, a resource, or nothing."""

from collections.abc import Collection
from dataclasses import dataclass

from rap_problems._core import shown
from rap_problems._description import FAILURE_KEYS, REPAIR_KEYS, STANDARD_RESOURCES

from ..._warning import warn
from ._behaviour_headings import BEHAVIOUR_SPELLINGS, Offer, offer_of
from ._body import Body
from ._grid import Unreadable, as_text, cell_name, column_letters
from ._headings import SPELLINGS, Heading, squashed
from ._misspellings import misspelt_key
from ._model_names import MODEL_LABELS
from ._numbers import is_number, typed_number
from ._plant_headings import Topic, topic_of
from ._units import RATE_KEYS, RELIABILITY_KEYS, TIME_KEYS, span_of, unknown_unit
from ._values import is_blank, is_unlimited

_MOST_NAMED = 10
_MODEL_HINT = (
    " If Model is meant to name subsystem models, check each name, and load them with --plugin."
)
_TOTALS = [f"total_{resource}" for resource in STANDARD_RESOURCES]


@dataclass(frozen=True)
class Column:
    """A column that is used, and the key or the resource that it gives."""

    index: int
    # A subsystem's key; or "uses" or "repairman_uses", and then `resource` says of what. All the
    # columns that only fill a model's fields have the key "parameters".
    key: str
    unit: str
    resource: str | None = None

    @property
    def title(self) -> str:
        prefix = "repairman_" if self.key == "repairman_uses" else ""
        return prefix + self.resource if self.resource else self.key

    @property
    def limited(self) -> str | None:
        """The resource that a limit in this column is on."""
        return self.title if self.key in (*STANDARD_RESOURCES, "uses") else None


def read_columns(
    body: Body, named: Collection[str], *, needs_rates: bool
) -> tuple[list[Column], dict[int, Offer], dict[int, Topic]]:
    """The columns that are used, and by their indices two kinds that may be.

    Those offer a behaviour's key, or may tell of the plant as it stands.
    `named` are resources that are limited or minimised elsewhere.
    """
    resources = _resources(body, named)
    columns: list[Column] = []
    by_title: dict[str, Column] = {}
    offers: dict[int, Offer] = {}
    topics: dict[int, Topic] = {}
    unused = []
    for index, heading in body.headings.items():
        column = _column(index, heading, resources)
        if column is None:
            if offer := offer_of(heading, resources):
                offers[index] = offer
            elif topic := topic_of(heading):
                topics[index] = topic
            else:
                unused.append(index)
            continue
        columns.append(column)
        first = by_title.setdefault(column.title, column)
        # A time may be given in two units. Each row then shows whether they agree.
        if first is not column and column.key not in (*RELIABILITY_KEYS, "parameters"):
            twin = cell_name(body.header.number, first.index)
            cause = f"this column and the one at {twin} both give {column.title}; keep one."
            raise body.grid.fault(body.header, index, cause)
    _check_spelling(body, [*unused, *(c.index for c in columns if c.key == "uses")])
    _check_time_units(body, columns)
    if needs_rates:
        _check_rates_are_given(body, columns)
    _check_money(body, by_title)
    _warn_of_unused(body, unused)
    _warn_of_misspelt_offers(body, unused, offers)
    return columns, _without_ambiguous(body, offers), topics


def column_title(body: Body, index: int) -> str:
    """A column as a message names it: F ('Lead time')."""
    return f"{column_letters(index)} ({shown(as_text(body.header.cells[index]))})"


def _resources(body: Body, named: Collection[str]) -> dict[str, str]:
    """The name of each resource, by its squashed spelling."""
    resources = {}
    spelt = {squashed(name): name for name in named}
    for index, heading in body.headings.items():
        label = heading.label.removeprefix("uses_")
        word = squashed(label)
        if label in _TOTALS and has_limit(body, index):
            cause = "a total cannot have a limit; put it under what one component uses."
            raise body.grid.fault(body.header, index, cause)
        if heading.key is None:
            if word and (word in spelt or label != heading.label or has_limit(body, index)):
                resources[word] = spelt.get(word, label)
        elif word in spelt and heading.key in STANDARD_RESOURCES and word != heading.key:
            cause = f"this column is read as {heading.key}; say so in place of {spelt[word]!r}."
            raise body.grid.fault(body.header, index, cause)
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


def _column(index: int, heading: Heading, resources: dict[str, str]) -> Column | None:
    if heading.key:
        return Column(index, heading.key, heading.unit)
    for prefix in ("", "uses_", "repairman_", "repairman_uses_"):
        resource = resources.get(squashed(heading.label.removeprefix(prefix)))
        if resource is None or not heading.label.startswith(prefix):
            continue
        is_repairmans = prefix.startswith("repairman")
        if resource == "cost" or (resource in STANDARD_RESOURCES and not is_repairmans):
            return Column(index, "repairman_cost" if is_repairmans else resource, heading.unit)
        return Column(index, "repairman_uses" if is_repairmans else "uses", heading.unit, resource)
    return None


def _check_spelling(body: Body, indices: list[int]) -> None:
    given = {heading.key for heading in body.headings.values()}
    # Beside an MTBF no failure rate is missed, so "Failure date" is no slip for one.
    for keys in (FAILURE_KEYS, REPAIR_KEYS):
        if given & {*keys, "availability"}:
            given |= {*keys}
    missing = {spelling: key for spelling, key in SPELLINGS.items() if key not in given}
    for index in indices:
        cell, label = body.header.cells[index], body.headings[index].label
        if isinstance(cell, Unreadable) and has_limit(body, index):
            raise body.grid.fault(body.header, index, f"the header {cell.cause}")
        # The last word may be a unit: "wieght kg".
        stem, _, last = label.rpartition("_")
        is_unit = len(last) < 3 or span_of("mttf", last)
        words = [squashed(label), *([squashed(stem)] if is_unit else [])]
        for word in words:
            key = None if word in SPELLINGS else misspelt_key(word, missing)
            if key and not label.startswith("uses_"):
                raise body.grid.fault(
                    body.header,
                    index,
                    f"unknown column {shown(cell)}; did you mean {key!r}? "
                    "If not, give it a name that is less like it.",
                )


def _check_time_units(body: Body, columns: list[Column]) -> None:
    for column in columns:
        is_timed = column.key in (*TIME_KEYS, *RATE_KEYS)
        if is_timed and column.unit and not span_of(column.key, column.unit):
            cause = f"{column.key} {unknown_unit(column.key, column.unit)}"
            raise body.grid.fault(body.header, column.index, cause)


def _check_rates_are_given(body: Body, columns: list[Column]) -> None:
    given = {column.key for column in columns}
    for keys in (FAILURE_KEYS, REPAIR_KEYS):
        if given & {*keys, "availability"}:
            continue
        for index, heading in body.headings.items():
            if heading.starts_as and heading.starts_as in keys:
                cause = f"{heading.starts_as} {unknown_unit(heading.starts_as, heading.unit)}"
                raise body.grid.fault(body.header, index, cause)
        cause = f"no column gives {', '.join(keys)} or availability; add or rename one."
        raise body.grid.fault(body.header, None, cause)


def _check_money(body: Body, columns: dict[str, Column]) -> None:
    """Components and repairmen are paid from one budget, so their costs must be in one unit."""
    prices, wages = columns.get("cost"), columns.get("repairman_cost")
    if prices and wages and prices.unit and wages.unit and prices.unit != wages.unit:
        warn(
            f"{body.grid.place(body.header, wages.index)}: repairman_cost is in {wages.unit!r} "
            f"and cost in {prices.unit!r}, but they are added as they stand; use one unit."
        )


def _without_ambiguous(body: Body, offers: dict[int, Offer]) -> dict[int, Offer]:
    clear = {index: offer for index, offer in offers.items() if not offer.other_meaning}
    for index, offer in offers.items():
        if index not in clear:
            warn(
                f"{body.grid.source}: column {column_title(body, index)} is not used, as it may "
                f"be {offer.other_meaning}. If it gives {offer.key}, rename it so."
            )
    return clear


def _warn_of_misspelt_offers(body: Body, unused: list[int], offers: dict[int, Offer]) -> None:
    given = {offer.key for offer in offers.values()}
    missing = {word: key for word, key in BEHAVIOUR_SPELLINGS.items() if key not in given}
    for index in unused:
        if key := misspelt_key(squashed(body.headings[index].label), missing):
            warn(
                f"{body.grid.source}: column {column_title(body, index)} looks like {key}; "
                "if it is, rename it so."
            )


def _warn_of_unused(body: Body, unused: list[int]) -> None:
    filled = {index for row in body.rows for index in row.cells}
    titles = [column_title(body, index) for index in unused]
    titles += [f"{column_letters(at)} (no header)" for at in sorted(filled - body.headings.keys())]
    if titles:
        more = f" and {len(titles) - _MOST_NAMED} more" if len(titles) > _MOST_NAMED else ""
        what = "column {} is" if len(titles) == 1 else "columns {} are"
        may_name_models = any(squashed(body.headings[at].label) in MODEL_LABELS for at in unused)
        warn(
            f"{body.grid.source}: {what.format(', '.join(titles[:_MOST_NAMED]) + more)} not used. "
            "To count a column as a resource, give it a limit." + _MODEL_HINT * may_name_models
        )
