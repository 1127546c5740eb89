"""Survey the sheets of an ODS file."""

import io
import re
from bisect import bisect_right
from html import escape
from itertools import product
from zipfile import ZipFile

from .._grid import error_cell
from .._numbers import typed_number
from ._ods_styles import Styles
from ._survey import PROTECTED, UNCALCULATED, Refusal, Survey, scan_xml, xml_parser

_CELLS = ("table-cell", "covered-table-cell")
_NUMBERS = ("float", "percentage", "currency")
# An error shows in the language of the spreadsheet that saved it: #VALUE!, #WERT!, #N/D.
_ERROR = re.compile(r"#[¡¿]?[^\W\d_a-z][^\sa-z]*[!?]|#(?:N/?[ABDV]|Н/Д)")
_VALUES = ("value", "string-value", "boolean-value", "date-value", "time-value")
_MOST_SHOWN = 60
# The beginnings of those elements' names.
_FOREIGN = (
    *("draw:", "dr3d:", "office:annotation", "office:forms"),
    *("table:dde-links", "table:tracked-changes"),
)


def survey_ods(archive: ZipFile) -> tuple[list[Survey], bytes]:
    """The surveys, and a file of the cells alone to take the values from."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise Refusal(PROTECTED)
    styles = Styles()
    if "styles.xml" in archive.namelist():
        scan_xml(archive.read("styles.xml"), styles.start, styles.end, styles.text)
    scanner, content = _Scanner(styles), cells_only(archive.read("content.xml"))
    scan_xml(content, scanner.start, scanner.end, scanner.text)
    copy = io.BytesIO()
    with ZipFile(copy, "w") as plain:
        for name in ("mimetype", "META-INF/manifest.xml"):
            plain.writestr(name, archive.read(name))
        plain.writestr("content.xml", content)
    return scanner.surveys, copy.getvalue()


def _count(attributes: dict[str, str], what: str) -> int:
    return max(int(attributes.get(f"table:number-{what}", 1)), 1)


def _has_value(cell: dict[str, str]) -> bool:
    return any(f"office:{name}" in cell for name in _VALUES)


class _Scanner:
    """An XML handler that surveys each table, and hands on the styles that precede them."""

    def __init__(self, styles: Styles) -> None:
        self.surveys: list[Survey] = []
        self._styles = styles
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._shown: str | None = None
        self._row_style = ""
        # For each run of columns, the column after its last, and the style of its cells.
        self._column_styles: list[tuple[int, str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.surveys.append(Survey())
            self._rows, self._column_styles = range(0), [(0, "")]
        elif not self.surveys:
            self._styles.start(tag, attributes)
        elif tag == "table-column":
            stop = self._column_styles[-1][0] + _count(attributes, "columns-repeated")
            self._column_styles.append((stop, attributes.get("table:default-cell-style-name", "")))
        elif tag == "table-row":
            first = self._rows.stop
            self._rows = range(first, first + _count(attributes, "rows-repeated"))
            self._columns = range(0)
            self._row_style = attributes.get("table:default-cell-style-name", "")
        elif tag in _CELLS:
            first = self._columns.stop
            self._columns = range(first, first + _count(attributes, "columns-repeated"))
            self._cell, self._shown = attributes, None
        elif tag == "p":
            self._shown = ""

    def text(self, text: str) -> None:
        if not self.surveys:
            self._styles.text(text)
        elif self._shown is not None:
            self._shown = (self._shown + text)[:_MOST_SHOWN]

    def end(self, tag: str) -> None:
        if not self.surveys:
            self._styles.end(tag)
        if tag not in _CELLS:
            return
        cell, survey = self._cell, self.surveys[-1]
        kind, is_formula = cell.get("office:value-type"), "table:formula" in cell
        if not (kind or is_formula):
            return
        survey.include(self._rows[-1], self._columns[-1])
        row, column = self._rows.start, self._columns.start
        down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
        if down or across:
            survey.merges.append((row, column, row + down, column + across))
        shown, places = (self._shown or "").strip(), product(self._rows, self._columns)
        is_error = "error" in (kind, cell.get("calcext:value-type"))
        if is_error or (is_formula and _ERROR.fullmatch(shown)):
            survey.faults |= dict.fromkeys(places, error_cell(shown[:20]))
        elif is_formula and self._shown is None and not _has_value(cell):
            survey.faults |= dict.fromkeys(places, UNCALCULATED)
        elif kind in (*_NUMBERS, "string"):
            for column in self._columns:
                if code := self._styles.code_of(self._style(column)) or _code_like(kind, shown):
                    survey.formats |= {(row, column): code for row in self._rows}

    def _style(self, column: int) -> str:
        """The name of a cell's style: its own, or else its row's or its column's."""
        if style := self._cell.get("table:style-name") or self._row_style:
            return style
        run = bisect_right(self._column_styles, column, key=lambda run: run[0])
        return self._column_styles[run][1] if run < len(self._column_styles) else ""


def _code_like(kind: str, shown: str) -> str:
    """The format of a number that has no style, going by what it shows."""
    if kind == "percentage":
        return "0%"
    typed = typed_number(shown)
    return f'0"{typed.unit}"' if typed and typed.unit else ""


def cells_only(content: bytes) -> bytes:
    if not any(f"<{name}".encode() in content for name in _FOREIGN):
        return content
    kept: list[str] = []
    depth = 0  # Within a foreign element.

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if depth or tag.startswith(_FOREIGN):
            depth += 1
        else:
            pairs = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
            kept.append(f"<{tag}{pairs}>")

    def end(tag: str) -> None:
        nonlocal depth
        if depth:
            depth -= 1
        else:
            kept.append(f"</{tag}>")

    def text(text: str) -> None:
        if not depth:
            kept.append(escape(text, quote=False))

    xml_parser(start, end, text).Parse(content, True)
    return "".join(kept).encode()
