"""The long-run figures that a design is judged by."""

from typing import NamedTuple

import numpy as np

from ._arrays import Floats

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
