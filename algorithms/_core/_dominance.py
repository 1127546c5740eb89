"""Which designs no other beats."""

import numpy as np

from rap_problems._core import Floats, Ints

from ._outcome import TIE

# Sums of the same amounts in different orders differ by no more than this share.
_SAME_USE = 1e-14


def unbeaten(losses: Floats, uses: Floats) -> Ints:
    """The rows that no other matches in the loss and in every use (column), by rising uses.

    Values that differ by rounding alone are equal. Of equal rows, the first stays.
    """
    import moocore

    if not len(losses):
        return np.zeros(0, dtype=np.int64)
    ranks = [*(_ranks(column, _SAME_USE) for column in uses.T), _ranks(losses, TIE)]
    points = np.column_stack(ranks)
    rows = np.flatnonzero(moocore.is_nondominated(points))
    return rows[np.lexsort(points[rows].T[::-1])]


def _ranks(values: Floats, rounding: float) -> Floats:
    order, ranks = np.argsort(values), np.zeros(len(values))
    rising = values[order]
    ranks[order[1:]] = np.cumsum(np.diff(rising) > rounding * np.abs(rising[1:]))
    return ranks
