"""How a system's figures follow from its subsystems'. Each structure is one class."""

from ._base import Structure
from ._diagram import DOWN, UP, Diagram, build_diagram, reordered
from ._formula import Formula
from ._gates import Gate, Node, inputs_first, subsystems_under, vote
from ._graph import MAX_NETWORK_SUBSYSTEMS, SINK, SOURCE, network_names, read_graph, walk
from ._modules import decomposed
from ._network import Network
from ._pooled import Pooled
from ._probing import probed
from ._series import Series
from ._throughput import Throughput
from ._tree import Tree

__all__ = [
    "DOWN",
    "MAX_NETWORK_SUBSYSTEMS",
    "SINK",
    "SOURCE",
    "UP",
    "Diagram",
    "Formula",
    "Gate",
    "Network",
    "Node",
    "Pooled",
    "Series",
    "Structure",
    "Throughput",
    "Tree",
    "build_diagram",
    "decomposed",
    "inputs_first",
    "network_names",
    "probed",
    "read_graph",
    "reordered",
    "subsystems_under",
    "vote",
    "walk",
]
