"""Choose the order and the method that give a network a small decision diagram."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from .._core import TooLargeError
from ._diagram import MAX_STEPS, Diagram, build_diagram
from ._elimination import eliminated
from ._graph import SOURCE, Graph, walk
from ._narrow_order import narrow_order

# A first try at each natural order, which is enough for most plants.
_FEW_STEPS = 20_000
# A diagram with no more nodes than this is not worth a search for a better order.
_SMALL = 500
# Elimination may take this many steps in the narrow order, and then in each natural one. Together
# they take about three seconds, which is how long a refusal takes.
_NARROW_STEPS, _NATURAL_STEPS = 800_000, 130_000


def small_diagram(graph: Graph) -> Diagram:
    """The smallest diagram among a few orders of the subsystems."""
    orders = _natural_orders(graph)
    found = _built(build_diagram, graph, orders, _FEW_STEPS)
    if graph.paths:
        found = found or _built(build_diagram, graph, orders, MAX_STEPS)
    elif not any(diagram.size <= _SMALL for diagram in found):
        most_steps = _FEW_STEPS if found else _NARROW_STEPS
        found += _built(eliminated, graph, [narrow_order(graph)], most_steps)
        found = found or _built(eliminated, graph, orders, _NATURAL_STEPS)
    if not found:
        advice = (
            "List neighbouring subsystems next to each other, or give edges."
            if graph.paths
            else "Leave out the links that matter least, or join sites that fail together."
        )
        raise TooLargeError(
            f"the network is too tangled: its decision diagram is too large to build. {advice}"
        )
    return min(found, key=lambda diagram: diagram.size)


def _natural_orders(graph: Graph) -> list[list[int]]:
    """The file's order, and those of a walk from the source, breadth first and depth first."""
    edges = graph.edges or [
        edge for path in graph.paths for edge in zip((SOURCE, *path), path, strict=False)
    ]
    walks = ([node for node in walk(edges, SOURCE, take) if node >= 0] for take in (0, -1))
    return [list(range(graph.size)), *walks]


def _built(
    method: Callable[[Graph, Sequence[int], int], Diagram],
    graph: Graph,
    orders: Sequence[Sequence[int]],
    most_steps: int,
) -> list[Diagram]:
    """The diagrams of those orders that take no more than `most_steps`."""
    diagrams = []
    for order in orders:
        with suppress(TooLargeError):
            diagrams.append(method(graph, order, most_steps))
    return diagrams
