"""Warnings for a sheet that can be read, but perhaps means something else."""

import math
import re
import unicodedata
from collections.abc import Collection

from rap_problems._core import joined
from rap_problems._keys import FAILURE_KEYS, HOURS_IN, REPAIR_KEYS, time_unit_named

from ..._warning import warn
from .._provenance import Column
from .._spelling import time_unit_of
from ._body import Body
from ._grid import Row, as_text
from ._numbers import plain_number
from ._subsystems import SubsystemEntry
from ._units import RATE_KEYS, TIMED_KEYS, hours_in, span_of
from ._values import ValueReader, is_blank

_MOST_NAMED = 10
# Shorter names of time units, such as "an" or "Tag", are everyday words too.
_FOREIGN_WORD = r"[^\W\d]{4,}"


def warn_of_other_meanings(
    body: Body,
    columns: list[Column],
    entries: list[SubsystemEntry],
    reader: ValueReader,
    *,
    sheet_keys: Collection[str],
    file_keys: Collection[str],
) -> None:
    """The keys are the settings of the sheet, and those of a problem file that names it."""
    _warn_of_unconverted_fields(body, columns, reader)
    if "time_unit" not in sheet_keys:
        _warn_of_assumed_hours(body, columns, reader)
        _warn_of_long_repairs(body, columns, entries, reader)
    if "mixing" not in {*sheet_keys, *file_keys}:
        _warn_of_alternatives(body, columns, entries)
    _warn_of_lookalike_names(body, entries)


def _warn_of_assumed_hours(body: Body, columns: list[Column], reader: ValueReader) -> None:
    """Warn when times have no unit, and a note, a column or the problem file names another."""
    timed = [column for column in columns if column.key in TIMED_KEYS]
    bare = [c for c in timed if any(_lacks_unit(row, c, reader) for row in body.rows)]
    if not bare:
        return
    notes = [*body.above, *(row for row in body.rows if len(row.cells) == 1)]
    text = " ".join(as_text(cell) for row in notes for cell in row.cells.values()).casefold()
    unused = body.headings.keys() - {column.index for column in columns}
    remarks = {as_text(row.cells.get(index)).casefold() for row in body.rows for index in unused}
    units = " ".join(column.unit for column in timed)
    english = re.findall(rf"\b(?:{'|'.join(HOURS_IN)})\b|(?<=per )\w+", f"{text} {units}")
    any_language = re.findall(rf"\b(?:in|en|em) ({_FOREIGN_WORD})", text)
    any_language += re.findall(_FOREIGN_WORD, units)
    any_language += sorted(word for word in remarks if re.fullmatch(_FOREIGN_WORD, word))
    spoken = [*map(time_unit_named, english), *map(time_unit_of, any_language)]
    if others := [unit for unit in (reader.wanted_unit, *spoken) if unit and unit != "hours"]:
        warn(
            f"{body.place(bare[0].index)}: {bare[0].key} has no unit, so it is "
            f"read in hours, not {others[0]}. Put the unit in the header to be sure."
        )


def _warn_of_long_repairs(
    body: Body, columns: list[Column], entries: list[SubsystemEntry], reader: ValueReader
) -> None:
    """Warn when a figure without a unit makes a repair last longer than a life."""
    suspects: list[tuple[Row, Column]] = []
    lives = [column for column in columns if column.key in FAILURE_KEYS]
    repairs = [column for column in columns if column.key in REPAIR_KEYS]
    for row, data in (pair for entry in entries for pair in entry.components()):
        life, repair = _column_read(lives, row, data), _column_read(repairs, row, data)
        if not (life and repair) or _mean_time(repair, data) <= _mean_time(life, data):
            continue
        bare = [column for column in (life, repair) if _lacks_unit(row, column, reader)]
        rates = [column for column in bare if column.key in RATE_KEYS]
        # Two times or two rates without a unit are in the same one, whichever it is.
        if len(bare) == 1 or len(rates) == 1:
            suspects.append((row, (rates or bare)[0]))
    if suspects:
        row, column = suspects[0]
        taken, other = ("per hour", "per year") if column.key in RATE_KEYS else ("hours", "years")
        more = f", as in {len(suspects) - 1:,} more rows" if len(suspects) > 1 else ""
        warn(
            f"{body.grid.place(row, column.index)}: {column.key} has no unit, so it is taken as "
            f"{taken}, which leaves the part in repair most of the time{more}. Put the unit in "
            f'the header, as in "{column.key} ({other})".'
        )


def _warn_of_unconverted_fields(body: Body, columns: list[Column], reader: ValueReader) -> None:
    """Warn of a model's field that is in another time unit than the problem's own times."""
    for column in columns:
        if column.key != "parameters":
            continue
        unit = column.unit
        span = span_of("mttf", unit) or span_of("failure_rate", unit)
        if span and span != hours_in(reader.wanted_unit):
            warn(
                f"{body.place(column.index)}: a model's field is not converted, "
                f"so the model gets these numbers as they stand ({unit!r}), and all other times "
                f"in {reader.wanted_unit}. Check that it expects that."
            )


def _warn_of_alternatives(body: Body, columns: list[Column], entries: list[SubsystemEntry]) -> None:
    """Warn of rows that became one subsystem's types only because they have one name.

    In an equipment list, "Type" as often describes machines that are all needed.
    """
    names = next((column.index for column in columns if column.key == "name"), None)
    with_types = [entry for entry in entries if len(entry.type_rows) > 1]
    # A row without a name shows that its author knows the layout of types.
    if not with_types or any(
        names not in row.cells for entry in with_types for row in entry.type_rows
    ):
        return
    listed = []
    for entry in with_types[:_MOST_NAMED]:
        rows = [f"{row.number} ({kind['name'][:80]})" for row, kind in entry.components()]
        listed.append(f"rows {joined(rows)} are taken as alternatives for {entry.name[:80]}")
    if len(with_types) > _MOST_NAMED:
        listed.append(f"and likewise for {len(with_types) - _MOST_NAMED:,} more subsystems")
    warn(
        f"{body.grid.source}: {'; '.join(listed)}. A design uses one type and leaves out the "
        "rest. To keep every row, give each a name of its own. If they are alternatives, add the "
        "setting mixing, as true or false."
    )


def _warn_of_lookalike_names(body: Body, entries: list[SubsystemEntry]) -> None:
    """Warn when types fall into two subsystems only because a name was typed in two ways."""
    seen: dict[str, SubsystemEntry] = {}
    for entry in entries:
        if not (entry.type_rows and entry.name):
            continue
        look = unicodedata.normalize("NFKC", entry.name).casefold().rstrip(".")
        if (first := seen.setdefault(" ".join(look.split()), entry)) is not entry:
            warn(
                f"{body.grid.place(entry.row, name=entry.name)}: this is a subsystem of its own, "
                f"though its name is like that in row {first.row.number}. If they are types of "
                "one subsystem, spell the names alike."
            )
            return


def _column_read(columns: list[Column], row: Row, data: dict[str, float]) -> Column | None:
    for column in columns:
        if column.key in data and not is_blank(row.cells.get(column.index)):
            return column
    return None


def _lacks_unit(row: Row, column: Column, reader: ValueReader) -> bool:
    cell = row.cells.get(column.index)
    if column.unit or cell is None or not reader.is_bare_number(column.key, cell):
        return False
    # Zero is the same in any unit.
    return plain_number(cell) != 0


def _mean_time(column: Column, data: dict[str, float]) -> float:
    figure = data[column.key]
    if column.key not in RATE_KEYS:
        return figure
    return 1 / figure if figure else math.inf
