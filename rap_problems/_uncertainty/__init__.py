"""Mean lives and repair times that are known only within a factor."""

from ._quadrature import Averaging, Rule
from ._worlds import UNCERTAIN_KEYS, Uncertainty, Worlds, rescaled

__all__ = ["UNCERTAIN_KEYS", "Averaging", "Rule", "Uncertainty", "Worlds", "rescaled"]
