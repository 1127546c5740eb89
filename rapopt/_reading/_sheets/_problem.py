"""A sheet file as the data of a problem file."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rap_problems import InputError
from rap_problems._keys import STANDARD_RESOURCES
from rap_problems._objectives import NAMED_OBJECTIVES, Availability

from ..._warning import warn
from .._file import decode
from .._overrides import Overrides, bounding_resources, used_resources
from .._provenance import Column, Findings, Outline, Reading, SettingRow
from ._amounts import as_typed, convert_money, units_of
from ._behaviours import add_behaviours
from ._body import Body, read_body
from ._columns import read_columns
from ._components import FACTOR_KEYS, add_error_factors, add_installed, read_quantities
from ._delimited import delimited_grid
from ._demand import read_demand
from ._events import read_events
from ._grid import FormattedNumber, FormattedText, Grid, Row, as_text, column_letters
from ._groups import read_groups
from ._header import Header, find_header, likeliest_header, with_one_header_row
from ._headings import squashed
from ._meanings import BEHAVIOUR_KEYS, YEARLY_KEYS, leave_unused
from ._models import with_models
from ._modes import add_kinds_of_modes, with_modes
from ._numbers import decimal_mark, is_number
from ._optional import PlainSheet
from ._other_headers import SHARED_WITH_FIELDS
from ._plausibility import tell_doubts
from ._register_rows import with_sets_joined, without_totals
from ._remarks import remarks_of
from ._scales import read_cells_as_shown, with_units_from_around
from ._settings import (
    DEMAND,
    DISCOUNT_RATE,
    EVENT,
    GROUP,
    MEASURE,
    SETTINGS_SHEET,
    Setting,
    read_settings,
    settings_above,
    settings_on,
    settings_set_aside,
)
from ._stand_ins import (
    with_identifiers_as_names,
    with_likeliest_names,
    with_other_figures,
    with_yearly_failure_rate,
    without_needless_guesses,
)
from ._subsystems import read_limits, read_subsystems
from ._units import RATE_KEYS, TIMED_KEYS, hours_in, scaled
from ._values import TEXT_KEYS, ValueReader
from ._votes import add_votes, with_votes
from ._warnings import warn_of_other_meanings
from ._workbook import is_workbook, workbook_grids
from ._yearly_costs import (
    add_yearly_costs,
    read_discount_rate,
    with_pools_yearly_cost,
)

_RULES = ("time_unit", "mixing", "model")
_OF_A_RELEASE = ("installed", "quantity", "group", "capacity", *FACTOR_KEYS)
_OTHER_INPUT = ("limit", "limits", "budget", "constraints", "setting", "parameters", "options")


def read_sheet(
    path: Path,
    content: bytes,
    resources: Collection[str],
    given: Mapping[str, Any],
    overrides: Overrides,
    findings: Findings,
) -> Reading:
    """Read the problem in a sheet file, and record in `findings` what was made of it.

    A column that one of `resources` names is a resource even without a limit. `given` are the
    top-level keys of a problem file that names the sheet. Times are converted to its `time_unit`.
    The caller applies the keys among `overrides`; here they only tell what bounds a decision.

    A stored study knows its sheet only by the problem that its release read. So whatever changes
    the reading of a sheet that a release solved must depend on `is_today`.
    """
    is_today = overrides.release is None
    aside = settings_set_aside(overrides.columns)
    chosen = {header: key for header, key in overrides.columns.items() if header not in aside}
    overrides = overrides.model_copy(update={"columns": chosen})
    grids = [replace(grid, findings=findings) for grid in grids_of(path, content, overrides)]
    grid, position = table_among(grids, str(path), overrides.columns)
    if is_today:
        grid, position = with_one_header_row(grid, position)
    body = read_body(grid, position, overrides.columns)
    settings = list(settings_above(grid, body.above))
    for other in grids:
        if other.name != grid.name and squashed(other.name) == SETTINGS_SHEET:
            settings += settings_on(other)
    findings.outline = _outline(body, settings)
    findings.is_guessed = not (is_today and _is_in_plain_keys(body, settings))
    unread = aside.values() if is_today else (DISCOUNT_RATE, EVENT)
    for setting in [each for each in settings if each.key in unread]:
        setting.grid.leave_out(setting.row, "the setting is set aside.")
        settings.remove(setting)
    event_rows = [each for each in settings if each.key == EVENT]
    group_rows = [each for each in settings if each.key == GROUP]
    demand_rows = [each for each in settings if each.key in (DEMAND, MEASURE)]
    discount_rows = [each for each in settings if each.key == DISCOUNT_RATE]
    apart = (GROUP, EVENT, DEMAND, MEASURE, DISCOUNT_RATE)
    settings = [each for each in settings if each.key not in apart]
    texts = [each for each in settings if each.key in TEXT_KEYS and each.key != "model"]
    words = read_settings(texts, ValueReader(None))
    named = _resources_among([*resources, words.get("objective", Availability.name)])
    body, settings, models = with_models(body, settings, given, named)
    body = with_yearly_failure_rate(without_needless_guesses(body))
    why_no_modes: str | None = "no release read it"
    if is_today:
        body = body if models.are_used else with_other_figures(body)
        body, why_no_modes = with_modes(with_votes(with_units_from_around(body)))
    if why_no_modes and not _names_s1(settings, [given.get("paths"), given.get("edges")]):
        body = with_identifiers_as_names(body, named)
    if is_today and not _names_s1([*settings, *group_rows, *event_rows], [*given.values()]):
        body = with_likeliest_names(body, named)

    sheet_unit = words.get("time_unit", "hours")
    with models.explaining_faults():
        columns = read_columns(body, named, needs_rates=not models.are_used)
        _set_aside(body, columns, why_no_modes, is_today)
        settings = with_pools_yearly_cost(settings, [*named, *(c.resource or "" for c in columns)])
        if is_today and findings.is_guessed:
            body = without_totals(body, columns)
        if is_today:
            read_cells_as_shown(body, columns)
            body = with_sets_joined(body, columns)
        firm = [column for column in columns if not column.is_optional]
        numeric = [column for column in firm if column.key not in TEXT_KEYS]
        mark = _decimal_mark(body, numeric, settings, is_today)
        reader = ValueReader(mark, sheet_unit, given.get("time_unit", sheet_unit))
        entries = read_subsystems(body, firm, models, reader, overrides.skip_incomplete)
    warn_of_other_meanings(body, firm, entries, reader, sheet_keys=words, file_keys=given)
    data = read_settings(settings, reader)
    if "downtime_cost" in data:
        ratio = hours_in(reader.wanted_unit) / hours_in(sheet_unit)
        data["downtime_cost"] = scaled(data["downtime_cost"], ratio)
    data["time_unit"] = reader.wanted_unit
    data["limits"] = read_limits(body, firm, reader)

    problem = {**data, **given, "limits": {**data["limits"], **given.get("limits", {})}}
    rules = {key: value for key, value in problem.items() if key in _RULES}
    bounding = bounding_resources(problem, overrides)
    states_unit = "time_unit" in words
    plain = PlainSheet(body, columns, entries, reader, rules, bounding, states_unit, is_today)

    def sheet_for(*keys: str, rows: list[Setting] = settings) -> PlainSheet:
        """A column that may stay unused has no say in how the others' numbers are read."""
        more = plain.columns_of(*keys)
        their_mark = _decimal_mark(body, [*numeric, *more], rows, is_today) if more else mark
        return replace(plain, reader=replace(reader, decimal_mark=their_mark))

    sheet, of_votes = sheet_for(*BEHAVIOUR_KEYS), None
    data["group"] = read_groups(sheet, group_rows, problem)
    data[EVENT] = read_events(sheet, event_rows, data[GROUP], problem)
    if is_today:
        convert_money(sheet, settings, data)
        of_votes = add_votes(sheet, has_demand=bool(demand_rows) or DEMAND in problem)
    add_installed(sheet)
    if any(entry.mode_rows for entry in entries):
        sheet.note_new(sheet.columns_of("mode"), "the failure modes of the subsystem in each row")
    add_kinds_of_modes(sheet)
    add_behaviours(sheet)
    add_yearly_costs(sheet_for(*YEARLY_KEYS))
    data |= read_discount_rate(sheet, discount_rows)
    add_error_factors(sheet_for(*FACTOR_KEYS))
    data["subsystem"] = [entry.data for entry in entries]
    if any(column.is_optional and column.resource for column in columns):
        for resource in used_resources(data["subsystem"]):
            if resource not in STANDARD_RESOURCES:
                data["limits"].setdefault(resource, math.inf)
    whole = {**problem, **data, "limits": {**data["limits"], **problem["limits"]}}
    data |= read_demand(sheet_for("capacity", rows=[*settings, *demand_rows]), demand_rows, whole)
    data["units"] = units_of(sheet, [*settings, *demand_rows])
    quantities = read_quantities(sheet, of_votes)
    for warning in reader.warnings.values():
        warn(warning)
    for remark in reader.remarks.values():
        grid.note(remark)
    if findings.is_guessed:
        tell_doubts(sheet, {**whole, **data}, quantities)
    for column in columns:
        column.unit = as_typed(body, column)
        if column.key in TIMED_KEYS and not column.unit:
            column.unit = f"per {sheet_unit[:-1]}" if column.key in RATE_KEYS else sheet_unit
        column.unit = column.unit or data["units"].get(column.amount_of or column.key, "")

    findings.remarks = remarks_of(columns, entries)

    def locate(position: int, type_position: int | None) -> str:
        entry = entries[position]
        parts = entry.type_rows or entry.mode_rows
        return body.grid.place(entry.row if type_position is None else parts[type_position])

    return Reading(data, locate, quantities, sheet.stopgaps)


