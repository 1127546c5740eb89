"""Survey the sheets of an ODS file."""

from itertools import product
from zipfile import ZipFile

from .._grid import error_cell
from ._survey import PROTECTED, UNCALCULATED, Refusal, Survey, scan_xml

_CELLS = ("table-cell", "covered-table-cell")


def survey_ods(archive: ZipFile) -> list[Survey]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise Refusal(PROTECTED)
    scanner = _Scanner()
    scan_xml(archive.read("content.xml"), scanner.start, scanner.end, scanner.text)
    return scanner.surveys


def _count(attributes: dict[str, str], what: str) -> int:
    return max(int(attributes.get(f"table:number-{what}", 1)), 1)


class _Scanner:
    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._shown: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.surveys.append(Survey())
            self._rows = range(0)
        elif tag == "table-row":
            first = self._rows.stop
            self._rows = range(first, first + _count(attributes, "rows-repeated"))
            self._columns = range(0)
        elif tag in _CELLS:
            first = self._columns.stop
            self._columns = range(first, first + _count(attributes, "columns-repeated"))
            self._cell, self._shown = attributes, None
        elif tag == "p":
            self._shown = ""

    def text(self, text: str) -> None:
        if self._shown == "":
            self._shown = text.strip()[:20]

    def end(self, tag: str) -> None:
        if tag not in _CELLS:
            return
        cell, survey = self._cell, self.surveys[-1]
        has_value, is_formula = "office:value-type" in cell, "table:formula" in cell
        if not (has_value or is_formula):
            return
        survey.include(self._rows[-1], self._columns[-1])
        row, column = self._rows.start, self._columns.start
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        if down or across:
            survey.merges.append((row, column, row + down, column + across))
        shown = self._shown or ""
        if cell.get("calcext:value-type") == "error" or (is_formula and shown.startswith("#")):
            fault = error_cell(shown)
        elif not has_value and self._shown is None:
            fault = UNCALCULATED
        else:
            return
        survey.faults |= dict.fromkeys(product(self._rows, self._columns), fault)
