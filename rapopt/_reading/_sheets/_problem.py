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
from .._provenance import Column, Reading
from ._behaviours import add_behaviours
from ._body import Body, Header, find_header, read_body
from ._columns import read_columns
from ._components import FACTOR_KEYS, add_error_factors, add_installed, read_quantities
from ._delimited import delimited_grid
from ._demand import read_demand
from ._grid import Grid, as_text
from ._groups import read_groups
from ._headings import squashed
from ._meanings import BEHAVIOUR_KEYS
from ._models import with_models
from ._numbers import decimal_mark, is_number
from ._optional import PlainSheet
from ._settings import (
    DEMAND,
    GROUP,
    MEASURE,
    SETTINGS_SHEET,
    Setting,
    read_settings,
    settings_above,
    settings_on,
)
from ._stand_ins import (
    with_identifiers_as_names,
    with_yearly_failure_rate,
    without_needless_guesses,
)
from ._subsystems import read_limits, read_subsystems
from ._units import hours_in, scaled
from ._values import TEXT_KEYS, ValueReader
from ._warnings import warn_of_other_meanings
from ._workbook import is_workbook, workbook_grids

_RULES = ("time_unit", "mixing", "model")
_OTHER_INPUT = ("limit", "limits", "budget", "constraints", "setting", "parameters", "options")


def read_sheet(
    path: Path,
    content: bytes,
    resources: Collection[str],
    given: Mapping[str, Any],
    overrides: Overrides,
) -> Reading:
    """Read the problem in a sheet file.

    A column that one of `resources` names is a resource even without a limit. `given` are the
    top-level keys of a problem file that names the sheet. Times are converted to its `time_unit`.
    The caller applies `overrides`; here they only tell whether something bounds a decision.
    """
    grids = _grids(path, content)
    body = read_body(*_table_among(grids, str(path)))
    settings = list(settings_above(body.grid, body.above))
    for grid in grids:
        if grid is not body.grid and squashed(grid.name) == SETTINGS_SHEET:
            settings += settings_on(grid)
    group_rows = [each for each in settings if each.key == GROUP]
    demand_rows = [each for each in settings if each.key in (DEMAND, MEASURE)]
    settings = [each for each in settings if each.key not in (GROUP, DEMAND, MEASURE)]
    texts = [each for each in settings if each.key in TEXT_KEYS and each.key != "model"]
    words = read_settings(texts, ValueReader(None))
    named = _resources_among([*resources, words.get("objective", Availability.name)])
    body, settings, models = with_models(body, settings, given, named)
    body = with_yearly_failure_rate(without_needless_guesses(body))
    if not _has_network_of_default_names(settings, given):
        body = with_identifiers_as_names(body, named)

    sheet_unit = words.get("time_unit", "hours")
    with models.explaining_faults():
        columns = read_columns(body, named, needs_rates=not models.are_used)
        firm = [column for column in columns if not column.is_optional]
        numeric = [column for column in firm if column.key not in TEXT_KEYS]
        mark = _decimal_mark(body, numeric, settings)
        reader = ValueReader(mark, sheet_unit, given.get("time_unit", sheet_unit))
        entries = read_subsystems(body, firm, models, reader)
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
    plain = PlainSheet(body, columns, entries, reader, rules, bounding, "time_unit" in words)

    def sheet_for(*keys: str, rows: list[Setting] = settings) -> PlainSheet:
        """A column that may stay unused has no say in how the others' numbers are read."""
        more = plain.columns_of(*keys)
        their_mark = _decimal_mark(body, [*numeric, *more], rows) if more else mark
        return replace(plain, reader=replace(reader, decimal_mark=their_mark))

    sheet = sheet_for(*BEHAVIOUR_KEYS)
    data["group"] = read_groups(sheet, group_rows, problem)
    add_installed(sheet)
    add_behaviours(sheet)
    add_error_factors(sheet_for(*FACTOR_KEYS))
    data["subsystem"] = [entry.data for entry in entries]
    if any(column.is_optional and column.resource for column in columns):
        for resource in used_resources(data["subsystem"]):
            if resource not in STANDARD_RESOURCES:
                data["limits"].setdefault(resource, math.inf)
    whole = {**problem, **data, "limits": {**data["limits"], **problem["limits"]}}
    data |= read_demand(sheet_for("capacity", rows=[*settings, *demand_rows]), demand_rows, whole)
    for warning in reader.warnings.values():
        warn(warning)

    def locate(position: int, type_position: int | None) -> str:
        entry = entries[position]
        return body.grid.place(
            entry.row if type_position is None else entry.type_rows[type_position]
        )

    return Reading(data, locate, sheet.notes, read_quantities(sheet), columns)


def _grids(path: Path, content: bytes) -> list[Grid]:
    # The content decides, since exporters and people often give a file the wrong suffix.
    if is_workbook(content):
        return workbook_grids(content, str(path))
    text = decode(content, str(path))
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(
            f"{path}: this is HTML or XML, not a sheet; open it in a spreadsheet and save it "
            "as .xlsx or .csv."
        )
    return [delimited_grid(text, str(path))]


def _table_among(grids: list[Grid], source: str) -> tuple[Grid, Header]:
    found = [(grid, header) for grid in grids if (header := find_header(grid.rows))]
    tables = [(grid, header) for grid, header in found if header.has_rates] or found
    if not tables:
        raise InputError(
            f"{source}: no header was found. One row must name the columns, such as name, k, "
            "mttf, mttr and cost, with a row for each subsystem below it."
        )
    # A cover sheet may explain the columns, but it has no figures under them.
    tables = [table for table in tables if _has_figures(*table)] or tables
    chosen = tables[0][0]
    others = {grid.name for grid, _ in tables[1:]}
    for grid in grids:
        if grid is not chosen and (grid.name in others or squashed(grid.name) in _OTHER_INPUT):
            warn(
                f"{grid.source}: this sheet is not read. The subsystems and the limits are taken "
                f"from {chosen.name!r}, the first sheet that has a table of them."
            )
    return tables[0]


def _has_figures(grid: Grid, header: Header) -> bool:
    below = grid.rows[header.position + 1 :]
    return any(is_number(cell) for row in below for cell in row.cells.values())


def _resources_among(names: list[str]) -> list[str]:
    """Limits and objectives as the names of resources, each in the first of its spellings."""
    spellings = {name.casefold(): name for name in reversed(names)}
    return sorted(name for key, name in spellings.items() if key not in NAMED_OBJECTIVES)


def _has_network_of_default_names(settings: list[Setting], given: Mapping[str, Any]) -> bool:
    """Whether a path or an edge names S1, which is the first subsystem where none has a name."""
    links = [[as_text(c) for _, c in s.cells] for s in settings if s.key in ("path", "edge")]
    for key in ("paths", "edges"):
        links += given[key] if isinstance(given.get(key), list) else []
    return any(isinstance(link, list) and "S1" in link for link in links)


def _decimal_mark(body: Body, columns: list[Column], settings: list[Setting]) -> str | None:
    rows = [*body.rows, *filter(None, [body.limits])]
    cells = [row.cells.get(column.index) for column in columns for row in rows]
    figures = [each for each in settings if each.key not in (*TEXT_KEYS, "path", "edge")]
    return decimal_mark([*cells, *(each.cells[0][1] for each in figures)], body.grid.separator)
