"""How a system's figures follow from its subsystems'. Each structure is one class."""

from ._base import Structure
from ._formula import Formula
from ._network import Network
from ._pooled import Pooled
from ._series import Series
from ._throughput import Throughput
from ._tree import Tree

__all__ = ["Formula", "Network", "Pooled", "Series", "Structure", "Throughput", "Tree"]
