"""Split each subsystem's downtime among its causes."""

import numpy as np

from .._causes import CAUSES, FAILURES, Supposition
from .._core import Floats, Ints
from ._scorer import Scorer


def downtime_by_cause(scorer: Scorer, design: Ints, down: Floats) -> dict[str, Floats]:
    """For each cause, its part of each subsystem's unavailability, which is `down`.

    The causes are taken away one by one, from the last to the first, and each gets what then goes.
    """
    space, parts = scorer.space, {}
    present = {cause for batch in space.batches for cause in batch.causes()}
    for place, cause in reversed(list(enumerate(CAUSES))):
        rest = np.zeros(len(down)) if cause == FAILURES else down
        if cause in present:
            supposed = space.supposing(Supposition(without=CAUSES[place:]))
            rest = np.minimum(scorer.structure.subsystem_figures(supposed, design)[1], down)
            # What is only the rounding of two ways to the same figure is no cause.
            rest = np.where(rest > down * (1 - 1e-12), down, rest)
        parts[cause], down = down - rest, rest
    return {cause: parts[cause] for cause in CAUSES}
