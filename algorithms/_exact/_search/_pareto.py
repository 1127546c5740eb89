"""Keep the undominated rows of a table, and thin them out where they are still too many.

A table is given as its columns, and in each of them smaller is better.
"""

from collections.abc import Sequence

import numpy as np

from rap_problems._core import Floats, Ints

from ..._core import Deadline

# The rows that are compared with all those kept so far, in one go.
_BLOCK = 128
# Up to this many rows are compared pair by pair. Beyond it, some dominated ones may stay.
_MOST_COMPARED = 4_000
# A grid is worth its cost from this many rows on, and over no more than this many columns.
_FEWEST_FOR_A_GRID, _MOST_GRID_COLUMNS = 1_000, 4
_MOST_GRID_CELLS = 250_000


def undominated(columns: Sequence[Floats], deadline: Deadline) -> Ints:
    """The rows that no other matches in every column; of many rows, perhaps a few more."""
    rows = np.arange(len(columns[0]))
    columns = _varying(columns)
    if len(columns) <= 1:
        return np.array([columns[0].argmin()]) if columns else rows[:1]
    while len(rows) > _FEWEST_FOR_A_GRID and len(columns) - 1 <= _MOST_GRID_COLUMNS:
        before, kept = len(rows), _not_beaten_on_a_grid(columns)
        rows, columns = rows[kept], [column[kept] for column in columns]
        if len(rows) > before / 2:
            break
    if len(columns) > 2 and len(rows) > _MOST_COMPARED:
        return rows
    order = np.lexsort(columns)
    if len(columns) > 2:
        return rows[unmatched_by_earlier(columns[:-1], order, deadline)]
    first = columns[0][order]
    falling: Ints = order[np.append(True, first[1:] < np.minimum.accumulate(first)[:-1])]
    return rows[falling]


def _varying(columns: Sequence[Floats]) -> list[Floats]:
    return [column for column in columns if len(column) and column.min() < column.max()]


def unmatched_by_earlier(columns: Sequence[Floats], order: Ints, deadline: Deadline) -> Ints:
    """Those of the rows in `order` that no earlier one matches in every column."""
    kept = order[:0]
    for start in range(0, len(order), _BLOCK):
        deadline.check()
        block = order[start : start + _BLOCK]
        rivals = np.concatenate([kept, block])
        beaten = np.tri(len(block), len(rivals), len(kept) - 1, dtype=bool)
        for column in columns:
            beaten &= column[rivals] <= column[block, None]
        kept = np.concatenate([kept, block[~beaten.any(axis=1)]])
    return kept


def _not_beaten_on_a_grid(columns: Sequence[Floats]) -> Ints:
    """Drop each row that one in a lower cell, in all columns but the last, matches in the last."""
    *others, last = columns
    dimensions = len(others)
    side = max(2, int(min(len(last) // 4, _MOST_GRID_CELLS) ** (1 / dimensions)))
    cells = tuple(_cells(column, side) for column in others)
    # Shifted up by one, so that a row's own cell holds the least of those strictly below it.
    least = np.full((side + 1,) * dimensions, np.inf)
    place = np.ravel_multi_index(cells, least.shape)
    np.minimum.at(least.ravel(), place + sum(least.strides) // least.itemsize, last)
    for axis in range(dimensions):
        np.minimum.accumulate(least, axis=axis, out=least)
    return np.flatnonzero(last < least.ravel()[place])


def _cells(column: Floats, side: float) -> Ints:
    """Each value's cell, when their range is cut into `side` equal ones."""
    low = column.min()
    cells: Ints = ((column - low) * ((side - 1e-6) / (column.max() - low or 1))).astype(np.int64)
    return cells


def clusters(columns: Sequence[Floats], most: int) -> Ints:
    """A number for each row, shared by rows that are near each other. There are up to `most`."""
    size, columns = len(columns[0]), _varying(columns)
    # The rows of a front lie on a surface, which has one dimension fewer than it has columns.
    dimensions = max(len(columns) - 1, 1)
    side = max(float(most) ** (1 / dimensions), 2.0)
    mixers = np.random.default_rng(0).integers(2**62, size=[len(columns)]).tolist()
    while True:
        keys = np.zeros(size, dtype=np.int64)
        for column, mixer in zip(columns, mixers, strict=True):
            keys += _cells(column, side) * mixer
        distinct, numbers = np.unique(keys, return_inverse=True)
        if len(distinct) <= most:
            return numbers
        side = max(0.95 * side * (most / len(distinct)) ** (1 / dimensions), 1)
