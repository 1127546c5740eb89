"""The flight of a swarm's particles."""

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._space import Space

# A weight, and for each particle the design that it is drawn to.
Pull = tuple[float, Ints]


def fly(
    space: Space, here: Ints, drift: Floats, best: Pull, leader: Pull, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """Where the particles land, rounded at random, and their velocities.

    The two pulls never carry one past both of their designs.
    """
    to_best, to_leader = best[1] - here, leader[1] - here
    # One draw for each subsystem, so that its components and its crew fly together.
    draws = random.random((3, len(here), space.size)).take(space.subsystem, axis=2)
    pull = best[0] * draws[0] * to_best + leader[0] * draws[1] * to_leader
    pull = np.maximum(pull, np.minimum(np.minimum(to_best, to_leader), 0))
    pull = np.minimum(pull, np.maximum(np.maximum(to_best, to_leader), 0))
    velocities = drift + pull
    # No range is wider than this, and a longer step would not fit an integer.
    steps = np.floor(velocities + draws[2]).clip(-(2.0**62), 2.0**62).astype(np.int64)
    return space.box.nearest(here + steps), velocities
