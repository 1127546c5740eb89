"""A plain design for a search that is stopped before it has a better: spares spread evenly."""

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Ints
from rap_problems._problem import score, scorer_of
from rap_problems._space import Space

# Few plants need more spares than this in every subsystem.
_MOST_ROUNDS = 6
# In each round, a pool gains one more repairman for this many subsystems.
_SUBSYSTEMS_A_REPAIRMAN = 10


def even_design(problem: RedundancyProblem) -> Ints | None:
    """The best feasible one of the designs that give all subsystems about as many spares."""
    scorer = scorer_of(problem)
    designs = _rounds(scorer.space)
    # Where nothing is charged for, the two ends will do, which spares a slow model the others.
    scores = score(problem, designs if scorer.objective.charges else designs[[0, -1]])
    values = np.where((scores.constraints <= 0).all(axis=1), scores.value, np.inf)
    best: Ints = scores.designs[values.argmin()]
    return best if np.isfinite(values.min()) else None


def _rounds(space: Space) -> Ints:
    """The smallest design, and then with one more of each variable, as far as the limits allow."""
    box, designs = space.uncut_box(), [space.smallest_design()]
    # Where there are types to choose from, only those of the smallest design grow.
    may_grow = (designs[0] > 0) | (not box.switchable)
    for count in range(_MOST_ROUNDS):
        growing = box.can_grow(designs[-1][None])[0] & may_grow
        # A crew needs to grow only half as fast as its components.
        growing[box.followers] &= bool(count % 2)
        steps = np.flatnonzero(growing)
        if space.pool_column in steps:
            steps = np.append([space.pool_column] * (space.size // _SUBSYSTEMS_A_REPAIRMAN), steps)
        designs.append(_grown(space, designs[-1], steps.astype(np.int64)))
    return np.array(designs)


def _grown(space: Space, design: Ints, variables: Ints) -> Ints:
    """The design with one more of as many of the first variables as fit, found by bisection."""
    low, high, found = 0, len(variables), design
    while low < high:
        middle, grown = (low + high + 1) // 2, design.copy()
        np.add.at(grown, variables[:middle], 1)
        if space.fits(grown := space.normalise(grown)[0]):
            low, found = middle, grown
        else:
            high = middle - 1
    return found
