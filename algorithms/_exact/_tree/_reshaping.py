"""The same tree in the shapes that are quickest to search."""

from contextlib import suppress

from rap_problems._core import TooLargeError
from rap_problems._structures import Gate, Node, Tree, inputs_first, subsystems_under, vote

from .._network._tuned import MOST_NODES
from . import _tuned as tuned


def flattened(root: Gate) -> Gate:
    """The same rule, with the large networks and all gates above them made into one gate.

    At the root, planes can bound a network. Below it, its front needs a chance for each node of a
    level of its diagram. Few rows then dominate others, and the front is seldom complete.
    """
    blocks: list[Node] = []
    # Each opened gate, with the blocks' numbers in place of all that is not opened.
    opened: dict[Node, Gate] = {}

    def numbered(node: Node) -> Node:
        if node in opened:
            return opened[node]
        blocks.append(node)
        return len(blocks) - 1

    gates = inputs_first([root])
    # The copies of a block are built alike, which a search of a network knows nothing of.
    copied = set(inputs_first(gate for gate in gates if gate.has_copies))
    for gate in (gate for gate in gates if gate not in copied):
        inner = [node for node in gate.inputs if node in opened]
        others = [node for node in gate.inputs if node not in opened]
        if inner and others and (gate.needs_all or gate.needs_one):
            rest = vote(len(others) if gate.needs_all else 1, others)
            k = len(inner) + 1 if gate.needs_all else 1
            opened[gate] = Gate(tuple(map(numbered, [*inner, rest])), k)
        elif inner or (gate.rule and len(subsystems_under(gate)) > tuned.SMALL_NETWORK):
            opened[gate] = Gate(tuple(map(numbered, gate.inputs)), gate.k, gate.rule)
    if len(opened) > 1 and len(blocks) <= tuned.MOST_BLOCKS:
        with suppress(TooLargeError):
            diagram = Tree(opened[root]).as_diagram(len(blocks))
            if diagram.size <= MOST_NODES:
                return Gate(tuple(blocks), rule=diagram)
    return root


def in_pairs(gate: Gate) -> Gate:
    """A long line, or many inputs in parallel, as a balanced tree of gates with two inputs."""
    if len(gate.inputs) <= 2 or not (gate.needs_all or gate.needs_one):
        return gate
    k, nodes = 2 if gate.needs_all else 1, list(gate.inputs)
    while len(nodes) > 2:
        pairs = [Gate((one, other), k) for one, other in zip(nodes[::2], nodes[1::2], strict=False)]
        nodes = [*pairs, *nodes[2 * len(pairs) :]]
    return Gate(tuple(nodes), k)
