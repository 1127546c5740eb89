"""A result as a JSON, CSV or XLSX file."""

import json
import os
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .._documents import Reportable
from .._writing import (
    Cell,
    check_output_path,
    csv_bytes,
    refuse_input,
    write_atomically,
    xlsx_bytes,
)
from ._rating import RESULT_FORMAT
from ._sections import choices_text, types_text

OUTPUT_SUFFIXES = (".json", ".csv", ".xlsx")
# The columns that are left out where no subsystem has a value in them.
_OPTIONAL_COLUMNS = ("stock", "choices", "state_probabilities")

Rows = list[list[Cell]]


class Savable(Reportable):
    @abstractmethod
    def _sheets(self, data: dict[str, Any]) -> dict[str, Rows]:
        """The tables of `data`, which is `to_dict()`. The first is the main one."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON, CSV or XLSX, by the suffix of `path`."""
        path, data = Path(path), self.to_dict()
        check_output_path(path, OUTPUT_SUFFIXES)
        refuse_input(path, self._inputs)
        if path.suffix.lower() == ".json":
            content = (json.dumps(data, indent=2, allow_nan=False) + "\n").encode()
        elif path.suffix.lower() == ".csv":
            content = csv_bytes(_one_table(next(iter(self._sheets(data).values())), data))
        else:
            content = xlsx_bytes({**self._sheets(data), "summary": _summary(data)})
        write_atomically(path, content)


def rows_of(records: Sequence[Mapping[str, Any]]) -> Rows:
    """A header and a row for each record, without the fields that hold lists."""
    keys = [key for key in records[0] if _has_column(key, [record[key] for record in records])]
    return [[*keys], *([_cell(key, record[key]) for key in keys] for record in records)]


def _has_column(key: str, values: Sequence[object]) -> bool:
    is_unused = key in _OPTIONAL_COLUMNS and all(value in (None, {}) for value in values)
    return not (is_unused or any(isinstance(value, list) for value in values))


def _cell(key: str, value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return choices_text(value) if key == "choices" else types_text(value)


def _scalars(data: Mapping[str, Any]) -> dict[str, Cell]:
    found: dict[str, Cell] = {}
    for key, value in data.items():
        if isinstance(value, dict):
            found |= {f"{key} {name}": entry for name, entry in value.items()}
        elif key.endswith("interval"):
            found[f"{key} low"], found[f"{key} high"] = value
        elif not isinstance(value, list):
            found[key] = value
    return found


def _summary(data: Mapping[str, Any]) -> Rows:
    notes: Rows = [["note", note] for note in data["notes"]]
    return [["key", "value"], *map(list, _scalars(data).items()), *notes]


def _one_table(rows: Rows, data: Mapping[str, Any]) -> Rows:
    """A CSV holds one table, so the figures of the whole result are repeated on each row."""
    header, *body = rows
    whole = {"format": RESULT_FORMAT, **_scalars(data), "notes": " ".join(data["notes"])}
    names = [f"system {key}" if key in header else key for key in whole]
    return [[*header, *names], *([*row, *whole.values()] for row in body or [[None] * len(header)])]
