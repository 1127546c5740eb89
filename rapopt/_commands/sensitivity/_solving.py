"""Solve the problem again in each sample, to see which choices stay the same."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from algorithms._running import AUTO, method_named, run_method
from rap_problems import RedundancyProblem
from rap_problems._core import Ints, TooLargeError
from rap_problems._problem import space_of, varied
from rap_problems._uncertainty import Uncertainty, Worlds
from tuning._runs import Case, case_of, in_processes

from ._result import Sensitivity
from ._study import Study

# The samples that a worker process is sent at once.
_SAMPLES_A_TASK = 20


class Solved(NamedTuple):
    """One sample's best design, or None if it has none, and whether that is proved."""

    design: Ints | None
    proved: bool


@dataclass(frozen=True)
class _Samples:
    """Some samples to solve, before the clock of `time.time` reads `end`."""

    uncertainty: Uncertainty
    worlds: Worlds
    start: Ints
    seed: int
    end: float
    # The seconds that each may spend on a slow proof.
    patience: float

    def solved(self, problem: RedundancyProblem) -> Iterator[Solved]:
        for row in range(self.worlds.count):
            if time.time() >= self.end:
                return
            other = varied(problem, self.uncertainty.system_in(self.worlds, row))
            left = max(self.end - time.time(), 0)
            auto, patience = method_named(AUTO), self.patience
            run = run_method(
                other, auto, self.seed, None, left, start=self.start, patience=patience
            )
            if run.interrupted:
                raise KeyboardInterrupt
            if run.out_of_time:
                return
            yield Solved(run.outcome.design, run.status in ("optimal", "infeasible"))

    def solved_by_worker(self, case: Case) -> list[Solved]:
        return list(self.solved(case.problem()))


def solve_samples(study: Study, jobs: int, tell: Callable[[float], None]) -> list[Solved]:
    """Each sample's best design, for as many as time allows. `tell` is given the share done."""
    problem, worlds, found = study.problem, study.worlds, []
    end = time.time() + study.deadline.left
    patience = study.deadline.left * jobs / worlds.count
    samples = _Samples(study.uncertainty, worlds, study.design, study.seed, end, patience)
    with study.deadline.guard(), suppress(TooLargeError):
        study.deadline.check()
        if jobs == 1:
            for solved in samples.solved(problem):
                found.append(solved)
                tell(len(found) / worlds.count)
            return found
        case, step = case_of("", problem), _SAMPLES_A_TASK
        tasks = (
            partial(replace(samples, worlds=worlds.take(slice(i, i + step))).solved_by_worker, case)
            for i in range(0, worlds.count, step)
            if not study.deadline.passed
        )
        plug_ins = [case.structure, *case.models.values()]
        with closing(in_processes(tasks, plug_ins, jobs)) as results:
            for some in results:
                found += some
                tell(len(found) / worlds.count)
    return found


def with_agreement(result: Sensitivity, study: Study, solved: list[Solved]) -> Sensitivity:
    """The result with the shares of the samples whose best design agrees with the one studied.

    A sample without a design agrees in nothing.
    """
    space, design = space_of(study.problem), study.design
    study.notes.extend(_notes(study, solved))
    if not solved:
        return result
    designs = np.array([sample.design for sample in solved if sample.design is not None])
    differs = designs.reshape(-1, len(design)) != design
    if space.reals:
        differs[:, space.reals.columns] = False
        study.notes.append(
            "Real values move with any change, so only the other choices are compared."
        )
    in_subsystem = np.zeros((space.size, len(differs)), dtype=bool)
    columns = np.flatnonzero(np.arange(len(design)) != space.pool_column)
    np.logical_or.at(in_subsystem, space.subsystem[columns], differs.T[columns])
    pool = space.pool_column
    return replace(
        result,
        solved_samples=len(solved),
        same_choice=tuple(((~in_subsystem).sum(axis=1) / len(solved)).tolist()),
        _same_pool=None if pool is None else float((~differs[:, pool]).sum() / len(solved)),
        _same_design=float((~differs.any(axis=1)).sum() / len(solved)),
    )


def _notes(study: Study, solved: list[Solved]) -> Iterator[str]:
    if len(solved) < study.worlds.count:
        yield (
            f"There was time to solve {len(solved):,} of the {study.worlds.count:,} samples again. "
            "A longer --time-limit or more --jobs would solve more."
        )
    if unproved := sum(not sample.proved for sample in solved):
        yield f"In {unproved:,} samples the best design was searched for, and is not proved."
    if without := sum(sample.design is None for sample in solved):
        yield f"In {without:,} samples no design within the limits reaches the target."
