"""The local search: from a kicked design down to one that no single change improves."""

from collections.abc import Callable
from functools import partial

import numpy as np

from rap_problems._core import Floats, Ints

from ..._operators._changes import GROWS, SHRINKS, SWITCHES, Changes
from ._kicks import Kick
from ._prices import PricedDesign, size_of
from ._request import Request
from ._survey import Survey, Surveyor

# The chance that a descent goes on, under newer prices, when it has only undone its kick.
_RESURVEY_CHANCE = 0.3
# A sweep is hopeless if so many times the gain in sight would still leave the Lagrangian above the
# present design's, by this share of the value. Two such sweeps in a row end a descent.
_OPTIMISM, _HOPELESS_SHARE = 2, 0.5
# A descent does not try a change again if it cost so many times what it brought, and the difference
# was above this share of the value.
_POOR_RATIO, _POOR_SHARE = 2.5, 0.05


class Descent:
    """Lowers the Lagrangian by sweeps, which add and remove by turns.

    It goes on with `arrive` and a survey of its last design. If it leads back to the `present`
    design, or stays far worse, it goes on with `give_up`.
    """

    def __init__(
        self,
        surveyor: Surveyor,
        present: PricedDesign,
        random: np.random.Generator,
        arrive: Callable[[Survey], Request],
        give_up: Callable[[], Request],
    ) -> None:
        self._surveyor, self._present, self._random = surveyor, present, random
        self._arrive, self._give_up = arrive, give_up
        self._weights = present.prices.weights
        self._was_hopeless = False
        # The fingerprints of the changes that have proved poor.
        self._poor: Ints = np.zeros(0, dtype=np.int64)
        # The last sweep, if it had every change of its direction and wanted none.
        self._idle_sweep: Survey | None = None

    def start(self, kick: Kick) -> Request:
        self._held, self._sweeps_held = kick.held, kick.sweeps_held
        self._direction = -kick.first_direction
        return self._sweep(kick.design)

    def _sweep(self, design: Ints) -> Request:
        """Turn round, and survey the changes in that direction."""
        self._direction = -self._direction
        neighbourhood = self._surveyor.neighbourhood
        if self._sweeps_held:
            self._sweeps_held -= 1
            changes = neighbourhood.changes(design, self._direction)
            free = changes[(changes.subsystem[:, None] != self._held).all(axis=1)]
            return self._survey(design, free, self._step)
        is_back = self._idle_sweep is None and (design == self._present.design).all()
        if is_back and self._random.random() > _RESURVEY_CHANCE:
            return self._give_up()
        directions = [GROWS, SWITCHES] if self._direction == GROWS else [SHRINKS]
        changes = neighbourhood.changes(design, *directions)
        return self._survey(design, changes, self._end_or_step)

    def _survey(self, design: Ints, changes: Changes, then: Callable[[Survey], Request]) -> Request:
        """Survey the changes that have not proved poor."""
        fingerprints = self._surveyor.neighbourhood.fingerprints(design, changes)
        hopeful = changes[(fingerprints[:, None] != self._poor).all(axis=1)]
        return self._surveyor.survey(design, hopeful, partial(self._note_poor, then))

    def _note_poor(self, then: Callable[[Survey], Request], survey: Survey) -> Request:
        costs = np.maximum(survey.effects, 0) @ self._weights
        gains = np.maximum(-survey.effects, 0) @ self._weights
        least_loss = _POOR_SHARE * size_of(survey.scores)
        poor = survey.changes[(costs > _POOR_RATIO * gains) & (costs - gains > least_loss)]
        fingerprints = self._surveyor.neighbourhood.fingerprints(survey.design, poor)
        self._poor = np.append(self._poor, fingerprints)
        return then(survey)

    def _end_or_step(self, sweep: Survey) -> Request:
        """Go on from a sweep in which no subsystem was held."""
        wanted = sweep.wanted(self._weights)
        hoped_for = sweep.scores + _OPTIMISM * sweep.effects[wanted].sum(axis=0)
        shortfall = (hoped_for - self._present.scores) @ self._weights
        is_hopeless = bool(shortfall > _HOPELESS_SHARE * size_of(self._present.scores))
        if is_hopeless and self._was_hopeless:
            return self._give_up()
        self._was_hopeless = is_hopeless
        if len(wanted):
            return self._step(sweep)
        if self._idle_sweep is not None:
            return self._arrive(self._idle_sweep + sweep)
        self._idle_sweep = sweep
        return self._sweep(sweep.design)

    def _step(self, survey: Survey) -> Request:
        """Make the changes that are worth their price, or as many of them as go together."""
        wanted = survey.wanted(self._weights)
        if not len(wanted):
            return self._sweep(survey.design)
        self._idle_sweep = None
        stages, counts = survey.stages(wanted)
        if len(wanted) == 1:
            return self._sweep(stages[0])
        return Request(stages, partial(self._take_best_stage, survey.changes[wanted], counts))

    def _take_best_stage(
        self, wanted: Changes, counts: Ints, stages: Ints, scores: Floats
    ) -> Request:
        """Go there, and survey again the wanted changes that it leaves out."""
        best = (scores @ self._weights).argmin()
        left_out = wanted[np.arange(counts[best], len(wanted))]
        if len(left_out):
            return self._surveyor.survey(stages[best], left_out, self._step)
        return self._sweep(stages[best])
