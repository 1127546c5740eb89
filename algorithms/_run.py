"""Run any registered algorithm on a problem, under one rule for budgets, time and status."""

import math
from dataclasses import dataclass
from typing import Any

from rap_problems import RedundancyProblem

from ._builtin import AUTO, BEST_METAHEURISTIC, Proof
from ._deadline import Deadline
from ._meter import Meter
from ._outcome import DEFAULT_EVALUATIONS, PROOF_GAP, Outcome, Status, relative_gap
from ._registry import Method, method_named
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


def run_method(
    problem: RedundancyProblem,
    method: Method,
    seed: int,
    evaluations: int | None = None,
    time_limit: float | None = None,
    enough: float = -math.inf,
) -> Run:
    """Search `problem`. A metaheuristic also stops as soon as it reaches the value `enough`."""
    algorithm, name = method.build(), method.name
    deadline = Deadline(AUTO_SECONDS if time_limit is None and name == AUTO else time_limit)
    if shortfalls := plain_shortfalls(problem):
        name = "exact" if name == AUTO else name
        outcome, seconds = Outcome(None, math.inf), deadline.elapsed
        return Run(name, "infeasible", outcome, None, None, None, seconds, shortfalls=shortfalls)
    if isinstance(algorithm, Proof):
        if proved := algorithm.solve(problem, deadline):
            return _judged(problem, *proved, None, deadline)
        method = method_named(BEST_METAHEURISTIC)
        algorithm = method.build()
        evaluations = evaluations or min(max(2_000 * problem.n_var, 30_000), 400_000)
    budget = evaluations or DEFAULT_EVALUATIONS
    meter = Meter(problem, deadline, budget, enough)
    with method.blamed():
        drive(algorithm, meter.problem, seed, budget, deadline)
    return _judged(problem, method.name, meter.outcome(), seed, deadline)


def drive(algorithm: Any, problem: Any, seed: int, budget: int, deadline: Deadline) -> None:
    """Step a pymoo algorithm until it ends or is stopped."""
    from pymoo.core.termination import TerminateIfAny
    from pymoo.termination.max_eval import MaximumFunctionCallTermination
    from pymoo.termination.max_time import TimeBasedTermination

    termination = MaximumFunctionCallTermination(budget)
    if math.isfinite(deadline.left):
        # So that a schedule, such as cooling, is fitted to whichever end comes first.
        termination = TerminateIfAny(termination, TimeBasedTermination(deadline.left + 1e-3))
    with deadline.guard():
        algorithm.setup(problem, termination=termination, seed=seed)
        while algorithm.has_next():
            algorithm.next()
            deadline.check()


def _judged(
    problem: RedundancyProblem, name: str, outcome: Outcome, seed: int | None, deadline: Deadline
) -> Run:
    seconds, late, interrupted = deadline.elapsed, deadline.passed, deadline.interrupted
    status: Status
    value, bound, shortfalls = None, outcome.bound, tuple[Shortfall, ...]()
    if outcome.design is None:
        status, bound = "infeasible" if bound == math.inf else "not-found", None
        if status == "infeasible" and outcome.least_loss is None:
            shortfalls = joint_shortfalls(problem, deadline)
    else:
        design = outcome.design[None]
        value = float(problem._scores_from(design, problem._figures(design)).value[0])
        status = "feasible"
        if bound is not None:
            bound = min(float(bound), value)
            status = "optimal" if relative_gap(value, bound) <= PROOF_GAP else "feasible"
    late = late and status in ("feasible", "not-found")
    return Run(name, status, outcome, value, bound, seed, seconds, late, interrupted, shortfalls)
