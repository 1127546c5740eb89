"""The undominated ways to build each module of a tree, merged upwards from its subsystems'."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._structures import Gate, Node

from ..._core import Deadline
from .._search._pareto import clusters, undominated

_PAIRS_AT_ONCE, _ROWS_AT_ONCE = 200_000, 20_000
# Clusters are about this many times as wide at the far end of a front as at its centre.
_FOCUS = 100

# Given the usage and the values of some rows, says which may be part of a best design.
Filter = Callable[[Floats, Floats], Bools]


@dataclass(frozen=True)
class Front:
    """Ways to build some subsystems, with what each uses beyond their least.

    A module's front has one value in each row, its U. Part-way through a gate's diagram, there is
    one for each node of the level. Smaller is better in all.
    """

    usage: Floats
    values: Floats
    # Whether it has never been thinned, so that no way that matters is missing.
    complete: bool = True
    # What each row is made of: options of the solver's table, or a row of each of two fronts.
    options: Ints | None = None
    sources: tuple[tuple["Front", Ints], ...] = ()
    # The row of the best design so far, as a front of its own. Thinning spares what is near it.
    centre: "Front | None" = None

    def __len__(self) -> int:
        return len(self.usage)

    def take(self, rows: Ints | Bools) -> "Front":
        options = None if self.options is None else self.options[rows]
        sources = tuple((front, picks[rows]) for front, picks in self.sources)
        return Front(
            self.usage[rows], self.values[rows], self.complete, options, sources, self.centre
        )

    def centred(self, row: int = 0) -> "Front":
        """The front with one of its own rows as its centre."""
        return replace(self, centre=Front(self.usage[[row]], self.values[[row]]))

    def leaves(self, rows: Ints) -> Iterator[Ints]:
        """For each subsystem in turn, the table's options that these rows take."""
        waiting = [(self, rows)]
        while waiting:
            front, own = waiting.pop()
            waiting += [(source, picks[own]) for source, picks in front.sources]
            if front.options is not None:
                yield front.options[own]

    def undominated(self, deadline: Deadline) -> "Front":
        return self.take(undominated(_comparable([*self.usage.T], [*self.values.T]), deadline))

    def clusters(self, most: int) -> Ints:
        """Sets of like rows, which are the smaller the nearer they are to the centre."""
        columns = self._spread_columns()
        if self.centre is not None:
            pairs = zip(columns, self.centre._spread_columns(), strict=True)
            columns = [
                np.arcsinh((own - middle) * (_FOCUS / (np.ptp(own) or 1))) for own, middle in pairs
            ]
        return clusters(columns, most)

    def _spread_columns(self) -> list[Floats]:
        return [*self.usage.T, *map(_log, self.values.T)]


def _log(chances: Floats) -> Floats:
    """Chances are spread more evenly as logarithms, which suits a grid."""
    return np.log(chances + 1e-300)


def _comparable(usage: list[Floats], values: list[Floats]) -> list[Floats]:
    """The columns to compare rows by. The last is never put on a grid."""
    varying = [column for column in values if len(column) and column.min() < column.max()]
    return [*usage, *map(_log, varying[:-1]), *varying[-1:]]


def sampled(front: Front, most: int) -> Front:
    """Up to about `most` of the rows, spread over the front, and the lightest in each resource."""
    if len(front) <= most:
        return front
    order = np.argsort(front.usage.sum(axis=1), kind="stable")
    firsts = order[np.unique(front.clusters(most)[order], return_index=True)[1]]
    return replace(front.take(np.union1d(firsts, front.usage.argmin(axis=0))), complete=False)


def relaxed(front: Front, most: int) -> Front:
    """Up to `most` imagined rows, each as good in every column as the rows that it stands for."""
    if len(front) <= most:
        return front
    numbers = front.clusters(most)
    order = np.argsort(numbers, kind="stable")
    starts = np.flatnonzero(np.diff(numbers[order], prepend=-1))
    usage, values = (np.minimum.reduceat(own[order], starts) for own in (front.usage, front.values))
    return Front(usage, values, complete=False, centre=front.centre)


