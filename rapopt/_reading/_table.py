"""A problem file that takes its subsystems from a sheet, through its `table` key."""

import math
from pathlib import Path
from typing import Any

from rap_problems import InputError
from rap_problems._core import shown, unknown
from rap_problems._keys import HOURS_IN

from .._warning import warn
from ._file import Files
from ._overrides import Overrides, checked_columns
from ._provenance import Findings, Reading
from ._sheets import read_sheet
from ._spelling import as_known, time_unit_of


def with_table(
    data: dict[str, Any],
    path: Path,
    table: Path,
    files: Files,
    resources: list[str],
    overrides: Overrides,
    findings: Findings,
) -> Reading:
    """The file's data and its sheet's as one. Where both give a limit or a key, the file's wins."""
    keys = dict(data)
    if "subsystem" in keys or "subsystems" in keys:
        raise InputError(f"{path}: table and [[subsystem]] are both given; keep one.")
    unit = time_unit_of(spelt := str(keys.pop("time_unit", "hours")))
    if unit is None:
        raise InputError(f"{path}: {unknown('time_unit', spelt, HOURS_IN)}")
    limits = keys.pop("limits", {})
    if not isinstance(limits, dict):
        raise InputError(
            f"{path}: limits is {shown(limits)}; it must be a table of names and numbers."
        )
    # The caller's come last, and so win.
    stated = checked_columns(keys.pop("columns", {}), f"{path}: ").items()
    columns = {header: key for header, key in stated if header not in overrides.columns}
    overrides = overrides.model_copy(update={"columns": {**columns, **overrides.columns}})
    objective = [keys["objective"]] if isinstance(keys.get("objective"), str) else []
    given = keys | {"time_unit": unit, "limits": limits}
    named = [*limits, *objective, *resources]
    read = read_sheet(table, files.read(table), named, given, overrides, findings)
    sheet = read.data
    if isinstance(keys.get("units"), dict):
        sheet["units"] |= keys.pop("units")
    # The sheet's groups and events have the file's among them.
    for key in ("group", "event"):
        keys.pop(key if key in keys else f"{key}s", None)

    clashes = [
        (f"the limit on {resource}", limits[resource], limit)
        for resource, limit in sheet["limits"].items()
        if resource in limits and limit != math.inf
    ] + [(key, keys[key], sheet[key]) for key in keys if key in sheet and key != "name"]
    for what, in_file, in_sheet in clashes:
        if in_file != as_known(in_sheet, [str(in_file)]):
            warn(
                f"{path}: {what} is {shown(in_file)} here and {shown(in_sheet)} in {table.name}; "
                f"the value in {path.name} is used."
            )
    return read._replace(data={**sheet, **keys, "limits": {**sheet["limits"], **limits}})
