"""The whole front of a line, in any number of resources, built up subsystem by subsystem.

A line's loss rises with the sum of its subsystems' terms, and uses add up too. So where one choice
for the first subsystems matches another in its term and in every resource that is traded or
limited, it does so whatever follows, and the other can go.
"""

from collections.abc import Sequence

import numpy as np

from rap_problems._core import Floats, Ints, TooLargeError
from rap_problems._problem import Scorer
from rap_problems._structures import Series

from ..._core import Deadline, unbeaten
from .._independent._table import ListedTable
from .._search._table import NoOptionError, doubled

_FIRST_DEPTH, _MOST_OPTIONS = 8, 200_000
# The most choices to compare in all and at once, with up to two resources. That takes some seconds,
# and each further resource makes a comparison about so many times slower.
_MOST_COMPARED, _COMPARED_AT_ONCE, _SLOWER = 20_000_000, 600_000, 3


def line_front(scorer: Scorer, columns: Sequence[int], deadline: Deadline) -> Ints:
    """The designs that none beats in the loss and in these resources, or a `TooLargeError`."""
    space, structure = scorer.space, scorer.structure
    assert isinstance(structure, Series)
    try:
        table = _whole_table(scorer, deadline)
    except NoOptionError:
        return np.zeros((0, space.n_var), dtype=np.int64)
    counted = np.union1d(columns, space.resources.limited)
    usage, effort = table.options.usage[:, counted], _SLOWER ** max(len(counted) - 2, 0)
    # The term, and then the uses.
    options = np.column_stack([structure.terms(table.up, table.down), usage])
    least = table.least(usage)
    # What the subsystems up to each may use, and still leave the others their least.
    room = space.resources.limits[counted] - (least[::-1].cumsum(axis=0)[::-1] - least)

    sums, steps, compared = np.zeros((1, options.shape[1])), [], 0
    for subsystem, rows in enumerate(table.rows_by_subsystem()):
        rows = rows[unbeaten(options[rows, 0], options[rows, 1:])]
        if (compared := compared + effort * len(sums) * len(rows)) > _MOST_COMPARED:
            raise TooLargeError("the front has too many designs to list at once.")
        at_once = max(_COMPARED_AT_ONCE // effort // len(rows), 1)
        parents, picks = _unbeaten_pairs(sums, options[rows], room[subsystem], at_once, deadline)
        sums = sums[parents] + options[rows[picks]]
        steps.append((parents, rows[picks]))

    kept = unbeaten(sums[:, 0], sums[:, 1 + np.searchsorted(counted, columns)])
    choices = np.empty((len(kept), space.size), dtype=np.int64)
    for subsystem, (parents, rows) in reversed(list(enumerate(steps))):
        choices[:, subsystem], kept = rows[kept], parents[kept]
    return table.design(choices)


def _whole_table(scorer: Scorer, deadline: Deadline) -> ListedTable:
    """A table that is deep enough to need no stand-in."""
    depths = np.full(scorer.space.size, _FIRST_DEPTH)
    while (table := ListedTable(scorer.space, depths, deadline, _MOST_OPTIONS)).stand_in.any():
        deadline.check()
        depths = doubled(depths, np.logical_or.reduceat(table.stand_in, table.starts))
    return table


def _unbeaten_pairs(
    sums: Floats, options: Floats, room: Floats, at_once: int, deadline: Deadline
) -> tuple[Ints, Ints]:
    """The rows of `sums` and of `options` that together fit the room, and that no pair beats."""
    kept = np.zeros(0, dtype=np.int64)
    for start in range(0, len(sums), at_once):
        deadline.check()
        end = min(start + at_once, len(sums))
        pairs = np.append(kept, np.arange(start * len(options), end * len(options)))
        totals = sums[pairs // len(options)] + options[pairs % len(options)]
        fits = (totals[:, 1:] <= room).all(axis=1)
        kept = pairs[fits][unbeaten(totals[fits, 0], totals[fits, 1:])]
    return kept // len(options), kept % len(options)
