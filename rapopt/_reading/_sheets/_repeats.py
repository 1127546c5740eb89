"""The cells of a row that add nothing, as they repeat a figure or the part never fails."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from rap_problems._keys import FAILURE_KEYS, REPAIR_KEYS, FieldError

from .._provenance import Column
from ._grid import Row, Value, as_text, cell_name
from ._units import RATE_KEYS
from ._values import ValueReader

# A formula's result carries all its digits, so only the arithmetic's own rounding is left.
_ARITHMETIC = 1e-12
# The figure that each key gives: the life, the repair time or the availability.
_FIGURES = dict.fromkeys(FAILURE_KEYS, 0) | dict.fromkeys(REPAIR_KEYS, 1) | {"availability": 2}
_NEVER = {"mttf": math.inf, "mtbf": math.inf, "failure_rate": 0, "availability": 1}
# What else people write for a part that never fails, under each key.
_ZERO = r"0(?:[.,]0*)? ?%?|never|none|n/?\.?a\.?"
_NO_FAILURE = {
    **dict.fromkeys(("mttf", "mtbf"), rf"{_ZERO}|inf.*|∞.*"),
    **dict.fromkeys(("failure_rate", "mttr", "repair_rate"), _ZERO),
    "availability": r"100(?:[.,]0*)?",
}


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
    figures_given = [_FIGURES[column.key] for column in filled if column.key in _FIGURES]
    if len(figures_given) == len(set(figures_given)) < 3:
        return filled
    by_figure = [[c for c in filled if _FIGURES.get(c.key) == figure] for figure in range(3)]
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


def means_no_failure(key: str, cell: Value) -> bool:
    return key in _NO_FAILURE and bool(re.fullmatch(_NO_FAILURE[key], as_text(cell).casefold()))


def without_needless_rates(row: Row, filled: list[Column], reader: ValueReader) -> list[Column]:
    """The columns to read in a row. If it never fails, one is enough to say so.

    A repair time is then kept only if it is a real one, and not 0 or "n/a".
    """
    telling = [column for column in filled if column.key in _NEVER]
    if not telling or not all(_says_never(row, column, reader) for column in telling):
        return filled
    kept = min(telling, key=lambda column: column.key == "availability")
    needless = [column for column in telling if column is not kept]
    needless += [
        column
        for column in filled
        if column.key in REPAIR_KEYS
        and (kept.key == "availability" or means_no_failure(column.key, row.cells[column.index]))
    ]
    return [column for column in filled if column not in needless]


def _says_never(row: Row, column: Column, reader: ValueReader) -> bool:
    try:
        figure: float = reader.read(column.key, row.cells[column.index], column.unit)
    except FieldError:
        # Reading the row names the cell.
        return False
    return figure == _NEVER[column.key]
