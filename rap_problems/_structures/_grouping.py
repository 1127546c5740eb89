"""Turn a system's groups into gates, even where groups share members or events."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from .._core import TooLargeError
from .._description._group import inner_first, needed, outermost
from .._description._system import System, subsystem_names
from ._diagram import Builder, Diagram
from ._events import Site
from ._gates import Gate, Node, copied, vote
from ._graph import MAX_NETWORK_SUBSYSTEMS, network_names, read_graph
from ._modules import decomposed
from ._small_diagram import small_diagram

# A node, with the levels at which it is asked about as a copy by the gates above it.
_Copy = tuple[Node, tuple[int, ...]]


class Grouping:
    """The gate of each group of a system, by its name, and that of the whole system.

    Only the `root` has the events, which act at some sites.
    """

    def __init__(self, system: System, events: Mapping[Site, Sequence[int]]) -> None:
        self._system, self._size = system, len(system.subsystems)
        # The subsystems and events under each gate, as the bits of a number.
        self._supports: dict[Node, int] = {}
        self.nodes, self.root = self._gates({})
        if events:
            _, self.root = self._gates(events)

    def _gates(self, events: Mapping[Site, Sequence[int]]) -> tuple[dict[str, Node], Node]:
        system, names = self._system, subsystem_names(self._system)
        nodes: dict[str, Node] = {name: position for position, name in enumerate(names)}

        def inputs_of(holder: str | None, members: Sequence[str]) -> tuple[Node, ...]:
            return tuple(
                self._struck(nodes[name], events.get((holder, name), ())) for name in members
            )

        for group in inner_first(system.groups):
            one = self._as_module(Gate(inputs_of(group.name, group.members), needed(group)))
            nodes[group.name or ""] = self._copied(one, group.copies_needed, group.copies)
        if system.structure == "network":
            rule = small_diagram(read_graph(system))
            return nodes, self._as_module(Gate(inputs_of(None, network_names(system)), rule=rule))
        inputs = inputs_of(None, outermost(system.groups, names))
        return nodes, self._as_module(Gate(inputs, len(inputs)))

    def _struck(self, node: Node, events: Sequence[int]) -> Node:
        """The node in series with some events."""
        inputs = (node, *(self._size + event for event in events))
        return self._as_module(Gate(inputs, len(inputs))) if events else node

    def _copied(self, node: Node, needed: int, copies: int) -> Node:
        if copies == 1:
            return node
        # An event within the node is one and the same for all its copies.
        events = self._support(node) >> self._size << self._size
        gate = copied(node, needed, copies)
        return self._untangled(gate, events) if events else gate

    def _support(self, node: Node) -> int:
        if isinstance(node, int):
            return 1 << node
        if node not in self._supports:
            support = 0
            for child in node.inputs:
                support |= self._support(child)
            self._supports[node] = support
        return self._supports[node]

    def _as_module(self, gate: Gate) -> Node:
        """The same rule as a tree in which no inputs share a subsystem, as its inputs are."""
        sets = self._overlapping(gate.inputs)
        if len(sets) == len(gate.inputs):
            return vote(gate.k, gate.inputs) if gate.k else decomposed(gate.diagram, gate.inputs)
        if len(sets) > 1 and (gate.needs_all or gate.needs_one):
            inputs = [self._as_module(_like(gate, members)) for members in sets]
            return vote(len(inputs) if gate.needs_all else 1, inputs)
        return self._untangled(gate)

    def _overlapping(self, nodes: Sequence[Node]) -> list[list[Node]]:
        """The nodes in sets, such that no two sets share a subsystem."""
        sets: list[tuple[int, list[Node]]] = []
        seen = 0
        for node in nodes:
            support, members = self._support(node), [node]
            if support & seen:
                for other, others in [known for known in sets if known[0] & support]:
                    sets.remove((other, others))
                    support, members = support | other, others + members
            sets.append((support, members))
            seen |= support
        return [members for _, members in sets]

    def _untangled(self, top: Gate, shared_by_copies: int = 0) -> Node:
        """Open up the gates that share subsystems, and write the rule over what is left."""
        opened, blocks = {top: top}, dict.fromkeys(top.inputs)
        while True:
            shared = self._shared(list(blocks)) | shared_by_copies
            gates = [b for b in blocks if isinstance(b, Gate) and self._support(b) & shared]
            if not gates:
                return self._as_one_rule(top, opened)
            gate = max(gates, key=lambda block: self._support(block).bit_count())
            opened[gate] = self._with_private_inputs_joined(gate, shared)
            del blocks[gate]
            blocks |= dict.fromkeys(opened[gate].inputs)
            _refuse_too_many(len(blocks))

    def _as_one_rule(self, top: Gate, opened: dict[Gate, Gate]) -> Node:
        order = self._in_order_of_use(top, opened)
        builder = Builder(range(len(order)))
        rules = {block: builder.variable(place) for place, block in enumerate(order)}

        def rule_of(asked: _Copy) -> int:
            if asked not in rules:
                assert isinstance(asked[0], Gate)
                diagram, inputs = self._asked_by(opened[asked[0]], asked[1])
                rules[asked] = builder.composed(diagram, [*map(rule_of, inputs)])
            return rules[asked]

        diagram = builder.diagram(rule_of((top, ())))
        blocks = list(dict.fromkeys(block for block, _ in order))
        if len(blocks) == len(order):
            return decomposed(diagram, blocks)
        places = tuple(blocks.index(block) for block, _ in order)
        return Gate(tuple(blocks), rule=replace(diagram, order=places))

    def _asked_by(self, gate: Gate, copy: tuple[int, ...]) -> tuple[Diagram, list[_Copy]]:
        """One copy of a gate, as a diagram in which each copy of an input has its own place."""
        diagram, nodes = gate.diagram, gate.with_copies
        if gate.has_copies:
            diagram = replace(diagram, order=tuple(range(len(nodes))))
        times, inputs = Counter(nodes), list[_Copy]()
        for level, node in enumerate(nodes):
            is_event = isinstance(node, int) and node >= self._size
            inputs.append((node, () if is_event else (*copy, level) if times[node] > 1 else copy))
        return diagram, inputs

    def _shared(self, nodes: Sequence[Node]) -> int:
        """The subsystems that are under more than one of the nodes."""
        seen = shared = 0
        for support in map(self._support, nodes):
            shared |= seen & support
            seen |= support
        return shared

    def _with_private_inputs_joined(self, gate: Gate, shared: int) -> Gate:
        """In a line, or in parallel, the inputs that share nothing can act as one."""
        private = [child for child in gate.inputs if not self._support(child) & shared]
        if len(private) < 2 or not (gate.needs_all or gate.needs_one):
            return gate
        others = [child for child in gate.inputs if self._support(child) & shared]
        return _like(gate, [*others, _like(gate, private)])

    def _in_order_of_use(self, top: Gate, opened: dict[Gate, Gate]) -> list[_Copy]:
        """The blocks as a walk through the opened gates meets them, which keeps a diagram small."""
        met: set[_Copy] = set()
        order, waiting = list[_Copy](), list[_Copy]([(top, ())])
        while waiting:
            if (asked := waiting.pop()) in met:
                continue
            met.add(asked)
            node, copy = asked
            if isinstance(node, Gate) and node in opened:
                waiting += reversed(self._asked_by(opened[node], copy)[1])
            else:
                order.append(asked)
                _refuse_too_many(len(order))
        return order


def _refuse_too_many(blocks: int) -> None:
    if blocks > MAX_NETWORK_SUBSYSTEMS:
        raise TooLargeError(
            f"groups that share members or events tie over {MAX_NETWORK_SUBSYSTEMS} blocks "
            "together; put what all of them share in series with them instead."
        )


def _like(gate: Gate, inputs: Sequence[Node]) -> Gate:
    """A gate that needs all of other inputs, or one of them, as this one does."""
    return Gate(tuple(inputs), len(inputs) if gate.needs_all else 1)
