"""The space of designs: every model's variables in one vector, within the system's limits."""

from ._search_box import SearchBox
from ._space import Space

__all__ = ["SearchBox", "Space"]
