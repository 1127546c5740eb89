"""Survey the sheets of an XLSX file."""

import io
import posixpath
import re
from functools import lru_cache
from zipfile import ZipFile

from .._grid import error_cell
from ._formats import BUILT_IN
from ._survey import UNCALCULATED, Survey, scan_xml, xml_parser

_COLUMN = re.compile(r"\$?([A-Z]{1,3})\$?")
_STYLES = "xl/styles.xml"


def survey_xlsx(archive: ZipFile) -> list[Survey]:
    parts = {_part_name(name): name for name in archive.namelist()}

    def elements(part: str, wanted: str) -> list[dict[str, str]]:
        found: list[dict[str, str]] = []
        scan_xml(
            archive.read(parts[part]),
            lambda tag, attributes: found.append(attributes) if tag == wanted else None,
        )
        return found

    links = elements("xl/_rels/workbook.xml.rels", "Relationship")
    targets = {link["Id"]: link["Target"] for link in links}
    # Libraries that cannot calculate save 0 for each formula, and ask for this.
    zeros_are_stand_ins = any(
        each.get("fullCalcOnLoad") in ("1", "true")
        for each in elements("xl/workbook.xml", "calcPr")
    )
    codes = _format_codes(archive.read(parts[_STYLES])) if _STYLES in parts else {}
    surveys: dict[str, Survey] = {}
    for sheet in elements("xl/workbook.xml", "sheet"):
        (link,) = (value for key, value in sheet.items() if key.endswith(":id"))
        part = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/").lower()
        if part in surveys:
            raise ValueError("two sheets share a part")
        scanner = _Scanner(zeros_are_stand_ins, codes)
        xml_parser(scanner.start, scanner.end, scanner.text).Parse(archive.read(parts[part]), True)
        surveys[part] = scanner.survey
    return list(surveys.values())


def xlsx_without_formats(content: bytes) -> bytes:
    """A copy without its styles, in which every number is a plain one."""
    copy = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(copy, "w") as new:
        for name in set(old.namelist()):
            if _part_name(name) != _STYLES:
                new.writestr(name, old.read(name))
    return copy.getvalue()


def _part_name(name: str) -> str:
    return name.lower().replace("\\", "/")


def _format_codes(styles: bytes) -> dict[str, str]:
    """The number format of each style that has one, by the style's position."""
    codes = {str(number): code for number, code in BUILT_IN.items()}
    formats: list[str] = []
    # Other lists of the part have elements of the same names.
    open_list = ""

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal open_list
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            open_list = tag
        elif (open_list, tag) == ("numFmts", "numFmt"):
            codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif (open_list, tag) == ("cellXfs", "xf"):
            formats.append(attributes.get("numFmtId", "0"))

    scan_xml(styles, start)
    return {str(style): codes[number] for style, number in enumerate(formats) if number in codes}


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    if (digits := reference[len(letters) :]) < "1":
        raise ValueError(f"no cell is named {reference}")
    return int(digits) - 1, _column(letters)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if (found := _COLUMN.fullmatch(letters.upper())) is None:
        raise ValueError(f"no column is named {letters}")
    column = 0
    for letter in found[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1


class _Scanner:
    """An XML handler that surveys one sheet. `codes` are the number formats of the styles."""

    def __init__(self, zeros_are_stand_ins: bool, codes: dict[str, str]) -> None:
        self.survey = Survey()
        self._codes = codes
        self._stand_ins = ("", "0") if zeros_are_stand_ins else ("",)
        self._row = self._column = -1
        self._kind = self._value = self._tag = self._style = ""
        self._is_formula = self._has_value = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._tag = tag = tag.rpartition(":")[2] if ":" in tag else tag
        if tag == "c":
            reference = attributes.get("r")
            following = (self._row, self._column + 1)
            self._row, self._column = _position(reference) if reference else following
            self._kind, self._value = attributes.get("t", "n"), ""
            self._style = attributes.get("s", "0")
            self._is_formula = self._has_value = False
        elif tag == "f":
            self._is_formula = True
        elif tag in ("v", "is"):
            self._has_value = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.survey.merges.append((*_position(first), *_position(last or first)))

    def text(self, text: str) -> None:
        if self._tag == "v":
            self._value += text.strip()

    def end(self, tag: str) -> None:
        if (tag != "c" and tag[-2:] != ":c") or not (self._is_formula or self._has_value):
            return
        self.survey.include(self._row, self._column)
        if self._kind == "e":
            self.survey.faults[self._row, self._column] = error_cell(self._value[:20])
        elif self._is_formula and not self._is_calculated():
            self.survey.faults[self._row, self._column] = UNCALCULATED
        elif self._style in self._codes:
            self.survey.formats[self._row, self._column] = self._codes[self._style]

    def _is_calculated(self) -> bool:
        if self._kind in ("str", "inlineStr"):
            # Text may be empty, but then it is saved so.
            return self._has_value
        return self._value not in (self._stand_ins if self._kind == "n" else ("",))
