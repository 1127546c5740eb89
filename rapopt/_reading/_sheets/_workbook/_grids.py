"""Put a workbook's values and its survey together."""

import io
import json
import math
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from rap_problems import InputError

from ..._file import MAX_BYTES, MAX_MEGABYTES
from .._grid import MAX_CELLS, Grid, Row, Unreadable, Value, cell_name, text_value
from .._numbers import is_number
from ._compound import SIGNATURE
from ._formats import BUILT_IN_DATE, is_date, text_with_unit, with_unit
from ._ods import survey_ods
from ._survey import Refusal, Survey
from ._xls import survey_xls, xls_without_formats
from ._xlsx import survey_xlsx, xlsx_without_formats

_ZIP = b"PK\x03\x04"
_MOST_SECONDS = 60
_DAMAGED = (
    "the workbook is damaged, or is not XLSX, XLS or ODS; open it in a spreadsheet and save it "
    "again as .xlsx or .csv."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, SIGNATURE))


def workbook_grids(content: bytes, source: str) -> list[Grid]:
    """The sheets in their order, but hidden ones last."""
    try:
        surveys, content = _surveys(content)
        if sum(survey.height * survey.width for survey in surveys) > MAX_CELLS:
            raise Refusal(f"the sheets span too many cells; the most is {MAX_CELLS:,}.")
        sheets = _values_or_plain_values(content, surveys)
        if len(sheets) != len(surveys):
            raise Refusal(_DAMAGED)
        pairs = sorted(zip(sheets, surveys, strict=True), key=lambda pair: pair[0]["hidden"])
        return [_grid(sheet, survey, source) for sheet, survey in pairs]
    except Refusal as refusal:
        raise InputError(f"{source}: {refusal}") from None


def _surveys(content: bytes) -> tuple[list[Survey], bytes]:
    """The survey of each sheet, and the file to take their values from."""
    try:
        if content.startswith(SIGNATURE):
            return survey_xls(content), content
        with ZipFile(io.BytesIO(content)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
                raise Refusal(
                    f"the workbook is too large; the most is {MAX_MEGABYTES} MB unpacked. "
                    "Copy the table into a new workbook, or save it as .csv."
                )
            # A part that is larger than it claims to be fails this test too.
            if archive.testzip():
                raise Refusal(_DAMAGED)
            is_ods = "content.xml" in archive.namelist()
            return survey_ods(archive) if is_ods else (survey_xlsx(archive), content)
    except Refusal:
        raise
    # The unpackers and parsers have a dozen kinds of error between them, and all mean the same.
    except Exception as error:
        raise Refusal(_DAMAGED) from error


def _values_or_plain_values(content: bytes, surveys: list[Survey]) -> list[dict[str, Any]]:
    """calamine fails on a date or a duration that no calendar holds, but not on a plain number."""
    try:
        return _values(content)
    except Refusal as refusal:
        has_dates = any(is_date(code) for survey in surveys for code in survey.formats.values())
        if not (has_dates and isinstance(refusal.__cause__, subprocess.CalledProcessError)):
            raise
    without_formats = xls_without_formats if content.startswith(SIGNATURE) else xlsx_without_formats
    try:
        plain = without_formats(content)
    except (OSError, ValueError) as error:
        raise Refusal(_DAMAGED) from error
    sheets = _values(plain)
    for sheet, survey in zip(sheets, surveys, strict=False):
        for row, cells in sheet["rows"]:
            for column, cell in cells:
                if type(cell) in (int, float) and is_date(survey.formats.get((row, column), "")):
                    survey.faults.setdefault((row, column), _date_cell(f"{cell:g} days"))
    return sheets


def _values(content: bytes) -> list[dict[str, Any]]:
    calamine = find_spec("python_calamine")
    if calamine is None or calamine.origin is None:
        raise Refusal("reading a workbook needs the package python-calamine; install it.")
    script = Path(__file__).with_name("_values_script.py")
    command = [sys.executable, "-I", "-S", str(script), str(Path(calamine.origin).parent.parent)]
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=_MOST_SECONDS, check=True
        )
    except subprocess.SubprocessError as error:
        raise Refusal(_DAMAGED) from error
    except OSError as error:
        raise Refusal(f"no process could be started to read it ({error}); try .csv.") from error
    sheets: list[dict[str, Any]] = json.loads(done.stdout)
    return sheets


def _grid(sheet: dict[str, Any], survey: Survey, source: str) -> Grid:
    source = f"{source}, sheet {sheet['name']!r}"
    rows: dict[int, dict[int, Value]] = {}
    for row, cells in sheet["rows"]:
        rows[row] = {column: value for column, cell in cells if (value := _value(cell)) != ""}
    for (row, column), code in survey.formats.items():
        held = rows.get(row, {}).get(column)
        if isinstance(held, float) and code == BUILT_IN_DATE:
            # calamine knows only some of these formats, and which depends on its version.
            rows[row][column] = _date_cell(f"{held:g} days")
        elif isinstance(held, float) and math.isfinite(held):
            rows[row][column] = with_unit(
                held, code, f"{source}, cell {cell_name(row + 1, column)}"
            )
        elif isinstance(held, str):
            rows[row][column] = text_with_unit(held, code)
    for (row, column), fault in survey.faults.items():
        rows.setdefault(row, {})[column] = fault
    _spread_merges(rows, survey)
    filled = [Row(row + 1, dict(sorted(rows[row].items()))) for row in sorted(rows) if rows[row]]
    return Grid(source, filled, sheet["name"])


def _value(cell: str | float | bool | dict[str, str]) -> Value:
    if isinstance(cell, (float, bool)):
        return cell
    if isinstance(cell, dict):
        return _date_cell(cell["date"].removesuffix(" 00:00:00"))
    if isinstance(cell, str):
        return text_value(cell)
    return float(cell)


def _date_cell(moment: str) -> Unreadable:
    return Unreadable(
        f"is a date or a time ({moment}); format the cell as a number or as text, and type "
        "it again."
    )


def _spread_merges(rows: dict[int, dict[int, Value]], survey: Survey) -> None:
    """A cell merged over several rows counts in each. A number across columns is ambiguous."""
    room = survey.height * survey.width
    for top, left, bottom, right in survey.merges:
        value = rows.get(top, {}).get(left)
        if value is None:
            continue
        down = range(top, min(bottom + 1, survey.height))
        across = range(left + 1, min(right + 1, survey.width))
        room -= len(down) * (len(across) + 1)
        if room < 0:
            raise Refusal(_DAMAGED)
        merged = Unreadable(f"is merged with {cell_name(top + 1, left)}; unmerge the cells.")
        for row in down:
            # A title merged over several rows should not become several titles.
            if rows.get(row):
                for column in across:
                    rows[row].pop(column, None)
                rows[row][left] = value
                rows[row] |= dict.fromkeys(across, merged) if is_number(value) else {}
