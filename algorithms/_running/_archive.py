"""The feasible designs of a search that no other beats."""

from collections.abc import Callable, Sequence

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._problem import Scores, score, space_of

from .._core import Deadline, Pace, joined_scores, unbeaten

# New designs wait until they are this share of those kept, since each sifting sorts all of them.
_WAITING_SHARE = 0.25
_MOST_SPREAD = 2_000


class Archive:
    """It judges designs by their loss and their use of the resources in `columns`.

    It keeps back from the deadline the `seconds_for` giving so many designs.
    """

    def __init__(
        self,
        problem: RedundancyProblem,
        columns: Sequence[int],
        deadline: Deadline,
        seconds_for: Callable[[int], float],
    ) -> None:
        self.problem, self.columns, self.deadline = problem, list(columns), deadline
        self._seconds_for, self._pace = seconds_for, Pace(deadline)
        self.evaluations = 0
        self._designs: Ints = np.zeros((0, problem.n_var), dtype=np.int64)
        # Each design's loss, and then its uses.
        self._points: Floats = np.zeros((0, 1 + len(columns)))
        self._waiting: list[tuple[Ints, Floats]] = []
        self._count_waiting = 0

    @property
    def designs(self) -> Ints:
        """By rising use."""
        self._sift()
        return self._designs

    @property
    def points(self) -> Floats:
        self._sift()
        return self._points

    def emptied(self) -> "Archive":
        return Archive(self.problem, self.columns, self.deadline, self._seconds_for)

    def add(self, designs: Ints, losses: Floats) -> None:
        if len(designs):
            used = space_of(self.problem).amounts_used(designs, self.columns)
            self._waiting.append((designs.copy(), np.column_stack([losses, used])))
            self._count_waiting += len(designs)
        if self._count_waiting > _WAITING_SHARE * len(self._designs):
            self._sift()

    def look_at(self, designs: Ints) -> Scores:
        found = []
        for some in self._pace.slices(designs):
            found.append(scores := score(self.problem, some, remember=True))
            feasible = (scores.constraints <= 0).all(axis=1)
            self.add(some[feasible], scores.value[feasible])
            self.evaluations += len(some)
        return joined_scores(found)

    def spread(self, count: int) -> Ints:
        """The rows of up to `count` designs: the best, then each the farthest from the rest."""
        losses, used = self.points[:, 0], self.points[:, 1:].T.copy()
        if not len(losses):
            return np.zeros(0, dtype=np.int64)
        # Each resource counts as if its range were the first one's.
        spans = np.ptp(used, axis=1, keepdims=True)
        used *= (spans[0] or 1) / np.where(spans > 0, spans, 1)
        distance, chosen = np.full(len(losses), np.inf), [int(losses.argmin())]
        while len(chosen) < min(count, len(losses), _MOST_SPREAD):
            distance = np.minimum(distance, np.abs(used - used[:, chosen[-1:]]).sum(axis=0))
            chosen.append(int(distance.argmax()))
        # So many cover the front, and any order will do for the others.
        others = np.random.default_rng(0).permutation(np.delete(np.arange(len(losses)), chosen))
        return np.append(chosen, others)[:count]

    def _sift(self) -> None:
        if not self._waiting:
            return
        designs, points = map(
            np.concatenate, zip((self._designs, self._points), *self._waiting, strict=True)
        )
        kept = unbeaten(points[:, 0], points[:, 1:])
        self._designs, self._points = designs[kept], points[kept]
        self._waiting, self._count_waiting = [], 0
        self.deadline.has_design = True
        self.deadline.keep_back(self._seconds_for(len(kept)))
