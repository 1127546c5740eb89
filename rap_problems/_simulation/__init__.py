"""An event simulation of one design, with real queues and any of the distributions."""

from ._run import Estimate, simulate_design

__all__ = ["Estimate", "simulate_design"]
