"""The key or the resource that a header gives.

Equipment lists have columns such as "Lead time" or "Train" for other ends too. So only a few keys
are *firm*. Any other column is *optional*: it plays no part in finding the table, and it stays
unused if it is unclear or does not fit.
"""

import re
from collections.abc import Mapping
from dataclasses import replace

from rap_problems._behaviours import BEHAVIOURS
from rap_problems._description import BEHAVIOURS_DECISIONS
from rap_problems._keys import STANDARD_RESOURCES

from ..._warning import warn
from .._provenance import Column
from ._headings import MEASURE, Heading, beginnings, read_heading, spellings_of, squashed
from ._other_headers import AMBIGUOUS, CAPACITY_FORM, FORMS, GROUP_FORM, OTHER_PREFIXES
from ._units import KEYS, PERCENT, SHARE_KEYS, TIMED_KEYS, span_of, time_and_period

BEHAVIOUR_KEYS = [key for behaviour in BEHAVIOURS for key in behaviour.key_names()]
# The costs of a year that belong to no behaviour.
YEARLY_KEYS = ("yearly_cost", "repairman_yearly_cost", "repair_cost")
BEHAVIOUR_SPELLINGS = spellings_of(
    key for key in (*BEHAVIOUR_KEYS, *YEARLY_KEYS) if KEYS[key].kind != "amounts"
)
# Remarks that say only that a number is a share of 1.
_NO_UNIT = ("", "fraction", "share", "probability", "perdemand", "perstart", "01", "γ")


def leave_unused(columns: list[Column], warning: str) -> None:
    if columns and "--column" not in warning:
        warning += f" To leave it so, give {' '.join(column.flag() for column in columns)}."
    warn(warning)
    for column in columns:
        column.why_unused = warning


def column_for(index: int, heading: Heading, resources: Mapping[str, str]) -> Column:
    """`resources` are the names by their squashed spellings. They beat any optional key."""
    if heading.key:
        return Column(index, heading.key, heading.unit)
    if resource := _resource_column(index, heading, resources):
        return resource
    if heading.is_ruled_out:
        return Column(index, is_optional=True)
    return (
        behaviour_column(index, heading)
        or _decision_column(index, heading, resources)
        or _plant_column(index, heading)
    )


def is_known(header: str) -> bool:
    """Whether a header would give a key, if no resource had its name."""
    return bool(column_for(0, read_heading(header), {}).key)


def _resource_column(index: int, heading: Heading, resources: Mapping[str, str]) -> Column | None:
    for prefix in ("", "uses_", "repairman_", "repairman_uses_"):
        resource = resources.get(squashed(heading.label.removeprefix(prefix)))
        if resource is None or not heading.label.startswith(prefix):
            continue
        whose = prefix.removesuffix("uses_")
        if resource == "cost" or (resource in STANDARD_RESOURCES and not whose):
            return Column(index, whose + resource, heading.unit)
        return Column(index, f"{whose}uses", heading.unit, resource)
    return None


def behaviour_column(index: int, heading: Heading) -> Column | None:
    for spelling, rest, notes in beginnings(heading.text):
        key, other_meaning = _meaning_of(spelling)
        if key is None:
            continue
        if rest and not _is_unit(key, rest):
            break
        # "Beta (CCF)" has no unit, and is not ambiguous.
        remarks = [note for note in notes if _meaning_of(squashed(note))[0] != key]
        is_explained = any(BEHAVIOUR_SPELLINGS.get(squashed(note)) == key for note in notes)
        unit = " ".join([rest, *remarks]).strip("/ ")
        if key in SHARE_KEYS:
            unit = "%" if heading.text.startswith("%") else _share_unit(unit)
        # A key of one word, such as "delay", is no less an everyday header.
        is_verbatim = "_" in key and heading.text.startswith(key)
        column = Column(index, key, unit, is_optional=True, is_verbatim=is_verbatim)
        return column if is_explained else replace(column, other_meaning=other_meaning)
    return None


def _meaning_of(spelling: str) -> tuple[str | None, str | None]:
    return AMBIGUOUS.get(spelling) or (BEHAVIOUR_SPELLINGS.get(spelling), None)


def _is_unit(key: str, words: str) -> bool:
    """Whether words outside brackets are a unit, and not as in "CCF group" or "Lead time notes"."""
    if key in TIMED_KEYS:
        return span_of(key, time_and_period(words.lstrip("/ "))[0]) is not None
    if key in SHARE_KEYS:
        return _share_unit(words) in ("", "%")
    return bool(MEASURE.fullmatch(words))


def _share_unit(unit: str) -> str:
    """The unit as "%" or as nothing, if it is one that a share can have."""
    percent = PERCENT.match(unit)
    if squashed(unit[percent.end() :] if percent else unit) not in _NO_UNIT:
        return unit
    return "%" if percent else ""


def _decision_column(index: int, heading: Heading, resources: Mapping[str, str]) -> Column | None:
    """A column of what a behaviour's decision uses of a resource, such as "Spare part weight"."""
    for decision in BEHAVIOURS_DECISIONS:
        cost, uses, *_ = decision.keys
        prefixes = (f"{uses}_", decision.prefix, *OTHER_PREFIXES.get(uses, ()))
        if prefix := next(filter(heading.label.startswith, prefixes), None):
            name = heading.label.removeprefix(prefix)
            # "Spare part code" names no resource. After the key itself any name does.
            resource = resources.get(squashed(name), name if prefix == f"{uses}_" else None)
            if resource == "cost":
                return Column(index, cost, heading.unit, is_optional=True)
            if resource:
                return Column(index, uses, heading.unit, resource, is_optional=True)
    return None


def _plant_column(index: int, heading: Heading) -> Column:
    """A column of trains, sizes, counts or error factors, or else an unknown one."""
    if GROUP_FORM.fullmatch(squashed(heading.label)):
        return Column(index, "group", is_optional=True)
    if found := CAPACITY_FORM.fullmatch(heading.label):
        return Column(index, "capacity", heading.unit or found["unit"] or "", is_optional=True)
    words = squashed(heading.label + heading.unit)
    key = next((key for key, form in FORMS.items() if re.fullmatch(form, words)), "")
    return Column(index, key, is_optional=True)