@dataclass(frozen=True)
class Merger:
    """Joins fronts, looking at no more than `most_pairs` of their rows. `thin` makes them fit."""

    thin: Callable[[Front, int], Front]
    most_pairs: int
    # The most that a row may use.
    room: Floats
    deadline: Deadline

    def fronts(
        self, gates: list[Gate], leaves: Mapping[Node, Front], filters: Mapping[object, Filter]
    ) -> dict[object, Front]:
        """The front of each subsystem and gate, and of each gate's diagram from each level on.

        The keys are nodes, and pairs of a gate and a level, as are those of `filters`.
        """
        fronts: dict[object, Front] = {}
        for node, front in leaves.items():
            wanted = filters.get(node)
            fronts[node] = front.take(wanted(front.usage, front.values)) if wanted else front
        for gate in gates:
            levels = gate.diagram.levels
            # The two ends, whose chances of the gate being down are 1 and 0.
            below = Front(np.zeros((1, len(self.room))), np.array([[1.0, 0.0]])).centred()
            fronts[gate, len(levels)] = below
            for level, (place, if_up, if_down) in reversed(list(enumerate(levels))):
                key, nodes = (gate, level) if level else gate, np.eye(below.values.shape[1])
                module = fronts[gate.inputs[place]]
                below = self.joined(
                    module, below, nodes[:, if_up], nodes[:, if_down], filters.get(key)
                )
                fronts[key] = below
        return fronts

    def joined(
        self, module: Front, other: Front, if_up: Floats, if_down: Floats, wanted: Filter | None
    ) -> Front:
        """The front of a module with another, whose values pass through one of two matrices."""
        module, other = self.fitted(module, other)
        at_once, found = max(_PAIRS_AT_ONCE // max(len(other), 1), 1), []
        for start in range(0, max(len(module), 1), at_once):
            self.deadline.check()
            some = module.take(np.arange(start, min(start + at_once, len(module))))
            usage, values, pairs = self._pairs(some, other, if_up, if_down, wanted)
            found.append((usage, values, pairs + start * len(other)))
        usage, values, pairs = map(np.concatenate, zip(*found, strict=True))
        rows, other_rows = np.divmod(pairs, max(len(other), 1))
        sources = ((module, rows), (other, other_rows))
        front = Front(usage, values, module.complete and other.complete, None, sources)
        if module.centre is not None and other.centre is not None:
            down, values = module.centre.values, other.centre.values
            values = (1 - down) * values @ if_up + down * values @ if_down
            front = replace(front, centre=Front(module.centre.usage + other.centre.usage, values))
        if len(found) > 1:
            front = front.undominated(self.deadline)
        return self._filtered(front, wanted) if wanted else front

    def _filtered(self, front: Front, wanted: Filter) -> Front:
        kept = []
        for rows in np.array_split(np.arange(len(front)), len(front) // _ROWS_AT_ONCE + 1):
            self.deadline.check()
            kept.append(wanted(front.usage[rows], front.values[rows]))
        return front.take(np.concatenate(kept))

    def _pairs(
        self, module: Front, other: Front, if_up: Floats, if_down: Floats, wanted: Filter | None
    ) -> tuple[Floats, Floats, Ints]:
        """The usage and values of the undominated pairs of rows, and each pair's number."""
        usage = [
            np.add.outer(*own).ravel() for own in zip(module.usage.T, other.usage.T, strict=True)
        ]
        chances = np.hstack([1 - module.values, module.values])
        ends = np.array([other.values @ if_up, other.values @ if_down])
        values = [(chances @ ends[:, :, node]).ravel() for node in range(ends.shape[2])]
        fits = np.logical_and.reduce(
            [own <= room for own, room in zip(usage, self.room, strict=True)]
        )
        pairs = np.flatnonzero(fits)
        if len(pairs) < len(fits):
            usage, values = [own[pairs] for own in usage], [own[pairs] for own in values]
        # With one resource, dropping the dominated is cheaper than the filter, and so goes first.
        if wanted and len(values) == 1 and len(usage) > 1:
            kept = np.flatnonzero(wanted(np.array(usage).T, values[0][:, None]))
            usage, values, pairs = [own[kept] for own in usage], [values[0][kept]], pairs[kept]
        kept = undominated(_comparable(usage, values), self.deadline)
        return (
            np.array([own[kept] for own in usage]).T,
            np.array([own[kept] for own in values]).T,
            pairs[kept],
        )

    def fitted(self, one: Front, other: Front) -> tuple[Front, Front]:
        """The two fronts, thinned as evenly as may be until their pairs are few enough."""
        side = math.isqrt(self.most_pairs)
        one = self.thin(one, max(side, self.most_pairs // max(len(other), 1)))
        return one, self.thin(other, max(side, self.most_pairs // max(len(one), 1)))
