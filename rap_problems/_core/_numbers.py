"""The numbers that all is computed in: arrays, decimals, logarithms, and a design's figures."""

from decimal import Decimal
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
# In quotes, so that a proof does not wait for numpy.random to load.
Random: TypeAlias = "np.random.Generator"


def decimal(value: float) -> Decimal:
    """The decimal number that was typed: 0.1 is one tenth, not the nearest binary fraction."""
    return Decimal(repr(float(value)))


# The logarithm of a weight of 0. It is finite, so that differences of it are defined.
NEVER = -1e200


def log_queueing(states: int, crews: Ints) -> Floats:
    """ln of I! / ∏ min(m, R), for each number in repair I (row) and crew size R (column)."""
    logs: Floats = np.cumsum(np.log(np.maximum(np.arange(states)[:, None] / crews, 1)), axis=0)
    return logs


# Unavailabilities below this count as equal, so a subsystem stops growing there.
NEGLIGIBLE = 1e-30
# An availability below this counts as this, which keeps its logarithm finite.
TINY = 1e-300


class Figures(NamedTuple):
    """The system's long-run figures, with one value for each design. The loss is -ln A."""

    availability: Floats
    unavailability: Floats
    loss: Floats


def loss_of(availability: Floats, unavailability: Floats) -> Floats:
    """-ln A, taken from whichever of A and U holds the digits."""
    return np.where(
        unavailability < 0.5,
        -np.log1p(-np.minimum(unavailability, 0.5)),
        -np.log(np.maximum(availability, TINY)),
    )
