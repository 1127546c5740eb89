"""The units of money, resources and capacities: which results show, and which need converting."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from rap_problems import InputError

from ..._warning import warn
from .._provenance import Column
from ._body import Body
from ._format_units import amount_unit, sign_of
from ._grid import FormattedNumber, Row, Value, cell_name
from ._headings import MEASURE, read_heading
from ._numbers import CURRENCY, typed_number
from ._optional import PlainSheet, Unusable
from ._settings import Setting
from ._units import hours_in, scaled, span_of

_MULTIPLE = r"k|t(?=eur)|thousands?|'?000s?|1,?000s?|m|mm|mn|mio|millions?"
_MONEY = re.compile(
    rf"(?:in )?(?:x ?)?(?:(?P<before>{_MULTIPLE})\.? ?(?:of )?)??(?P<currency>{CURRENCY.pattern})?"
    rf",? ?(?:x ?)?(?P<after>{_MULTIPLE})?",
    re.IGNORECASE,
)
# Symbols such as kW, m³/h or kVA. What else stands in brackets is a remark, such as "(dry)".
_SYMBOLS = re.compile(r"(?!dry|wet|net|est|min|avg|new|ref)[^\W\d]{1,5}\^?[23]?(?:/\w{1,4})?")
_MONEY_SETTINGS = ("downtime_cost", "pool_cost", "pool_yearly_cost")


class _Money(NamedTuple):
    multiple: int
    currency: str


def _money(unit: str) -> _Money | None:
    """What a unit such as "k$" or "EUR million" stands for."""
    found = _MONEY.fullmatch(amount_unit(unit))
    if not (found and found[0]):
        return None
    word = (found["before"] or found["after"] or "").casefold()
    multiple = 10**6 if word.startswith("m") else 1000 if word else 1
    return _Money(multiple, sign_of(found["currency"] or ""))


def _unit_of(cell: Value | None) -> str:
    if isinstance(cell, FormattedNumber):
        return cell.unit if cell.shown == cell else ""
    typed = typed_number(cell) if isinstance(cell, str) and not cell.isdigit() else None
    return typed.unit if typed else ""


def _unit_in_cells(rows: Iterable[Row], index: int) -> str:
    cells = dict.fromkeys(row.cells.get(index) for row in rows)
    return next(filter(None, map(_unit_of, cells)), "")


def as_typed(body: Body, column: Column) -> str:
    """The header's unit in its own letter case, which tells MW from mW."""
    spelt = body.headings[column.index].spelt if column.unit else ""
    endings = (spelt[gap.end() :] for gap in re.finditer("[ _]", spelt))
    for text in (*re.findall(r"[(\[{](.*?)[)\]}]", spelt), *endings):
        if read_heading(text).text == column.unit:
            return text.strip()
    return column.unit


def units_of(sheet: PlainSheet, settings: Sequence[Setting]) -> dict[str, str]:
    """The unit of each resource and of the capacities, where the sheet tells it."""
    body, stated = sheet.body, []
    rows = [*body.rows, *filter(None, [body.limits])]
    for column in sorted(sheet.columns, key=lambda column: not column.limited):
        name = "capacity" if column.key == "capacity" else column.amount_of
        if name and not column.why_unused:
            stated += [(name, as_typed(body, column)), (name, _unit_in_cells(rows, column.index))]
    for setting in settings:
        if setting.key in _MONEY_SETTINGS:
            stated.append(("cost", _unit_of(setting.cells[0][1])))
        elif setting.key == "demand" and sheet.columns_of("capacity"):
            stated.append(("capacity", _unit_of(setting.cells[0][1])))
    units: dict[str, str] = {}
    for name, typed in stated:
        unit = re.sub(r"(?i)^in |(?:^|[ /])(?:each|per unit|unit)$", "", typed)
        unit = amount_unit(unit) if name == "cost" else unit
        text = read_heading(unit).text
        is_measure = name != "cost" and (MEASURE.fullmatch(text) or _SYMBOLS.fullmatch(text))
        if amount_unit(unit) and (_money(unit) or is_measure or not body.grid.findings.is_guessed):
            units.setdefault(name, unit)
    return units


def check_money(sheet: PlainSheet, column: Column) -> None:
    """Raise `Unusable` for a cost of upkeep that is in other money, or for another time."""
    body, subject = sheet.body, f"{sheet.body.place(column.index)}: {column.key}"
    stated = as_typed(body, column)
    period = re.search(r"(?:/|\bper\b).*", stated)
    span = period and span_of("failure_rate", period[0])
    is_yearly = column.key.endswith("yearly_cost")
    is_money = not amount_unit(stated) or _money(stated)
    if not is_money or (span and not (is_yearly and span == hours_in("years"))):
        each = "a year" if is_yearly else "each time"
        raise Unusable(f"{subject} is in {stated!r}; give it as what is paid {each}.")
    unit = amount_unit(stated) or _unit_in_cells(body.rows, column.index)
    for prices in sheet.columns_of("cost"):
        in_cells = _unit_in_cells(body.rows, prices.index)
        theirs = as_typed(body, prices) if _money(prices.unit) else in_cells
        both = {_money(theirs), _money(unit)} - {None}
        if unit != in_cells and len(both) > 1:
            raise Unusable(
                f"{subject} is in {unit!r} and cost in {theirs!r}, but amounts are not converted; "
                "use one unit."
            )


def convert_money(sheet: PlainSheet, settings: Sequence[Setting], data: dict[str, Any]) -> None:
    """Bring the settings, the limit and the repairmen's costs to the unit of the components'."""
    body, prices = sheet.body, next(iter(sheet.columns_of("cost")), None)
    if prices is None:
        return
    in_cells = _unit_in_cells(body.rows, prices.index)
    unit = as_typed(body, prices) if _money(prices.unit) else in_cells
    if not (ours := _money(unit)):
        return
    home = f"cost in {unit!r} (cell {cell_name(body.header.number, prices.index)})"

    def convert(tables: list[dict[str, Any]], key: str, subject: str, other: str) -> None:
        # Where the prices show the same sign, it is only the sheet's way to write money.
        if not (theirs := _money(other)) or theirs == ours or other == in_cells:
            return
        clash = f"{subject} is in {other!r} and {home}"
        if theirs.currency and ours.currency and theirs.currency != ours.currency:
            raise InputError(f"{clash}; use one currency.")
        if theirs.multiple != ours.multiple:
            for table in (table for table in tables if key in table):
                table[key] = scaled(table[key], Fraction(theirs.multiple, ours.multiple))
            warn(f"{clash}, so it is converted. If that is wrong, use one unit.")

    for setting in (each for each in settings if each.key in _MONEY_SETTINGS):
        index, cell = setting.cells[0]
        table = data["pool"] if setting.key.startswith("pool_") else data
        subject = f"{setting.grid.place(setting.row, index)}: {setting.key}"
        convert([table], setting.key.removeprefix("pool_"), subject, setting.unit or _unit_of(cell))
    if body.limits:
        subject = f"{body.grid.place(body.limits, prices.index)}: the limit"
        convert([data["limits"]], "cost", subject, _unit_of(body.limits.cells.get(prices.index)))
    for wages in sheet.columns_of("repairman_cost"):
        other = as_typed(body, wages) or _unit_in_cells(body.rows, wages.index)
        subject, theirs = f"{body.place(wages.index)}: {wages.key}", _money(other)
        if theirs and "" != theirs.currency != ours.currency != "":
            warn(
                f"{subject} is in {other!r} and {home}, but they are added as they stand; use one "
                "unit."
            )
        else:
            convert([entry.data for entry in sheet.entries], wages.key, subject, other)
