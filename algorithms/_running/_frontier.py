"""The designs that no design using less of a resource beats."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints, TooLargeError
from rap_problems._problem import Scores, metered, score, space_of

from .._core import TIE, Deadline, Pace, StopSearch, joined_scores, report_count
from .._exact import Prover, has_exact_solver
from .._exhaustive._search import enumeration_for_auto
from ._registry import method_named
from ._run import drive

# `auto` gives proofs this share of its time, and NSGA-II the rest if they gave too few designs.
_PROVING_SHARE, _FEWEST_PROVED = 0.8, 10


@dataclass(frozen=True)
class Front:
    """Designs by rising use. If `exact`, each is proved; `thinned` says that more exist.

    `spread` has their places in an order of which any first few cover the frontier evenly.
    """

    algorithm: str
    designs: Ints
    spread: Ints
    exact: bool
    thinned: bool
    out_of_time: bool


class _Archive:
    """The feasible designs seen so far that no other beats.

    It keeps back from the deadline the `seconds_for` giving so many designs.
    """

    def __init__(
        self,
        problem: RedundancyProblem,
        column: int,
        deadline: Deadline,
        seconds_for: Callable[[int], float],
    ) -> None:
        self._problem, self._column, self._seconds_for = problem, column, seconds_for
        self._deadline, self._pace = deadline, Pace(deadline)
        self.designs: Ints = np.zeros((0, problem.n_var), dtype=np.int64)
        self._losses: Floats = np.zeros(0)

    def used(self, designs: Ints) -> Floats:
        return space_of(self._problem).usage(designs)[:, self._column]

    def add(self, designs: Ints, losses: Floats) -> None:
        designs, losses = np.vstack([self.designs, designs]), np.append(self._losses, losses)
        # Rounded, so that sums of one amount in different orders count as equal.
        used = self.used(designs)
        order = np.lexsort((losses, (used / float(used.max(initial=0) or 1)).round(14)))
        before = np.append(np.inf, np.minimum.accumulate(losses[order])[:-1])[: len(order)]
        kept = order[losses[order] < before * (1 - TIE)]
        self.designs, self._losses = designs[kept], losses[kept]
        self._deadline.has_design = len(kept) > 0
        self._deadline.keep_back(self._seconds_for(len(kept)))

    def look_at(self, designs: Ints) -> Scores:
        found = []
        for some in self._pace.slices(designs):
            found.append(scores := score(self._problem, some, remember=True))
            feasible = (scores.constraints <= 0).all(axis=1)
            self.add(some[feasible], scores.value[feasible])
        return joined_scores(found)

    def spread(self, points: int) -> Ints:
        """The rows of up to `points` designs: both ends, then each the farthest from the rest."""
        used = self.used(self.designs)
        distance, chosen = np.full(len(used), np.inf), [len(used) - 1] if len(used) else []
        while len(chosen) < min(points, len(used)):
            distance = np.minimum(distance, np.abs(used - used[chosen[-1]]))
            chosen.append(int(distance.argmax()))
        return np.array(chosen, dtype=np.int64)


def find_front(
    problem: RedundancyProblem,
    column: int,
    points: int,
    deadline: Deadline,
    *,
    algorithm: str,
    seed: int,
    evaluations: int,
    seconds_for: Callable[[int], float] = lambda count: 0.0,
) -> Front:
    """`problem` must maximise availability. `algorithm` is auto, exact or nsga2.

    The search ends early by the `seconds_for` giving as many designs as it has.
    """
    archive = _Archive(problem, column, deadline, seconds_for)
    report_count(deadline, lambda: len(archive.designs))
    used, late, complete = "nsga2", False, True
    enumeration = enumeration_for_auto(problem, checks_all=True) if algorithm == "auto" else None
    if enumeration:
        used, complete = "exhaustive", enumeration.complete
        with deadline.guard():
            for designs in enumeration.batches():
                archive.look_at(designs)
                deadline.check()
    elif algorithm == "exact" or (algorithm == "auto" and has_exact_solver(problem)):
        try:
            with deadline.shortened(_PROVING_SHARE if algorithm == "auto" else 1):
                with deadline.until_interrupted():
                    _probe(Prover.of(problem, deadline), archive, column, points)
                late = deadline.passed
            too_few = late and len(archive.designs) < min(points, _FEWEST_PROVED)
            used = "nsga2" if too_few and not deadline.passed else "exact"
        except TooLargeError:
            if algorithm == "exact":
                raise
    if used == "nsga2":
        _evolve(problem, archive, column, seed, evaluations, deadline)
    late = late if used == "exact" else deadline.passed
    exact = used == "exact" or (used == "exhaustive" and complete and not late)
    if algorithm == "auto" and used == "exact" and late and not len(archive.designs):
        # Stopped before its first proof, it still has the smallest design, which is not proved.
        archive.look_at(space_of(problem).smallest_design(column)[None])
        exact = False
    thinned = len(archive.designs) > points or (late and exact)
    rows, spread = np.unique(archive.spread(points), return_inverse=True)
    return Front(used, archive.designs[rows], spread, exact, thinned, late)


def _probe(prover: Prover, archive: _Archive, column: int, points: int) -> None:
    """Solve at budgets in the widest unexplored span, until none is left or enough are known."""
    space, resources = prover.space, prover.space.resources
    limits, least = resources.limits.copy(), space.least_usage[column]
    spans: list[tuple[float, float, float, bool]] = []

    def solve_at(budget: float, low: float) -> bool:
        """Whether the best design at `budget` uses `low` or more; the span below it is left."""
        limits[column] = budget
        design = prover.least_loss(limits).design
        if design is None or prover.deadline.passed:
            return False
        used = space.used(design, column)
        archive.add(design[None], prover.scorer.figures(design[None]).loss)
        leave(low, resources.just_below(column, used), True)
        return used >= low

    def leave(low: float, high: float, bisect: bool) -> None:
        if low <= high:
            heapq.heappush(spans, (low - high, low, high, bisect))

    solve_at(least if resources.whole[column] else least * (1 + 1e-13), least)
    solve_at(resources.limits[column], resources.just_above(column, least))
    while spans and len(archive.designs) <= points and not prover.deadline.passed:
        _, low, high, bisect = heapq.heappop(spans)
        budget = (low + high) / 2 if bisect else high
        budget = math.floor(budget) if resources.whole[column] else budget
        # Where the lower half is empty, the upper half is likely to be sparse too.
        leave(resources.just_above(column, budget), high, solve_at(budget, low))


def _evolve(
    problem: RedundancyProblem,
    archive: _Archive,
    column: int,
    seed: int,
    evaluations: int,
    deadline: Deadline,
) -> None:
    """NSGA-II on the use and the logarithm of the loss, which spreads its designs evenly."""
    left = evaluations

    def two_objectives(designs: Ints) -> Scores:
        nonlocal left
        scores = archive.look_at(designs[:left])
        left -= len(scores.value)
        if not left:
            raise StopSearch
        logs = np.log(np.maximum(scores.value, 0) + 1e-300)
        return scores._replace(value=np.column_stack([archive.used(designs), logs]))

    trade_off = metered(problem, two_objectives)
    trade_off.n_obj = 2
    with deadline.guard():
        two_objectives(space_of(problem).smallest_design(column)[None])
        deadline.check()
        drive(method_named("nsga2").build(), trade_off, seed, evaluations, deadline)
