"""How many components are needed and how many there are, written as one: "2oo3", "3 x 50%", "N+1".

The number needed becomes `k`. The other is a quantity: it rates the plant, and binds no design.
"""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from rap_problems import InputError
from rap_problems._core import shown
from rap_problems._keys import FieldError

from .._provenance import Column, Quantities
from ._body import Body
from ._grid import Value, as_text
from ._headings import read_heading
from ._meanings import column_for
from ._numbers import is_number, plain_number
from ._optional import PlainSheet, Unusable
from ._subsystems import SubsystemEntry
from ._values import says_nothing

_OUT_OF = re.compile(r"(\d{1,4})(?:oo|(?:out)?of)(\d{1,4})d?")
_SHARES = re.compile(r"(\d{1,4})[x×*](\d{1,3}(?:[.,]\d+)?)%")
_DUTY, _SPARE = "duty|d|working|w|running|run|r|operating|op|assist|a", "standby|stby|sb|spares?|s"
_ROLE = re.compile(rf"(\d{{0,4}})x?(?:({_DUTY})|({_SPARE}))(?![a-z])[/+,&]?")
_PLUS = re.compile(r"(\d{1,4})\+(\d{1,4})")
_OF_N = re.compile(r"([1-9]?)n(?:\+(\d{1,4}))?")
_WORDS = {"simplex": "1oo1", "single": "1oo1", "duplex": "1oo2", "tmr": "2oo3"}
# Three of 33% carry the load.
_ROUNDING = 0.05


@dataclass(frozen=True)
class Vote:
    """What a cell says. There are `times` · needed + `spares` components; None is not said."""

    needed: int | None
    spares: int | None = None
    times: int = 1

    @property
    def count(self) -> int | None:
        return self.needed and self.times * self.needed + (self.spares or 0)


@lru_cache(maxsize=1024)
def vote_in(text: str) -> Vote | None:
    text = re.sub(r"[\s-]|\(.*\)", "", text[:60].casefold())
    text = _WORDS.get(text, text)
    if found := _OUT_OF.fullmatch(text):
        return Vote(int(found[1]), int(found[2]) - int(found[1]))
    if (found := _SHARES.fullmatch(text)) and (share := float(found[2].replace(",", "."))):
        needed = math.ceil(100 / share - _ROUNDING)
        return Vote(needed, int(found[1]) - needed)
    if found := _PLUS.fullmatch(text):
        return Vote(int(found[1]), int(found[2]))
    if found := _OF_N.fullmatch(text):
        return Vote(None, int(found[2] or 0), int(found[1] or 1))
    roles = _ROLE.findall(text)
    # A lone "Duty" or "Standby" tells of one machine of a set.
    if len(roles) > 1 and not _ROLE.sub("", text):
        duty, spares = (sum(int(role[0] or 1) for role in roles if role[at]) for at in (1, 2))
        return Vote(duty, spares)
    return None


def with_votes(body: Body) -> Body:
    """The body with "Required" taken as votes, and "Standby" as a count, if the cells say so."""
    for index, heading in body.headings.items():
        if heading.key in ("k", "standby"):
            cells = [c for c in {row.cells.get(index) for row in body.rows} if not says_nothing(c)]
            if heading.key == "k" and any(vote_in(as_text(cell)) for cell in cells):
                body = body.with_heading(
                    index, replace(read_heading("configuration"), is_chosen=True)
                )
            elif heading.key == "standby" and cells and all(map(is_number, cells)):
                body = body.with_heading(index, replace(read_heading("spares"), is_chosen=True))
    keys = {index: column_for(index, each, {}).key for index, each in body.headings.items()}
    # Alone, "Duty" may be a power, and "Spares" the parts in a store.
    for index, key in keys.items():
        is_alone = key in ("duty", "spares") and not {"duty", "spares"} <= {*keys.values()}
        if is_alone and not body.headings[index].is_chosen:
            body = body.with_heading(index, replace(body.headings[index], is_ruled_out=True))
    return body


