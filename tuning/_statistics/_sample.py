"""The runs of one algorithm on one problem, and their statistics."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algorithms._running import Method
from rap_problems._core import Floats, Ints

from .._runs import FrontReference, Reference, Runner, RunRecord, Task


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
class FrontSummary(Summary):
    """The statistics of runs for a front. A gap is 1 less the hypervolume ratio.

    `hypervolume_ratio`, `igd_plus` and `points` are medians over all runs. One with no design has a
    ratio of 0 and is infinitely far. The figures of single designs are None.
    """

    hypervolume_ratio: float | None
    best_hypervolume_ratio: float | None
    worst_hypervolume_ratio: float | None
    igd_plus: float | None
    points: float
    reference_points: int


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
        values = map(self.reference.value_of, self.records)
        return statistics.median(math.inf if value is None else value for value in values)

    @property
    def is_on_a_budget(self) -> bool:
        """An exact method counts no evaluations, or is not held to the budget."""
        return not all(run.status == "optimal" or run.evaluations is None for run in self.records)

    def summary(self) -> Summary:
        reference, records = self.reference, self.records
        up = [run.availability for run in records if run.availability is not None]
        down = [run.unavailability for run in records if run.unavailability is not None]
        values = [run.value for run in records if run.value is not None]
        gaps = [gap for gap in map(reference.gap, records) if gap is not None]
        arrivals = list(filter(None, map(reference.arrival, records)))
        counts = [count for count, _ in arrivals if count is not None]
        excess = reference.excess_of(self.median_value)
        summary = Summary(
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
        return (
            self._of_fronts(summary, reference)
            if isinstance(reference, FrontReference)
            else summary
        )

    def _of_fronts(self, summary: Summary, reference: FrontReference) -> FrontSummary:
        records, known = self.records, reference.best.front
        ratios = [reference.hypervolume_ratio(run) for run in records if known]
        distance = statistics.median(map(reference.igd_plus, records))
        sizes = [len(run.front[0]) if run.front else 0 for run in records]
        changes = {"feasible": sum(map(bool, sizes)), "objective": "front", "optimum_value": None}
        return FrontSummary(
            **{**vars(summary), **changes},
            hypervolume_ratio=_of(statistics.median, ratios),
            best_hypervolume_ratio=_of(max, ratios),
            worst_hypervolume_ratio=_of(min, ratios),
            igd_plus=distance if math.isfinite(distance) else None,
            points=statistics.median(sizes),
            reference_points=len(known[0]) if known else 0,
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
