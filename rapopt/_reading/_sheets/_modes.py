"""Failure modes: whether the rows of one name are such, and what their further columns say."""

import re
from collections import defaultdict
from dataclasses import replace

from rap_problems._core import shown
from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS, FieldError

from ._body import Body
from ._grid import Row, Value, as_text
from ._headings import NAME_STAND_INS, identifier_rank, squashed
from ._meanings import column_for
from ._numbers import is_number
from ._optional import PlainSheet, Unusable
from ._other_headers import FIRM_KEYS
from ._subsystems import OF_A_MODE
from ._values import TRUTHS, says_nothing

# These tell machines apart, where "Item" or "ID" may only number the rows.
_OF_A_MACHINE = re.compile("tag|serial|location|asset|equip|machine|unit|uid")
_SHARED = {*FIRM_KEYS, "installed", "quantity", "configuration", "duty", "spares", "capacity"}
_SHARED -= {*OF_A_MODE, "type"}
_ANSWERS = TRUTHS | {"y": True, "x": True, "n": False}
_DETECTION = dict.fromkeys(("hidden", "h", "undetected", "unrevealed", "dormant", "du"), True)
_DETECTION |= dict.fromkeys(("evident", "e", "detected", "revealed", "noticed", "dd"), False)


def with_modes(body: Body) -> tuple[Body, str | None]:
    """The body with the column that names the modes' subsystems; or why it has no modes."""
    keys = {index: column_for(index, each, {}).key for index, each in body.headings.items()}
    modes = next((index for index, key in keys.items() if key == "mode"), None)
    if modes is None or (body.limits and modes in body.limits.cells):
        return body, "a column with a limit is a resource"
    rows = [row for row in body.rows if not says_nothing(row.cells.get(modes))]
    types = body.index_of("type")
    if any(types in row.cells for row in rows):
        return body, "a subsystem cannot have both types and failure modes"
    if None in (body.index_of(*FAILURE_KEYS), body.index_of(*REPAIR_KEYS)):
        return body, "each failure mode needs a life and a repair time"
    is_meant = body.headings[modes].is_chosen or not body.grid.findings.is_guessed
    is_meant |= not {"hidden", "needs_part"}.isdisjoint(keys.values())
    # A bare "Mode" is as often duty or standby.
    if body.headings[modes].label == "mode" and not is_meant:
        return body, f"it may tell of other than failures; if not, give {body.flag(modes, 'mode')}"
    for names in _name_columns(body, keys):
        sets = _by_name(body.rows, names, modes)
        labels = [(name, row.cells[modes]) for name in sets for row in sets[name]]
        if "" in sets or len(set(labels)) < len(labels):
            continue
        if len(labels) == len(sets) and not is_meant:
            return body, "no subsystem has several failure modes"
        if why := _disagreement(body, sets, keys):
            return body, why
        if (guessed := body.index_of("name")) is not None:
            body = body.with_heading(guessed, replace(body.headings[guessed], key=None))
        return body.with_heading(names, replace(body.headings[names], key="name")), None
    return body, "no column names subsystems that have each failure mode once"


def _name_columns(body: Body, keys: dict[int, str]) -> list[int]:
    """The columns that may name the subsystems, the likeliest first."""
    guessed = [index for index, key in keys.items() if key == "name"]
    if guessed and body.headings[guessed[0]].label not in NAME_STAND_INS:
        return guessed
    free = [
        index
        for index, heading in body.headings.items()
        if not (keys[index] or heading.is_chosen)
        and not all(is_number(row.cells.get(index, 0.0)) for row in body.rows)
    ]
    identifiers = [at for at in free if identifier_rank(body.headings[at]) is not None]
    tags = [at for at in identifiers if _OF_A_MACHINE.search(body.headings[at].label)]
    return [*tags, *guessed, *identifiers, *([] if guessed else free)]


def _by_name(rows: list[Row], names: int, modes: int) -> dict[str, list[Row]]:
    """The rows of modes. One without a name belongs to the one above."""
    sets, name = defaultdict(list), ""
    for row in rows:
        name = as_text(row.cells.get(names)) or name
        if not says_nothing(row.cells.get(modes)):
            sets[name].append(row)
    return sets


def _disagreement(body: Body, sets: dict[str, list[Row]], keys: dict[int, str]) -> str | None:
    shared = [index for index, key in keys.items() if key in _SHARED]
    for name, rows in sets.items():
        for index in shared:
            if len({c for row in rows if not says_nothing(c := row.cells.get(index))}) > 1:
                return (
                    f"the rows of {name[:80]} look like its failure modes, but differ in column "
                    f"{body.title(index)}; give that once, or the same in each"
                )
    return None


def add_kinds_of_modes(sheet: PlainSheet) -> None:
    """Say of each mode whether it is hidden, and whether it needs a part."""
    for column in sheet.filled(sheet.columns_of("hidden", "needs_part"), sheet.rows):
        words = _ANSWERS | (_DETECTION if column.key == "hidden" else {})

        def truth(cell: Value, words: dict[str, bool] = words) -> bool:
            if (answer := words.get(squashed(as_text(cell)))) is None:
                raise FieldError(f"is {shown(as_text(cell))}; it must be yes or no.")
            return answer

        with sheet.trying([column]):
            place = sheet.body.place(column.index)
            answers = [
                (mode, sheet.read(column, entry, row, truth))
                for entry in sheet.entries
                for row, mode in entry.modes()
            ]
            if not answers:
                raise Unusable(f"{place}: {column.key} is for failure modes; add such a column.")
            is_any_hidden = column.key == "hidden" and any(answer for _, answer in answers)
            if is_any_hidden and not sheet.columns_of("test_interval"):
                raise Unusable(f"{place}: only a test finds a hidden mode; add a Test interval.")
            for mode, answer in answers:
                mode |= {} if answer is None else {column.key: answer}
            sheet.note_new([column], f"{column.key}, of each failure mode")
