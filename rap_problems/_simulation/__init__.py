"""An event simulation of one design, with real queues and any of the distributions."""

from ._estimate import Estimate
from ._run import simulate_design

__all__ = ["Estimate", "simulate_design"]
