"""Prove a front of several resources."""

import heapq
from contextlib import suppress
from itertools import count

import numpy as np

from rap_problems._core import Floats, TooLargeError
from rap_problems._problem import score

from .._exact import Prover, SeriesSolver, line_front
from ._archive import Archive

# The share of the time in which a line's front must be listed at once, if it is to be.
_LISTING_SHARE = 0.5


def prove_front(prover: Prover, archive: Archive, points: int) -> None:
    """Give the archive proved designs, until it has all or over `points` of them."""
    deadline, designs = prover.deadline, None
    if SeriesSolver.takes(prover.scorer):
        with deadline.share_of_rest(_LISTING_SHARE), deadline.guard(), suppress(TooLargeError):
            designs = line_front(prover.scorer, archive.columns, deadline)
    if designs is not None:
        if not len(designs):
            return
        scores = score(archive.problem, designs)
        # One that is over a limit by a hair may have pushed out another that is not.
        if (scores.constraints <= 0).all():
            archive.add(designs, scores.value)
            return
    _Probing(prover, archive).run(points)


class _Probing:
    """Solves at budgets, each of which is a limit on every traded resource.

    The best design at a budget is also the best at all budgets between its own use and that one.
    Those that are not yet settled so lie in boxes. The widest goes first, to spread the designs.
    """

    def __init__(self, prover: Prover, archive: Archive) -> None:
        self._prover, self._archive, self._columns = prover, archive, archive.columns
        self._resources = prover.space.resources
        self._least = prover.space.least_usage[self._columns]
        # The budgets that have been solved at, and what their best designs use.
        self._budgets = self._uses = np.zeros((0, len(self._columns)))
        self._most = self._least
        self._boxes: list[tuple[float, int, Floats, Floats]] = []
        self._turns = count()

    def run(self, points: int) -> None:
        deadline, whole = self._prover.deadline, self._resources.whole[self._columns]
        self._leave(
            self._least * np.where(whole, 1, 1 - 1e-13), self._resources.limits[self._columns]
        )
        while self._boxes and not deadline.passed and not self._has_enough(points):
            *_, low, high = heapq.heappop(self._boxes)
            if (used := self._use_at(high)) is None:
                continue
            is_inside = (used >= low).all()
            for place, column in enumerate(self._columns):
                below = high.copy()
                below[place] = self._resources.just_below(column, used[place])
                # Where a box held a design it may hold many, and halves reach further among them.
                (self._leave_halves if is_inside else self._leave)(low.copy(), below)
                low[place] = max(low[place], used[place])

    def _has_enough(self, points: int) -> bool:
        return len(self._budgets) > points and len(self._archive.designs) > points

    def _use_at(self, budget: Floats) -> Floats | None:
        """What the best design within the budget uses, unless there is none."""
        known = ((self._uses <= budget) & (budget <= self._budgets)).all(axis=1)
        if known.any():
            used: Floats = self._uses[known.argmax()]
            return used if np.isfinite(used).all() else None
        prover, limits = self._prover, self._resources.limits.copy()
        limits[self._columns] = budget
        design = prover.least_loss(limits).design
        if prover.deadline.passed:
            return None
        used = np.full(len(budget), -np.inf)
        if design is not None:
            used = prover.space.usage(design[None])[0, self._columns]
            self._archive.add(design[None], prover.scorer.figures(design[None]).loss)
        self._budgets, self._uses = (
            np.vstack([self._budgets, budget]),
            np.vstack([self._uses, used]),
        )
        self._most = np.maximum(self._most, used)
        return None if design is None else used

    def _widths(self, low: Floats, high: Floats) -> Floats:
        """As shares of the range of the uses that have been seen."""
        spans = self._most - self._least
        widths: Floats = (np.minimum(high, self._most) - low) / np.where(spans > 0, spans, 1)
        return widths

    def _leave(self, low: Floats, high: Floats) -> None:
        if (low <= high).all():
            width = float(self._widths(low, high).max())
            heapq.heappush(self._boxes, (-width, next(self._turns), low, high))

    def _leave_halves(self, low: Floats, high: Floats) -> None:
        if not (low <= high).all():
            return
        place = int(self._widths(low, high).argmax())
        column, lower_end, upper_start = self._columns[place], high.copy(), low.copy()
        middle = (low[place] + min(high[place], self._most[place])) / 2
        lower_end[place] = np.floor(middle) if self._resources.whole[column] else middle
        upper_start[place] = max(self._resources.just_above(column, lower_end[place]), low[place])
        self._leave(low, lower_end)
        self._leave(upper_start, high)
