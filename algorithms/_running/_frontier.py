"""The designs that no other beats in the loss and in the use of some resources."""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints, TooLargeError
from rap_problems._problem import space_of

from .._core import Deadline, report_count
from .._exact import Prover, has_exact_solver
from .._exhaustive._search import enumeration_for_auto, enumeration_of
from ._archive import Archive
from ._builtin import AUTO, Proof
from ._front_proofs import prove_front
from ._front_search import refuse_opening, search_front
from ._registry import Method, method_named

FRONT_EVALUATIONS = 20_000
# `auto` gives proofs this share of its time, and NSGA-II the rest if they gave too few designs.
_PROVING_SHARE, _FEWEST_PROVED = 0.8, 10
# The share of that which goes into slow proofs, before every budget has a design.
_SHARE_FOR_HASTE = 0.2


@dataclass(frozen=True)
class Front:
    """Designs by rising use. If `exact`, each is proved; `thinned` says that more exist.

    `points` has each one's loss and then its uses, and `spread` their places in an order of which
    any first few cover the frontier evenly. Only a metaheuristic's front has `evaluations`.
    """

    algorithm: str
    designs: Ints
    points: Floats
    spread: Ints
    exact: bool
    thinned: bool
    out_of_time: bool
    evaluations: int | None
    # How many designs there were before any thinning.
    found: int


def find_front(
    problem: RedundancyProblem,
    columns: Sequence[int],
    points: int,
    deadline: Deadline,
    *,
    method: Method,
    seed: int,
    evaluations: int,
    seconds_for: Callable[[int], float] = lambda count: 0.0,
) -> Front:
    """`problem` must maximise availability, and `columns` are those of the traded resources.

    The search ends early by the `seconds_for` giving as many designs as it has.
    """
    refuse_opening(method)
    archive = Archive(problem, columns, deadline, seconds_for)
    report_count(deadline, lambda: len(archive.designs))
    is_auto, late, complete = method.name == AUTO, False, True
    searcher: Method | None = method_named("nsga2") if isinstance(method.build(), Proof) else method
    enumeration = enumeration_for_auto(problem, checks_all=True) if is_auto else None
    if method.name == "exhaustive":
        enumeration = enumeration_of(problem, int(method.setting["max_designs"] or 0))
    if enumeration:
        searcher, complete = None, enumeration.complete
        with deadline.guard():
            for designs in enumeration.batches():
                archive.look_at(designs)
                deadline.check()
    elif method.name == "exact" or (is_auto and has_exact_solver(problem)):
        try:
            with deadline.shortened(_PROVING_SHARE if is_auto else 1):
                with deadline.until_interrupted():
                    archive, complete = _proved(Prover.of(problem, deadline), archive, points)
                late = deadline.passed
            too_few = late and len(archive.designs) < min(points, _FEWEST_PROVED)
            searcher = searcher if too_few and not deadline.passed else None
        except TooLargeError:
            if not is_auto:
                raise
    if searcher:
        search_front(archive, searcher, seed, evaluations)
    used = searcher.name if searcher else "exhaustive" if enumeration else "exact"
    late = late if used == "exact" else deadline.passed
    exact = complete and (used == "exact" or (used == "exhaustive" and not late))
    if is_auto and used == "exact" and late and not len(archive.designs):
        # Stopped before its first proof, it still has the smallest design, which is not proved.
        archive.look_at(space_of(problem).smallest_design(columns[0])[None])
        exact = False
    thinned = len(archive.designs) > points or (late and exact)
    rows, spread = np.unique(archive.spread(points), return_inverse=True)
    spent = archive.evaluations if searcher else None
    return Front(
        used,
        archive.designs[rows],
        archive.points[rows],
        spread,
        exact,
        thinned,
        late,
        spent,
        len(archive.designs),
    )


def _proved(prover: Prover, archive: Archive, points: int) -> tuple[Archive, bool]:
    """The designs of the exact solver, and whether they are all proved.

    A few slow proofs must not leave most of the frontier empty. So at first each has only its
    share of the time, and then, if that was too little, all the time that is left.
    """
    deadline = prover.deadline
    deadline.patience = _SHARE_FOR_HASTE * deadline.left / points
    _solve_at_budgets(prover, archive, points)
    if not prover.has_given_up or deadline.passed or deadline.patience == math.inf:
        return archive, not prover.has_given_up
    deadline.patience, prover.has_given_up, second = math.inf, False, archive.emptied()
    with deadline.until_interrupted():
        _solve_at_budgets(prover, second, points)
    if not (prover.has_given_up or deadline.passed):
        return second, True
    archive.add(second.designs, second.points[:, 0])
    return archive, False


def _solve_at_budgets(prover: Prover, archive: Archive, points: int) -> None:
    if len(archive.columns) == 1:
        _probe(prover, archive, archive.columns[0], points)
    else:
        prove_front(prover, archive, points)


def _probe(prover: Prover, archive: Archive, column: int, points: int) -> None:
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
