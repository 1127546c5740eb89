"""A network's structure as a binary decision diagram, level by level."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from .._core import Bools, Floats, Ints, TooLargeError
from ._graph import SINK, SOURCE, Graph, walk

MAX_STEPS = 1_000_000
DOWN, UP = 0, 1
_TOO_TANGLED = (
    f"the network is too tangled: its decision diagram takes over {MAX_STEPS:,} steps to build. "
    "List neighbouring subsystems next to each other."
)


@dataclass(frozen=True)
class Diagram:
    """Level l asks whether subsystem `order[l]` is up.

    Node i of that level leads to node `if_up[l][i]` or `if_down[l][i]` of the next. The first
    level has one node, and the last leads to DOWN or UP. Where several levels ask about the same
    input, each asks about another copy of it.
    """

    order: tuple[int, ...]
    if_up: tuple[Ints, ...]
    if_down: tuple[Ints, ...]

    @property
    def size(self) -> int:
        return sum(map(len, self.if_up))

    @property
    def levels(self) -> list[tuple[int, Ints, Ints]]:
        """For each level: what it asks about, and where its nodes lead if that is up, and down."""
        return list(zip(self.order, self.if_up, self.if_down, strict=True))

    def probability(self, end: int, a: Floats, u: Floats) -> Floats:
        """The chance of reaching `end`. Nothing is subtracted, so a tiny one keeps its digits."""
        chance = np.eye(2)[end].reshape(2, *[1] * (np.ndim(a) - 1))
        for level in reversed(range(len(self.order))):
            j = self.order[level]
            chance = chance[self.if_up[level]] * a[j] + chance[self.if_down[level]] * u[j]
        return chance[0]  # type: ignore[no-any-return]

    def ends_down(self, is_down: Bools) -> Bools:
        """Whether each state (column) of the inputs leads to DOWN, by its one path."""
        nodes = np.zeros(is_down.shape[1], dtype=np.int64)
        for place, if_up, if_down in self.levels:
            nodes = np.where(is_down[place], if_down[nodes], if_up[nodes])
        ends_down: Bools = nodes == DOWN
        return ends_down

    def importance(self, a: Floats, u: Floats) -> Floats:
        """Birnbaum's importance: the chance that each subsystem decides the system's state."""
        end = DOWN if self.probability(DOWN, a, u) < 0.5 else UP
        reach = [np.ones(1)]
        for j, if_up, if_down in self.levels:
            targets = np.concatenate([if_up, if_down])
            flows = np.concatenate([reach[-1] * a[j], reach[-1] * u[j]])
            reach.append(np.bincount(targets, flows).astype(float))
        chance, result = np.eye(2)[end], np.zeros(len(a))
        for level in reversed(range(len(self.order))):
            j = self.order[level]
            high, low = chance[self.if_up[level]], chance[self.if_down[level]]
            result[j] += reach[level] @ np.abs(high - low)
            chance = high * a[j] + low * u[j]
        return result

    def renumbered(self, places: Sequence[int]) -> "Diagram":
        """The same diagram, with each input numbered by where it stands in `places`."""
        numbers = {place: number for number, place in enumerate(places)}
        return Diagram(tuple(numbers[place] for place in self.order), self.if_up, self.if_down)

    def given(self, states: Mapping[int, int]) -> "Diagram":
        """The smallest diagram of the other inputs, once some are known to be DOWN or UP."""
        order, levels, same_as = [], [], np.array([DOWN, UP])
        for place, if_up, if_down in reversed(self.levels):
            if place in states:
                same_as = same_as[if_up if states[place] == UP else if_down]
                continue
            # Nodes that lead to the same two nodes are the same.
            span = same_as.max() + 2
            pairs, same_as = np.unique(
                same_as[if_up] * span + same_as[if_down], return_inverse=True
            )
            order.append(place)
            levels.append(np.array(np.divmod(pairs, span)))
        reached, ups, downs = same_as[:1], [], []
        for count, branches in enumerate(reversed(levels), 1):
            targets = branches[:, reached]
            if count < len(levels):
                reached = np.unique(targets)
                targets = reached.searchsorted(targets)
            ups.append(targets[0])
            downs.append(targets[1])
        return Diagram(tuple(order[::-1]), tuple(ups), tuple(downs))


class Builder:
    """A reduced ordered diagram under construction. A node is (level, if down, if up)."""

    def __init__(self, order: Sequence[int], most_steps: int = MAX_STEPS) -> None:
        self.level = {subsystem: level for level, subsystem in enumerate(order)}
        self.nodes = [(len(order), DOWN, DOWN), (len(order), UP, UP)]
        self._known: dict[tuple[int, int, int], int] = {}
        self._joined: dict[tuple[int, int, int], int] = {}
        self._most_steps = most_steps

    def node(self, level: int, if_down: int, if_up: int) -> int:
        if if_down == if_up:
            return if_up
        key = (level, if_down, if_up)
        if key not in self._known:
            self._known[key] = len(self.nodes)
            self.nodes.append(key)
        return self._known[key]

    def branches(self, node: int, level: int) -> tuple[int, int]:
        its_level, if_down, if_up = self.nodes[node]
        return (if_down, if_up) if its_level == level else (node, node)

    def join(self, decisive: int, first: int, second: int) -> int:
        """Either of two structures, when UP is decisive; both, when DOWN is."""
        first, second = min(first, second), max(first, second)
        if first in (decisive, second):
            return first
        if first <= UP:
            return second
        key = (decisive, first, second)
        if key not in self._joined:
            if len(self._joined) > self._most_steps:
                raise TooLargeError(_TOO_TANGLED)
            level = min(self.nodes[first][0], self.nodes[second][0])
            one, other = self.branches(first, level), self.branches(second, level)
            self._joined[key] = self.node(
                level, self.join(decisive, one[0], other[0]), self.join(decisive, one[1], other[1])
            )
        return self._joined[key]

    def variable(self, subsystem: int) -> int:
        return self.node(self.level[subsystem], DOWN, UP)

    def composed(self, diagram: Diagram, inputs: Sequence[int]) -> int:
        """The rule of a diagram whose inputs are these nodes. An input that is up never hurts."""
        nodes = [DOWN, UP]
        for place, if_up, if_down in reversed(diagram.levels):
            nodes = [
                self.join(UP, self.join(DOWN, inputs[place], nodes[high]), nodes[low])
                for high, low in zip(if_up.tolist(), if_down.tolist(), strict=True)
            ]
        return nodes[0]

    def diagram(self, root: int) -> Diagram:
        """The rule of a node, level by level."""
        nodes, if_up, if_down = [root], [], []
        for level in range(len(self.level)):
            branches = np.array([self.branches(node, level) for node in nodes])
            following, places = np.unique(branches, return_inverse=True)
            places = places.reshape(branches.shape)
            if_down.append(places[:, 0])
            if_up.append(places[:, 1])
            nodes = following.tolist()
        return Diagram(tuple(self.level), tuple(if_up), tuple(if_down))

    def from_paths(self, paths: Sequence[Sequence[int]]) -> int:
        terms = []
        for levels in sorted(sorted({self.level[member] for member in path}) for path in paths):
            terms.append(reduce(lambda rest, level: self.node(level, DOWN, rest), levels[::-1], UP))
        while len(terms) > 1:  # In pairs, which keeps the diagrams on the way small.
            pairs = zip(terms[::2], [*terms[1::2], DOWN], strict=False)
            terms = [self.join(UP, *pair) for pair in pairs]
        return terms[0]

    def from_edges(self, edges: Sequence[tuple[int, int]]) -> int:
        following = defaultdict(list)
        for tail, head in edges:
            following[tail].append(head)
        # For each subsystem, when it is up and leads on to the sink: a least fixed point.
        leads_out = defaultdict(lambda: DOWN, {SINK: UP})
        backwards = walk([(head, tail) for tail, head in edges], SINK)[1:]
        before = None
        while before != leads_out:
            before = dict(leads_out)
            for tail in backwards:
                onward = DOWN
                for head in following[tail]:
                    onward = self.join(UP, onward, leads_out[head])
                tail_is_up = UP if tail == SOURCE else self.variable(tail)
                leads_out[tail] = self.join(DOWN, tail_is_up, onward)
        return leads_out[SOURCE]


def build_diagram(graph: Graph, order: Sequence[int], most_steps: int = MAX_STEPS) -> Diagram:
    builder = Builder(order, most_steps)
    root = builder.from_paths(graph.paths) if graph.paths else builder.from_edges(graph.edges)
    return builder.diagram(root)


def reordered(diagram: Diagram, order: Sequence[int], most_steps: int) -> Diagram:
    """The same rule, asked in another order."""
    builder = Builder(order, most_steps)
    return builder.diagram(builder.composed(diagram, [*map(builder.variable, range(len(order)))]))
