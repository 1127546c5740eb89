"""The form beside the grid. Each of its fields is a row or a cell of the sheet itself."""

from typing import Any

from pydantic import BaseModel, PositiveInt

from rap_problems import InputError, System
from rap_problems._description import subsystem_names
from rap_problems._objectives import NAMED_OBJECTIVES, Availability, TotalCost

from ..._reading._provenance import Column, Outline, SettingRow
from ..._writing import group_row
from ._draft import Draft, ReadDraft, read

_OF_TOTAL_COST = ("downtime_cost", "horizon", "discount_rate")
_OF_A_POOL = ("pool_cost", "pool_min_repairmen", "pool_max_repairmen")


class Train(BaseModel):
    """A group, with the keys of a problem file."""

    name: str
    members: list[str]
    k: PositiveInt | None = None
    copies: PositiveInt | None = None
    copies_needed: PositiveInt | None = None


class Change(BaseModel):
    """A `value` for a `setting` or for the `limit` of a column; or a `train` for the `replaced`."""

    draft: Draft
    setting: str | None = None
    limit: int | None = None
    value: str = ""
    replaced: str | None = None
    train: Train | None = None


def form_of(draft: Draft, reading: ReadDraft) -> dict[str, Any] | None:
    """What each field shows. There is no form until the sheet has a header."""
    outline, system = reading.findings.outline, reading.check.system
    if outline is None:
        return None
    values = {each.key: each.values[0] for each in outline.settings}
    objective = system.objective if system else values.get("objective", Availability.name)
    crews = system.crews if system else values.get("crews", "dedicated")
    resources = [each for each in reading.findings.columns if each.limited and not each.why_unused]
    objectives = [Availability.name, *(each.limited for each in resources), TotalCost.name]
    return {
        "objectives": list(dict.fromkeys([*objectives, objective])),
        "settings": {
            "objective": objective,
            "crews": crews,
            **{key: values.get(key, "") for key in _that_go_with(objective, crews)},
        },
        "time_unit": system.time_unit if system else values.get("time_unit", "hours"),
        "limits": [_limit(draft, outline, column) for column in resources],
        "trains": [_train(each, system) for each in outline.settings if each.key == "group"],
        "names": system and [*subsystem_names(system), *(each.name for each in system.groups)],
    }


def _that_go_with(objective: str, crews: str) -> list[str]:
    keys = [] if objective in NAMED_OBJECTIVES else ["target"]
    keys += _OF_TOTAL_COST if objective == TotalCost.name else ()
    return [*keys, *(_OF_A_POOL if crews == "pooled" else ())]


def _limit(draft: Draft, outline: Outline, column: Column) -> dict[str, Any]:
    row = draft.rows[outline.limits - 1] if outline.limits else ()
    value = row[column.index] if column.index < len(row) else ""
    return {"column": column.index, "resource": column.limited, "unit": column.unit, "value": value}


def _train(setting: SettingRow, system: System | None) -> dict[str, Any]:
    groups = [each for each in system.groups if each.name == setting.values[0]] if system else []
    keys = groups[0].model_dump(include=set(Train.model_fields)) if groups else None
    return {"cells": setting.values, "keys": keys}


def changed(change: Change) -> Draft:
    outline = None if change.draft.is_empty else read(change.draft).findings.outline
    if outline is None:
        raise InputError("the sheet needs its header first.")
    rows = {number: list(row) for number, row in enumerate(change.draft.rows, 1)}
    if change.limit is not None:
        _set_limit(rows, outline, change.limit, change.value)
    elif change.setting:
        _set_setting(rows, outline, change.setting, change.value.strip())
    else:
        _set_train(rows, outline, change.replaced, change.train)
    in_order = tuple(tuple(rows[number]) for number in sorted(rows))
    draft = change.draft.model_copy(update={"rows": in_order})
    # A train can be edited only while the sheet can be read, so it must not end that.
    is_of_a_train = change.train or change.replaced
    if is_of_a_train and read(change.draft).check.system and (error := read(draft).check.error):
        raise InputError(error.replace(draft.file_name, "the sheet"))
    return draft


def _set_train(
    rows: dict[int, list[str]], outline: Outline, replaced: str | None, train: Train | None
) -> None:
    """A new name also takes the old one's place wherever that is a member."""
    number = 0
    for each in outline.settings:
        if each.key == "group" and each.values[0] == replaced:
            del rows[number := each.number]
        elif train and each.key in ("group", "event", "path", "edge"):
            rows[each.number] = [train.name if c == replaced else c for c in rows[each.number]]
    if train and not train.members:
        raise InputError("the train has no members; tick some.")
    if train:
        rows[number] = list(map(str, group_row(train.model_dump(exclude_none=True))))


def _set_limit(rows: dict[int, list[str]], outline: Outline, column: int, value: str) -> None:
    label = outline.name_column or 0
    if outline.limits is None and label == column:
        raise InputError("a limit needs a column of names before it; add one.")
    last = max(number for number, row in rows.items() if any(row))
    row = rows[outline.limits] if outline.limits else [*[""] * label, "Limits"]
    row += [""] * (column + 1 - len(row))
    row[column] = value
    rows[outline.limits or last + 1] = row


def _set_setting(rows: dict[int, list[str]], outline: Outline, key: str, value: str) -> None:
    """A new row is row 0, and so comes first. Rows that contradict the new value go."""
    numbers = [each.number for each in outline.settings if each.key == key]
    for each in outline.settings:
        is_stray_pool = key == "crews" and value != "pooled" and each.key.startswith("pool_")
        is_stray_target = key == "objective" and value in NAMED_OBJECTIVES and each.key == "target"
        if each.key == key or is_stray_pool or is_stray_target:
            del rows[each.number]
    if value:
        rows[min(numbers, default=0)] = [key, value]
