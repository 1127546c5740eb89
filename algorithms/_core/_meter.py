"""Counts a run's evaluations where they happen, so that every algorithm is held to one rule."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Ints
from rap_problems._keys import has_own_model
from rap_problems._problem import Scores, metered, score, scorer_of

from ._deadline import Deadline, StopSearch
from ._outcome import TIE, Improvement, Outcome

# A slice should take no longer than this, nor than half of the time that is left.
_MOST_SECONDS = 2.0
# Rating the best design for a result takes about as long as scoring it so many times. That may
# go on for so many seconds after the limit.
_SCORINGS_A_RATING, _OVERTIME = 4, 0.5


class Pace:
    """Cuts designs into slices, by the time that the last slice took for each."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._scored, self._seconds_each = 0, 0.0

    def slices(self, designs: Ints) -> Iterator[Ints]:
        """The designs in turn, until the time is up. Without a limit, they are one slice."""
        deadline, start = self._deadline, 0
        while start < len(designs):
            if self._scored:
                deadline.check_while_scoring()
            size = self._size() if math.isfinite(deadline.limit) else len(designs)
            some, began = designs[start : start + size], deadline.elapsed
            yield some
            self._seconds_each = (deadline.elapsed - began) / len(some)
            self._scored, start = self._scored + len(some), start + len(some)

    def _size(self) -> int:
        # No more than all before it, since later designs may be far slower than the first.
        seconds, size = min(self._deadline.left / 2, _MOST_SECONDS), self._scored
        if size * self._seconds_each > seconds:
            size = int(seconds / self._seconds_each)
        return max(size, 1)


def joined_scores(slices: list[Scores]) -> Scores:
    if len(slices) == 1:
        return slices[0]
    return Scores(*map(np.concatenate, zip(*slices, strict=True)))


class Meter:
    """Keeps the best feasible design that `problem` is shown, and stops the run on time.

    The run also stops when `budget` is spent, or a value of `enough` is reached.
    """

    def __init__(
        self,
        problem: RedundancyProblem,
        deadline: Deadline,
        budget: float = math.inf,
        enough: float = -math.inf,
    ) -> None:
        self._unmetered, self.problem = problem, metered(problem, self)
        self._has_target = scorer_of(problem).objective.target is not None
        self._deadline, self._budget, self._enough = deadline, budget, enough
        self._pace = Pace(deadline)
        # A user's model is asked about an option once, so a rating costs it nothing more.
        self._rates_afresh = not any(map(has_own_model, problem.system.subsystems))
        self.evaluations = 0
        self._design: Ints | None = None
        self.value = self._tie = self._least_loss = math.inf
        self._history: list[Improvement] = []

    def __deepcopy__(self, memo: dict[int, object]) -> "Meter":
        return self

    def on_the_clock(self) -> AbstractContextManager[None]:
        """Within the block, the progress that is shown is this meter's."""
        return self._deadline.showing(self.outcome)

    def __call__(self, designs: Ints) -> Scores:
        left = self._budget - self.evaluations
        if self.evaluations:
            self._deadline.check()
        if left <= 0 or self.value <= self._enough:
            raise StopSearch
        found = []
        for some in self._pace.slices(designs[: int(min(left, len(designs)))]):
            began, best = self._deadline.elapsed, self.value
            found.append(score(self._unmetered, some, remember=True))
            self._record(found[-1])
            if self.value < best and self._rates_afresh:
                seconds = (self._deadline.elapsed - began) / len(some)
                self._deadline.keep_back(_SCORINGS_A_RATING * seconds - _OVERTIME)
            self.evaluations += len(some)
        if left < len(designs):
            raise StopSearch
        return joined_scores(found)

    def _record(self, scores: Scores) -> None:
        met = scores.constraints <= 0
        if self._has_target:
            within_limits = met[:, :-1].all(axis=1)
            self._least_loss = scores.tie[within_limits].min(initial=self._least_loss)
        values = np.where(met.all(axis=1), scores.value, np.inf)
        lowest = min(values.min(), self.value)
        rows = np.flatnonzero(values <= lowest + TIE * abs(lowest))
        if math.isinf(lowest) or not len(rows):
            return
        before = np.minimum.accumulate(np.append(self.value, values[:-1]))
        for row in np.flatnonzero(values + TIE * np.abs(values) < before).tolist():
            count = self.evaluations + row + 1
            self._history.append(Improvement(count, self._deadline.elapsed, float(values[row])))
        improved = lowest + TIE * abs(lowest) < self.value
        row = rows[scores.tie[rows].argmin()]
        if improved or scores.tie[row] < self._tie:
            self._design = scores.designs[row].copy()
            self.value, self._tie = lowest, scores.tie[row]
            self._deadline.has_design = True

    def outcome(self, bound: float | None = None) -> Outcome:
        missed_target = self._design is None and math.isfinite(self._least_loss)
        return Outcome(
            self._design,
            bound,
            self.evaluations,
            tuple(self._history),
            least_loss=float(self._least_loss) if missed_target else None,
            spent_budget=self.evaluations >= self._budget,
        )
