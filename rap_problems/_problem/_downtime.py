"""Split the downtime among subsystems and events, and each subsystem's among causes and modes."""

from collections.abc import Mapping

import numpy as np

from .._behaviours import ALWAYS_LISTED, CAUSES, FAILURES
from .._core import Floats, Ints
from .._description._subsystem import Subsystem
from .._keys._modes import rate_of
from .._models import WhatIf
from ._scorer import Scorer


def downtime_shares(scorer: Scorer, weights: Floats, between_stops: float, measure: str) -> Floats:
    """Each subsystem's share of the plant's U, and then each event's.

    The structure's U is `between_stops`, and its `weights` split that. The events that stop the
    whole plant stand beside it as in a line, each with its own U.
    """
    events, size = scorer.events, scorer.space.size
    shares = np.zeros(size + len(events.down))
    shares[: len(weights)] = weights / (weights.sum() or 1)
    if stops := events.stops(measure):
        shares *= between_stops
        shares[size:][events.plant_wide] = stops.missed * events.down[events.plant_wide]
        shares /= shares.sum() or 1
    return shares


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


def downtime_by_mode(subsystem: Subsystem, by_cause: Mapping[str, float]) -> dict[str, float]:
    """Each mode's part of a subsystem's unavailability. Some causes are due to no one mode."""
    parts = np.zeros(len(subsystem.modes))
    for cause in CAUSES:
        if weight := cause.mode_weight:
            weights = np.array(
                [rate_of(mode) * weight(subsystem, mode) for mode in subsystem.modes]
            )
            parts += by_cause.get(cause.name, 0) * weights / (weights.sum() or 1)
    return {
        mode.name or "": part for mode, part in zip(subsystem.modes, parts.tolist(), strict=True)
    }
