"""Asks for surveys, and keeps each within what the budget affords."""

from collections.abc import Callable
from functools import partial

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._space import Space

from ..._operators._changes import Changes, Neighbourhood
from ._request import Request
from ._survey import Survey

# A survey takes at most this share of the budget, and its designs this many numbers in all.
_SURVEY_SHARE, _SURVEY_CELLS = 0.15, 4_000_000
# With this many times too many changes, those of more than one step are left out, but for a share.
_CROWDED, _LONG_CHANGES_KEPT = 1.5, 0.01


class Surveyor:
    """Measures what changes do to a design.

    Where they are too many for one survey, the subsystems take turns: first those never surveyed,
    then those that gained the most.
    """

    def __init__(self, space: Space, budget: float, random: np.random.Generator) -> None:
        self.neighbourhood = Neighbourhood(space, random)
        self._longest = int(min(_SURVEY_SHARE * budget, _SURVEY_CELLS / space.n_var)) + 1
        self._gains, self._random = np.full(space.size, np.inf), random

    def has_room_for(self, changes: Changes) -> bool:
        return len(changes) <= self._longest

    def survey(self, design: Ints, changes: Changes, then: Callable[[Survey], Request]) -> Request:
        """Evaluate the design and those changes that are due, and `then` go on from the survey."""
        due = self._due(design, changes)
        designs = np.concatenate([design[None], due.made_singly(design)])
        return Request(designs, partial(self._read, due, then))

    def record_gains(self, survey: Survey, weights: Floats) -> None:
        """Note what the best surveyed change of each subsystem would gain."""
        self._gains[survey.changes.subsystem] = 0
        np.maximum.at(self._gains, survey.changes.subsystem, -survey.effects @ weights)

    def _due(self, design: Ints, changes: Changes) -> Changes:
        """As many of `changes` as one survey may hold, subsystem by subsystem."""
        if self.has_room_for(changes):
            return changes
        if len(changes) > _CROWDED * self._longest:
            is_short = np.abs(changes.values - design[changes.columns]).sum(axis=1) <= 1
            changes = changes[is_short | (self._random.random(len(changes)) < _LONG_CHANGES_KEPT)]
        turns = np.lexsort([self._random.random(len(self._gains)), -self._gains]).argsort()
        return changes[np.argsort(turns[changes.subsystem], kind="stable")[: self._longest]]

    def _read(
        self, changes: Changes, then: Callable[[Survey], Request], designs: Ints, scores: Floats
    ) -> Request:
        effects = scores[1:] - scores[0]
        if (useless := (effects >= 0).all(axis=1)).any():
            self.neighbourhood.stride_over(designs[0], changes[useless])
        return then(Survey(designs[0].copy(), scores[0], changes, effects))
