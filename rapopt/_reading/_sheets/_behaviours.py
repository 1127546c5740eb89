"""The optional columns of the behaviours, which follow from their declared keys.

Each behaviour is taken as a whole, if its columns are clear, complete and fit every row. What is
particular to one behaviour's columns is a subclass of `_BehaviourColumns`, named in `_PARTICULAR`.
"""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from rap_problems import InputError, Subsystem
from rap_problems._behaviours import BEHAVIOURS, Behaviour, wears_out
from rap_problems._core import listed, shown
from rap_problems._keys import BUILT_IN_MODEL, FieldError

from .._provenance import Column, ColumnsNote, UsedColumn
from ._amounts import check_money
from ._choices import read_choice, times_in
from ._format_units import sign_of
from ._grid import FormattedNumber, FormattedText, Row, Value, as_text
from ._headings import squashed
from ._numbers import number_in, plain_number
from ._optional import PlainSheet, Unusable
from ._other_headers import LONG_TIMES, SHARED_WITH_FIELDS
from ._subsystems import SubsystemEntry
from ._units import (
    HIDDEN_KEYS,
    KEYS,
    RATE_KEYS,
    SHARE_KEYS,
    TIME_KEYS,
    TIMED_KEYS,
    hours_in,
    scaled,
    span_of,
    time_and_period,
    unknown_unit,
)
from ._values import is_unlimited, says_nothing

# A year has no more days, weeks or months than this.
_DAYS_IN_YEAR = 365
# A hidden failure in under 1,000 hours would be found by no usual test in time.
_HIGH_RATE = 1e-3
_OF_STOCK = ("lead_time", "min_stock", "stock_cost", "stock_uses", "max_stock")
# A subsystem, and the keys that a behaviour would add to it.
_Addition = tuple[SubsystemEntry, dict[str, Any]]


class _Figure(NamedTuple):
    """What a cell gives."""

    value: Any
    # For a time such as "96 h per year", the hours of that period.
    period: Fraction | None = None


def add_behaviours(sheet: PlainSheet) -> None:
    """Add the behaviours' keys to the entries, and one note that names the columns used."""
    for column in sheet.columns_of("test_interval"):
        # Elsewhere the word says only that a row lacks the behaviour.
        for row in sheet.rows:
            if as_text(row.cells.get(column.index)).casefold() == "never":
                row.cells[column.index] = "inf"
    used: list[Column] = []
    remarks = ""
    # Hidden modes without their test are a fault, which would mask any other behaviour's.
    for behaviour in sorted(BEHAVIOURS, key=lambda each: each.switch not in HIDDEN_KEYS):
        if columns := sheet.filled(sheet.columns_of(*behaviour.key_names()), sheet.body.rows):
            reading = _PARTICULAR.get(behaviour.switch, _BehaviourColumns)(
                sheet, behaviour, columns
            )
            with sheet.trying(columns, f", and the figures leave out {behaviour.title}"):
                reading.add_keys()
                used += [column for column in columns if not column.why_unused]
                remarks += reading.remark()
    for entry in (entry for entry in sheet.entries if entry.awaits_hidden):
        del entry.data["failure_rate"]
        if entry.data.keys().isdisjoint(HIDDEN_KEYS):
            reasons = (c.why_unused for c in sheet.columns if c.key in HIDDEN_KEYS and c.why_unused)
            cause = "it has no mttf, and its hidden failures cannot be used."
            raise InputError(f"{sheet.place(entry)}: {cause} {next(reasons, '')}".strip())
    if used:
        named = [_as_named(sheet, column) for column in sheet.columns if column in used]
        grid = sheet.body.grid
        grid.findings.notes.append(ColumnsNote(grid.source, tuple(named), remarks))


