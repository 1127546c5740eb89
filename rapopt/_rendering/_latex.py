"""Tables as LaTeX that needs only booktabs, and fits the page of the class `article`."""

import math
from collections.abc import Iterator, Sequence

from ._document import Table
from ._latex_text import escaped, pieces

LATEX_FORMAT = 1
# In \footnotesize, with the width of a digit as the unit.
_LINE_WIDTH, _NARROWEST, _BETWEEN_COLUMNS = 80, 5, 1.5
_LINES_A_PAGE = 46
# \@nodocument is \relax once a document has begun.
_OPENING = rf"""% rapopt's tables, format {LATEX_FORMAT}.
% Run pdflatex on this file, or \input it in a document that has \usepackage{{booktabs}}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\rapoptend{{}}
\else
  \documentclass{{article}}
  \usepackage{{booktabs}}
  \def\rapoptend{{\end{{document}}}}
  \begin{{document}}
\fi
"""
# LaTeX can hold back only so many floats.
_TABLES_BETWEEN_FLUSHES = 12


def latex(tables: Sequence[Table]) -> str:
    floats = [text for table in tables for text in _floats(table)]
    for place in range(_TABLES_BETWEEN_FLUSHES, len(floats), _TABLES_BETWEEN_FLUSHES):
        floats[place] = f"\\clearpage\n{floats[place]}"
    return "\n".join([_OPENING, *floats, "\\rapoptend\n"])


def _floats(table: Table) -> Iterator[str]:
    """The table in parts that each fit a page. Its widest columns wrap if they must."""
    needed = [max(map(_width, column)) for column in zip(table.header, *table.rows, strict=True)]
    widths = _widths_that_fit(table, needed)
    columns = "".join(
        rf"p{{{width / _LINE_WIDTH:.3f}\linewidth}}"
        if width < needed[place]
        else ("l" if place < table.labels else "r")
        for place, width in enumerate(widths)
    )

    def line(cells: Sequence[str]) -> str:
        texts = []
        for place, cell in enumerate(cells):
            if widths[place] < needed[place]:
                side = r"\raggedright" if place < table.labels else r"\raggedleft"
                texts.append(f"{side} {_breakable(cell, widths[place])}")
            else:
                texts.append(escaped(cell))
        # In a ragged cell, \\ would end a line and not the row.
        return " & ".join(texts) + r" \tabularnewline"

    for part, rows in enumerate(_pagefuls(table, widths)):
        caption = _breakable(table.caption, _LINE_WIDTH / 2) + (" (Continued.)" if part else "")
        yield "\n".join(
            [
                r"\begin{table}[!htbp]",
                r"\centering\footnotesize\setlength{\tabcolsep}{3pt}",
                rf"\caption{{{caption}}}\smallskip",
                rf"\begin{{tabular}}{{{columns}}}",
                r"\toprule",
                line(table.header),
                r"\midrule",
                *map(line, rows),
                r"\bottomrule",
                r"\end{tabular}",
                "\\end{table}\n",
            ]
        )


def _width(text: str) -> float:
    return sum(width for _, width in pieces(text))


def _widths_that_fit(table: Table, needed: Sequence[float]) -> list[float]:
    """The columns' widths, with the widest narrowed until all fit. No number has to break."""
    least = [
        max(_width(word) for cell in column for word in cell.split(" ")) * (place >= table.labels)
        for place, column in enumerate(zip(*table.rows, strict=True))
    ]
    for widest in range(_LINE_WIDTH, _NARROWEST, -1):
        widths = [min(need, max(widest, floor)) for need, floor in zip(needed, least, strict=True)]
        if sum(widths) + _BETWEEN_COLUMNS * len(widths) <= _LINE_WIDTH:
            break
    return widths


def _breakable(text: str, width: float) -> str:
    """The text, in which a word that is wider than `width` may break anywhere."""
    return " ".join(
        r"\allowbreak{}".join(code for code, _ in pieces(word))
        if _width(word) > width
        else escaped(word)
        for word in text.split(" ")
    )


def _pagefuls(table: Table, widths: Sequence[float]) -> Iterator[list[Sequence[str]]]:
    def height(cells: Sequence[str]) -> int:
        # Lines that wrap at spaces are not full.
        fill = max(_width(cell) / width for cell, width in zip(cells, widths, strict=True))
        return 1 if fill <= 1 else math.ceil(1.3 * fill)

    rows: list[Sequence[str]] = []
    lines = height(table.header)
    for row in table.rows:
        if rows and lines + height(row) > _LINES_A_PAGE:
            yield rows
            rows, lines = [], height(table.header)
        rows.append(row)
        lines += height(row)
    yield rows
