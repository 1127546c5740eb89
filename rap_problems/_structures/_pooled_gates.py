"""Gates under a pooled crew. A gate is a module, so it has one load, as a subsystem has."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from .._core import Floats
from .._models._states import RepairLoad
from ._gates import Node, copies_under, inputs_first
from ._pool_parts import Parts, in_line, in_parallel
from ._pool_weights import chances_of_totals, load_of_diagram

# Some subsystems, each by its position and the number of its copy.
Members = frozenset[tuple[int, int]]


def event_loads(event_downs: Floats, designs: int) -> list[RepairLoad]:
    """Events need no repairman, and are the same in every design."""
    downs = np.multiply.outer(event_downs, np.ones((1, designs)))
    return [RepairLoad(0 * down, 1 - down, down) for down in downs]


def node_loads(
    nodes: Sequence[Node], subsystems: Mapping[int, RepairLoad], most: int
) -> list[RepairLoad]:
    """The nodes' loads, for up to `most` in repair."""
    loads: dict[Node, RepairLoad] = dict(subsystems.items())
    for gate in inputs_first(nodes):
        inputs = [loads[node] for node in gate.inputs]
        if gate.needs_all or gate.needs_one:
            loads[gate] = (in_line if gate.needs_all else in_parallel)(inputs, most)
        else:
            loads[gate] = load_of_diagram(gate.diagram, inputs, most)
    return [loads[node] for node in nodes]


def node_figures(
    nodes: Sequence[Node],
    subsystems: Sequence[RepairLoad],
    copies: Sequence[int],
    pool: int,
    most: int,
) -> list[tuple[float, float]]:
    """A and U of each node, in one design. The nodes may lie within each other, or overlap."""
    members = [_first_copies(copies_under(node).items()) for node in nodes]
    loads = node_loads(nodes, dict(enumerate(subsystems)), most)
    plant = _first_copies(enumerate(copies))
    log_weights = {frozenset([one]): subsystems[one[0]].log_weight[:, 0] for one in plant}
    log_weights |= {some: load.log_weight[:, 0] for some, load in zip(members, loads, strict=True)}

    # The chances of the number in repair are handed down from the plant to ever smaller sets.
    chances: dict[Members, Floats] = {}
    waiting = [(plant, sorted(set(members), key=len, reverse=True))]
    while waiting:
        whole, wanted = waiting.pop()
        for apart in _divisions(whole, wanted):
            parts = Parts([log_weights[some] for some in apart], most)
            if whole not in chances:
                chances[whole] = chances_of_totals(parts.log_weight, pool)
            chances.update(zip(apart, parts.split(chances[whole]), strict=True))
            waiting += [(some, within) for some, within in apart.items() if within]

    figures = []
    for some, load in zip(members, loads, strict=True):
        up, down = (float(chances[some] @ side[: most + 1, 0]) for side in (load.up, load.down))
        figures.append((up / (up + down), down / (up + down)))
    return figures


def _first_copies(counts: Iterable[tuple[int, int]]) -> Members:
    return frozenset((position, copy) for position, count in counts for copy in range(count))


def _divisions(whole: Members, wanted: list[Members]) -> Iterator[dict[Members, list[Members]]]:
    """Ways to divide `whole` into parts, each with the wanted sets within it, until all are placed.

    `wanted` has the largest first. One division is enough, unless some of them overlap.
    """
    while wanted:
        parts: dict[Members, list[Members]] = {}
        part_of: dict[tuple[int, int], Members] = {}
        overlapping = []
        for some in wanted:
            homes = {part_of.get(position) for position in some}
            if len(homes) > 1:
                overlapping.append(some)
            elif home := homes.pop():
                parts[home].append(some)
            else:
                parts[some] = []
                part_of |= dict.fromkeys(some, some)
        yield parts | {frozenset([position]): [] for position in sorted(whole - part_of.keys())}
        wanted = overlapping