def _as_named(sheet: PlainSheet, column: Column) -> UsedColumn:
    lacks_unit = column.key in TIME_KEYS and not column.unit and _bare_numbers(sheet, column)
    unit = f" in {sheet.reader.time_unit}" if lacks_unit else ""
    is_new = column.key not in SHARED_WITH_FIELDS or bool(
        sheet.stopgaps and column.key in _OF_STOCK
    )
    is_guess = sheet.body.grid.findings.is_guessed and not column.is_chosen
    undoing = column.flag() if is_new and is_guess else ""
    return UsedColumn(sheet.body.title(column.index), column.key, column.title + unit, undoing)


def _bare_numbers(sheet: PlainSheet, column: Column, rows: list[Row] | None = None) -> list[float]:
    """The numbers in a column that have no unit of their own."""
    cells = [
        row.cells[column.index] for row in rows or sheet.body.rows if column.index in row.cells
    ]
    if KEYS[column.key].is_choice:
        cells = [time for cell in cells for time in times_in(cell)]
    return [plain_number(c) or 0 for c in cells if sheet.reader.is_bare_number(column.key, c)]


class _BehaviourColumns:
    """The columns of one behaviour. Its methods raise `Unusable`."""

    def __init__(self, sheet: PlainSheet, behaviour: type[Behaviour[Any]], columns: list[Column]):
        self.sheet, self.body, self.reader, self.columns = sheet, sheet.body, sheet.reader, columns
        self.switch, self.decision = behaviour.switch, behaviour.decision
        # The key of its decision's highest value, where 0 is a bound and "unlimited" is none.
        self.most = f"max_{self.decision.name}" if self.decision else None
        # The identities of the entries whose decision is held at its least, for want of a bound.
        self._held: set[int] = set()

    def add_keys(self) -> None:
        self._check_headers()
        by_column = [self._figures(column) for column in self.columns]
        self._check_bare_times()
        additions = []
        for entry, *figures in zip(self.sheet.entries, *by_column, strict=True):
            given = {c: figure for c, figure in zip(self.columns, figures, strict=True) if figure}
            if keys := self._keys_of(entry, given):
                additions.append((entry, keys))
        self._check_rows(additions)
        additions = [(entry, keys) for entry, keys in additions if self._applies_to(entry)]
        for entry, keys in additions:
            entry.data |= keys
        held = (at for at, entry in enumerate(self.sheet.entries) if id(entry) in self._held)
        self.sheet.stopgaps.update(dict.fromkeys(held, self.most or ""))
        if not additions:
            for column in self.columns:
                column.why_unused = f"{self.body.place(column.index)}: no row has a {self.switch}."

    def remark(self) -> str:
        """What the note on the columns adds, once the keys are added."""
        if not (self._held and self.decision):
            return ""
        return (
            f" Nothing bounds the {self.decision.name}, so a search holds it at its least; to "
            f"have it chosen, give {self.most}."
        )

    def _has_switch(self) -> bool:
        return any(column.key == self.switch for column in self.columns)

    def _rows_of(self, entry: SubsystemEntry) -> list[Row]:
        """The rows that speak for the whole subsystem."""
        return entry.rows

    def _check_headers(self) -> None:
        if not self._has_switch():
            raise Unusable(
                f"{self.body.place(self.columns[0].index)}: {self.columns[0].key} has no effect "
                f"without {self.switch}; add a column that gives it."
            )
        units = {column.limited: column.unit for column in self.sheet.columns if column.limited}
        seen: dict[str, int] = {}
        for column in self.columns:
            if (first := seen.setdefault(column.title, column.index)) != column.index:
                raise Unusable(
                    f"{self.body.both_give(first, column.index, column.title)}; keep one."
                )
            unit = units.get(column.amount_of or "")
            if column.amount_of == "cost" and column.key not in SHARED_WITH_FIELDS:
                check_money(self.sheet, column)
            elif unit and column.unit and sign_of(unit) != sign_of(column.unit):
                raise Unusable(
                    f"{self.body.place(column.index)}: {column.title} is in {column.unit!r} and "
                    f"{column.amount_of} in {unit!r}, but amounts are not converted; use one unit."
                )

    def _figures(self, column: Column) -> list[_Figure | None]:
        """Each subsystem's figure in one column, from whichever of its rows gives it."""
        key, unit, place = column.key, column.unit, self.body.place(column.index)
        if key in TIMED_KEYS and unit and not span_of(key, self._time_unit(column)):
            raise Unusable(f"{place}: {key} {unknown_unit(key, unit)}")
        if key in SHARE_KEYS and unit not in ("", "%"):
            cause = f"is a share, so it cannot be in {unit[:60]!r}; write (%), or no unit."
            raise Unusable(f"{place}: {key} {cause}")
        # Beside a 2 under "CCF (%)", a 0.5 can only be a percentage too.
        in_percent = unit == "%" and any(
            number >= 1 for number in _bare_numbers(self.sheet, column, self.sheet.rows)
        )
        read = partial(self._figure, column, in_percent)
        figures = []
        for entry in self.sheet.entries:
            first, first_row = None, entry.row
            for row in self._rows_of(entry):
                figure = self.sheet.read(column, entry, row, read)
                if first is None:
                    first, first_row = figure, row
                elif figure and figure != first:
                    raise Unusable(
                        f"{self.body.grid.place(row, column.index, entry.name)}: {column.title} "
                        f"differs from that in row {first_row.number}; a subsystem's "
                        f"{'modes' if entry.mode_rows else 'types'} share it, so give it once."
                    )
            figures.append(first)
        return figures

    def _time_unit(self, column: Column) -> str:
        return column.unit

    def _figure(self, column: Column, in_percent: bool, cell: Value) -> _Figure:
        if KEYS[column.key].is_choice and cell not in (0, "0"):
            return _Figure(read_choice(self.reader, column.key, cell, column.unit))
        if plain_number(cell) == 0:
            return _Figure(0)
        if column.key == self.most and is_unlimited(cell):
            return _Figure(None)
        if column.key in SHARE_KEYS and self.reader.is_bare_number(column.key, cell):
            return _Figure(self._bare_share(column, in_percent, cell))
        return _Figure(self.reader.read(column.key, cell, column.unit, column.amount_of or "cost"))

    def _bare_share(self, column: Column, in_percent: bool, cell: Any) -> Any:
        number = (
            number_in(cell, self.reader.decimal_mark)[0] if isinstance(cell, str) else float(cell)
        )
        text = shown(number)
        if in_percent:
            return self.reader.read(column.key, FormattedNumber(number / 100, number, "%"))
        if column.unit and 0 < number < 1:
            raise FieldError(
                f"is {text} under a header in percent, so it could be {text}% or "
                f"{number * 100:.12g}%; write the percent sign in the cell."
            )
        if 1 <= number < 100:
            raise FieldError(
                f"is {text}, but a share must be below 1; if that is {text}%, write the percent "
                "sign in the cell or in the header."
            )
        return self.reader.read(column.key, number)

    def _bare_times(self, column: Column) -> list[float]:
        """Its numbers of which neither the header nor the cell tells the unit."""
        is_clear = column.key not in TIMED_KEYS or column.unit or column.is_verbatim
        return [] if is_clear else _bare_numbers(self.sheet, column)

    def _check_bare_times(self) -> None:
        """Refuse times that would be read in hours, but may well be in another unit."""
        if self.sheet.states_time_unit:
            return
        has_other_units = any(
            column.key in TIME_KEYS and column.unit and span_of(column.key, column.unit) != 1
            for column in self.sheet.columns
            if not column.is_optional
        )
        for column in self.columns:
            bare = self._bare_times(column)
            is_short = column.key in LONG_TIMES and max(bare, default=0) <= _DAYS_IN_YEAR
            is_high = column.key in RATE_KEYS and max(bare, default=0) >= _HIGH_RATE
            if any(bare) and (has_other_units or is_short or is_high):
                example = "per year" if column.key in RATE_KEYS else "days"
                raise Unusable(
                    f"{self.body.place(column.index)}: {column.key} has no unit, and may not be "
                    "in hours; put the unit in the header, such as (h), (days) or (weeks), or give "
                    f"it as in {column.flag(f'{column.key} ({example})')}."
                )

    def _keys_of(self, entry: SubsystemEntry, figures: Mapping[Column, _Figure]) -> dict[str, Any]:
        """One subsystem's keys, or none if it does not have the behaviour."""
        keys = self._keys(figures)
        return keys if self.switch in keys else {}

    def _keys(self, figures: Mapping[Column, _Figure]) -> dict[str, Any]:
        keys: dict[str, Any] = {}
        for column, figure in figures.items():
            if column.resource:
                keys.setdefault(column.key, {})[column.resource] = figure.value
            elif figure.value or column.key == self.most:
                keys[column.key] = figure.value
        return keys

    def _check_rows(self, additions: list[_Addition]) -> None:
        """Refuse the first row of the built-in model that the keys do not suit."""
        built_in: list[_Addition] = []
        for entry, keys in additions:
            if entry.data.get("model", self.sheet.rules.get("model")) not in (None, BUILT_IN_MODEL):
                continue
            cause = self._why_unbounded(keys)
            if cause and (least := self._least_key()):
                keys[self.most or ""] = keys.get(least, 0)
                self._held.add(id(entry))
            elif cause:
                self.sheet.check_fit(built_in)
                raise Unusable(f"{self.sheet.place(entry)}: {cause}")
            built_in.append((entry, keys))
        self.sheet.check_fit(built_in)

    def _least_key(self) -> str | None:
        """The key of the decision's least, if a column gives it. That says what is kept today."""
        least = self.decision.keys[2] if self.decision and self.sheet.is_read_as_today else None
        return least if any(column.key == least for column in self.columns) else None

    def _why_unbounded(self, keys: Mapping[str, Any]) -> str | None:
        if self.decision is None:
            return None
        cost, uses, _, most = self.decision.keys
        amounts = {"cost": keys.get(cost), **keys.get(uses, {})}
        charged = {name.casefold() for name, amount in amounts.items() if amount}
        if keys.get(most) is not None or not charged.isdisjoint(self.sheet.bounding):
            return None
        return (
            f"there is a {self.switch}, but nothing bounds the {self.decision.name}; give {most}, "
            f"or a {cost} and a limit on cost."
        )

    def _applies_to(self, entry: SubsystemEntry) -> bool:
        return True


