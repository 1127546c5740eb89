"""What models, capacities and pools have in common when they weigh states in logarithms."""

import numpy as np

from ._arrays import Floats, Ints

# The logarithm of a weight of 0. It is finite, so that differences of it are defined.
NEVER = -1e200


def log_queueing(states: int, crews: Ints) -> Floats:
    """ln of I! / ∏ min(m, R), for each number in repair I (row) and crew size R (column)."""
    logs: Floats = np.cumsum(np.log(np.maximum(np.arange(states)[:, None] / crews, 1)), axis=0)
    return logs
