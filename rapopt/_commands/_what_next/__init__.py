"""What higher limits would buy, and how much less would do."""

from ._cheaper import cheaper_design
from ._raised_limits import raised_limits
from ._solving_again import is_quick, solver_like

__all__ = ["cheaper_design", "is_quick", "raised_limits", "solver_like"]
