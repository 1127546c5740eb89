"""Which changes to survey, where the budget is too small to survey them all at once."""

import numpy as np

from rap_problems._inner import Floats, Ints, Space

from ..._operators._changes import Changes

# A survey takes at most this share of the budget, and its designs this many numbers in all.
_SURVEY_SHARE, _SURVEY_CELLS = 0.15, 4_000_000
# With this many times too many changes, those of more than one step are left out, but for a share.
_CROWDED, _LONG_CHANGES_KEPT = 1.5, 0.01


class Rota:
    """Gives subsystems their turns: first those never surveyed, then those that gained the most."""

    def __init__(self, space: Space, budget: float, random: np.random.Generator) -> None:
        self._longest = int(min(_SURVEY_SHARE * budget, _SURVEY_CELLS / space.n_var)) + 1
        self._gains, self._random = np.full(space.size, np.inf), random

    def has_room_for(self, changes: Changes) -> bool:
        return len(changes) <= self._longest

    def due(self, design: Ints, changes: Changes) -> Changes:
        """As many of `changes` as one survey may hold, subsystem by subsystem."""
        if self.has_room_for(changes):
            return changes
        if len(changes) > _CROWDED * self._longest:
            is_short = np.abs(changes.values - design[changes.columns]).sum(axis=1) <= 1
            changes = changes[is_short | (self._random.random(len(changes)) < _LONG_CHANGES_KEPT)]
        turns = np.lexsort([self._random.random(len(self._gains)), -self._gains]).argsort()
        return changes[np.argsort(turns[changes.subsystem], kind="stable")[: self._longest]]

    def record(self, changes: Changes, reduced_costs: Floats) -> None:
        """Note what the best surveyed change of each subsystem would gain."""
        self._gains[changes.subsystem] = 0
        np.maximum.at(self._gains, changes.subsystem, -reduced_costs)
