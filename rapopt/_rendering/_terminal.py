"""A document as lines of plain text."""

import re
import textwrap
from collections.abc import Sequence

from rich.cells import cell_len

from rap_problems._core import joined

from ._document import Block, Bullets, Document, Section, Table
from ._notes import by_topic
from ._printable import printable

# The columns and the lines of a screen.
WIDTH, SCREEN = 100, 40
_WIDEST_COLUMN = 60
# A flag that is offered for pasting must stay on one line.
_FLAG = re.compile(r"""--column (?:"[^"]*"|'[^']*')""")


def as_text(document: Document) -> str:
    return "\n".join(text for text, _ in lines(document, WIDTH))


def lines(document: Document, width: int) -> list[tuple[str, bool]]:
    """Each line, and whether it is a heading. Paragraphs wrap at `width`; tables never do."""
    top = [(printable(document.title), True), *_plain(_wrapped(document.answer, width))]
    if document.figures:
        top += _plain(["", *_aligned(document.figures, 2)])
    notes = [note for some in by_topic(document.notes).values() for note in some]
    sections = [section for section in document.sections if not section.detail]
    sections.append(Section("Notes", [Bullets(notes)]))
    texts = [_section(section, width) for section in sections]
    left_out: list[str] = []
    for place in reversed(range(len(sections))):
        if sections[place].extra and len(top) + sum(map(len, texts)) + 2 * bool(left_out) > SCREEN:
            texts[place], left_out = (
                [],
                [sections[place].title.partition(" (")[0].lower(), *left_out],
            )
    if left_out:
        texts.append(_plain(["", *_wrapped(f"A report adds the {joined(left_out)}.", width)]))
    return [*top, *(line for text in texts for line in text)]


def _plain(texts: Sequence[str]) -> list[tuple[str, bool]]:
    return [(text, False) for text in texts]


def _section(section: Section, width: int) -> list[tuple[str, bool]]:
    shown = [text for block in section.blocks if (text := _block(block, width))]
    body = _plain([line for text in shown for line in ("", *text)])
    return [body[0], (printable(section.title), True), *body[1:]] if body else []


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
