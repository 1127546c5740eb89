"""Columns that give one figure in several ways, such as an MTBF and a failure rate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rap_problems._description import FAILURE_KEYS, REPAIR_KEYS, FieldError

from ._columns import Column
from ._grid import Row, as_text, cell_name
from ._units import RATE_KEYS
from ._values import ValueReader

# A formula's result carries all its digits, so only the arithmetic's own rounding is left.
_ARITHMETIC = 1e-12


class Disagreement(Exception):
    """Cells of one row that contradict each other. Its text reads on from the row's place."""


@dataclass(frozen=True)
class _Figure:
    """A mean time or an availability, as the range of the values that round to its cell."""

    column: Column
    low: float
    high: float

    def meets(self, low: float, high: float) -> bool:
        return self.low <= high * (1 + _ARITHMETIC) and low <= self.high * (1 + _ARITHMETIC)

    @property
    def coarseness(self) -> float:
        return self.high / self.low if self.low else math.inf


def without_repeats(row: Row, filled: list[Column], reader: ValueReader) -> list[Column]:
    """The columns to read in a row, where others say the same within their rounding.

    The cell with the most digits is kept, and the two times rather than an availability.
    """
    by_figure = [
        [column for column in filled if column.key in keys]
        for keys in (FAILURE_KEYS, REPAIR_KEYS, ("availability",))
    ]
    if max(map(len, by_figure)) < 2 and not all(by_figure):
        return filled
    try:
        lives, repairs, shares = (
            sorted((_figure(row, c, reader) for c in columns), key=lambda f: f.coarseness)
            for columns in by_figure
        )
    except FieldError:
        # Reading the row names the cell.
        return filled
    lives = _without_cycles(lives, repairs)
    for figures in (lives, repairs, shares):
        for other in figures[1:]:
            if not other.meets(figures[0].low, figures[0].high):
                raise _disagreement(row, other, figures[:1])
    if lives and repairs and shares:
        life, repair = lives[0], repairs[0]
        # A = 1 / (1 + repair / life)
        low = 1 / (1 + repair.high / life.low) if life.low else 0.0
        if not shares[0].meets(low, 1 / (1 + repair.low / life.high)):
            raise _disagreement(row, shares[0], [life, repair])
        shares = []
    kept = [figures[0].column for figures in (lives, repairs, shares) if figures]
    return [c for c in filled if c in kept or not any(c in columns for columns in by_figure)]


def _figure(row: Row, column: Column, reader: ValueReader) -> _Figure:
    low, high = reader.rounding_range(column.key, row.cells[column.index], column.unit)
    if column.key in RATE_KEYS:
        low, high = 1 / high, 1 / low if low else math.inf
    return _Figure(column, low, high)


def _without_cycles(lives: list[_Figure], repairs: list[_Figure]) -> list[_Figure]:
    """Beside an MTTF, an MTBF may be the whole cycle: the life and the repair."""
    mttf = next((life for life in lives if life.column.key == "mttf"), None)
    if mttf is None or not repairs:
        return lives
    cycle = mttf.low + repairs[0].low, mttf.high + repairs[0].high
    return [life for life in lives if not (life.column.key == "mtbf" and life.meets(*cycle))]


def _disagreement(row: Row, one: _Figure, others: Sequence[_Figure]) -> Disagreement:
    first, *rest = (
        f"{column.key} in cell {cell_name(row.number, column.index)} "
        f"({as_text(row.cells[column.index])})"
        for column in (figure.column for figure in (one, *others))
    )
    return Disagreement(
        f"{first} disagrees with {' and '.join(rest)}; check their units, and correct or empty one."
    )
