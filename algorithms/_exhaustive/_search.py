"""The paper's baseline: evaluate every design within the limits.

The list ends where the model claims that more cannot help. Without such a claim, a proof covers all
that the limits afford. If that is too much, only the likely counts are listed. The result is then
proved if its U is negligible, or if its cost leaves few enough other designs to check.
"""

from contextlib import suppress
from decimal import Decimal

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import NEGLIGIBLE, Floats, Ints, TooLargeError
from rap_problems._description import is_line
from rap_problems._problem import has_own_evaluation, is_constrained, scorer_of, space_of

from .._core import TIE, Deadline, Meter, Outcome
from .._exact import has_exact_solver
from ._enumeration import Enumeration

# The designs times variables that numpy scores in a few seconds, and how many times as long a
# design takes with a pool, and when a user's code must look at it.
_FEW_SECONDS, _POOL_FACTOR, _PYTHON_FACTOR = 30_000_000, 10, 40
# The same for a design that is rated against a demand.
_DEMAND_FACTOR = 8
# A pool's figures take longer with long chains. In designs times subsystems times length squared,
# this is the most to spend on proving that components past a model's own cut are of no use.
_MOST_POOL_WORK = 4e9
_CHECKED_AT_ONCE = 32
# With two options each, more subsystems than this are too many to enumerate in a few seconds.
_MOST_POOLED_SUBSYSTEMS = 20


def enumeration_of(problem: RedundancyProblem, most: int) -> Enumeration:
    """Up to `most` designs: all that a proof must cover, or else those of the search's box."""
    space = space_of(problem)
    if space.reals:
        raise TooLargeError(
            "exhaustive search cannot list the values of a real decision; use auto."
        )
    if not space.cuts_hold and (whole := _uncut_enumeration(problem, most)):
        return whole
    enumeration = Enumeration(space, space.box, complete=space.cuts_hold)
    if enumeration.count_up_to(most) > most:
        size = enumeration.size
        spelt = f"{size:,}" if size < 10**15 else f"{Decimal(size):.2e}"
        raise TooLargeError(
            f"the space is too large for exhaustive search: it holds {spelt} designs, and over "
            f"{most:,} of them are within the limits. Use auto, or raise max_designs."
        )
    return enumeration


def small_enumeration(problem: RedundancyProblem, checks_all: bool = False) -> Enumeration | None:
    """The enumeration, if it takes no more than a few seconds.

    A structure's constraints count if the caller `checks_all` designs against them.
    """
    work = problem.n_var * (_POOL_FACTOR if space_of(problem).pool else 1)
    work *= 1 if problem.system.demand is None else _DEMAND_FACTOR
    if has_own_evaluation(problem) or (checks_all and is_constrained(problem)):
        work *= _PYTHON_FACTOR
    try:
        return enumeration_of(problem, _FEW_SECONDS // work)
    except TooLargeError:
        return None


def enumeration_for_auto(
    problem: RedundancyProblem, checks_all: bool = False
) -> Enumeration | None:
    """A small enumeration, unless `exact` is the better method.

    With a pool, only an enumeration is sure to find the cheapest of designs that tie. Under a
    demand, a group may have too many ways to be built for `exact`.
    """
    if not has_exact_solver(problem):
        return small_enumeration(problem, checks_all)
    space = space_of(problem)
    has_sums = problem.system.demand is not None and not all(map(is_line, problem.system.groups))
    is_worth_counting = (space.pool or has_sums) and space.size <= _MOST_POOLED_SUBSYSTEMS
    enumeration = small_enumeration(problem) if is_worth_counting else None
    return enumeration if enumeration and enumeration.complete else None


def _uncut_enumeration(
    problem: RedundancyProblem, most: int, limits: Floats | None = None
) -> Enumeration | None:
    """Every design that the limits afford, unless those are too many or too long to evaluate."""
    space = space_of(problem)
    box = space.uncut_box(limits)
    with suppress(TooLargeError):
        whole = Enumeration(space, box, complete=True)
        count = whole.count_up_to(most)
        is_wider = (box.high > space.box.high).any()
        if space.pool and is_wider:
            lengths = np.sort(space.most_in_repair(space.normalise(box.high))[0] + 1.0)
            if count * lengths.sum() * lengths[:-1].sum() > _MOST_POOL_WORK:
                return None
        return whole if count <= most else None
    return None


def search_exhaustively(
    problem: RedundancyProblem, enumeration: Enumeration, deadline: Deadline
) -> Outcome:
    """The best design of the enumeration. It has a bound only if no other can be better."""
    meter, bound = Meter(problem, deadline), None
    with deadline.guard(), meter.on_the_clock():
        _look_through(problem, enumeration, meter)
        if enumeration.complete or _rule_out_the_rest(problem, enumeration, meter):
            bound = float(meter.value)
    return meter.outcome(bound)


def _rule_out_the_rest(problem: RedundancyProblem, covered: Enumeration, meter: Meter) -> bool:
    """Whether the best design so far settles those outside the box, or leaves few to look at."""
    scorer = scorer_of(problem)
    if has_own_evaluation(problem) or not np.isfinite(meter.value):
        return False
    if not scorer.objective.charges:
        return meter.value <= scorer.space.size * NEGLIGIBLE
    # A design's value is at least its use, so a better one uses no more than the best value.
    resources, column = scorer.space.resources, scorer.cost_column
    limits = resources.limits.copy()
    limits[column] = min(limits[column], meter.value * resources.scale[column] * (1 + TIE))
    most = max(covered.count_up_to(np.inf), _FEW_SECONDS // (problem.n_var * _POOL_FACTOR))
    if rest := _uncut_enumeration(problem, int(most), limits):
        _look_through(problem, rest, meter)
    return rest is not None


def _look_through(problem: RedundancyProblem, enumeration: Enumeration, meter: Meter) -> None:
    in_turn = is_constrained(problem) and not has_own_evaluation(problem)
    for designs in enumeration.batches():
        if in_turn:
            _check_best_first(problem, designs, meter)
        elif has_own_evaluation(problem):
            for some in np.array_split(designs, len(designs) // _CHECKED_AT_ONCE + 1):
                meter(some)
        else:
            meter(designs)


def _check_best_first(problem: RedundancyProblem, designs: Ints, meter: Meter) -> None:
    """A user's constraints are slow, so ask them only about designs that could win."""
    scorer, before = scorer_of(problem), meter.evaluations
    scores = scorer.score_without_own_constraints(designs)
    rows = np.flatnonzero((scores.constraints <= 0).all(axis=1))
    rows = rows[np.argsort(scores.value[rows], kind="stable")]
    meter(designs[:1])  # This looks at the clock, even if nothing could win.
    for start in range(0, len(rows), _CHECKED_AT_ONCE):
        if scores.value[rows[start]] > meter.value * (1 + TIE):
            break
        meter(designs[rows[start : start + _CHECKED_AT_ONCE]])
    meter.evaluations = max(meter.evaluations, before + len(designs))
