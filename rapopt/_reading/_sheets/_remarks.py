"""A register's column such as Source or Remarks, which a report shows beside the data."""

from collections.abc import Sequence

from .._provenance import Column
from ._columns import FOR_REMARKS
from ._grid import as_text
from ._subsystems import SubsystemEntry


def remarks_of(
    columns: Sequence[Column], entries: Sequence[SubsystemEntry]
) -> dict[tuple[int, int | None], str]:
    """By a subsystem's position, and by that of one of its types or modes if it has any."""
    found: dict[tuple[int, int | None], str] = {}
    indices = [column.index for column in columns if column.why_unused == FOR_REMARKS]
    for position, entry in enumerate(entries if indices else ()):
        parts = entry.type_rows or entry.mode_rows
        for part, row in enumerate(parts or [entry.row]):
            texts = (as_text(row.cells[index]) for index in indices if index in row.cells)
            if remark := "; ".join(filter(None, texts)):
                found[position, part if parts else None] = remark
    return found
