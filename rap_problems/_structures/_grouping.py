"""Turn a system's groups into gates, even where groups share members."""

from collections import Counter
from collections.abc import Sequence

from .._core import TooLargeError
from .._description._group import inner_first, needed, outermost
from .._description._system import System, subsystem_names
from ._diagram import Builder
from ._gates import Gate, Node, vote
from ._graph import MAX_NETWORK_SUBSYSTEMS, network_names, read_graph
from ._modules import decomposed
from ._small_diagram import small_diagram


class Grouping:
    """The gate of each group of a system, by its name, and that of the whole system."""

    def __init__(self, system: System) -> None:
        names = subsystem_names(system)
        # The subsystems under each gate, as the bits of a number.
        self._supports: dict[Node, int] = {}
        self.nodes: dict[str, Node] = {name: position for position, name in enumerate(names)}
        for group in inner_first(system.groups):
            members = tuple(self.nodes[member] for member in group.members)
            self.nodes[group.name or ""] = self._as_module(Gate(members, needed(group)))
        if system.structure == "network":
            inputs = tuple(self.nodes[name] for name in network_names(system))
            self.root = self._as_module(Gate(inputs, rule=small_diagram(read_graph(system))))
        else:
            inputs = tuple(self.nodes[name] for name in outermost(system.groups, names))
            self.root = self._as_module(Gate(inputs, len(inputs)))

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

    def _untangled(self, top: Gate) -> Node:
        """Open up the gates that share subsystems, and write the rule over what is left."""
        opened, blocks = {top: top}, dict.fromkeys(top.inputs)
        while shared := self._shared(list(blocks)):
            gates = (
                block
                for block in blocks
                if isinstance(block, Gate) and self._support(block) & shared
            )
            gate = max(gates, key=lambda block: self._support(block).bit_count())
            opened[gate] = self._with_private_inputs_joined(gate, shared)
            del blocks[gate]
            blocks |= dict.fromkeys(opened[gate].inputs)
            if len(blocks) > MAX_NETWORK_SUBSYSTEMS:
                raise TooLargeError(
                    f"groups that share members tie over {MAX_NETWORK_SUBSYSTEMS} blocks together; "
                    "put what all of them share in series with them instead."
                )
        order = self._in_order_of_use(top, opened)
        builder = Builder(range(len(order)))
        rules = {block: builder.variable(place) for place, block in enumerate(order)}

        def rule_of(node: Node) -> int:
            if node not in rules:
                assert isinstance(node, Gate)
                gate = opened[node]
                rules[node] = builder.composed(gate.diagram, [*map(rule_of, gate.inputs)])
            return rules[node]

        return decomposed(builder.diagram(rule_of(top)), order)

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

    def _in_order_of_use(self, top: Gate, opened: dict[Gate, Gate]) -> list[Node]:
        """The blocks as a walk through the opened gates meets them, which keeps a diagram small."""
        met, waiting = Counter[Node](), [top]
        while waiting:
            node: Node = waiting.pop()
            met[node] += 1
            if isinstance(node, Gate) and node in opened and met[node] == 1:
                waiting += reversed(opened[node].inputs)  # type: ignore[arg-type]
        return [node for node in met if node not in opened]


def _like(gate: Gate, inputs: Sequence[Node]) -> Gate:
    """A gate that needs all of other inputs, or one of them, as this one does."""
    return Gate(tuple(inputs), len(inputs) if gate.needs_all else 1)
