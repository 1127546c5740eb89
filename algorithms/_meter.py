"""Counts a run's evaluations where they happen, so that every algorithm is held to one rule."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._inner import Ints, Scores, checking_time, metered, score, scorer_of

from ._deadline import Deadline, StopSearch
from ._outcome import TIE, Improvement, Outcome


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
        self.evaluations = 0
        self._design: Ints | None = None
        self.value = self._tie = self._least_loss = math.inf
        self._history: list[Improvement] = []

    def __deepcopy__(self, memo: dict[int, object]) -> "Meter":
        return self

    @contextmanager
    def on_the_clock(self) -> Iterator[None]:
        """Within the block, progress is this meter's, and slow models stop once it has a design."""

        def check_time() -> None:
            if self._design is not None:
                self._deadline.check()

        with self._deadline.showing(self.outcome), checking_time(check_time):
            yield

    def __call__(self, designs: Ints) -> Scores:
        left = self._budget - self.evaluations
        if self.evaluations:
            self._deadline.check()
        if left <= 0 or self.value <= self._enough:
            raise StopSearch
        scores = score(self._unmetered, designs[: int(min(left, len(designs)))], remember=True)
        self._record(scores)
        self.evaluations += len(scores.value)
        if left < len(designs):
            raise StopSearch
        return scores

    def _record(self, scores: Scores) -> None:
        met = scores.constraints <= 0
        if self._has_target:
            within_limits = met[:, :-1].all(axis=1)
            self._least_loss = scores.tie[within_limits].min(initial=self._least_loss)
        values = np.where(met.all(axis=1), scores.value, np.inf)
        lowest = min(values.min(), self.value)
        if math.isinf(lowest) or not len(
            rows := np.flatnonzero(values <= lowest + TIE * abs(lowest))
        ):
            return
        before = np.minimum.accumulate(np.append(self.value, values[:-1]))
        for row in np.flatnonzero(values + TIE * np.abs(values) < before).tolist():
            count = self.evaluations + row + 1
            self._history.append(Improvement(count, self._deadline.elapsed, float(values[row])))
        improved = lowest + TIE * abs(lowest) < self.value
        row = rows[scores.tie[rows].argmin()]
        if improved or scores.tie[row] < self._tie:
            self._design, self.value, self._tie = (
                scores.designs[row].copy(),
                lowest,
                scores.tie[row],
            )

    def outcome(self, bound: float | None = None) -> Outcome:
        missed_target = self._design is None and math.isfinite(self._least_loss)
        return Outcome(
            self._design,
            bound,
            self.evaluations,
            tuple(self._history),
            least_loss=float(self._least_loss) if missed_target else None,
        )