def _outline(body: Body, settings: list[Setting]) -> Outline:
    rows = [
        SettingRow(
            each.row.number, each.key, [f"{as_text(c)} {each.unit}".strip() for _, c in each.cells]
        )
        for each in settings
    ]
    limits = body.limits.number if body.limits else None
    return Outline(body.header.number, limits, body.index_of("name"), rows)


def _set_aside(body: Body, columns: list[Column], why_no_modes: str | None, is_today: bool) -> None:
    """Leave unused what a release passed over, and the columns of modes that give none."""
    for column in (column for column in columns if column.is_optional and not is_today):
        if column.key not in (*SHARED_WITH_FIELDS, *_OF_A_RELEASE):
            column.why_unused = "No release read it."
    modes = [column for column in columns if column.key == "mode" and not column.why_unused]
    for column in modes if why_no_modes else modes[1:]:
        why = why_no_modes or "an earlier column gives the failure modes"
        title = body.title(column.index)
        leave_unused([column], f"{body.grid.source}: column {title} is not used, as {why}.")


def grids_of(path: Path, content: bytes, overrides: Overrides) -> list[Grid]:
    # The content decides, since exporters and people often give a file the wrong suffix.
    if is_workbook(content):
        grids = workbook_grids(content, str(path))
        # Release 1.0 took each number as it is stored, whatever its format shows.
        for row in (row for grid in grids if overrides.release == "1.0" for row in grid.rows):
            for index, cell in row.cells.items():
                if isinstance(cell, FormattedNumber | FormattedText):
                    row.cells[index] = float(cell) if isinstance(cell, float) else str(cell)
        return grids
    text = decode(content, str(path))
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(
            f"{path}: this is HTML or XML, not a sheet; open it in a spreadsheet and save it "
            "as .xlsx or .csv."
        )
    return [delimited_grid(text, str(path), overrides.columns)]


