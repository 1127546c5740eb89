"""The one score that both tuners give a setting. Smaller is better."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms._core import Value
from algorithms._running import Method
from rap_problems._core import Floats

from .._runs import Reference, Runner, RunRecord, Task

Setting = Mapping[str, Value]

# Above the score of any feasible design, which is at most 1.01, and finite for the rank tests.
WORST_SCORE = 2.0
_SPEED_WEIGHT = 0.01


def score(reference: Reference, record: RunRecord) -> float:
    """sqrt(gap) + 0.01 * (evaluations to the optimum / budget, or 1 if it was missed).

    The root keeps a near miss apart from a hit, and a hard problem from drowning the others. It
    takes the sign of the gap, which is negative for a run that beats the best known design.
    """
    if (gap := reference.gap(record)) is None:
        return WORST_SCORE
    count = (reference.arrival(record) or (None,))[0]
    spent = count / record.budget if count and record.budget else 1.0
    return math.copysign(math.sqrt(abs(gap)), gap) + _SPEED_WEIGHT * spent


@dataclass(frozen=True)
class SettingScorer:
    """What runs and scores the settings of one algorithm.

    A round is one setting and one seed, on every problem.
    """

    runner: Runner
    method: Method
    references: Sequence[Reference]
    evaluations: int

    def tasks(self, setting: Setting, seed: int) -> list[Task]:
        method = self.method.changed(setting)
        return [
            Task(
                best.case,
                method,
                seed,
                self.evaluations,
                stopping_value=best.stopping_value,
                tolerant=True,
            )
            for best in self.references
        ]

    def run(self, rounds: Iterable[tuple[Setting, int]]) -> list[RunRecord]:
        return self.runner.run([task for round in rounds for task in self.tasks(*round)])

    def scores(self, records: Sequence[RunRecord]) -> Floats:
        """The scores of what `run` gave: a row for each round and a column for each problem."""
        references = self.references
        flat = [score(references[i % len(references)], run) for i, run in enumerate(records)]
        return np.reshape(flat, (-1, len(references)))

    def improved_by(self, records: Sequence[RunRecord]) -> "SettingScorer":
        """Measure against the best of what `run` gave, where that beats the best known."""
        step = len(self.references)
        references = [best.improved_by(records[i::step]) for i, best in enumerate(self.references)]
        return replace(self, references=references)
