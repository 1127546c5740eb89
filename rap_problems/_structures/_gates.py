"""A structure as a tree of gates, in which no two inputs of a gate share a subsystem.

So each gate is a *module*: it can be computed, and designed, apart from all the rest.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._core import Bools, Floats, TooLargeError, loss_of
from ._diagram import DOWN, MAX_STEPS, UP, Diagram


@dataclass(frozen=True, eq=False)
class Gate:
    """A rule over some inputs, each a gate or a subsystem's position.

    It is a vote, which is up while `k` inputs are, or else has a `rule` over the inputs' places.
    """

    inputs: tuple["Gate | int", ...]
    k: int | None = None
    rule: Diagram | None = None

    @property
    def needs_all(self) -> bool:
        return self.k == len(self.inputs)

    @property
    def needs_one(self) -> bool:
        return self.k == 1

    @property
    def has_copies(self) -> bool:
        """Whether its rule asks about several copies of an input."""
        return self.rule is not None and len(self.rule.order) > len(self.inputs)

    @property
    def with_copies(self) -> Sequence["Gate | int"]:
        """The inputs, each as often as it is built."""
        if self.rule is None or not self.has_copies:
            return self.inputs
        return [self.inputs[place] for place in self.rule.order]

    @cached_property
    def diagram(self) -> Diagram:
        return self.rule or vote_diagram(self.k or 0, len(self.inputs))

    def combine(self, up: Floats, down: Floats) -> tuple[Floats, Floats]:
        """The gate's A and U, from those of its inputs (rows)."""
        if self.needs_all:
            return up.prod(axis=0), -np.expm1(-loss_of(up, down).sum(axis=0))
        if self.needs_one:
            return -np.expm1(-loss_of(down, up).sum(axis=0)), down.prod(axis=0)
        return self.diagram.probability(UP, up, down), self.diagram.probability(DOWN, up, down)

    def is_down(self, states: Bools) -> Bools:
        """Whether the gate is down in each state (column), which says the same of its inputs."""
        if self.k is None:
            return self.diagram.ends_down(states)
        too_few: Bools = (~states).sum(axis=0) < self.k
        return too_few

    def importance(self, up: Floats, down: Floats) -> Floats:
        """The chance that each input decides the gate's state."""
        if not (self.needs_all or self.needs_one):
            return self.diagram.importance(up, down)
        # An input decides while all the others are up, or all down.
        others = up if self.needs_all else down
        before, after = (
            np.cumprod(np.append(1, chances[:-1])) for chances in (others, others[::-1])
        )
        importance: Floats = before * after[::-1]
        return importance


Node = Gate | int


def vote(k: int, inputs: Sequence[Node]) -> Node:
    """A vote. A line within a line becomes one line, and likewise for parallel inputs."""
    if len(inputs) == 1:
        return inputs[0]
    if 1 < k < len(inputs):
        return Gate(tuple(inputs), k)
    flat: list[Node] = []
    for node in inputs:
        is_alike = isinstance(node, Gate) and (node.needs_one if k == 1 else node.needs_all)
        flat += node.inputs if isinstance(node, Gate) and is_alike else [node]
    return Gate(tuple(flat), 1 if k == 1 else len(flat))


def copied(node: Node, needed: int, copies: int) -> Gate:
    """A vote among the copies of one node."""
    return Gate((node,), rule=replace(vote_diagram(needed, copies), order=(0,) * copies))


def vote_diagram(k: int, size: int) -> Diagram:
    """The diagram of k out of `size`. Its nodes count the inputs that are up, as far as matters."""
    if size * min(k, size - k + 1) > MAX_STEPS:
        raise TooLargeError(f"a vote of {k:,} out of {size:,} is too large; split the group.")
    if_up, if_down, counts = [], [], np.zeros(1, dtype=np.int64)
    for left in reversed(range(size)):
        # All counts that can no longer reach k are one, and so are all that have.
        hopeless = k - left - 1
        after = np.clip([counts + 1, counts], hopeless, k)
        counts = np.arange(after.min(), after.max() + 1)
        if_up.append(after[0] - counts[0])
        if_down.append(after[1] - counts[0])
    return Diagram(tuple(range(size)), tuple(if_up), tuple(if_down))


def inputs_first(roots: Iterable[Node]) -> list[Gate]:
    """Every gate under the roots, each after its inputs."""
    order: dict[Gate, None] = {}
    waiting = [(root, False) for root in roots]
    while waiting:
        node, is_ready = waiting.pop()
        if isinstance(node, Gate) and node not in order:
            if is_ready:
                order[node] = None
            else:
                waiting += [(node, True), *((child, False) for child in node.inputs)]
    return list(order)


def subsystems_under(root: Node) -> list[int]:
    gates = inputs_first([root])
    return [child for gate in gates for child in gate.inputs if isinstance(child, int)] or [root]  # type: ignore[list-item]


def copies_under(root: Node) -> Counter[int]:
    """Each subsystem under a node, and how often it is built there."""
    times = Counter[Node]([root])
    for gate in reversed(inputs_first([root])):
        for node in gate.with_copies:
            times[node] += times[gate]
    return Counter({node: count for node, count in times.items() if isinstance(node, int)})


def gate_figures(
    gates: Sequence[Gate], up: Floats, down: Floats
) -> dict[Node, tuple[Floats, Floats]]:
    """A and U of the subsystems (rows) and of `gates`, which are in the order of `inputs_first`."""
    figures: dict[Node, tuple[Floats, Floats]] = dict(enumerate(zip(up, down, strict=True)))
    for gate in gates:
        figures[gate] = gate.combine(*input_figures(gate, figures))
    return figures


def input_figures(gate: Gate, figures: dict[Node, tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    up, down = zip(*(figures[node] for node in gate.inputs), strict=True)
    return np.array(up), np.array(down)
