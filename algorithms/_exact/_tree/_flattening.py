"""Bring a tree's large networks up into its root, where planes can bound them.

Below the root, a gate's front needs a value for each node of a level of its diagram. Few rows
then dominate others, and the front is seldom complete.
"""

from contextlib import suppress

from rap_problems._core import TooLargeError
from rap_problems._structures import Gate, Node, Tree, inputs_first, subsystems_under, vote

from .._network._relaxation import MOST_NODES

# A network of up to this many subsystems has few enough designs to merge well.
_SMALL = 6
# A root with more inputs than this is itself too long a search.
_MOST_BLOCKS = 40


def flattened(root: Gate) -> Gate:
    """The same rule, with the large networks and all gates above them made into one gate."""
    blocks: list[Node] = []
    # Each opened gate, with the blocks' numbers in place of all that is not opened.
    opened: dict[Node, Gate] = {}

    def numbered(node: Node) -> Node:
        if node in opened:
            return opened[node]
        blocks.append(node)
        return len(blocks) - 1

    for gate in inputs_first([root]):
        inner = [own for own in gate.inputs if own in opened]
        others = [own for own in gate.inputs if own not in opened]
        if inner and others and (gate.needs_all or gate.needs_one):
            rest = vote(len(others) if gate.needs_all else 1, others)
            k = len(inner) + 1 if gate.needs_all else 1
            opened[gate] = Gate(tuple(map(numbered, [*inner, rest])), k)
        elif inner or (gate.rule and len(subsystems_under(gate)) > _SMALL):
            opened[gate] = Gate(tuple(map(numbered, gate.inputs)), gate.k, gate.rule)
    if len(opened) > 1 and len(blocks) <= _MOST_BLOCKS:
        with suppress(TooLargeError):
            diagram = Tree(opened[root]).as_diagram(len(blocks))
            if diagram.size <= MOST_NODES:
                return Gate(tuple(blocks), rule=diagram)
    return root
