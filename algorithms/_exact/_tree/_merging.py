"""Work out each gate's front from those of its inputs.

A gate's diagram asks about one input at each level. Its *tail* is all the levels from one on, and a
tail's front has the chance of ending DOWN from each node of that level. With the input's U,

    chance(node) = (1 - U)·chance(where the node leads if up) + U·chance(where it leads if down).

So each tail's front comes from the pairs of rows of one input's and of the next tail's. The tail
from the first level has a single node, and is the gate itself.

The copies of an input are built alike, so a gate that has some cannot take its levels one by one.
Its front comes from all the ways to build its inputs, which are mostly just one input's rows.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._structures import Gate, Node

from ..._core import Deadline
from . import _tuned as tuned
from ._fronts import Front, undominated_rows


class Tail(NamedTuple):
    """The levels of a gate's diagram from one on."""

    gate: Gate
    level: int


# All that has a front: a subsystem, a gate or a tail.
Part = Node | Tail
# Given the usage and the chances of some rows, gives those that may be in a best design.
Filter = Callable[[Floats, Floats], Ints]


@dataclass(frozen=True)
class Merger:
    """Joins fronts, looking at no more than `most_pairs` of their rows. `thin` makes them fit."""

    thin: Callable[[Front, int], Front]
    most_pairs: int
    # The most that a row may use.
    room: Floats
    deadline: Deadline
    # Whether rows stay that others beat, for a caller to whom the chances are only bounds.
    keeps_beaten: bool = False

    def fronts(
        self, gates: list[Gate], leaves: Mapping[Node, Front], filters: Mapping[Part, Filter]
    ) -> dict[Part, Front]:
        """The front of every part, from the subsystems'. Each gate must come after its inputs."""
        fronts: dict[Part, Front] = {}
        for node, front in leaves.items():
            wanted = filters.get(node)
            fronts[node] = front.take(wanted(front.usage, front.chances)) if wanted else front
        for gate in gates:
            if gate.has_copies:
                fronts[gate] = self._of_copies(gate, fronts, filters.get(gate))
                continue
            levels = gate.diagram.levels
            # Past the last level there are only the two ends, DOWN and UP.
            tail = Front(np.zeros((1, len(self.room))), np.array([[1.0, 0.0]])).centred()
            fronts[Tail(gate, len(levels))] = tail
            for level, (place, if_up, if_down) in reversed(list(enumerate(levels))):
                part, module = Tail(gate, level) if level else gate, fronts[gate.inputs[place]]
                nodes = np.eye(tail.chances.shape[1])
                tail = self.joined(
                    module, tail, nodes[:, if_up], nodes[:, if_down], filters.get(part)
                )
                fronts[part] = tail
        return fronts

    def _of_copies(self, gate: Gate, fronts: Mapping[Part, Front], wanted: Filter | None) -> Front:
        # The first column is 1 throughout. Each input adds a column with its U.
        ways = Front(np.zeros((1, len(self.room))), np.ones((1, 1))).centred()
        for count, node in enumerate(gate.inputs, 1):
            if_up = np.eye(count, count + 1)
            if_down = if_up + np.eye(count, count + 1, k=count)
            ways = self.joined(fronts[node], ways, if_up, if_down, None)

        def of_gate(front: Front) -> Front:
            down = np.minimum(front.chances[:, 1:].T, 1)
            centre = None if front.centre is None else of_gate(front.centre)
            return replace(front, chances=gate.combine(1 - down, down)[1][:, None], centre=centre)

        front = of_gate(ways) if self.keeps_beaten else of_gate(ways).undominated(self.deadline)
        return self._filtered(front, wanted) if wanted else front

    def joined(
        self, module: Front, other: Front, if_up: Floats, if_down: Floats, wanted: Filter | None
    ) -> Front:
        """The front of a module with another.

        The other's chances pass through the matrix `if_up` or `if_down`, as the module is.
        """
        module, other = self.fitted(module, other)
        width = max(len(other), 1)
        at_once, batches = max(tuned.PAIRS_AT_ONCE // width, 1), []
        for start in range(0, max(len(module), 1), at_once):
            self.deadline.check()
            some = module.take(np.arange(start, min(start + at_once, len(module))))
            usage, chances, pairs = self._best_pairs(some, other, if_up, if_down, wanted)
            batches.append((usage, chances, pairs + start * width))
        usage, chances, pairs = map(np.concatenate, zip(*batches, strict=True))
        sources = ((module, pairs // width), (other, pairs % width))
        front = Front(usage, chances, module.complete and other.complete, sources=sources)
        if module.centre is not None and other.centre is not None:
            down, chances = module.centre.chances, other.centre.chances
            chances = (1 - down) * chances @ if_up + down * chances @ if_down
            front = replace(front, centre=Front(module.centre.usage + other.centre.usage, chances))
        if len(batches) > 1 and not self.keeps_beaten:
            front = front.undominated(self.deadline)
        return self._filtered(front, wanted) if wanted else front

    def fitted(self, one: Front, other: Front) -> tuple[Front, Front]:
        """The two fronts, thinned as evenly as may be until their pairs are few enough."""
        side = math.isqrt(self.most_pairs)
        one = self.thin(one, max(side, self.most_pairs // max(len(other), 1)))
        return one, self.thin(other, max(side, self.most_pairs // max(len(one), 1)))

    def _best_pairs(
        self, module: Front, other: Front, if_up: Floats, if_down: Floats, wanted: Filter | None
    ) -> tuple[Floats, Floats, Ints]:
        """The usage, chances and numbers of the pairs of rows that fit and are undominated.

        Pairs are numbered row by row of the module. Their columns are kept apart, for speed.
        """
        both_uses = zip(module.usage.T, other.usage.T, strict=True)
        usage = [np.add.outer(*uses).ravel() for uses in both_uses]
        up_and_down = np.hstack([1 - module.chances, module.chances])
        branches = np.array([other.chances @ if_up, other.chances @ if_down])
        chances = [(up_and_down @ branches[:, :, node]).ravel() for node in range(if_up.shape[1])]

        fits = [used <= room for used, room in zip(usage, self.room, strict=True)]
        pairs = np.flatnonzero(np.logical_and.reduce(fits))
        if len(pairs) < len(module) * len(other):
            usage, chances = _rows(usage, pairs), _rows(chances, pairs)
        # With several resources the filter is cheaper than the test of dominance, so it goes first.
        if wanted and len(chances) == 1 and (len(usage) > 1 or self.keeps_beaten):
            kept = wanted(np.array(usage).T, chances[0][:, None])
            usage, chances, pairs = _rows(usage, kept), _rows(chances, kept), pairs[kept]
        kept = (
            np.arange(len(pairs))
            if self.keeps_beaten
            else undominated_rows(usage, chances, self.deadline)
        )
        return np.array(_rows(usage, kept)).T, np.array(_rows(chances, kept)).T, pairs[kept]

    def _filtered(self, front: Front, wanted: Filter) -> Front:
        kept = []
        for rows in np.array_split(np.arange(len(front)), len(front) // tuned.ROWS_AT_ONCE + 1):
            self.deadline.check()
            kept.append(rows[wanted(front.usage[rows], front.chances[rows])])
        return front.take(np.concatenate(kept))


def _rows(columns: list[Floats], rows: Ints) -> list[Floats]:
    return [column[rows] for column in columns]
