"""The numerical kernels: one Markov chain found from its rules, and many small ones as arrays."""

from ._chain import Chain
from ._explore import MAX_STATES, Rules, explore
from ._many import NOT_CHOSEN, WORST_CHOSEN, Chains, Detail, PlainChains, log
from ._steady_state import log_steady_state

__all__ = [
    "MAX_STATES",
    "NOT_CHOSEN",
    "WORST_CHOSEN",
    "Chain",
    "Chains",
    "Detail",
    "PlainChains",
    "Rules",
    "explore",
    "log",
    "log_steady_state",
]
