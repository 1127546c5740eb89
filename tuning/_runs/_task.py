"""One run to be made, here or on a worker."""

import math
import pickle
import sys
from dataclasses import dataclass, replace
from typing import Any

from algorithms._core import Deadline, Status
from algorithms._running import (
    AUTO,
    AUTO_SECONDS,
    FRONT_EVALUATIONS,
    Method,
    Run,
    find_front,
    plain_shortfalls,
    run_method,
)
from rap_problems import InputError, RedundancyProblem
from rap_problems._problem import scorer_of, traded_columns

from ._case import Case
from ._plugin_code import pickled
from ._record import Key, RunRecord, key_of


@dataclass(frozen=True)
class Task:
    """One run that is still to be made.

    It ends at `stopping_value`. If `tolerant`, a failure is recorded and not raised.
    """

    case: Case
    method: Method
    seed: int
    budget: int | None
    time_limit: float | None = None
    stopping_value: float = -math.inf
    tolerant: bool = False

    @property
    def code(self) -> list[object]:
        """The classes and functions that the run needs, any of which may be a plug-in's."""
        return [*self.case.code, self.method.factory]

    @property
    def key(self) -> Key:
        method = self.method
        return key_of(
            self.case.digest,
            method.name,
            method.parameters,
            self.seed,
            self.budget,
            method.revision,
        )


def perform(task: Task) -> RunRecord:
    # A new problem for each run, so that no run depends on what its worker did before.
    problem, method = task.case.problem(), task.method
    identity = (task.case.digest, method.name, dict(method.parameters), task.seed, task.budget)
    record = RunRecord(
        *identity, "invalid", 0.0, None, None, None, None, None, (), revision=method.revision
    )
    try:
        if task.case.resources:
            return _with_front(record, problem, task)
        run = run_method(
            problem, method, task.seed, task.budget, task.time_limit, task.stopping_value
        )
    except InputError as error:
        if task.tolerant:
            return replace(record, error=str(error))
        raise InputError(f"{task.case.label}: {error}") from error
    if run.interrupted:
        # A run that was cut short must not count among the whole ones.
        raise KeyboardInterrupt
    return _filled(record, problem, run)


def _with_front(record: RunRecord, problem: RedundancyProblem, task: Task) -> RunRecord:
    """A front is "optimal" if it is proved, and whole."""
    deadline = Deadline(task.time_limit or (AUTO_SECONDS if task.method.name == AUTO else None))
    front = find_front(
        problem,
        traded_columns(problem, task.case.resources),
        sys.maxsize,
        deadline,
        method=task.method,
        seed=task.seed,
        evaluations=task.budget or FRONT_EVALUATIONS,
    )
    if deadline.interrupted:
        raise KeyboardInterrupt
    is_whole = front.exact and not front.thinned
    record = replace(record, seconds=deadline.elapsed, evaluations=front.evaluations)
    if not len(front.points):
        is_proved = is_whole or plain_shortfalls(problem)
        return replace(record, status="infeasible" if is_proved else "not-found")
    status: Status = "optimal" if is_whole else "feasible"
    return replace(record, status=status, front=tuple(map(tuple, front.points.T.tolist())))


def _filled(record: RunRecord, problem: RedundancyProblem, run: Run) -> RunRecord:
    outcome = run.outcome
    record = replace(
        record, status=run.status, seconds=run.seconds, evaluations=outcome.evaluations
    )
    if outcome.design is None or run.value is None:
        return record
    figures = scorer_of(problem).figures(outcome.design[None])
    return replace(
        record,
        value=run.value if math.isfinite(run.value) else None,
        availability=float(figures.availability[0]),
        unavailability=float(figures.unavailability[0]),
        design=scorer_of(problem).space.decode(outcome.design),
        history=tuple((step.evaluations, step.seconds, step.value) for step in outcome.history),
    )


def packed(task: Task) -> bytes:
    return pickled(task, task.code)


def unpacked(work: bytes) -> Any:
    try:
        return pickle.loads(work)
    except ImportError as error:
        raise InputError(
            f"a worker cannot import what a plug-in needs ({error}); install it there."
        ) from None


def perform_packed(task: bytes) -> RunRecord:
    return perform(unpacked(task))
