"""The built-in structures. Importing this package registers them."""

from ._network import NetworkProblem
from ._pooled import PooledProblem
from ._series import SeriesProblem

__all__ = ["NetworkProblem", "PooledProblem", "SeriesProblem"]
