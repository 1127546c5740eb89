"""The block diagram of a design: a card for each subsystem, and where a network's cards go."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from rap_problems._description import BEHAVIOURS_DECISIONS, decisions_of
from rap_problems._keys import has_capacity, has_own_model
from rap_problems._structures import SINK, SOURCE, read_graph, walk

from .._words import capacity_of
from ._document import BlockDiagram

# In pixels. The page's style sheet gives a card the same size.
_CARD, _PITCH, PAGE_WIDTH = (136, 92), (176, 124), 900
_END = 36

Point = tuple[float, float]


@dataclass(frozen=True)
class Card:
    """One subsystem's box in the diagram.

    `heat` is the share of downtime over the largest share.
    """

    name: str
    # None for a user's model, which has its own rule, and where there is a capacity.
    needed: int | None
    components: int
    repairmen: int | None
    # The counts of the behaviours' decisions that it has, by name.
    counts: dict[str, int]
    share: float
    heat: float
    capacity: str
    # Whether it stands in several places of the diagram.
    is_shared: bool = False


@dataclass(frozen=True)
class Drawing:
    """Where the cards and the lines of a network go.

    The top left corner of each node's card, the centres of the two ends, and an SVG path an edge.
    """

    size: Point
    corners: list[Point]
    ends: list[Point]
    lines: list[str]


def cards(diagram: BlockDiagram) -> list[Card]:
    design, largest = diagram.design, max(diagram.shares) or 1
    of_behaviours = [decision.name for decision in BEHAVIOURS_DECISIONS]
    return [
        Card(
            subsystem.name or "",
            None if has_own_model(subsystem) or has_capacity(subsystem) else subsystem.k,
            design.components[position],
            design.repairmen[position] if design.repairmen else None,
            {
                name: count
                for name, count in decisions_of(design, position).items()
                if name in of_behaviours
            },
            diagram.shares[position],
            diagram.shares[position] / largest,
            capacity_of(
                subsystem,
                design.components[position],
                design.types[position] if design.types else None,
            ),
        )
        for position, subsystem in enumerate(diagram.system.subsystems)
    ]


def network_drawing(diagram: BlockDiagram) -> Drawing | None:
    """Layers from left to right, or else downwards. None if the page is too narrow for either."""
    if diagram.system.structure != "network" or diagram.system.edges is None:
        return None
    edges = read_graph(diagram.system).edges
    layers = _layers(edges)
    widest = max(map(len, layers))
    along = 0 if len(layers) * _PITCH[0] + 2 * _END <= PAGE_WIDTH else 1
    if along == 1 and widest * _PITCH[0] > PAGE_WIDTH:
        return None
    length, breadth = len(layers) * _PITCH[along] + 2 * _END, widest * _PITCH[1 - along]

    def point(forward: float, across: float) -> Point:
        return (forward, across) if along == 0 else (across, forward)

    centres = {SOURCE: (8.0, breadth / 2), SINK: (length - 8.0, breadth / 2)}
    for depth, layer in enumerate(layers):
        for place, node in enumerate(layer):
            across = breadth / 2 + (place - (len(layer) - 1) / 2) * _PITCH[1 - along]
            centres[node] = (_END + (depth + 0.5) * _PITCH[along], across)

    def line(tail: int, head: int) -> str:
        (f0, a0), (f1, a1) = centres[tail], centres[head]
        start = f0 + (6 if tail < 0 else _CARD[along] / 2)
        end = f1 - (8 if head < 0 else _CARD[along] / 2)
        # A line that goes back, or past a layer, bows out to keep clear of the cards between.
        direct = 0 < end - start < _PITCH[along]
        bow = 0 if direct else _PITCH[1 - along] * (0.62 if a0 + a1 > breadth else -0.62)
        bow *= abs(a0 - a1) < _PITCH[1 - along] / 2
        reach = (end - start) / 2 if direct else 40
        stops = [(start, a0), (start + reach, a0 + bow), (end - reach, a1 + bow), (end, a1)]
        return "M{} C{} {} {}".format(*("{:.0f},{:.0f}".format(*point(*stop)) for stop in stops))

    middles = [point(*centres[node]) for node in range(len(centres) - 2)]
    return Drawing(
        point(length, breadth),
        [(x - _CARD[0] / 2, y - _CARD[1] / 2) for x, y in middles],
        [point(*centres[end]) for end in (SOURCE, SINK)],
        [line(tail, head) for tail, head in edges],
    )


def _layers(edges: tuple[tuple[int, int], ...]) -> list[list[int]]:
    """Each subsystem goes one layer past those that feed it, with loops cut where they close."""
    feeders = defaultdict(list)
    for tail, head in edges:
        feeders[head].append(tail)
    waiting = [node for node in walk(edges, SOURCE) if node >= 0]
    depths = {SOURCE: -1}
    while waiting:
        ready = (node for node in waiting if all(tail in depths for tail in feeders[node]))
        waiting.remove(node := next(ready, waiting[0]))
        depths[node] = 1 + max(depths[tail] for tail in feeders[node] if tail in depths)
    layers, places = [], {SOURCE: 0.0}
    for depth in range(max(depths.values()) + 1):
        pull = {
            node: fmean(places[tail] for tail in feeders[node] if tail in places)
            for node in depths
            if depths[node] == depth
        }
        layers.append(layer := sorted(pull, key=lambda node: (pull[node], node)))
        places.update({node: place - (len(layer) - 1) / 2 for place, node in enumerate(layer)})
    return layers
