"""The runs of one algorithm on one problem, and their statistics."""

import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms._inner import Method
from rap_problems._inner import Floats

from ._record import RunRecord
from ._reference import Reference
from ._runner import Runner
from ._task import Task


@dataclass(frozen=True)
class Summary:
    """The statistics of one algorithm's runs on one problem.

    `optimum` to `std` are of the availability. Like the gaps, they are over the feasible runs.

    What it took to reach the optimum is the median over the runs that did.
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


@dataclass(frozen=True)
class Sample:
    """The runs of one algorithm on one problem, one for each seed."""

    reference: Reference
    algorithm: str
    records: Sequence[RunRecord]

    def summary(self) -> Summary:
        reference, records = self.reference, self.records
        up = [run.availability for run in records if run.availability is not None]
        down = [run.unavailability for run in records if run.unavailability is not None]
        values = [run.value for run in records if run.value is not None]
        gaps = [reference.gap_of(value) for value in values]
        arrivals = list(filter(None, map(reference.arrival, records)))
        counts = [count for count, _ in arrivals if count is not None]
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
        )

    def gaps_after(self, evaluations: Floats) -> Floats:
        """Each run's gap after each number of evaluations. It is 1 while nothing is feasible."""
        curves = []
        for run in self.records:
            gaps = np.array([1.0, *(self.reference.gap_of(value) for *_, value in run.history)])
            counts = [count for count, *_ in run.history]
            curves.append(gaps[np.searchsorted(counts, evaluations, side="right")])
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