def add_votes(sheet: PlainSheet, has_demand: bool) -> Quantities | None:
    """Give the entries their `k`. The counts are returned, if each row has one."""
    votes = sheet.filled(sheet.columns_of("configuration"), sheet.rows)
    pair = sheet.columns_of("duty")[:1] + sheet.columns_of("spares")[:1]
    if not (rivals := [columns for columns in (*([each] for each in votes), pair) if columns]):
        return None
    # The user's word beats a guess, and so does a column of what is required.
    columns = max(rivals, key=lambda columns: columns[-1].is_chosen)
    for column in sheet.columns_of("configuration", "duty", "spares"):
        if column not in columns:
            sheet.leave(column, ", as another says how many are needed.")
    with sheet.trying(columns):
        try:
            return _add(sheet, columns, has_demand)
        except Unusable as fault:
            if any(column.is_chosen for column in columns):
                raise InputError(str(fault)) from None
            raise
    return None


def _add(sheet: PlainSheet, columns: list[Column], has_demand: bool) -> Quantities | None:
    additions, counts = [], []
    sizes = sheet.columns_of("capacity") if has_demand else []
    counted = sheet.columns_of("installed") or sheet.columns_of("quantity")
    for entry in sheet.entries:
        vote = _vote_of(sheet, columns, entry, counted[0].index if counted else -1)
        # Under a demand, the capacities say how many are needed.
        cells = (row.cells.get(column.index) for column in sizes for row in entry.rows)
        if vote and all(map(says_nothing, cells)):
            additions.append((entry, {"k": vote.needed}))
        counts.append(((vote and vote.count) or entry.data.get("k", 1),))
    sheet.check_fit(additions)
    for entry, keys in additions:
        entry.data |= keys
    sheet.note_new(columns, "how many components are needed, and how many there are")
    has_types = any(entry.type_rows for entry in sheet.entries)
    return None if has_types else Quantities(sheet.body.title(columns[-1].index), tuple(counts))


def _vote_of(
    sheet: PlainSheet, columns: list[Column], entry: SubsystemEntry, counted: int
) -> Vote | None:
    """A subsystem's whole vote, if its cells give any. `counted` is a column of counts."""
    place = sheet.body.grid.place(entry.row, columns[0].index, entry.name)
    parts: list[Vote] = []
    for column in columns:
        read = partial(_cell, sheet, column)
        found = {vote for row in entry.rows if (vote := sheet.read(column, entry, row, read))}
        if len(found) > 1:
            raise Unusable(f"{place}: {column.key} differs between this subsystem's rows.")
        parts += found
    if not parts:
        return None
    vote, stated = replace(parts[0], spares=parts[-1].spares), entry.data.get("k")
    there = round(sum(plain_number(row.cells.get(counted)) or 0 for row, _ in entry.components()))
    if vote.needed is None:
        if not (stated or there):
            raise Unusable(f"{place}: N is not known; add a column Required or Qty, or write 2+1.")
        vote = replace(vote, needed=stated or (there - (vote.spares or 0)) // vote.times)
    needed = vote.needed or 0
    vote = replace(vote, spares=max(there - needed, 0)) if vote.spares is None else vote
    reading = f"{place}: this says {needed} of {vote.count}"
    if not 0 < needed <= (vote.count or 0):
        raise Unusable(f"{reading}; correct it.")
    if stated not in (None, needed) or there not in (0, vote.count):
        other = f"a count of {there}" if stated in (None, needed) else f"{stated} required"
        raise Unusable(f"{reading}, but the row has {other}; correct one.")
    return vote


def _cell(sheet: PlainSheet, column: Column, cell: Value) -> Vote:
    if column.key == "configuration":
        if vote := vote_in(as_text(cell)):
            return vote
        # Under "Redundancy", a bare 1 may be the spares, the units or a class.
        if not (column.is_chosen and is_number(cell)):
            raise FieldError(f"is {shown(cell)}; write it as 2oo3, 3 x 50%, N+1 or 2D/1S.")
    count = sheet.reader.read_count(cell)
    return Vote(None, count) if column.key == "spares" else Vote(count)
