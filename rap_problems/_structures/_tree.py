"""Subsystems in trains, lines and votes, nested to any depth."""

import numpy as np

from .._core import Bools, Figures, Floats, TooLargeError, loss_of
from ._base import Structure
from ._diagram import DOWN, MAX_STEPS, UP, Diagram
from ._gates import Gate, Node, gate_figures, input_figures, inputs_first, subsystems_under


class Tree(Structure):
    """A tree of gates. Subsystems that are not under its root have no effect."""

    is_coherent = True

    def __init__(self, root: Node, event_downs: Floats = Structure.event_downs) -> None:
        self.event_downs = event_downs
        self.root = root if isinstance(root, Gate) else Gate((root,), 1)
        self._gates = inputs_first([self.root])

    def combine(self, up: Floats, down: Floats) -> Figures:
        figures = gate_figures(self._gates, *self._with_events(up, down))
        a, u = (np.minimum(figure, 1) for figure in figures[self.root])
        return Figures(a, u, loss_of(a, u))

    def _with_events(self, up: Floats, down: Floats) -> tuple[Floats, Floats]:
        """The subsystems' figures (rows), and then the events'."""
        if not len(self.event_downs):
            return up, down
        events = np.multiply.outer(self.event_downs, np.ones(np.shape(up)[1:]))
        return np.concatenate([up, 1 - events]), np.concatenate([down, events])

    def as_gate(self) -> Gate:
        return self.root

    def down_in(self, states: Bools) -> Floats:
        is_down: dict[Node, Bools] = dict(enumerate(states))
        for gate in self._gates:
            is_down[gate] = gate.is_down(np.array([is_down[child] for child in gate.inputs]))
        return is_down[self.root].astype(float)

    def importance(self, up: Floats, down: Floats) -> Floats:
        return self._importance(*self._with_events(up, down))[: len(up)]

    def _importance(self, up: Floats, down: Floats) -> Floats:
        figures = gate_figures(self._gates, up, down)
        result, of_gates = np.zeros(len(up)), {self.root: 1.0}
        for gate in reversed(self._gates):
            shares = of_gates[gate] * gate.importance(*input_figures(gate, figures))
            for node, share in zip(gate.inputs, shares.tolist(), strict=True):
                if isinstance(node, Gate):
                    of_gates[node] = share
                else:
                    result[node] = share
        return result

    def downtime_weights(self, up: Floats, down: Floats) -> Floats:
        up, down = self._with_events(up, down)
        return self._importance(up, down) * down

    def blocks_in_series(self, size: int) -> list[tuple[list[int], Structure]]:
        roots = self.root.inputs if self.root.needs_all else [self.root]
        return [(subsystems_under(root), Tree(root)) for root in roots]

    def as_diagram(self, size: int) -> Diagram:
        flat: dict[Node, Diagram] = {}
        for gate in self._gates:
            inputs = [
                flat.pop(child) if isinstance(child, Gate) else _alone(child)
                for child in gate.inputs
            ]
            flat[gate] = _substituted(gate.diagram, inputs)
        whole, same = flat[self.root], np.array([DOWN, UP])
        idle = sorted(set(range(size)) - set(whole.order))
        levels = (same,) * len(idle)
        return Diagram((*whole.order, *idle), whole.if_up + levels, whole.if_down + levels)


def _alone(subsystem: int) -> Diagram:
    return Diagram((subsystem,), (np.array([UP]),), (np.array([DOWN]),))


def _substituted(outer: Diagram, inputs: list[Diagram]) -> Diagram:
    """The diagram with each of its levels replaced by the levels of that input's own diagram."""
    order: list[int] = []
    if_up, if_down = [], []
    for place, outer_up, outer_down in outer.levels:
        inner, nodes = inputs[place], np.arange(len(outer_up))[:, None]
        if len(nodes) * inner.size > MAX_STEPS:
            raise TooLargeError(
                'the groups are nested too deeply for a pool; use crews = "dedicated".'
            )
        order += inner.order
        # A node is a pair of one of the outer level and one of the inner.
        for level, following in enumerate(inner.if_up[1:]):
            if_up.append((nodes * len(following) + inner.if_up[level]).ravel())
            if_down.append((nodes * len(following) + inner.if_down[level]).ravel())
        ends = np.column_stack([outer_down, outer_up])
        if_up.append(ends[:, inner.if_up[-1]].ravel())
        if_down.append(ends[:, inner.if_down[-1]].ravel())
    return Diagram(tuple(order), tuple(if_up), tuple(if_down)).given({})
