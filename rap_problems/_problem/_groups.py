"""The figures of each of a system's groups, for one design."""

from typing import NamedTuple

from .._core import Floats, Ints
from .._structures import Series, Throughput, inputs_first, subsystems_under
from .._structures._gates import gate_figures
from .._structures._pooled import pooled_node_figures
from ._scorer import Scorer


class GroupFigures(NamedTuple):
    """One group's A and U, and the positions of all the subsystems within it."""

    up: float
    down: float
    subsystems: list[int]


def group_members(scorer: Scorer) -> list[list[int]]:
    """For each of the system's groups, the positions of all the subsystems within it."""
    nodes = scorer.grouping.nodes if scorer.grouping else {}
    return [subsystems_under(nodes[group.name or ""]) for group in scorer.space.system.groups]


def group_figures(scorer: Scorer, design: Ints, up: Floats, down: Floats) -> list[GroupFigures]:
    """In the order of the system's groups. `up` and `down` are the subsystems' figures."""
    system, found = scorer.space.system, []
    if scorer.grouping is None or not system.groups:
        return []
    nodes = [scorer.grouping.nodes[group.name or ""] for group in system.groups]
    if isinstance(structure := scorer.structure, Throughput):
        space, full = scorer.space, scorer.space.full_amounts(design)
        # Groups may hold each other, which matters only to a pool.
        batches = [[node] for node in nodes] if space.pool else [nodes]
        each = (c for some in batches for c in structure.on_their_own(space, design, some))
        for node, carried in zip(nodes, each, strict=True):
            figures = structure.own_figures(carried, structure.asked_of(node, full))
            found.append(GroupFigures(*figures, subsystems_under(node)))
        return found
    if scorer.space.pool:
        pairs = zip(pooled_node_figures(scorer.space, design, nodes), nodes, strict=True)
        return [GroupFigures(*figures, subsystems_under(node)) for figures, node in pairs]
    independent = gate_figures(inputs_first(nodes), up[:, None], down[:, None])
    for node in nodes:
        (a, u), within = independent[node], subsystems_under(node)
        if isinstance(scorer.structure, Series):
            a, u, _ = scorer.structure.combine(up[within, None], down[within, None])
        found.append(GroupFigures(float(a[0]), float(u[0]), within))
    return found
