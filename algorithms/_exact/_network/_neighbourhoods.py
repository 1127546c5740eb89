"""Large neighbourhood search: choose afresh for a few subsystems of a network at a time.

In a large network the bound is loose, and so is a poor guide. With most subsystems fixed it is
close again, which gives a far better design to prune with, and to return at the time limit.
"""

import copy

import numpy as np

from rap_problems._structures import Diagram

from ..._core import Deadline
from .._search._incumbent import Incumbent
from . import _tuned as tuned
from ._branching import Branching, Instance


def improve(
    diagram: Diagram, instance: Instance, best: Incumbent, deadline: Deadline, seed: int
) -> None:
    """Go on until as many tries in a row as there are subsystems have found nothing better."""
    random, size = np.random.default_rng(seed), len(instance.subsystems)
    places, failed_tries = np.argsort(diagram.order), 0
    while size >= tuned.FEWEST_SUBSYSTEMS and best.choice is not None and failed_tries < size:
        # Two clusters of near neighbours, so that spending can move both within and between them.
        distances = np.abs(places[:, None] - random.integers(size, size=2)).min(axis=1)
        nearest = np.argsort((distances + tuned.DISTANCE_OFFSET) * random.random(size))
        free = np.isin(range(size), nearest[: tuned.FREE])
        subsystems = [
            level if is_free else level.take(level.rows == row)
            for level, row, is_free in zip(instance.subsystems, best.choice, free, strict=True)
        ]
        # What is proved with subsystems fixed says nothing of the whole, so a copy takes it.
        local = copy.copy(best)
        Branching(diagram, instance._replace(subsystems=subsystems), local, deadline).sweep(
            tuned.TRIAL_BEAM
        )
        failed_tries = 0 if local.value < best.good_enough else failed_tries + 1
        if local.choice is not None:
            best.offer(local.choice, local.value, local.tie)
