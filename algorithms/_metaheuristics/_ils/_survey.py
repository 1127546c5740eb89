"""Measure what single changes do to a design, in surveys that the budget affords."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._space import Space

from ..._operators._changes import Changes, Neighbourhood
from ._request import Request

# The most designs that are evaluated on the way from none of the wanted changes to all of them.
_MOST_STAGES = 10
# A survey takes at most this share of the budget, and its designs this many numbers in all.
_SURVEY_SHARE, _SURVEY_CELLS = 0.15, 4_000_000
# With this many times too many changes, those of more than one step are left out, but for a share.
_CROWDED, _LONG_CHANGES_KEPT = 1.5, 0.01


@dataclass(frozen=True)
class Survey:
    """A design, its `scores`, and the `effects` on them of each of its `changes` (row).

    Scores are a value and then the constraints. `weights`, here and elsewhere in this folder, are
    1 and then the constraints' prices, so that `scores @ weights` is the Lagrangian.
    """

    design: Ints
    scores: Floats
    changes: Changes
    effects: Floats

    def __add__(self, other: "Survey") -> "Survey":
        """Both surveys of the same design."""
        effects = np.vstack([self.effects, other.effects])
        return Survey(self.design, self.scores, self.changes + other.changes, effects)

    def wanted(self, weights: Floats) -> Ints:
        """Each subsystem's best change, if it lowers the Lagrangian. The best of all is first."""
        reduced_costs = self.effects @ weights
        rows = np.argsort(reduced_costs)[: np.count_nonzero(reduced_costs < 0)]
        _, best_of_each = np.unique(self.changes.subsystem[rows], return_index=True)
        return rows[np.sort(best_of_each)]

    def stages(self, wanted: Ints) -> tuple[Ints, Ints]:
        """Designs with ever more of the wanted changes, and how many each has.

        Effects need not add up: of two subsystems that back each other, only one can be spared.
        """
        counts = np.arange(1, len(wanted) + 1)
        if len(wanted) > _MOST_STAGES:
            counts = np.unique(np.geomspace(1, len(wanted), _MOST_STAGES).round().astype(np.int64))
        chosen = np.arange(len(wanted)) < counts[:, None]
        return self.changes[wanted].made_together(self.design, chosen), counts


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