class _MaintenanceColumns(_BehaviourColumns):
    """A time out is that of one stop, or else of all those in a period, as in "4 days/yr"."""

    _INTERVAL = "maintenance_interval"
    # Headers that do not say whether the maintenance is planned or is a repair.
    _VAGUE = ("maintenancetime", "maintenanceduration", "maintenanceoutage")

    def remark(self) -> str:
        tables = (entry.data for entry in self.sheet.entries)
        is_yearly = any(self.switch in keys and self._INTERVAL not in keys for keys in tables)
        return " Maintenance without an interval is yearly." * is_yearly + self._of_overhauls()

    def _of_overhauls(self) -> str:
        if not any("overhaul" in column.header.casefold() for column in self.columns):
            return ""
        names = [
            entry.name or f"row {entry.row.number}"
            for entry in self.sheet.entries
            if self.switch in entry.data and "replacement_age" not in entry.data
            if wears_out(Subsystem.model_construct(**entry.data))
        ]
        if not names:
            return ""
        return (
            f" An overhaul is only a stop, and renews nothing. The life of {listed(names)} wears "
            "out, so if an overhaul makes it as new, give its interval as Replacement age instead."
        )

    def _time_unit(self, column: Column) -> str:
        return time_and_period(column.unit)[0] if column.key == self.switch else column.unit

    def _figure(self, column: Column, in_percent: bool, cell: Value) -> _Figure:
        if column.key != self.switch or plain_number(cell) == 0:
            return super()._figure(column, in_percent, cell)
        number, cell_unit = 0.0, ""
        if isinstance(cell, FormattedNumber):
            number, cell_unit = cell.shown, cell.unit
        elif isinstance(cell, str):
            number, cell_unit = number_in(cell, self.reader.decimal_mark)
            cell_unit = cell_unit or (cell.unit if isinstance(cell, FormattedText) else "")
        unit, period = time_and_period(cell_unit)
        if period:
            return _Figure(self.reader.read(column.key, number, unit), period)
        unit, period = time_and_period(column.unit)
        return _Figure(self.reader.read(column.key, cell, unit), period)

    def _check_bare_times(self) -> None:
        has_interval = any(column.key == self._INTERVAL for column in self.columns)
        for column in self.columns:
            is_vague = squashed(self.body.headings[column.index].label) in self._VAGUE
            if is_vague and not has_interval and any(self._bare_times(column)):
                raise Unusable(
                    f"{self.body.place(column.index)}: this may be the time that a repair takes. "
                    'If it is planned, head it "Planned outage (h per year)", or add a column '
                    f'"PM interval", or give {column.flag(f"{column.key} (h per year)")}.'
                )
        super()._check_bare_times()

    def _keys(self, figures: Mapping[Column, _Figure]) -> dict[str, Any]:
        if not (figures and all(figure.value for figure in figures.values())):
            return {}
        keys, time_unit = super()._keys(figures), hours_in(self.reader.wanted_unit)
        if self.switch not in keys:
            return {}
        period = next((figure.period for figure in figures.values() if figure.period), None)
        if period and self._INTERVAL in keys:
            # 96 hours a year, with a stop every 3 months, are 24 hours a stop.
            keys[self.switch] *= scaled(keys[self._INTERVAL], time_unit / period)
        elif period and period != hours_in("years"):
            keys[self._INTERVAL] = float(period / time_unit)
        return keys

    def _applies_to(self, entry: SubsystemEntry) -> bool:
        """Not if its interval is a dash or "n/a". An empty cell takes the default, a year."""
        cells = [row.cells[at] for at in self._intervals for row in entry.rows if at in row.cells]
        return not (cells and all(map(says_nothing, cells)))

    @cached_property
    def _intervals(self) -> list[int]:
        """The indices of the columns of intervals, even of one that has nothing but dashes."""
        return [
            c.index for c in self.sheet.columns if c.key == self._INTERVAL and not c.other_meaning
        ]


