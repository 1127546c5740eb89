"""One run to be made, here or on a worker."""

import math
import pickle
from dataclasses import dataclass, replace
from typing import Any

from algorithms._running import Method, Run, run_method
from rap_problems import InputError, RedundancyProblem
from rap_problems._problem import scorer_of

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