def table_among(grids: list[Grid], source: str, chosen: Collection[str]) -> tuple[Grid, int]:
    """The sheet that has the table, and the position of its header."""
    found = [(grid, header) for grid in grids if (header := find_header(grid.rows, chosen))]
    most_named = max((header.named for _, header in found), default=0)
    found = [(grid, header) for grid, header in found if header.named == most_named]
    tables = [(grid, header) for grid, header in found if header.has_rates]
    if not (tables or most_named):
        likely = [(grid, header) for grid in grids if (header := likeliest_header(grid.rows))]
        has_models = any(key.startswith("parameters") for _, each in found for key in each.keys)
        tables = [table for table in likely if table[1].has_rates and not has_models]
        found = found or likely
    tables = tables or found
    if not tables and chosen and grids and grids[0].rows:
        # A table without a header, whose columns the user names by their letters.
        indices = sorted(set().union(*(row.cells for row in grids[0].rows)))
        letters = Row(0, {index: column_letters(index) for index in indices})
        return replace(grids[0], rows=[letters, *grids[0].rows]), 0
    if not tables:
        raise InputError(
            f"{source}: no header was found. One row must name the columns, such as name, k, "
            "mttf, mttr and cost, with a row for each subsystem below it."
        )
    # A cover sheet may explain the columns, but it has no figures under them.
    tables = [table for table in tables if _has_figures(*table)] or tables
    table, header = tables[0]
    others = {grid.name for grid, _ in tables[1:]}
    for grid in grids:
        if grid is table or squashed(grid.name) == SETTINGS_SHEET:
            continue
        sentence = grid.findings.left_out[grid.source] = (
            f"{grid.source}: this sheet is not read. The subsystems and the limits are taken "
            f"from {table.name!r}, the first sheet that has a table of them."
        )
        if grid.name in others or squashed(grid.name) in _OTHER_INPUT:
            warn(sentence)
    return table, header.position


def _is_in_plain_keys(body: Body, settings: list[Setting]) -> bool:
    headers = (as_text(cell).partition(" (")[0] for cell in body.header.cells.values())
    is_plain = all(re.fullmatch(r"[a-z_]+|(\w*uses|parameters)\..*", each) for each in headers)
    return is_plain and any(setting.key == "format" for setting in settings)


def _has_figures(grid: Grid, header: Header) -> bool:
    below = grid.rows[header.position + 1 :]
    return any(is_number(cell) for row in below for cell in row.cells.values())


def _resources_among(names: list[str]) -> list[str]:
    """Limits and objectives as the names of resources, each in the first of its spellings."""
    spellings = {name.casefold(): name for name in reversed(names)}
    return sorted(name for key, name in spellings.items() if key not in NAMED_OBJECTIVES)


def _names_s1(settings: list[Setting], of_file: list[object]) -> bool:
    """Whether a row or a problem file names S1, the first subsystem where none has a name."""
    rows = (each.cells for each in settings if each.key in ("path", "edge", GROUP, EVENT))
    return "'S1'" in repr(of_file) or any(as_text(c) == "S1" for cells in rows for _, c in cells)


def _decimal_mark(
    body: Body, columns: list[Column], settings: list[Setting], is_today: bool
) -> str | None:
    rows = [*body.rows, *filter(None, [body.limits])]
    cells = [row.cells.get(column.index) for column in columns for row in rows]
    figures = [each for each in settings if each.key not in (*TEXT_KEYS, "path", "edge")]
    cells += [each.cells[0][1] for each in figures]
    # To the releases, a quoted comma was as likely a decimal one.
    is_open = not is_today and any(is_number(cell) and "," in as_text(cell) for cell in cells)
    return decimal_mark(cells, None if is_open else body.grid.separator)
