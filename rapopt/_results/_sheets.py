"""A result's JSON as rows of cells, so that a new field is a new column."""

from collections.abc import Mapping, Sequence
from typing import Any

from rap_problems._description import BEHAVIOURS_DECISIONS

from .. import _words as words
from .._rating import RESULT_FORMAT
from .._writing import Cell

# The columns that are left out where no subsystem has a value in them.
_OPTIONAL_COLUMNS = (
    *(decision.name for decision in BEHAVIOURS_DECISIONS),
    "choices",
    "state_probabilities",
    "lost_output_share",
)
_BEHAVIOURS_CAUSES = ("common_cause", "waiting_for_part", "maintenance")
# The fields that hold a further design with figures of its own.
_OTHER_DESIGNS = ("cheaper", "robust")
Rows = list[list[Cell]]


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
    rows = [dict(record) for record in records]
    splits = [row.pop("unavailability_by_cause", None) or {} for row in rows]
    if any(split.get(cause) for split in splits for cause in _BEHAVIOURS_CAUSES):
        for row, split in zip(rows, splits, strict=True):
            row |= {f"unavailability {cause}": part for cause, part in split.items()}
    return rows


def _has_column(key: str, values: Sequence[object]) -> bool:
    is_unused = key in _OPTIONAL_COLUMNS and all(value in (None, {}) for value in values)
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


def one_table(rows: Rows, data: Mapping[str, Any]) -> Rows:
    """A CSV holds one table, so the figures of the whole result are repeated on each row."""
    header, *body = rows
    whole = {"format": RESULT_FORMAT, **_scalars(data), "notes": " ".join(data["notes"])}
    names = [f"system {key}" if key in header else key for key in whole]
    return [[*header, *names], *([*row, *whole.values()] for row in body or [[None] * len(header)])]
