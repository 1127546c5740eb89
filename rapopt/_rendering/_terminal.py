"""A document as lines of plain text."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from ._document import Block, Bullets, Document, Table
from ._printable import printable

WIDTH = 100
_WIDEST_COLUMN = 60
# A flag that is offered for pasting must stay on one line.
_FLAG = re.compile(r"""--column (?:"[^"]*"|'[^']*')""")


def as_text(document: Document) -> str:
    return "\n".join(text for text, _ in lines(document, WIDTH))


def lines(document: Document, width: int) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it is a heading. Paragraphs wrap at `width`; tables never do."""
    yield printable(document.title), True
    yield from ((line, False) for line in _wrapped(document.answer, width))
    if document.figures:
        yield "", False
        yield from ((line, False) for line in _aligned(document.figures, 2))
    sections = [
        (section.title, section.blocks) for section in document.sections if not section.detail
    ]
    for title, blocks in [*sections, ("Notes", [Bullets(document.notes)])]:
        shown = [text for block in blocks if (text := _block(block, width))]
        for position, text in enumerate(shown):
            yield "", False
            if position == 0:
                yield printable(title), True
            yield from ((line, False) for line in text)


def _block(block: Block, width: int) -> list[str]:
    if isinstance(block, str):
        return _wrapped(block, width)
    if isinstance(block, Bullets):
        return [line for item in block.items for line in _wrapped(item, width, "- ")]
    if isinstance(block, Table):
        header, *rows = _aligned([block.header, *block.rows], block.labels)
        return [header, "-" * min(max(map(cell_len, [header, *rows])), width), *rows]
    return []


def _wrapped(text: str, width: int, lead: str = "") -> list[str]:
    # Printable text has no NUL, so that can stand for a space at which no line breaks.
    wrapped = textwrap.wrap(
        _FLAG.sub(lambda flag: flag[0].replace(" ", "\0"), printable(text)),
        width,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace("\0", " ") for line in wrapped]


def _aligned(rows: Sequence[Sequence[str]], labels: int) -> list[str]:
    columns = []
    for position, column in enumerate(zip(*rows, strict=True)):
        cells = [printable(cell) for cell in column]
        width = min(max(map(cell_len, cells)), _WIDEST_COLUMN)
        padded = ((cell, " " * (width - cell_len(cell))) for cell in cells)
        columns.append([cell + pad if position < labels else pad + cell for cell, pad in padded])
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
