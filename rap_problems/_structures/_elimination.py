"""The decision diagram of a network's edges, found by eliminating one subsystem after another.

A subsystem that is down is deleted. One that is up is bypassed: all that led to it then leads to
all that it led to. A node of the diagram is the set of edges that this has added among the
subsystems still to come. Only those on the *boundary*, next to an eliminated one, can have any, so
the diagram is small if the order keeps the boundary small.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from .._core import Ints, TooLargeError
from ._diagram import DOWN, UP, Diagram
from ._graph import SINK, SOURCE, Graph

# The sets of edges after which the system's state is settled.
_CUT_OFF, _JOINED = -1, -2
# A set of edges counts as one more step for each this many bits of it.
_BITS_A_STEP = 2_000


class _Matrix:
    """How a set of edges is held in one integer, as the bits of an adjacency matrix.

    Each subsystem has a row and a column while it is on the boundary. Row 0 is the source's, and
    column 0 the sink's.
    """

    def __init__(self, graph: Graph, order: Sequence[int]) -> None:
        neighbours = graph.neighbours()
        self._slots = {SOURCE: 0, SINK: 0}
        in_use = {0}
        for subsystem in order:
            for vertex in (subsystem, *sorted(neighbours[subsystem])):
                if vertex not in self._slots:
                    self._slots[vertex] = min(set(range(len(in_use) + 1)) - in_use)
                    in_use.add(self._slots[vertex])
            in_use.remove(self._slots[subsystem])
        self.side = side = max(self._slots.values()) + 1
        self.first_row = (1 << side) - 1
        self.first_column = sum(1 << side * row for row in range(side))
        self._diagonal = sum(1 << (side + 1) * row for row in range(side))

    def slot(self, subsystem: int) -> int:
        return self._slots[subsystem]

    def edge(self, tail: int, head: int) -> int:
        return 1 << self.side * self._slots[tail] + self._slots[head]

    def simplified(self, edges: int) -> int:
        """Without loops, and without other ways into what the source feeds, or out to the sink."""
        from_source, to_sink = edges & self.first_row, edges & self.first_column
        useless = from_source * self.first_column | to_sink * self.first_row | self._diagonal
        return edges & ~useless | from_source | to_sink


def eliminated(graph: Graph, order: Sequence[int], most_steps: int) -> Diagram:
    """The diagram in this order. A step is about one node, before equal ones are merged."""
    matrix, levels = _Matrix(graph, order), {vertex: level for level, vertex in enumerate(order)}
    # Each edge comes into play with the first of its subsystems.
    entering: dict[int, int] = defaultdict(int)
    for tail, head in graph.edges:
        entering[min(levels[vertex] for vertex in (tail, head) if vertex >= 0)] |= matrix.edge(
            tail, head
        )
    last_fed = max(levels[head] for tail, head in graph.edges if tail == SOURCE)
    last_feeding = max(levels[tail] for tail, head in graph.edges if head == SINK)

    nodes, if_up, if_down, steps = [0], [], [], 0.0
    for level, subsystem in enumerate(order):
        steps += len(nodes) * (1 + matrix.side**2 / _BITS_A_STEP)
        if steps > most_steps:
            raise TooLargeError(f"the decision diagram takes over {most_steps:,} steps to build.")
        # Once all of an end's own edges are in play, a set without an edge at that end is cut off.
        needed = [matrix.first_row] * (level >= last_fed)
        needed += [matrix.first_column] * (level >= last_feeding)
        nodes, (down, up) = _next_level(matrix, nodes, subsystem, entering[level], needed)
        if_down.append(down)
        if_up.append(up)
    return Diagram(tuple(order), tuple(if_up), tuple(if_down)).given({})


def _next_level(
    matrix: _Matrix, nodes: list[int], subsystem: int, entering: int, needed: list[int]
) -> tuple[list[int], Ints]:
    """The next level's nodes, and the one that each node leads to if down (row 0) and if up."""
    slot, side = matrix.slot(subsystem), matrix.side
    others = ~(matrix.first_row << side * slot | matrix.first_column << slot)
    numbers, targets = {_CUT_OFF: DOWN, _JOINED: UP}, []
    for node in nodes:
        if node < 0:
            targets += [numbers[node]] * 2
            continue
        edges = node | entering
        # The product of a column and a row has an edge from each tail to each head.
        tails, heads = edges >> slot & matrix.first_column, edges >> side * slot & matrix.first_row
        for left in (edges & others, (edges | tails * heads) & others):
            if left & 1:
                following = _JOINED
            elif all(left & end for end in needed):
                following = matrix.simplified(left)
            else:
                following = _CUT_OFF
            targets.append(numbers.setdefault(following, len(numbers)))
    return list(numbers), np.array(targets).reshape(-1, 2).T
