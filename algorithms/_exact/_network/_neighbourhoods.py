"""Large neighbourhood search: choose afresh for a few subsystems of a network at a time.

In a large network the bound is loose, and so is a poor guide. With most subsystems fixed it is
close again, which gives a far better design to prune with, and to return at the time limit.
"""

import copy

import numpy as np

from rap_problems._structures import Diagram

from ..._core import Deadline
from .._search._solver import Incumbent
from ._branching import Branching, Instance

# The subsystems that each try chooses afresh: few enough for the bound to be close.
_FREE = 8
# Smaller networks are proved sooner than they are improved.
_FEWEST_SUBSYSTEMS = 13
# A try need not prove anything, so its beam is narrow.
_BEAM = 200
# Added to each distance, so that far subsystems are sometimes freed before the nearest.
_DISTANCE_OFFSET = 2


def improve(
    diagram: Diagram, instance: Instance, best: Incumbent, deadline: Deadline, seed: int
) -> None:
    """Go on until as many tries in a row as there are subsystems have found nothing better."""
    random, size = np.random.default_rng(seed), len(instance.subsystems)
    places, failed_tries = np.argsort(diagram.order), 0
    while size >= _FEWEST_SUBSYSTEMS and best.choice is not None and failed_tries < size:
        # Two clusters of near neighbours, so that spending can move both within and between them.
        distances = np.abs(places[:, None] - random.integers(size, size=2)).min(axis=1)
        nearest = np.argsort((distances + _DISTANCE_OFFSET) * random.random(size))
        free = np.isin(range(size), nearest[:_FREE])
        subsystems = [
            level if is_free else level.take(level.rows == row)
            for level, row, is_free in zip(instance.subsystems, best.choice, free, strict=True)
        ]
        # What is proved with subsystems fixed says nothing of the whole, so a copy takes it.
        local = copy.copy(best)
        Branching(diagram, instance._replace(subsystems=subsystems), local, deadline).sweep(_BEAM)
        failed_tries = 0 if local.value < best.good_enough else failed_tries + 1
        if local.choice is not None:
            best.offer(local.choice, local.value, local.cost)
