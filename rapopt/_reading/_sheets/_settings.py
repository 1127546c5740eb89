"""A problem's top-level keys, from rows of `key, value` above the header or on their own sheet."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rap_problems import Pool
from rap_problems._core import shown, unknown
from rap_problems._keys import FieldError

from .._provenance import UNUSED
from ._grid import Grid, Row, Value, as_text
from ._headings import misspelt_key, read_heading, squashed
from ._labelled import EVENT_LABELS, labelled
from ._numbers import is_number, typed_number
from ._other_headers import DISCOUNT_RATES
from ._units import span_of
from ._values import ValueReader

SETTINGS_SHEET = "settings"
A_TITLE = "the row is above the header, and is taken as a title."
# Its rows are read by `_groups`, which first tells them from titles.
GROUP = "group"
# These by `_events`.
EVENT = "event"
# And these by `_demand`.
DEMAND, MEASURE = "demand", "measure"
# And this by `_yearly_costs`.
DISCOUNT_RATE = "discount_rate"
_LISTS = {"path": "paths", "edge": "edges"}
# Listed one by one, since a new key's name may begin the title of a sheet that is in use.
_PLAIN = (
    *("format", "name", "time_unit", "structure", "shutoff", "crews", "mixing", "objective"),
    *("target", "downtime_cost", "horizon", "model"),
)
# A value, and perhaps a comment.
_CELLS_OF_A_SETTING = 2
# Keys that also begin the titles of equipment lists, where any cells may follow them.
_TITLE_WORDS = ("name", "model")
_SPELLINGS = {squashed(key): key for key in (*_PLAIN, *_LISTS)} | {
    "paths": "path",
    "edges": "edge",
    "targetavailability": "target",
    "timeunits": "time_unit",
}


@dataclass(frozen=True)
class Setting:
    """A row that gives a top-level key. `cells` are its values, each with its column."""

    grid: Grid
    row: Row
    key: str
    unit: str
    cells: list[tuple[int, Value]]

    @property
    def text(self) -> str:
        """Its first value, as it shows."""
        return as_text(self.cells[0][1])

    def read(self, reader: ValueReader, key: str, resource: str = "cost") -> Iterator[Any]:
        for column, cell in self.cells:
            try:
                yield reader.read(key, cell, self.unit, resource)
            except FieldError as error:
                raise self.grid.fault(self.row, column, f"{self.key} {error}") from None


def settings_above(grid: Grid, rows: list[Row]) -> Iterator[Setting]:
    """Here any other row is a title, unless it looks as if it was meant to count."""
    key_columns = {min(row.cells) for row in rows if is_setting(row)}
    for row in rows:
        (column, first), *rest = row.cells.items()
        if rest and (setting := _setting(grid, row)):
            yield setting
            continue
        word = squashed(read_heading(re.split("[:=]", as_text(first))[0]).label)
        if rest and (key := misspelt_key(word, _SPELLINGS)) and key not in _TITLE_WORDS:
            raise grid.fault(row, column, f"unknown key {shown(first)}; did you mean {key!r}?")
        is_key = word in _SPELLINGS and _SPELLINGS[word] not in _TITLE_WORDS
        looks_so = 0 < len(rest) <= _CELLS_OF_A_SETTING and (
            column in key_columns or as_text(rest[0][1]).endswith("%")
        )
        if is_key or looks_so or any(is_number(cell) for _, cell in rest):
            cause = "" if is_key else f" {shown(as_text(first))} is no known setting."
            grid.warn_left_out(
                row,
                f"the row is above the header and is not read.{cause} A setting has its key in "
                "one cell and its value in the next; limits go below the header.",
            )
        else:
            grid.leave_out(row, A_TITLE)


def is_setting(row: Row) -> bool:
    """Whether a row begins with a setting's key that begins no title or header."""
    label = read_heading(as_text(next(iter(row.cells.values())))).label
    is_key = label in (GROUP, DEMAND, MEASURE) or label.startswith("pool_")
    is_key |= squashed(label) in DISCOUNT_RATES or is_event(row)
    key = _SPELLINGS.get(squashed(label))
    return len(row.cells) > 1 and (is_key or key not in (None, *_TITLE_WORDS))


