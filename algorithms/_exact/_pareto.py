"""Keep the undominated rows of a table, and thin them out where they are still too many.

In every column, smaller is better.
"""

import numpy as np

from rap_problems._inner import Floats, Ints

from .._deadline import Deadline

# The rows that are compared with all those kept so far, in one go.
_BLOCK = 128
# Up to this many rows are compared pair by pair. Beyond it, some dominated ones may stay.
_MOST_COMPARED = 4_000
# A grid is worth its cost from this many rows on, and over no more than this many columns.
_FEWEST_FOR_A_GRID, _MOST_GRID_COLUMNS = 1_000, 4
_MOST_GRID_CELLS = 250_000


def undominated(table: Floats, deadline: Deadline) -> Ints:
    """The rows that no other matches in every column; of many rows, perhaps a few more."""
    table = table[:, table.min(axis=0, initial=np.inf) < table.max(axis=0, initial=-np.inf)]
    if table.shape[1] <= 1:
        return np.argsort(table.sum(axis=1))[:1].astype(np.int64)
    rows = np.arange(len(table))
    while len(rows) > _FEWEST_FOR_A_GRID and table.shape[1] - 1 <= _MOST_GRID_COLUMNS:
        before, rows = len(rows), rows[_not_beaten_on_a_grid(table[rows])]
        if len(rows) > before / 2:
            break
    if table.shape[1] > 2 and len(rows) > _MOST_COMPARED:
        return rows
    rows = rows[np.lexsort(table[rows].T)]
    if table.shape[1] > 2:
        return unmatched_by_earlier(table[:, :-1], rows, deadline)
    first = table[rows, 0]
    kept: Ints = rows[np.append(True, first[1:] < np.minimum.accumulate(first)[:-1])]
    return kept


def unmatched_by_earlier(table: Floats, order: Ints, deadline: Deadline) -> Ints:
    """Those of the rows in `order` that no earlier one matches in every column."""
    kept = order[:0]
    for start in range(0, len(order), _BLOCK):
        deadline.check()
        block = order[start : start + _BLOCK]
        rivals = np.concatenate([kept, block])
        beaten = np.tri(len(block), len(rivals), len(kept) - 1, dtype=bool)
        for column in table.T:
            beaten &= column[rivals] <= column[block, None]
        kept = np.concatenate([kept, block[~beaten.any(axis=1)]])
    return kept


def _not_beaten_on_a_grid(table: Floats) -> Ints:
    """Drop each row that one in a lower cell, in all columns but the last, matches in the last."""
    dimensions = table.shape[1] - 1
    side = max(2, int(min(len(table), _MOST_GRID_CELLS) ** (1 / dimensions)))
    cells = tuple(_cells(column, side) for column in table.T[:-1])
    # Shifted up by one, so that a row's own cell holds the least of those strictly below it.
    least = np.full((side + 1,) * dimensions, np.inf)
    place = np.ravel_multi_index(cells, least.shape)
    np.minimum.at(least.ravel(), place + sum(least.strides) // least.itemsize, table[:, -1])
    for axis in range(dimensions):
        np.minimum.accumulate(least, axis=axis, out=least)
    return np.flatnonzero(table[:, -1] < least.ravel()[place])


def _cells(column: Floats, side: float) -> Ints:
    """Each value's cell, when their range is cut into `side` equal ones."""
    low = column.min()
    cells: Ints = ((column - low) * ((side - 1e-6) / (column.max() - low or 1))).astype(np.int64)
    return cells


def clusters(table: Floats, most: int) -> Ints:
    """A number for each row, shared by rows that are near each other. There are up to `most`."""
    table = table[:, table.min(axis=0) < table.max(axis=0)]
    # The rows of a front lie on a surface, which has one dimension fewer than the table.
    dimensions = max(table.shape[1] - 1, 1)
    side = max(float(most) ** (1 / dimensions), 2.0)
    mixers = np.random.default_rng(0).integers(2**62, size=[table.shape[1]]).tolist()
    while True:
        keys = np.zeros(len(table), dtype=np.int64)
        for column, mixer in zip(table.T, mixers, strict=True):
            keys += _cells(column, side) * mixer
        distinct, numbers = np.unique(keys, return_inverse=True)
        if len(distinct) <= most:
            return numbers
        side = max(0.95 * side * (most / len(distinct)) ** (1 / dimensions), 1)
