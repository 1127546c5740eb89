"""A problem as a file in plain keys."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rap_problems import InputError, System
from rap_problems._behaviours import BEHAVIOURS
from rap_problems._description import to_data

from .._reading._file import SHEET_SUFFIXES, Files
from .._reading._load import read_problem
from .._reading._overrides import Overrides
from .._reading._provenance import Findings, Quantities
from .._reading._quantities import QUANTITY, component_tables
from .._warning import warnings_given
from ._output import check_output_path, write_atomically
from ._problem_rows import setting_rows, subsystem_rows
from ._tables import Cell, csv_bytes, xlsx_bytes

PROBLEM_SUFFIXES = (".toml", ".json", ".csv", ".xlsx")
_NONE_IF_ZERO = [key for behaviour in BEHAVIOURS for key in behaviour.key_names()]


def write_problem(system: System, quantities: Quantities | None, path: Path) -> None:
    """Write it by the suffix of `path`, unless that kind of file cannot hold it."""
    check_output_path(path, PROBLEM_SUFFIXES)
    write_atomically(path, problem_content(system, quantities, path))


def problem_content(system: System, quantities: Quantities | None, path: Path) -> bytes:
    """What `write_problem` writes to `path`."""
    data, suffix = _plain(to_data(system)), path.suffix.lower()
    for tables, counts in zip(
        component_tables(data), quantities.counts if quantities else (), strict=False
    ):
        for table, count in zip(tables, counts, strict=True):
            table[QUANTITY] = count
    # Whatever the rows give is in this unit, which ends any doubt about it.
    content = problem_bytes(
        {"format": data["format"], "time_unit": system.time_unit, **data}, suffix
    )
    if suffix in SHEET_SUFFIXES and (cause := _why_not_the_same(system, path, content)):
        raise InputError(f"{path}: a sheet cannot hold this problem; write it as .toml. {cause}")
    return content


def _plain(data: Any) -> Any:
    """The data in lists and dictionaries that can be changed."""
    if isinstance(data, Mapping):
        return {key: _plain(value) for key, value in data.items() if value is not None}
    return [*map(_plain, data)] if isinstance(data, list | tuple) else data


def _why_not_the_same(system: System, path: Path, content: bytes) -> str | None:
    with warnings_given(quietly=True) as warned:
        try:
            again = read_problem(str(path), Overrides(), Files({path: content}), Findings(), warned)
        except InputError as error:
            return f"Read back, it gives: {error}"
    if is_same_problem(again, system):
        return None
    return f"Read back, it gives: {next(iter(warned), 'another problem.')}"


def is_same_problem(one: System, other: System) -> bool:
    return bool(_comparable(one) == _comparable(other))


def _comparable(system: System) -> Any:
    """Its keys, less what a sheet fills in or drops: types' names, zeros and a 16th digit."""
    data = json.loads(json.dumps(to_data(system)), parse_float=lambda text: f"{float(text):.14g}")
    for subsystem in data["subsystem"]:
        for key in _NONE_IF_ZERO:
            if subsystem.get(key) == "0":
                del subsystem[key]
        for place, kind in enumerate(subsystem.get("type", ()), 1):
            kind.setdefault("name", f"T{place}")
    limits = {
        name: limit for name, limit in data.get("limits", {}).items() if limit != float("inf")
    }
    return {**data, "limits": limits, "units": None}


def without_infinities(problem: Mapping[str, Any]) -> dict[str, Any]:
    """A problem's keys as JSON data, which has no infinity. A life is "inf", and a limit null."""
    data: dict[str, Any] = json.loads(json.dumps(problem), parse_constant=lambda _: "inf")
    for resource, limit in data.get("limits", {}).items():
        data["limits"][resource] = None if limit == "inf" else limit
    return data


def problem_bytes(data: Mapping[str, Any], suffix: str) -> bytes:
    if suffix == ".toml":
        import tomli_w

        return tomli_w.dumps(data).encode()
    if suffix == ".json":
        return (json.dumps(without_infinities(data), indent=2, ensure_ascii=False) + "\n").encode()
    settings, table = setting_rows(data), subsystem_rows(data)
    if suffix == ".xlsx":
        return xlsx_bytes({"subsystems": table, "settings": [["key", "value"], *settings]})
    rows = [*settings, [], *table]
    width = max(map(len, rows))
    return csv_bytes([*map(_as_typed, row), *[None] * (width - len(row))] for row in rows)


def _as_typed(cell: Cell) -> Cell:
    return int(cell) if isinstance(cell, float) and cell.is_integer() and cell < 1e15 else cell