class _DelayColumns(_BehaviourColumns):
    """In the row of a failure mode, a delay is that mode's."""

    def add_keys(self) -> None:
        column = self.columns[0]
        read = partial(self._figure, column, False)
        of_modes = [
            (mode, figure.value)
            for entry in self.sheet.entries
            for row, mode in entry.modes()
            if (figure := self.sheet.read(column, entry, row, read))
        ]
        super().add_keys()
        for mode, delay in of_modes:
            mode[self.switch], column.why_unused = delay, None

    def _rows_of(self, entry: SubsystemEntry) -> list[Row]:
        return [entry.row, *entry.type_rows]


class _HiddenColumns(_BehaviourColumns):
    """A failure on demand, or a hidden mode, will do in place of the rate."""

    def _has_switch(self) -> bool:
        has_column = any(column.key in HIDDEN_KEYS for column in self.columns)
        return has_column or any(map(self._has_hidden_mode, self.sheet.entries))

    def _keys_of(self, entry: SubsystemEntry, figures: Mapping[Column, _Figure]) -> dict[str, Any]:
        keys = self._keys(figures)
        return keys if keys.keys() & HIDDEN_KEYS or self._has_hidden_mode(entry) else {}

    @staticmethod
    def _has_hidden_mode(entry: SubsystemEntry) -> bool:
        return any(mode.get("hidden") for _, mode in entry.modes())


_PARTICULAR: dict[str, type[_BehaviourColumns]] = {
    "maintenance_time": _MaintenanceColumns,
    "delay": _DelayColumns,
    "hidden_failure_rate": _HiddenColumns,
}
