"""Survey the sheets of an ODS file, without what floats over its cells."""

import io
import re
from bisect import bisect_right
from dataclasses import dataclass, field
from html import escape
from itertools import product
from zipfile import ZipFile

from .._grid import error_cell
from .._numbers import typed_number
from ._survey import PROTECTED, UNCALCULATED, Refusal, Survey, scan_xml, xml_parser

_CELLS = ("table-cell", "covered-table-cell")
_NUMBERS = ("float", "percentage", "currency")
# An error shows in the language of the spreadsheet that saved it: #VALUE!, #WERT!, #N/D.
_ERROR = re.compile(r"#[¡¿]?[^\W\d_a-z][^\sa-z]*[!?]|#(?:N/?[ABDV]|Н/Д)")
_VALUES = ("value", "string-value", "boolean-value", "date-value", "time-value")
_MOST_SHOWN = 60
# The beginnings of the names of drawings, comments and links. They hold paragraphs and tables of
# their own, which would otherwise be read as a cell's text or as further sheets.
_FOREIGN = (
    *("draw:", "dr3d:", "office:annotation", "office:forms"),
    *("table:dde-links", "table:tracked-changes"),
)
_NUMBER_STYLES = ("number-style", "percentage-style", "currency-style", "text-style")
_NUMBER_PARTS = ("number", "scientific-number", "fraction")
_TEXTS = ("text", "currency-symbol")
_MOST_PARENTS = 20


def survey_ods(archive: ZipFile) -> tuple[list[Survey], bytes]:
    """The surveys, and a file of the cells alone to take the values from."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise Refusal(PROTECTED)
    styles = _Styles()
    if "styles.xml" in archive.namelist():
        scan_xml(archive.read("styles.xml"), styles.start, styles.end, styles.text)
    scanner, content = _Scanner(styles), _cells_only(archive.read("content.xml"))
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


@dataclass
class _NumberStyle:
    """A number style of an ODS file, with `code` as its number format."""

    is_percentage: bool
    code: str = ""
    # Each condition, such as ">=0", and the style for the numbers that meet it.
    branches: list[tuple[str, str]] = field(default_factory=list)


class _Styles:
    """The styles of an ODS file, with their number formats as the codes of other workbooks."""

    def __init__(self) -> None:
        self._numbers: dict[str, _NumberStyle] = {}
        self._cells: dict[str, dict[str, str]] = {}
        self._open: _NumberStyle | None = None
        self._in_text = False

    def code_of(self, cell_style: str) -> str:
        """The format code of a cell's style, or "" if it has none."""
        for _ in range(_MOST_PARENTS):
            if (attributes := self._cells.get(cell_style)) is None:
                break
            if style := self._numbers.get(attributes.get("style:data-style-name", "")):
                branches = [
                    f"[{condition}]{self._numbers[name].code}"
                    for condition, name in style.branches
                    if name in self._numbers
                ]
                return ";".join([*branches, style.code])
            cell_style = attributes.get("style:parent-style-name", "")
        return ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style" and attributes.get("style:family") == "table-cell":
            self._cells[attributes.get("style:name", "")] = attributes
        elif tag in _NUMBER_STYLES:
            self._open = _NumberStyle(is_percentage=tag == "percentage-style")
            self._numbers[attributes.get("style:name", "")] = self._open
        elif self._open is None:
            return
        elif tag in _NUMBER_PARTS:
            thousands = attributes.get("number:display-factor", "1").count("000")
            self._open.code += "0" + "," * thousands
        elif tag == "map":
            condition = attributes.get("style:condition", "").removeprefix("value()")
            branch = condition.replace("!=", "<>"), attributes.get("style:apply-style-name", "")
            self._open.branches.append(branch)
        self._in_text = tag in _TEXTS

    def text(self, text: str) -> None:
        if self._open and self._in_text:
            quoted = '"' + text.replace('"', "") + '"'
            self._open.code += quoted.replace("%", '"%"') if self._open.is_percentage else quoted

    def end(self, tag: str) -> None:
        self._in_text = False
        if tag in _NUMBER_STYLES:
            self._open = None


class _Scanner:
    """An XML handler that surveys each table, and hands on the styles that precede them."""

    def __init__(self, styles: _Styles) -> None:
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


def _cells_only(content: bytes) -> bytes:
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
