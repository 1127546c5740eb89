"""What the values of a sheet do not tell: its bad and merged cells, formats and extent."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from .._grid import MAX_CELLS, MAX_ROWS, Unreadable, cell_name

UNCALCULATED = Unreadable(
    "is a formula without a saved value; open the file in a spreadsheet, recalculate and save it."
)
PROTECTED = "the workbook has a password, or is no workbook; save it as .xlsx without one."


class Refusal(Exception):
    """A fault of the whole workbook. Its text reads on from the file's name."""


@dataclass
class Survey:
    """What a sheet holds beside its values, such as faulty cells.

    Rows and columns count from 0.
    """

    faults: dict[tuple[int, int], Unreadable] = field(default_factory=dict)
    # The code of each cell's number format, such as 0.0 "days".
    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    # The first row, first column, last row and last column of each.
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def include(self, row: int, column: int) -> None:
        """Note a filled cell. calamine takes memory for the whole rectangle around them."""
        if row < self.height and column < self.width:
            return
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.height > MAX_ROWS or self.height * self.width > MAX_CELLS:
            raise Refusal(
                f"a sheet reaches to cell {cell_name(row + 1, column)}, but the most is "
                f"{MAX_ROWS:,} rows and {MAX_CELLS:,} cells; delete what lies far from the table."
            )


def scan_xml(
    content: bytes,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] = lambda tag: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Call back for each element, by its name without the prefix, and build no tree."""
    xml_parser(
        lambda tag, attributes: start(tag.rpartition(":")[2], attributes),
        lambda tag: end(tag.rpartition(":")[2]),
        text,
    ).Parse(content, True)


def xml_parser(
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None],
    text: Callable[[str], None] | None,
) -> expat.XMLParserType:
    def refuse_entities(*_: object) -> None:
        raise ValueError("no workbook declares entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse_entities
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    return parser
