"""A sheet as it is read without the columns that may stay unused, and whether a key fits it."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from rap_problems import System

from ._body import Body
from ._columns import Column
from ._subsystems import SubsystemEntry
from ._values import ValueReader


class Unusable(Exception):
    """Why a column stays unused: the place, the cause and the way out."""


@dataclass(frozen=True)
class PlainSheet:
    """A sheet as it was read without its behaviours and its counts of components."""

    body: Body
    columns: list[Column]
    entries: list[SubsystemEntry]
    reader: ValueReader
    # The problem's time_unit, mixing and model, which decide what fits a subsystem.
    rules: Mapping[str, Any]
    # The resources that are limited or minimised, in lower case.
    bounding: Collection[str]
    states_time_unit: bool


def check_fit(sheet: PlainSheet, entry: SubsystemEntry, table: Mapping[str, Any]) -> None:
    """Raise `Unusable` if the keys of `table` would get the subsystem refused."""
    cause = _fault_in({**entry.data, **table}, sheet.rules)
    # A fault that the row has anyway is reported when the whole problem is checked.
    if cause and not _fault_in(entry.data, sheet.rules):
        raise Unusable(f"{sheet.body.grid.place(entry.row, name=entry.name)}: {cause}")


def _fault_in(subsystem: Mapping[str, Any], rules: Mapping[str, Any]) -> str | None:
    """Why a system of this one subsystem would be refused, if it would."""
    resources = [
        resource
        for table in (subsystem, *subsystem.get("type", ()))
        for key in ("uses", "repairman_uses", "stock_uses")
        for resource in table.get(key, ())
    ]
    limits = dict.fromkeys(resources, math.inf)
    return fault_in({**rules, "limits": limits, "subsystem": [subsystem]})


def fault_in(problem: Mapping[str, Any]) -> str | None:
    """Why a problem would be refused, if it would."""
    try:
        System.model_validate(problem)
    except ValidationError as error:
        fault = error.errors()[0]
        return str(fault.get("ctx", {}).get("error", fault["msg"]))
    return None
