"""The filled cells of one sheet, whichever kind of file it came from."""

import re
from dataclasses import dataclass, field
from typing import Self

from rap_problems import InputError

from ..._warning import warn
from .._provenance import Findings
from .._spelling import normalised

MAX_ROWS = 200_000
MAX_CELLS = 5_000_000

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)|Err:\d{3}")


@dataclass(frozen=True)
class Unreadable:
    """A cell that is refused if it is needed. `cause` reads on from its key."""

    cause: str
    # A workbook's date or time as text, since "4:30:00" may be a duration.
    moment: str = ""
    # The error that a spreadsheet shows in its place.
    code: str = "#VALUE!"


class FormattedNumber(float):
    """A workbook's number whose format shows a unit: 0.02 may show as 2, with the unit "%"."""

    shown: float
    unit: str
    # Its sheet and its cell, for a warning.
    place: str

    def __new__(cls, stored: float, shown: float, unit: str, place: str = "") -> Self:
        number = super().__new__(cls, stored)
        number.shown, number.unit, number.place = shown, unit, place
        return number


class FormattedText(str):
    """A number that a workbook holds as text, in a cell whose format has a unit for numbers."""

    unit: str

    def __new__(cls, text: str, unit: str) -> Self:
        cell = super().__new__(cls, text)
        cell.unit = unit
        return cell


Value = str | float | bool | Unreadable


@dataclass(frozen=True, slots=True)
class Row:
    """The filled cells of one row, by their columns from 0."""

    number: int
    cells: dict[int, Value]
    # In a text file, how many cells the line has, empty ones too.
    length: int | None = None


@dataclass(frozen=True)
class Grid:
    """The filled rows of one sheet. `source` names it in messages."""

    source: str
    rows: list[Row] = field(default_factory=list)
    name: str = ""
    separator: str | None = None
    # For a cell that is merged over rows, by its first row's number and its column: the last row's.
    merges: dict[tuple[int, int], int] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)

    def place(self, row: Row, column: int | None = None, name: str | None = None) -> str:
        """Where a row or a cell is: "plant.csv, row 4 (Feed pumps), cell C4"."""
        whose = f" ({name[:80]})" if name else ""
        cell = "" if column is None else f", cell {cell_name(row.number, column)}"
        return f"{self.source}, row {row.number}{whose}{cell}"

    def fault(self, row: Row, column: int | None, cause: str) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")

    def leave_out(self, row: Row, why: str, name: str = "") -> str:
        """Record that a row is not read, and give the sentence that says so."""
        label = name or as_text(next(iter(row.cells.values())))
        self.findings.left_out[self.place(row)] = f"{self.place(row, name=label)}: {why}"
        return f"{self.place(row, name=name)}: {why}"

    def warn_left_out(self, row: Row, why: str, name: str = "") -> None:
        warn(self.leave_out(row, why, name))

    def note(self, text: str) -> None:
        if (note := f"{self.source}: {text}") not in self.findings.notes:
            self.findings.notes.append(note)


def column_letters(column: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    leading, last = divmod(column, 26)
    return (column_letters(leading - 1) if leading else "") + chr(ord("A") + last)


def cell_name(row_number: int, column: int) -> str:
    return f"{column_letters(column)}{row_number}"


def error_cell(code: str) -> Unreadable:
    return Unreadable(f"is the error {code}; mend its formula, or type the value.", code=code)


def text_value(text: str) -> Value:
    """What a cell of text holds, without padding."""
    text = (text if text.isascii() else normalised(_INVISIBLE.sub("", text))).strip()
    return error_cell(text) if _ERROR.fullmatch(text) else text


def as_text(value: Value | None) -> str:
    """A cell as it shows: a part number in a workbook is 101, not 101.0."""
    if value is None or isinstance(value, Unreadable):
        return ""
    return f"{value:.15g}" if isinstance(value, float) else str(value)
