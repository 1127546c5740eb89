"""An order of a network's subsystems in which few have neighbours both before and after a point.

The least such number is the graph's pathwidth. A beam search comes close to it, among the
*junctions*: the subsystems with more than two neighbours. The chains between them are put in after.
"""

from collections import Counter
from typing import NamedTuple

from ._graph import Graph, walk

# The beam's width times the number of junctions, which bounds the search to a tenth of a second.
_EFFORT = 2_000
# A diagram's level grows about this many times with each further junction that is open.
_GROWTH = 3.0


class _Partial(NamedTuple):
    """Some junctions in order. The `open` ones still have a neighbour that is not among them."""

    open: tuple[int, ...]
    # About the size of the diagram so far.
    size: float
    order: tuple[int, ...]


def narrow_order(graph: Graph) -> list[int]:
    """The subsystems of a network of edges, in an order that keeps its diagram narrow."""
    neighbours = graph.neighbours()
    links = [(one, other) for one, others in neighbours.items() for other in others]
    at_ends = {vertex for edge in graph.edges if min(edge) < 0 for vertex in edge if vertex >= 0}
    junctions = at_ends | {vertex for vertex, others in neighbours.items() if len(others) > 2}

    chains: list[tuple[list[int], set[int]]] = []
    chain_links = [link for link in links if junctions.isdisjoint(link)]
    joined: dict[int, set[int]] = {
        vertex: neighbours[vertex] & junctions for vertex in sorted(junctions)
    }
    seen = set(junctions)
    for start in range(graph.size):
        if start not in seen and neighbours[start] & junctions:
            chain = walk(chain_links, start)
            seen.update(chain)
            ends = {end for vertex in chain for end in neighbours[vertex] & junctions}
            chains.append((chain, ends))
            for end in ends:
                joined[end] |= ends - {end}

    order: list[int] = []
    for junction in _best_order(joined):
        order.append(junction)
        for chain, ends in chains:
            if junction in ends and ends.issubset(order):
                order += chain
    return order


def _best_order(joined: dict[int, set[int]]) -> tuple[int, ...]:
    beam, width = [_Partial((), 0.0, ())], max(_EFFORT // len(joined), 1)
    for _ in joined:
        steps = sorted(
            step for rank, candidate in enumerate(beam) for step in _steps(joined, candidate, rank)
        )
        following: dict[frozenset[int], _Partial] = {}
        for _, size, rank, junction in steps:
            order = (*beam[rank].order, junction)
            if (placed := frozenset(order)) not in following:
                still_open = [
                    vertex for vertex in (*beam[rank].open, junction) if joined[vertex] - placed
                ]
                following[placed] = _Partial(tuple(still_open), size, order)
            if len(following) == width:
                break
        beam = list(following.values())
    return beam[0].order


def _steps(
    joined: dict[int, set[int]], partial: _Partial, rank: int
) -> list[tuple[int, float, int, int]]:
    """For each junction that may come next: the number then open, the size, `rank` and itself."""
    placed = set(partial.order)
    waiting = [joined[vertex] - placed for vertex in partial.open]
    closes = Counter(min(unplaced) for unplaced in waiting if len(unplaced) == 1)
    steps = []
    for junction in set().union(*waiting) or joined.keys() - placed:
        count = len(waiting) - closes[junction] + (not joined[junction] <= placed)
        steps.append((count, partial.size + _GROWTH**count, rank, junction))
    return steps
