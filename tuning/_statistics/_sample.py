"""The runs of one algorithm on one problem, and their statistics."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms._running import Method
from rap_problems._core import Floats, Ints

from .._runs import Reference, Runner, RunRecord, Task


@dataclass(frozen=True)
class Summary:
    """The statistics of one algorithm's runs on one problem.

    `optimum` to `std` are of the availability. Like the gaps, they are over the feasible runs.

    What it took to reach the optimum is the median over the runs that did.

    `median_excess` is over all runs, where one with no design is infinitely far. It is None if it
    is infinite.
    """

    problem: str
    algorithm: str
    runs: int
    feasible: int
    hits: int
    optimum: float | None
    proved: bool
    best: float | None
    worst: float | None
    mean: float | None
    std: float | None
    objective: str
    optimum_value: float | None
    best_value: float | None
    mean_value: float | None
    mean_gap: float | None
    median_gap: float | None
    worst_gap: float | None
    evaluations_to_optimum: float | None
    seconds_to_optimum: float | None
    seconds: float
    median_excess: float | None


@dataclass(frozen=True)
class Sample:
    """The runs of one algorithm on one problem, one for each seed."""

    reference: Reference
    algorithm: str
    records: Sequence[RunRecord]

    @property
    def hits(self) -> int:
        return sum(map(self.reference.is_hit, self.records))

    @property
    def median_value(self) -> float:
        """A run with no design counts as infinite."""
        values = (math.inf if run.value is None else run.value for run in self.records)
        return statistics.median(values)

    @property
    def is_on_a_budget(self) -> bool:
        """An exact method counts no evaluations, or is not held to the budget."""
        return not all(run.status == "optimal" or run.evaluations is None for run in self.records)

    def summary(self) -> Summary:
        reference, records = self.reference, self.records
        up = [run.availability for run in records if run.availability is not None]
        down = [run.unavailability for run in records if run.unavailability is not None]
        values = [run.value for run in records if run.value is not None]
        gaps = [reference.gap_of(value) for value in values]
        arrivals = list(filter(None, map(reference.arrival, records)))
        counts = [count for count, _ in arrivals if count is not None]
        excess = reference.excess_of(self.median_value)
        return Summary(
            problem=reference.case.label,
            algorithm=self.algorithm,
            runs=len(records),
            feasible=len(up),
            hits=len(arrivals),
            optimum=reference.best.availability,
            proved=reference.proved,
            best=_of(max, up),
            worst=_of(min, up),
            mean=_of(statistics.mean, up),
            # A and U spread alike, and the smaller has more digits left to show it.
            std=statistics.stdev(min(up, down, key=max)) if len(up) > 1 else None,
            objective=reference.case.system.objective,
            optimum_value=reference.best.value,
            best_value=_of(min, values),
            mean_value=_of(statistics.mean, values),
            mean_gap=_of(statistics.mean, gaps),
            median_gap=_of(statistics.median, gaps),
            worst_gap=_of(max, gaps),
            evaluations_to_optimum=_of(statistics.median, counts),
            seconds_to_optimum=_of(statistics.median, [seconds for _, seconds in arrivals]),
            seconds=statistics.fmean(run.seconds for run in records),
            median_excess=excess if math.isfinite(excess) else None,
        )

    def values_after(self, evaluations: Floats | Ints) -> Floats:
        """Each run's best value after each number of evaluations, or infinity if it has none."""
        return self._after(evaluations, math.inf, float)

    def gaps_after(self, evaluations: Floats) -> Floats:
        """Each run's gap after each number of evaluations. It is 1 while nothing is feasible."""
        return self._after(evaluations, 1.0, self.reference.gap_of)

    def share_reached(self, targets: Floats, evaluations: Floats) -> Floats:
        """After each number of evaluations, the runs' mean share of the target excesses met."""
        excesses = self._after(evaluations, math.inf, self.reference.excess_of)
        return np.asarray((excesses[..., None] <= targets).mean(axis=(0, 2)))

    def _after(
        self, evaluations: Floats | Ints, at_first: float, measure: Callable[[float], float]
    ) -> Floats:
        curves = []
        for run in self.records:
            steps = np.array([at_first, *(measure(value) for *_, value in run.history)])
            counts = [count for count, *_ in run.history]
            curves.append(steps[np.searchsorted(counts, evaluations, side="right")])
        return np.array(curves)


def _of(statistic: Callable[[Sequence[float]], float], values: Sequence[float]) -> float | None:
    return statistic(values) if values else None


def take_samples(
    runner: Runner,
    references: Sequence[Reference],
    methods: Mapping[str, Method],
    seeds: Sequence[int],
    task: Callable[[Reference, Method, int], Task],
) -> list[list[Sample]]:
    """Run every method on every problem with every seed. Each inner list is one problem's."""
    # Seed by seed, so that a method that fails on some problem does so early.
    records = runner.run(
        [
            task(reference, method, seed)
            for seed in seeds
            for reference in references
            for method in methods.values()
        ]
    )
    cells = len(references) * len(methods)
    columns = (records[cell::cells] for cell in range(cells))
    samples = []
    for reference in references:
        runs = {label: next(columns) for label in methods}
        best = reference.improved_by(run for column in runs.values() for run in column)
        samples.append([Sample(best, label, column) for label, column in runs.items()])
    return samples
