"""Split each subsystem's downtime among its causes."""

import numpy as np

from .._behaviours import ALWAYS_LISTED, CAUSES, FAILURES
from .._core import Floats, Ints
from .._models import WhatIf
from ._scorer import Scorer


def downtime_by_cause(scorer: Scorer, design: Ints, down: Floats) -> dict[str, Floats]:
    """For each cause, its part of each subsystem's unavailability, which is `down`.

    The causes are taken away one by one, from the last to the first, and each gets what then goes.
    """
    space, parts = scorer.space, {}
    present = {cause for batch in space.batches for cause in batch.causes}
    ranked = sorted(CAUSES, key=lambda cause: cause.rank)
    for place, cause in reversed(list(enumerate(ranked))):
        rest = np.zeros(len(down)) if cause == FAILURES else down
        if cause in present:
            without = space.what_if(WhatIf(without=ranked[place:]))
            rest = np.minimum(scorer.structure.subsystem_figures(without, design)[1], down)
            # What is only the rounding of two ways to the same figure is no cause.
            rest = np.where(rest > down * (1 - 1e-12), down, rest)
        parts[cause], down = down - rest, rest
    return {cause.name: parts[cause] for cause in CAUSES if cause in (*ALWAYS_LISTED, *present)}
