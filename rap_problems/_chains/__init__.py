"""Markov chains: how one is found from a model's rules, and its steady state."""

from ._chain import Chain
from ._explore import MAX_STATES, Rules, explore
from ._steady_state import log_steady_state

__all__ = ["MAX_STATES", "Chain", "Rules", "explore", "log_steady_state"]
