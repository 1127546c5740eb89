"""Improve a network's best design by choosing afresh for a few subsystems at a time.

In a large network the bound is loose, and so is a poor guide. With most subsystems fixed it is
close again, which gives a far better design to prune with, and to return at the time limit.
"""

import copy

import numpy as np

from rap_problems._inner import Diagram

from .._deadline import Deadline
from ._branching import Branching, Choices
from ._grid_bound import Level
from ._search import Incumbent

_FREE = 8
# Smaller networks are proved sooner than they are improved.
_FEWEST_SUBSYSTEMS = 13
_BEAM = 200


def improve(
    diagram: Diagram, choices: Choices, best: Incumbent, deadline: Deadline, seed: int
) -> None:
    """Go on until as many tries in a row as there are subsystems have found nothing better."""
    random, size = np.random.default_rng(seed), len(choices.subsystems)
    places, idle = np.argsort(diagram.order), 0
    while size >= _FEWEST_SUBSYSTEMS and best.choice is not None and idle < size:
        # Two clusters of near neighbours, so that spending can move both within and between them.
        distances = np.abs(places[:, None] - random.integers(size, size=2)).min(axis=1)
        free = np.isin(range(size), np.argsort((distances + 2) * random.random(size))[:_FREE])
        subsystems = [
            level if is_free else Level(*(field[level.rows == row] for field in level))
            for level, row, is_free in zip(choices.subsystems, best.choice, free, strict=True)
        ]
        # What is proved with subsystems fixed says nothing of the whole, so a copy takes it.
        local = copy.copy(best)
        Branching(diagram, choices._replace(subsystems=subsystems), local, deadline).sweep(_BEAM)
        idle = 0 if local.value < best.good_enough else idle + 1
        if local.choice is not None:
            best.offer(local.choice, local.value, local.cost)
