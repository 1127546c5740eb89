"""The figures of each of a system's groups, for one design."""

from typing import NamedTuple

from .._arrays import Floats, Ints
from .._structures import Pooled, Series, Throughput, Tree
from .._structures._gates import gate_figures, inputs_first, subsystems_under
from ._scorer import Scorer


class GroupFigures(NamedTuple):
    """One group's A and U, and the positions of all the subsystems within it."""

    up: float
    down: float
    subsystems: list[int]


def group_figures(scorer: Scorer, design: Ints, up: Floats, down: Floats) -> list[GroupFigures]:
    """In the order of the system's groups. `up` and `down` are the subsystems' figures."""
    system, found = scorer.space.system, []
    if scorer.grouping is None:
        return []
    nodes = [scorer.grouping.nodes[group.name or ""] for group in system.groups]
    if isinstance(structure := scorer.structure, Throughput):
        full = scorer.space.full_amounts(design)
        for node in nodes:
            (carried,) = structure.on_their_own(scorer.space, design, [node])
            figures = structure.own_figures(carried, structure.asked_of(node, full))
            found.append(GroupFigures(*figures, subsystems_under(node)))
        return found
    independent = gate_figures(inputs_first(nodes), up[:, None], down[:, None])
    for node in nodes:
        (a, u), within = independent[node], subsystems_under(node)
        if scorer.space.pool:
            a, u, _ = Pooled(Tree(node)).figures(scorer.space, design[None])
        elif isinstance(scorer.structure, Series):
            a, u, _ = scorer.structure.combine(up[within, None], down[within, None])
        found.append(GroupFigures(float(a[0]), float(u[0]), within))
    return found
