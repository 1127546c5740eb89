"""A packaged example, or a suite's problem, as a file to start from."""

import json
import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from rap_problems import InputError
from rap_problems._core import unknown
from rap_problems._description import FORMAT
from rap_problems._suites import packaged_names, packaged_text

from ._output import check_output_path, write_atomically
from ._problem_rows import setting_rows, subsystem_rows
from ._tables import csv_bytes, xlsx_bytes


def write_example(name: str, path: Path) -> None:
    """Write the example as TOML, JSON, CSV or XLSX, by the suffix of `path`."""
    if name not in packaged_names():
        raise InputError(unknown("example", name, packaged_names()))
    check_output_path(path, _WRITERS)
    content = _WRITERS[path.suffix.lower()](_with_format(packaged_text(name)))
    # An example is there to be edited, so a file of this name may hold someone's work.
    if path.exists() and path.read_bytes() not in (b"", content):
        raise InputError(f"{path}: the file exists; remove it, or choose another name.")
    write_atomically(path, content)


def _with_format(text: str) -> str:
    """The TOML text with `format` as its first key, below the opening comment."""
    if "format" in tomllib.loads(text):
        return text
    return re.sub(r"^(?!#)", f"format = {FORMAT}\n", text, count=1, flags=re.MULTILINE)


def without_infinities(problem: Mapping[str, Any]) -> dict[str, Any]:
    """A problem's keys as JSON data, which has no infinity. A life is "inf", and a limit null."""
    data: dict[str, Any] = json.loads(json.dumps(problem), parse_constant=lambda _: "inf")
    for resource, limit in data.get("limits", {}).items():
        data["limits"][resource] = None if limit == "inf" else limit
    return data


def _as_json(text: str) -> bytes:
    data = without_infinities(tomllib.loads(text))
    return (json.dumps(data, indent=2, ensure_ascii=False) + "\n").encode()


def _as_csv(text: str) -> bytes:
    data = tomllib.loads(text)
    rows = [*setting_rows(data), [], *subsystem_rows(data)]
    width = max(map(len, rows))
    return csv_bytes([*row, *[None] * (width - len(row))] for row in rows)


def _as_xlsx(text: str) -> bytes:
    data = tomllib.loads(text)
    return xlsx_bytes(
        {"subsystems": subsystem_rows(data), "settings": [["key", "value"], *setting_rows(data)]}
    )


_WRITERS: dict[str, Callable[[str], bytes]] = {
    ".toml": str.encode,
    ".json": _as_json,
    ".csv": _as_csv,
    ".xlsx": _as_xlsx,
}