def is_event(row: Row) -> bool:
    """Whether a row gives an event's figures, whose labels can make it look like a header."""
    if squashed(as_text(next(iter(row.cells.values())))) not in (EVENT, "events"):
        return False
    figures, _ = labelled([*row.cells.items()][2:], EVENT_LABELS)
    return any(typed_number(as_text(each.value)) for each in figures)


def settings_on(grid: Grid) -> Iterator[Setting]:
    """Here every row with a value must be a setting, except a header."""
    for row in grid.rows:
        (column, first), *rest = row.cells.items()
        if not rest or squashed(as_text(rest[0][1])) == "value":
            continue
        setting = _setting(grid, row)
        if setting is None:
            of_pool = [f"pool_{key}" for key in Pool.model_fields if key != "uses"]
            known = [*_PLAIN, *_LISTS, GROUP, EVENT, DEMAND, MEASURE, DISCOUNT_RATE, *of_pool]
            raise grid.fault(row, column, unknown("key", as_text(first)[:80], known))
        yield setting


def _setting(grid: Grid, row: Row) -> Setting | None:
    (_, first), *cells = row.cells.items()
    heading = read_heading(as_text(first))
    if heading.label in (GROUP, "groups", EVENT, "events"):
        return Setting(grid, row, heading.label.removesuffix("s"), "", cells)
    if heading.label in (DEMAND, MEASURE):
        return Setting(grid, row, heading.label, heading.unit, cells)
    if squashed(heading.label) in DISCOUNT_RATES:
        return Setting(grid, row, DISCOUNT_RATE, "%" * ("%" in heading.text), cells[:1])
    is_pools = heading.label.startswith("pool_")
    key = heading.label if is_pools else _SPELLINGS.get(squashed(heading.label))
    if key is None:
        return None
    if key not in _LISTS:
        # Words may follow as a comment, but a number or a time unit would change the value.
        for column, cell in cells[1:2] if key not in _TITLE_WORDS else ():
            if is_number(cell) or span_of("horizon", as_text(cell)):
                raise grid.fault(row, column, f"{key} has a second value; give it in one cell.")
        cells = cells[:1]
    if key == "downtime_cost" and re.search("/|per", heading.unit):
        raise grid.fault(row, None, "downtime_cost is for one time_unit; leave out its own unit.")
    return Setting(grid, row, key, heading.unit, cells)


def settings_set_aside(chosen: Mapping[str, str]) -> dict[str, str]:
    """Some settings can be left unused, as a column can. Each such header, with its setting."""
    keys = dict.fromkeys(DISCOUNT_RATES, DISCOUNT_RATE) | {EVENT: EVENT}
    labels = {h: squashed(read_heading(h).label) for h in chosen if chosen[h].casefold() == UNUSED}
    return {header: keys[label] for header, label in labels.items() if label in keys}


def read_settings(settings: list[Setting], reader: ValueReader) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for setting in settings:
        if setting.key in _LISTS:
            data.setdefault(_LISTS[setting.key], []).append(list(setting.read(reader, "name")))
            continue
        table, key = data, setting.key.removeprefix("pool_")
        checked_as, resource = key, "cost"
        if key != setting.key:
            table = data.setdefault("pool", {})
            if key not in Pool.model_fields.keys() - {"uses"}:
                key = resource = key.removeprefix("uses_")
                table, checked_as = table.setdefault("uses", {}), "uses"
        if key in table:
            raise setting.grid.fault(setting.row, None, f"{setting.key} is repeated; keep one.")
        (table[key],) = setting.read(reader, checked_as, resource)
    return data
