"""Add common causes, failed starts, maintenance and stock to the subsystems of a sheet.

The rest of the sheet is read first, without these columns. Each behaviour is then taken as a
whole, if its columns are clear, complete and fit every row, and else left out with a warning.

To add a column, list its headers in `_behaviour_headings` and its key in `_BEHAVIOURS`.
"""

from collections.abc import Collection, Mapping
from typing import Any

from rap_problems._core import joined
from rap_problems._description import BUILT_IN_MODEL, STOCK_KEYS

from ..._warning import warn
from .._provenance import ColumnsNote, UsedColumn
from ._behaviour_cells import Figure, read_figures, says_nothing
from ._behaviour_doubts import (
    check_headers,
    check_maintenance_is_planned,
    check_times_without_units,
)
from ._behaviour_headings import Offer
from ._body import Body
from ._columns import column_title
from ._plain_sheet import PlainSheet, Unusable, check_fit
from ._subsystems import SubsystemEntry
from ._units import DURATION_KEYS, hours_in, scaled

# The key that turns each behaviour on, and the keys that mean nothing without it.
_BEHAVIOURS = {
    "common_cause": ("common_cause_mttr",),
    "start_failure": (),
    "maintenance_time": ("maintenance_interval",),
    "lead_time": STOCK_KEYS,
}
_IN_WORDS = {
    "common_cause": "common causes",
    "start_failure": "failed starts",
    "maintenance_time": "planned maintenance",
    "lead_time": "the wait for parts",
}


def add_behaviours(sheet: PlainSheet, offers: Mapping[int, Offer]) -> list[ColumnsNote]:
    """Add the keys to the entries. Gives the note that names the columns used, if there are any."""
    used: dict[int, Offer] = {}
    for switch, others in _BEHAVIOURS.items():
        own = {
            index: offer
            for index, offer in offers.items()
            if offer.key in (switch, *others)
            and not all(says_nothing(row.cells.get(index)) for row in sheet.body.rows)
        }
        try:
            tables = _read_behaviour(sheet, switch, own)
        except Unusable as fault:
            columns = _columns_in_words(sheet.body, own)
            warn(
                f"{fault} Until then, {columns} {'is' if len(own) == 1 else 'are'} not used, and "
                f"the figures leave out {_IN_WORDS[switch]}."
            )
            continue
        for entry, table in zip(sheet.entries, tables, strict=True):
            if switch != "maintenance_time" or not _has_no_interval(entry, offers):
                entry.data |= table
        if any(switch in entry.data for entry in sheet.entries):
            used |= own
    return [_note(sheet, used)] if used else []


def _read_behaviour(
    sheet: PlainSheet, switch: str, offers: Mapping[int, Offer]
) -> list[dict[str, Any]]:
    """The keys of one behaviour for each subsystem. Raises `Unusable`."""
    body, entries = sheet.body, sheet.entries
    keys = [offer.key for offer in offers.values()]
    if keys and switch not in keys:
        raise Unusable(
            f"{body.grid.place(body.header, min(offers))}: {keys[0]} has no effect without "
            f"{switch}; add a column that gives it."
        )
    check_headers(body, offers, sheet.columns)
    figures = {
        offer: read_figures(body, index, offer, entries, sheet.reader)
        for index, offer in offers.items()
    }
    check_maintenance_is_planned(body, offers, sheet.reader)
    if not sheet.states_time_unit:
        check_times_without_units(body, offers, sheet.columns, sheet.reader)

    tables = []
    for position, entry in enumerate(entries):
        row = {offer: each for offer, column in figures.items() if (each := column[position])}
        table = _keys_of(switch, row, sheet.reader.wanted_unit)
        if table and _has_built_in_model(sheet, entry):
            if switch == "lead_time":
                _check_stock_is_bounded(sheet, entry, table)
            check_fit(sheet, entry, table)
        tables.append(table)
    return tables


def _keys_of(switch: str, row: Mapping[Offer, Figure], time_unit: str) -> dict[str, Any]:
    """One subsystem's keys, or none if it does not have the behaviour."""
    table: dict[str, Any] = {}
    for offer, figure in row.items():
        if offer.resource:
            table.setdefault(offer.key, {})[offer.resource] = figure.value
        elif figure.value or offer.key in ("max_stock", "maintenance_interval"):
            table[offer.key] = figure.value
    if switch not in table or table.get("maintenance_interval") == 0:
        return {}
    period = next((figure.period for figure in row.values() if figure.period), None)
    if period and "maintenance_interval" in table:
        # 96 hours a year, with a stop every 3 months, are 24 hours a stop.
        periods = scaled(table["maintenance_interval"], hours_in(time_unit) / period)
        table["maintenance_time"] *= periods
    elif period and period != hours_in("years"):
        table["maintenance_interval"] = float(period / hours_in(time_unit))
    return table


def _has_no_interval(entry: SubsystemEntry, offers: Mapping[int, Offer]) -> bool:
    """Whether its interval is a dash or "n/a". An empty cell takes the default, a year."""
    columns = [index for index, offer in offers.items() if offer.key == "maintenance_interval"]
    cells = [row.cells[index] for row in entry.rows for index in columns if index in row.cells]
    return bool(cells) and all(map(says_nothing, cells))


def _has_built_in_model(sheet: PlainSheet, entry: SubsystemEntry) -> bool:
    return entry.data.get("model", sheet.rules.get("model")) in (None, BUILT_IN_MODEL)


def _check_stock_is_bounded(
    sheet: PlainSheet, entry: SubsystemEntry, table: Mapping[str, Any]
) -> None:
    uses = {"cost": table.get("stock_cost"), **table.get("stock_uses", {})}
    is_charged = any(amount and name.casefold() in sheet.bounding for name, amount in uses.items())
    if is_charged or table.get("max_stock") is not None:
        return
    raise Unusable(
        f"{sheet.body.grid.place(entry.row, name=entry.name)}: there is a lead_time, but nothing "
        "bounds the stock of parts; give max_stock, or a stock_cost and a limit on cost."
    )


def _columns_in_words(body: Body, indices: Collection[int]) -> str:
    titles = joined([column_title(body, index) for index in indices])
    return f"column {titles}" if len(indices) == 1 else f"columns {titles}"


def _note(sheet: PlainSheet, used: Mapping[int, Offer]) -> ColumnsNote:
    columns = []
    for index, offer in sorted(used.items()):
        cells = [row.cells[index] for row in sheet.body.rows if index in row.cells]
        lacks_unit = not offer.unit and any(
            sheet.reader.is_bare_number(offer.key, cell) for cell in cells
        )
        unit = f" in {sheet.reader.time_unit}" if offer.key in DURATION_KEYS and lacks_unit else ""
        columns.append(UsedColumn(column_title(sheet.body, index), offer.key, offer.title + unit))
    is_yearly = any(
        "maintenance_time" in entry.data and "maintenance_interval" not in entry.data
        for entry in sheet.entries
    )
    yearly = " Maintenance without an interval is yearly." if is_yearly else ""
    return ColumnsNote(sheet.body.grid.source, tuple(columns), yearly)
