"""Find the modules of a decision diagram, since many networks are partly series-parallel."""

from collections.abc import Iterator, Sequence

import numpy as np

from .._core import Ints
from ._diagram import DOWN, UP, Diagram
from ._gates import Gate, Node, vote

# Inputs are compared exactly only if their figures at a random point agree to this share.
_ALIKE = 1e-9


def decomposed(diagram: Diagram, inputs: Sequence[Node]) -> Node:
    """The diagram over these inputs, as a tree of gates. Inputs that never matter are kept."""
    nodes = dict(enumerate(inputs))
    while len(diagram.order) > 1:
        smaller = _with_twins_merged(diagram, nodes) or _with_front_split_off(diagram, nodes)
        if smaller is None:
            break
        diagram = smaller
    if len(diagram.order) == 1:
        return nodes[diagram.order[0]]
    kept = sorted(diagram.order)
    return Gate(tuple(nodes[place] for place in kept), rule=diagram.renumbered(kept))


def _with_twins_merged(diagram: Diagram, nodes: dict[int, Node]) -> Diagram | None:
    """Merge inputs in series, or else in parallel, and put their gates in `nodes`.

    Two inputs are in series if it makes no difference which of them is down, and in parallel if it
    makes none which is up.
    """
    places = sorted(diagram.order)
    up = np.random.default_rng(0).uniform(0.35, 0.65, len(places))
    importance = diagram.renumbered(places).importance(up, 1 - up)
    # How far the system's figure moves when one input is set down, or up.
    for state, shifts in ((DOWN, importance * up), (UP, importance * (1 - up))):
        fixed: dict[int, int] = {}
        for alike in _alike(shifts):
            first, *others = (places[i] for i in alike)
            twins = [other for other in others if _same_when(diagram, first, other, state)]
            if twins:
                members = [nodes[place] for place in sorted([first, *twins])]
                nodes[first] = vote(len(members) if state == DOWN else 1, members)
                fixed |= dict.fromkeys(twins, UP if state == DOWN else DOWN)
        if fixed:
            return diagram.given(fixed)
    return None


def _alike(values: np.ndarray) -> Iterator[Ints]:
    order = np.argsort(values)
    steps = np.flatnonzero(np.diff(values[order]) > _ALIKE * values[order][1:]) + 1
    return (run for run in np.split(order, steps) if len(run) > 1)


def _same_when(diagram: Diagram, one: int, other: int, state: int) -> bool:
    """Whether the rule with `one` input in a state is the rule with the `other` in it."""
    first = second = np.zeros(1, dtype=np.int64)
    for place, if_up, if_down in diagram.levels:
        branches = np.array([if_down, if_up])
        span, fixed = branches.max() + 1, branches[[state, state]]
        firsts = (fixed if place == one else branches)[:, first]
        seconds = (fixed if place == other else branches)[:, second]
        first, second = np.divmod(np.unique(firsts * span + seconds), span)
    return bool((first == second).all())


def _with_front_split_off(diagram: Diagram, nodes: dict[int, Node]) -> Diagram | None:
    """Where a level has just two nodes, all the inputs before it act as one."""
    for level in range(2, len(diagram.order)):
        if len(diagram.if_up[level]) != 2:
            continue
        best = 0
        for if_up in diagram.if_up[:level]:
            best = int(if_up[best])
        ends = np.array([DOWN, UP] if best else [UP, DOWN])
        front = Diagram(
            diagram.order[:level],
            (*diagram.if_up[: level - 1], ends[diagram.if_up[level - 1]]),
            (*diagram.if_down[: level - 1], ends[diagram.if_down[level - 1]]),
        )
        places = sorted(front.order)
        nodes[places[0]] = Gate(
            tuple(nodes[place] for place in places), rule=front.renumbered(places)
        )
        return Diagram(
            (places[0], *diagram.order[level:]),
            (np.array([best]), *diagram.if_up[level:]),
            (np.array([1 - best]), *diagram.if_down[level:]),
        )
    return None
