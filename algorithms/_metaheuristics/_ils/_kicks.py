"""Small random changes that throw a design out of its local optimum."""

from typing import NamedTuple

import numpy as np

from rap_problems._core import Ints
from rap_problems._space import Space

from ..._operators._changes import GROWS, SHRINKS, SWITCHES, Neighbourhood

# A kick changes up to this many subsystems. With this chance its changes may go either way, and
# otherwise they take something away.
_MOST_KICKED, _FREE_KICK_CHANCE = 3, 0.2
# They are held for one sweep that adds and one that removes.
_SWEEPS_HELD = 2
# With this chance a kick empties up to so many subsystems instead, and holds them for longer. In a
# network that puts a whole line out of use, so that its spares can move to the other lines.
_EMPTYING_CHANCE, _MOST_EMPTIED, _SWEEPS_HELD_EMPTY = 0.35, 2, 4


class Kick(NamedTuple):
    """A kicked `design`, whose `held` subsystems must stay as they are for some sweeps.

    Without that a descent would undo the kick. Its first sweep goes in the `first_direction`.
    """

    design: Ints
    held: Ints
    sweeps_held: int
    first_direction: int = GROWS


def kick(space: Space, near: Neighbourhood, design: Ints, random: np.random.Generator) -> Kick:
    """Make a few changes at random, or give a few subsystems their lightest option."""
    changes = near.changes(design, SHRINKS)
    if random.random() < _FREE_KICK_CHANCE or not len(changes):
        changes += near.changes(design, GROWS, SWITCHES)
    rows = random.permutation(len(changes))[: random.integers(1, _MOST_KICKED + 1)]
    chosen = changes[rows[np.unique(changes.subsystem[rows], return_index=True)[1]]]
    if random.random() < _EMPTYING_CHANCE:
        held = random.permutation(chosen.subsystem)[:_MOST_EMPTIED]
        emptied = np.where(np.isin(space.subsystem, held), space.smallest_design(), design)
        return Kick(emptied, held, _SWEEPS_HELD_EMPTY)
    every_one = np.ones((1, len(chosen)), dtype=bool)
    return Kick(chosen.made_together(design, every_one)[0], chosen.subsystem, _SWEEPS_HELD)
