"""Run any registered algorithm on a problem, under one rule for budgets, time and status."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import NEGLIGIBLE, Floats, Ints
from rap_problems._keys import has_own_model
from rap_problems._problem import refuse_several_objectives, score, scorer_of

from .._core import (
    DEFAULT_EVALUATIONS,
    PROOF_GAP,
    TIE,
    Deadline,
    Meter,
    Outcome,
    Status,
    even_design,
    relative_gap,
    report_progress,
    seeded,
)
from ._builtin import AUTO, BEST_METAHEURISTIC, Proof
from ._registry import Method, labelled
from ._shortfall import Shortfall, joint_shortfalls, plain_shortfalls

AUTO_SECONDS = 60.0


@dataclass(frozen=True)
class Run:
    """One search. `algorithm` is the one that `auto` chose, and `seed` is None if none was used."""

    algorithm: str
    status: Status
    outcome: Outcome
    value: float | None
    bound: float | None
    seed: int | None
    seconds: float
    out_of_time: bool = False
    interrupted: bool = False
    shortfalls: tuple[Shortfall, ...] = ()
    # Whether a bound was dropped for lying above the value of a feasible design.
    bound_refuted: bool = False


def run_method(
    problem: RedundancyProblem,
    method: Method,
    seed: int,
    evaluations: int | None = None,
    time_limit: float | None = None,
    enough: float = -math.inf,
    start: Ints | None = None,
    patience: float = math.inf,
) -> Run:
    """Search `problem`. A metaheuristic also stops as soon as it reaches the value `enough`.

    It begins from the design `start`. No method ends with one that is worse than a feasible start.
    `patience` is that of the `Deadline`.
    """
    refuse_several_objectives(problem)
    deadline = Deadline(AUTO_SECONDS if time_limit is None and method.name == AUTO else time_limit)
    deadline.patience = patience
    with seeded(seed):
        return _run(problem, method, seed, evaluations, deadline, enough, start)


def _run(
    problem: RedundancyProblem,
    method: Method,
    seed: int,
    evaluations: int | None,
    deadline: Deadline,
    enough: float,
    start: Ints | None,
) -> Run:
    algorithm, name, bound = method.build(), method.name, None
    if shortfalls := plain_shortfalls(problem):
        name = "exact" if name == AUTO else name
        outcome, seconds = Outcome(None, math.inf), deadline.elapsed
        return Run(name, "infeasible", outcome, None, None, None, seconds, shortfalls=shortfalls)
    report_progress(problem, deadline)
    if isinstance(algorithm, Proof):
        has_own_models = any(map(has_own_model, problem.system.subsystems))
        if start is None and has_own_models and math.isfinite(deadline.left):
            # They may be slow, so a design to fall back on cannot wait until the time is up.
            start = even_design(problem)
        deadline.has_design = start is not None
        name, outcome = algorithm.solve(problem, deadline)
        outcome = _no_worse(problem, outcome, start)
        if name != BEST_METAHEURISTIC:
            return _judged(problem, name, outcome, None, deadline)
        start, bound = start if outcome.design is None else outcome.design, outcome.bound
        from .._metaheuristics._ils import ILS

        method = Method(BEST_METAHEURISTIC, ILS, {})
        algorithm = method.build()
        evaluations = evaluations or min(max(2_000 * problem.n_var, 30_000), 400_000)
    budget, opening = evaluations or DEFAULT_EVALUATIONS, method.opening_of(algorithm)
    meter = Meter(problem, deadline, budget, enough)
    deadline.has_design = start is not None
    first = None if start is None else scorer_of(problem).space.reals.for_pymoo(start)
    with method.blamed(), meter.on_the_clock():
        if first is not None:
            from .._metaheuristics._sampling import start_from

            start_from(algorithm, first)
        drive(algorithm, meter.problem, seed, budget, deadline, opening, first)
    name = labelled(method.name, opening)
    outcome = _no_worse(problem, meter.outcome(bound), start)
    if bound is not None and start is not None and np.array_equal(outcome.design, start):  # type: ignore[arg-type]
        # The search has added nothing to the proof that it followed.
        return _judged(problem, "exact", Outcome(start, bound), None, deadline)
    return _judged(problem, name, outcome, seed, deadline)


def drive(
    algorithm: Any,
    problem: Any,
    seed: int,
    budget: int,
    deadline: Deadline,
    opening: float | None = None,
    start: Ints | Floats | None = None,
) -> None:
    """Step a pymoo algorithm until it ends or is stopped. Any `opening` begins from `start`."""
    from .._metaheuristics._opening import give_opening
    from .._metaheuristics._termination import ending_after

    termination = ending_after(budget, deadline.left + 1e-3)
    with deadline.guard():
        algorithm.setup(problem, termination=termination, seed=seed)
        if opening is not None:
            give_opening(algorithm, opening, start)
        while algorithm.has_next():
            algorithm.next()
            deadline.check()


def _no_worse(problem: RedundancyProblem, outcome: Outcome, start: Ints | None) -> Outcome:
    """The outcome, with `start` as its design if that is feasible and better."""
    if start is None or any(scorer_of(problem).space.broken_bounds(start)):
        return outcome
    given = score(problem, start[None])
    if (given.constraints > 0).any():
        return outcome
    if outcome.design is not None:
        found = score(problem, outcome.design[None]).value[0]
        if found <= given.value[0] + TIE * abs(given.value[0]):
            return outcome
    return replace(outcome, design=start, least_loss=None)


def _judged(
    problem: RedundancyProblem, name: str, outcome: Outcome, seed: int | None, deadline: Deadline
) -> Run:
    """The run's status, which rests on the design's own value and not on the method's word."""
    late = deadline.passed
    run = Run(
        name, "not-found", outcome, None, None, seed, deadline.elapsed, late, deadline.interrupted
    )
    if outcome.design is None:
        if outcome.bound != math.inf:
            return run
        shortfalls = joint_shortfalls(problem, deadline) if outcome.least_loss is None else ()
        return replace(run, status="infeasible", out_of_time=False, shortfalls=shortfalls)
    value = float(score(problem, outcome.design[None]).value[0])
    run = replace(run, status="feasible", value=value)
    if outcome.bound is None:
        return run
    if outcome.bound > value + _rounding(problem, value):
        return replace(run, bound_refuted=True)
    bound = min(float(outcome.bound), value)
    if relative_gap(value, bound) > PROOF_GAP:
        return replace(run, bound=bound)
    return replace(run, status="optimal", bound=bound, out_of_time=False)


def _rounding(problem: RedundancyProblem, value: float) -> float:
    """How far a true bound may lie above a value. Solvers count a negligible U as `NEGLIGIBLE`."""
    scorer = scorer_of(problem)
    negligible = scorer.space.size * NEGLIGIBLE * scorer.objective.downtime_price
    return PROOF_GAP * (abs(value) + negligible) + negligible
