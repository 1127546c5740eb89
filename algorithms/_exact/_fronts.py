"""The undominated ways to build each module of a tree, merged upwards from its subsystems'."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from rap_problems._inner import Bools, Floats, Gate, Ints, Node

from .._deadline import Deadline
from ._pareto import clusters, undominated

_PAIRS_AT_ONCE = 200_000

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

    def __len__(self) -> int:
        return len(self.usage)

    def take(self, rows: Ints | Bools) -> "Front":
        options = None if self.options is None else self.options[rows]
        sources = tuple((front, picks[rows]) for front, picks in self.sources)
        return Front(self.usage[rows], self.values[rows], self.complete, options, sources)

    def leaves(self, rows: Ints) -> Iterator[Ints]:
        """For each subsystem in turn, the table's options that these rows take."""
        waiting = [(self, rows)]
        while waiting:
            front, own = waiting.pop()
            waiting += [(source, picks[own]) for source, picks in front.sources]
            if front.options is not None:
                yield front.options[own]

    def table(self) -> Floats:
        """The columns to compare rows by. Chances are spread more evenly as logarithms."""
        return np.hstack([self.usage, np.log(self.values + 1e-300)])


def sampled(front: Front, most: int) -> Front:
    """Up to about `most` of the rows, spread over the front, and the lightest in each resource."""
    if len(front) <= most:
        return front
    order = np.argsort(front.usage.sum(axis=1), kind="stable")
    firsts = order[np.unique(clusters(front.table(), most)[order], return_index=True)[1]]
    return replace(front.take(np.union1d(firsts, front.usage.argmin(axis=0))), complete=False)


def relaxed(front: Front, most: int) -> Front:
    """Up to `most` imagined rows, each as good in every column as the rows that it stands for."""
    if len(front) <= most:
        return front
    numbers = clusters(front.table(), most)
    order = np.argsort(numbers, kind="stable")
    starts = np.flatnonzero(np.diff(numbers[order], prepend=-1))
    usage, values = (np.minimum.reduceat(own[order], starts) for own in (front.usage, front.values))
    return Front(usage, values, complete=False)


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
            below = Front(np.zeros((1, len(self.room))), np.array([[1.0, 0.0]]))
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
        when_up, when_down = other.values @ if_up, other.values @ if_down
        at_once = max(_PAIRS_AT_ONCE // max(len(other) * when_up.shape[1], 1), 1)
        found = []
        for start in range(0, max(len(module), 1), at_once):
            self.deadline.check()
            usage = module.usage[start : start + at_once, None] + other.usage
            down = module.values[start : start + at_once, None]
            values = ((1 - down) * when_up + down * when_down).reshape(-1, when_up.shape[1])
            usage = usage.reshape(-1, len(self.room))
            pairs = np.flatnonzero((usage <= self.room).all(axis=1))
            if wanted and values.shape[1] == 1:
                pairs = pairs[wanted(usage[pairs], values[pairs])]
            pairs = pairs[undominated(Front(usage[pairs], values[pairs]).table(), self.deadline)]
            found.append((usage[pairs], values[pairs], pairs + start * len(other)))
        usage, values, pairs = map(np.concatenate, zip(*found, strict=True))
        rows, other_rows = np.divmod(pairs, max(len(other), 1))
        sources = ((module, rows), (other, other_rows))
        front = Front(usage, values, module.complete and other.complete, None, sources)
        if len(found) > 1:
            front = front.take(undominated(front.table(), self.deadline))
        # A filter on several values is dear, so it waits for the fewer rows.
        return (
            front.take(wanted(front.usage, front.values))
            if wanted and values.shape[1] > 1
            else front
        )

    def fitted(self, one: Front, other: Front) -> tuple[Front, Front]:
        """The two fronts, thinned as evenly as may be until their pairs are few enough."""
        side = math.isqrt(self.most_pairs)
        one = self.thin(one, max(side, self.most_pairs // max(len(other), 1)))
        return one, self.thin(other, max(side, self.most_pairs // max(len(one), 1)))
