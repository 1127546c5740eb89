"""How a system's figures follow from its subsystems'. Each structure is one class."""

from ._base import Structure
from ._diagram import DOWN, UP, Diagram, build_diagram, reordered
from ._events import Events, Stops
from ._formula import Formula
from ._gates import Gate, Node, copies_under, inputs_first, subsystems_under, vote
from ._graph import MAX_NETWORK_SUBSYSTEMS, SINK, SOURCE, network_names, read_graph, walk
from ._modules import decomposed
from ._network import Network
from ._pool_parts import most_that_matter
from ._pooled import Pooled
from ._pooled_gates import event_loads, node_loads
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
    "Events",
    "Formula",
    "Gate",
    "Network",
    "Node",
    "Pooled",
    "Series",
    "Stops",
    "Structure",
    "Throughput",
    "Tree",
    "build_diagram",
    "copies_under",
    "decomposed",
    "event_loads",
    "inputs_first",
    "most_that_matter",
    "network_names",
    "node_loads",
    "probed",
    "read_graph",
    "reordered",
    "subsystems_under",
    "vote",
    "walk",
]
