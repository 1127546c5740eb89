"""A *front*: the ways to build some subsystems that no other way beats in every respect.

A way that uses more of everything and is down more often is part of no best design, so only fronts
need to be kept. One that is still too long is thinned, in one of two ways:

- `sampled` keeps some real rows. They give designs, but prove nothing.
- `relaxed` makes up rows that are as good as all the real ones. They give bounds, but no designs.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rap_problems._core import Floats, Ints, TooLargeError

from ..._core import Deadline
from .._network._planes import log
from .._search._pareto import clusters, undominated
from . import _tuned as tuned


@dataclass(frozen=True)
class Front:
    """Ways (rows) to build some subsystems. Smaller is better in every column."""

    # What each way uses of each resource, beyond the subsystems' least.
    usage: Floats
    # A module has one column, its U. Part of a gate has one for each node of a diagram's level.
    chances: Floats
    # Whether it has never been thinned, so that no way that matters is missing.
    complete: bool = True
    # For a subsystem's front: each row's option in the solver's table.
    options: Ints | None = None
    # For a merged front: the two fronts that it came from, and the row that each row took of them.
    sources: tuple[tuple["Front", Ints], ...] = ()
    # The way of the best design so far, as a front of one row. Thinning spares what is near it.
    centre: "Front | None" = None

    def __len__(self) -> int:
        return len(self.usage)

    def take(self, rows: Ints) -> "Front":
        options = None if self.options is None else self.options[rows]
        sources = tuple((front, picks[rows]) for front, picks in self.sources)
        usage, chances = self.usage[rows], self.chances[rows]
        return Front(usage, chances, self.complete, options, sources, self.centre)

    def centred(self, row: int = 0) -> "Front":
        """The front with one of its own rows as its centre."""
        return replace(self, centre=Front(self.usage[[row]], self.chances[[row]]))

    def table_options(self, rows: Ints) -> Iterator[Ints]:
        """For each subsystem in turn, the table's options that these rows are made of."""
        waiting = [(self, rows)]
        while waiting:
            front, taken = waiting.pop()
            waiting += [(source, picks[taken]) for source, picks in front.sources]
            if front.options is not None:
                yield front.options[taken]

    def undominated(self, deadline: Deadline) -> "Front":
        return self.take(undominated_rows([*self.usage.T], [*self.chances.T], deadline))


def undominated_rows(usage: list[Floats], chances: list[Floats], deadline: Deadline) -> Ints:
    """The rows that no other beats, given the columns of a front."""
    varying = [column for column in chances if len(column) and column.min() < column.max()]
    # All columns but the last may be put on a grid, over which logarithms spread more evenly.
    return undominated([*usage, *map(log, varying[:-1]), *varying[-1:]], deadline)


def sampled(front: Front, most: int) -> Front:
    """Up to about `most` rows: the lightest of each cluster, and the lightest in each resource."""
    if len(front) <= most:
        return front
    lightest_first = np.argsort(front.usage.sum(axis=1), kind="stable")
    _, firsts = np.unique(_clusters(front, most)[lightest_first], return_index=True)
    rows = np.union1d(lightest_first[firsts], front.usage.argmin(axis=0))
    return replace(front.take(rows), complete=False)


def whole(front: Front, most: int) -> Front:
    """The front as it is, for a caller that must have every row."""
    if len(front) > most:
        raise TooLargeError("the groups can be built in too many ways for a proof.")
    return front


def relaxed(front: Front, most: int) -> Front:
    """Up to `most` imagined rows: one for each cluster, with its least in every column."""
    if len(front) <= most:
        return front
    cluster = _clusters(front, most)
    order = np.argsort(cluster, kind="stable")
    starts = np.flatnonzero(np.diff(cluster[order], prepend=-1))
    usage = np.minimum.reduceat(front.usage[order], starts)
    chances = np.minimum.reduceat(front.chances[order], starts)
    return Front(usage, chances, complete=False, centre=front.centre)


def _clusters(front: Front, most: int) -> Ints:
    """Each row's cluster of like rows. Clusters are the smaller the nearer to the centre."""
    columns = _coordinates(front)
    if front.centre is not None:
        # arcsinh is steep near 0 and flat far from it, so it magnifies the centre.
        columns = [
            np.arcsinh((column - middle) * (tuned.FOCUS / (np.ptp(column) or 1)))
            for column, middle in zip(columns, _coordinates(front.centre), strict=True)
        ]
    return clusters(columns, most)


def _coordinates(front: Front) -> list[Floats]:
    return [*front.usage.T, *map(log, front.chances.T)]
