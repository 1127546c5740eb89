"""What every result can do: be text, a page and JSON, and for most a file of data.

The rows of a saved table come from the JSON, so that a new field is a new column.
"""

import json
import math
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from rap_problems._behaviours import BEHAVIOURS
from rap_problems._description import BEHAVIOURS_DECISIONS

from . import _words as words
from ._rating import RESULT_FORMAT
from ._reading._provenance import Remarks
from ._rendering import Document
from ._writing import Cell, check_output_path, csv_bytes, refuse_input, write_atomically, xlsx_bytes

PAGE_SUFFIXES = (".html", ".htm")
OUTPUT_SUFFIXES = (".json", ".csv", ".xlsx")

# The columns that are left out where no subsystem has a value in them.
_OPTIONAL_COLUMNS = ["choices", "state_probabilities", "lost_output_share"]
_OPTIONAL_COLUMNS += [decision.name for decision in BEHAVIOURS_DECISIONS]
_BEHAVIOURS_CAUSES = [each.cause.name for each in BEHAVIOURS if each.cause]
# The fields that hold a further design with figures of its own.
_OTHER_DESIGNS = ("cheaper", "robust")
Rows = list[list[Cell]]


@dataclass(frozen=True, eq=False, repr=False)
class Reportable(ABC):
    """A result that shows its document in a terminal, a notebook and a page."""

    # The files that it was made from, and never writes over.
    _inputs: tuple[Path, ...] = field(default=(), kw_only=True, repr=False, compare=False)
    _sources: Remarks = field(default_factory=dict, kw_only=True, repr=False, compare=False)
    # The command gives this, so that a result need not import the document that imports it.
    _document_of: Callable[[Any], Document] = field(kw_only=True, repr=False, compare=False)

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, as `--json` prints it."""

    def _document(self) -> Document:
        return self._document_of(self)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write the result as one HTML page that needs no network."""
        from ._rendering._page import page

        check_output_path(Path(path), PAGE_SUFFIXES)
        refuse_input(Path(path), self._inputs)
        write_atomically(Path(path), page(self._document()).encode(errors="replace"))

    def __str__(self) -> str:
        from ._rendering._terminal import as_text

        return as_text(self._document())

    def _repr_html_(self) -> str:
        from ._rendering._page import fragment

        return fragment(self._document())


class Savable(Reportable):
    """A result that can also be saved as one file of data."""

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
            content = xlsx_bytes({**self._sheets(data), "summary": summary(data)})
        write_atomically(path, content)


def strict(data: Any) -> Any:
    """`data` in JSON's own types, with null for infinity and NaN, which JSON does not have."""
    if data is None or isinstance(data, str | int):
        return data
    if isinstance(data, dict):
        return {key: strict(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [strict(value) for value in data]
    if isinstance(data, Integral):
        return int(data)
    if isinstance(data, Real):
        return float(data) if math.isfinite(data) else None
    return str(data)


def rows_of(records: Sequence[Mapping[str, Any]]) -> Rows:
    """A header and a row for each record, without the fields that hold lists."""
    records = _with_causes_spread(records)
    if not any(record.get("installed") for record in records):
        records = [
            {k: v for k, v in record.items() if k not in ("installed", "added")}
            for record in records
        ]
    keys = [key for key in records[0] if _has_column(key, [record[key] for record in records])]
    return [[*keys], *([_cell(key, record[key]) for key in keys] for record in records)]


def _with_causes_spread(records: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """A column for each cause of downtime, where a behaviour is among the causes."""
    rows = [{k: v for k, v in row.items() if k != "unavailability_by_mode"} for row in records]
    splits = [row.pop("unavailability_by_cause", None) or {} for row in rows]
    if any(split.get(cause) for split in splits for cause in _BEHAVIOURS_CAUSES):
        for row, split in zip(rows, splits, strict=True):
            row |= {f"unavailability {cause}": part for cause, part in split.items()}
    return rows


def _has_column(key: str, values: Sequence[object]) -> bool:
    is_unused = key in _OPTIONAL_COLUMNS and all(value in (None, {}) for value in values)
    is_unused |= key == "copies" and all(value == 1 for value in values)
    return not (is_unused or any(isinstance(value, list) for value in values))


def _cell(key: str, value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return words.choices_text(value) if key == "choices" else words.types_text(value)


def _scalars(data: Mapping[str, Any]) -> dict[str, Cell]:
    found: dict[str, Cell] = {}
    has_demand = any(value is not None for key, value in data.items() if "production" in key)
    for key, value in data.items():
        is_of_demand = "production" in key or key == "measure"
        if (is_of_demand and not has_demand) or (key in _OTHER_DESIGNS and value is None):
            continue
        if isinstance(value, dict):
            entries = _scalars(value) if key in _OTHER_DESIGNS else value
            found |= {f"{key} {name}": entry for name, entry in entries.items()}
        elif key.endswith("interval"):
            found[f"{key} low"], found[f"{key} high"] = value or (None, None)
        elif not isinstance(value, list):
            found[key] = value
    return found


def summary(data: Mapping[str, Any]) -> Rows:
    """The figures of the whole result and its notes, a row each."""
    notes: Rows = [["note", note] for note in data["notes"]]
    return [["key", "value"], *map(list, _scalars(data).items()), *notes]


def _one_table(rows: Rows, data: Mapping[str, Any]) -> Rows:
    """A CSV holds one table, so the figures of the whole result are repeated on each row."""
    header, *body = rows
    whole = {"format": RESULT_FORMAT, **_scalars(data), "notes": " ".join(data["notes"])}
    names = [f"system {key}" if key in header else key for key in whole]
    return [[*header, *names], *([*row, *whole.values()] for row in body or [[None] * len(header)])]
