"""A sheet's `event` rows, each with its name, its members and its figures.

Above a header such a row may be a title. It counts if it is plainly meant as an event.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from rap_problems._keys import FieldError

from .._provenance import UNUSED, column_flag
from ._grid import as_text
from ._groups import by_spelling, names_in
from ._headings import squashed
from ._labelled import EVENT_LABELS, Labelled, labelled
from ._optional import PlainSheet
from ._settings import EVENT, Setting

# The key of a subsystem whose values are like those of an event's.
_READ_AS = {"interval": "mttr", "duration": "delay"}
_NO_MEMBER = ("members", "all", "plant", "wholeplant", "thewholeplant", "everything")


def read_events(
    sheet: PlainSheet, rows: Sequence[Setting], groups: Any, problem: Mapping[str, Any]
) -> Any:
    """The events as a problem file's data, after those of a `problem` file that names the sheet."""
    events = problem.get("event", problem.get("events", []))
    if not (rows and isinstance(events, list) and isinstance(groups, list)):
        return events
    names = [entry.name or f"S{place}" for place, entry in enumerate(sheet.entries, 1)]
    names += [str(group.get("name")) for group in groups if isinstance(group, dict)]
    spelt, events = by_spelling(names), list(events)
    for row in rows:
        figures, others = labelled(row.cells[1:], EVENT_LABELS, names)
        listed = (name for _, cell in others for name in names_in(as_text(cell), spelt))
        members = [name for name in listed if name in names or squashed(name) not in _NO_MEMBER]
        key, is_above = as_text(next(iter(row.row.cells.values()))), row.grid is sheet.body.grid
        if is_above and (key == EVENT) + len(figures) + any(each in names for each in members) < 2:
            row.grid.warn_left_out(
                row.row,
                "the row is taken as a title. An event has its name, any members, and its figures "
                "in cells of their own, as in: event, Turnaround, every 3 years, for 14 days.",
            )
            continue
        if is_above and row.grid.findings.is_guessed:
            flag = column_flag(EVENT, UNUSED)
            row.grid.note(
                f"the model takes its event rows. To read the sheet without, give {flag}."
            )
        row.grid.findings.places[EVENT, len(events)] = row.grid.place(row.row, name=row.text)
        events.append({"name": row.text, "members": members or None, **_keys(sheet, row, figures)})
    return events


def _keys(sheet: PlainSheet, row: Setting, figures: Sequence[Labelled]) -> dict[str, float]:
    keys: dict[str, float] = {}
    for key, unit, column, value in figures:
        try:
            if key in keys:
                raise FieldError("is repeated; keep one.")
            keys[key] = sheet.reader.read(_READ_AS.get(key, key), value, unit)
        except FieldError as error:
            raise row.grid.fault(row.row, column, f"{key} {error}") from None
    if (
        "duration" in keys
        and keys.keys() & {"share", "mttf", "failure_rate"}
        and "mttr" not in keys
    ):
        keys["mttr"] = keys.pop("duration")
    return keys
