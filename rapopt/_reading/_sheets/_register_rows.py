"""Rows that are no subsystem each: totals, and the tags of one set that share a merged count."""

import math
import re
from dataclasses import replace

from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS

from ..._warning import warn
from .._provenance import Column
from ._body import LEFT_OUT_AS_TOTALS, Body
from ._grid import Row, Value, as_text, cell_name
from ._numbers import plain_number
from ._units import SHARES_OF_TIME
from ._values import is_blank
from ._votes import vote_in

_TOTAL = re.compile(r"\b(?:(?:sub-?)?totals?|overall|totale|totaal|gesamt|summe)\b", re.IGNORECASE)
# With only these beside the word, a name is no machine's, as "Total flow meter" is.
_OF_THE_WHOLE = re.compile(
    r"\b(?:system|subsystem|plant|site|facility|line|unit|train|package|set|grand|sub|all|for|of|"
    r"the|whole|equipment|items|series|failure|rates?|mtbf|availability|costs?|\w)\b|[\W\d]",
    re.IGNORECASE,
)
# Totals are often typed to two or three digits.
_NEARLY = 0.02
# Only so many rows are set against the rest of the sheet, which takes long in a large one.
_MOST_COMPARED = 20
_COUNTS = ("installed", "quantity")


def without_totals(body: Body, columns: list[Column]) -> Body:
    """Leave out each row that is named like a total, unless its figures are a machine's."""
    names = body.index_of("name")
    kept: list[Row] = []
    since = seen = 0
    for row in body.rows:
        name = as_text(row.cells[names if names in row.cells else min(row.cells)])
        if len(row.cells) == 1 or not _TOTAL.search(name):
            kept.append(row)
            continue
        seen += 1
        blocks = [kept[since:], *([kept, body.rows] if seen <= _MOST_COMPARED else [])]
        is_of_the_whole = not _OF_THE_WHOLE.sub("", _TOTAL.sub("", name))
        if is_of_the_whole or any(_adds_up(row, rows, columns) for rows in blocks):
            body.grid.warn_left_out(row, LEFT_OUT_AS_TOTALS, name)
        else:
            kept.append(row)
            warn(
                f"{body.grid.place(row, name=name)}: the row is taken as equipment, since it is "
                "not the sum of the others. If it is a total, name it total."
            )
        since = len(kept)
    return replace(body, rows=kept)


def _adds_up(row: Row, rows: list[Row], columns: list[Column]) -> bool:
    """Whether the row's failures are those of the others, with or without their counts."""
    counts = next((column.index for column in columns if column.key in _COUNTS), -1)
    repairs = [row.cells.get(column.index) for column in columns if column.key in REPAIR_KEYS]
    for column in (column for column in columns if column.key in (*FAILURE_KEYS, *SHARES_OF_TIME)):
        total = _failures(row, column)
        rates = [
            (rate, plain_number(other.cells.get(counts)) or 1)
            for other in rows
            if other is not row and (rate := _failures(other, column))
        ]
        sums = sum(rate for rate, _ in rates), sum(rate * count for rate, count in rates)
        if len(rates) > 1 and any(math.isclose(total, each, rel_tol=_NEARLY) for each in sums):
            return True
        # A machine has a repair time, which a sum seldom has.
        if total and column.key in FAILURE_KEYS and repairs and all(map(is_blank, repairs)):
            return True
    return False


def _failures(row: Row, column: Column) -> float:
    """A figure that adds up over parts in series."""
    number = max(plain_number(row.cells.get(column.index)) or 0, 0)
    if column.key == "availability":
        return -math.log(number / 100 if number > 1 else number or 1)
    return 1 / number if number and column.key in ("mttf", "mtbf") else number


def with_sets_joined(body: Body, columns: list[Column]) -> Body:
    """Make one row of the tags over which their number, or the number required, is merged."""
    keys = {column.index: column.key for column in columns if not column.why_unused}
    names = body.index_of("name")
    if not body.grid.merges or names is None or not {"type", "mode"}.isdisjoint(keys.values()):
        return body
    rows, end = {row.number: row for row in body.rows}, body.grid.rows[-1].number
    # A count says more than a vote, so it comes first.
    merges = sorted(body.grid.merges.items(), key=lambda merge: keys.get(merge[0][1]) == "k")
    for (top, index), last in merges:
        if keys.get(index) not in (*_COUNTS, "configuration", "k"):
            continue
        tags = [rows[number] for number in range(top, min(last, end) + 1) if number in rows]
        if len(tags) < 2 or index not in tags[0].cells:
            continue
        labels = list(dict.fromkeys(as_text(row.cells.get(names)) for row in tags))
        stem = labels[0][:-1]
        are_alike = len(labels) > 1 and len(stem) > 1 and all(x[:-1] == stem for x in labels)
        vote = vote_in(as_text(tags[0].cells[index]))
        count = vote.count if vote else plain_number(tags[0].cells[index])
        if keys[index] == "k" or not count:
            # Only what is required is merged, so each tag must count itself, or nothing.
            counts = (row.cells.get(at, 1.0) for row in tags for at in keys if keys[at] in _COUNTS)
            is_set = are_alike and all(plain_number(cell) == 1 for cell in counts)
        else:
            is_set = count == len(tags)
        if is_set:
            name = stem + "/".join(each[-1] for each in labels) if are_alike else ", ".join(labels)
            cells = _shared_cells(body, tags, index, keys) | {names: name}
            rows[tags[0].number] = Row(tags[0].number, dict(sorted(cells.items())))
            for row in tags[1:]:
                del rows[row.number]
            body.grid.note(
                f"rows {top} to {tags[-1].number} are taken as one subsystem, {name}, since cell "
                f"{cell_name(top, index)} is merged over them."
            )
        elif are_alike:
            warn(
                f"{body.grid.place(tags[0], index)}: the cell is merged over {len(tags)} rows, and "
                "counts in each. If they are one set, give it one row."
            )
    return replace(body, rows=list(rows.values()))


def _shared_cells(
    body: Body, tags: list[Row], merged: int, keys: dict[int, str]
) -> dict[int, Value]:
    cells: dict[int, Value] = {}
    for row in tags:
        for index, cell in row.cells.items():
            is_figure = keys.get(index) not in (None, "", "name", "group")
            if not is_blank(cell) and cells.setdefault(index, cell) != cell and is_figure:
                raise body.grid.fault(
                    row,
                    index,
                    f"cell {cell_name(tags[0].number, merged)} is merged over {len(tags)} rows, "
                    f"which makes them one subsystem, but their figures differ in {keys[index]}. "
                    "Give them the same; or unmerge the cell, and put the rows in a group.",
                )
    for index, key in keys.items():
        if key in _COUNTS and plain_number(cells.get(index)) == 1:
            cells[index] = float(len(tags))
    return cells
