"""Whether one algorithm ends with better designs than another, by more than chance."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ._sample import Sample

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class RankTest:
    """A two-sided Mann-Whitney test of two algorithms on one problem.

    `superiority` is the chance that a run of `first` beats a run of `second`, with ties as half.
    `better` names the winner if `p_holm` is significant.
    """

    problem: str
    first: str
    second: str
    superiority: float
    p: float
    p_holm: float
    better: str | None


def rank_tests(problems: Sequence[Sequence[Sample]]) -> list[RankTest]:
    """Test each pair of samples on each problem, corrected over all the tests together."""
    pairs = [pair for samples in problems for pair in combinations(samples, 2)]
    statistics = [_mann_whitney(_ranked(first), _ranked(second)) for first, second in pairs]
    tests = []
    for (first, second), (superiority, p), p_holm in zip(
        pairs, statistics, holm([p for _, p in statistics]), strict=True
    ):
        names = first.algorithm, second.algorithm
        better = names[superiority < 0.5] if p_holm < SIGNIFICANCE else None
        tests.append(RankTest(first.reference.case.label, *names, superiority, p, p_holm, better))
    return tests


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down: the i-th smallest of m, from 0, is multiplied by m - i, and none falls."""
    order = np.argsort(p_values)
    steps = np.maximum.accumulate(np.sort(p_values) * np.arange(len(order), 0, -1))
    return [float(p) for p in np.minimum(steps, 1)[np.argsort(order)]]


def _ranked(sample: Sample) -> list[float]:
    """Gaps, rounded so that designs of equal value tie. A run with no design comes last."""
    gaps = map(sample.reference.gap, sample.records)
    return [math.inf if gap is None else round(gap, 12) for gap in gaps]


def _mann_whitney(first: list[float], second: list[float]) -> tuple[float, float]:
    if len({*first, *second}) == 1:
        return 0.5, 1.0
    from scipy.stats import mannwhitneyu

    test = mannwhitneyu(first, second)
    return 1 - float(test.statistic) / (len(first) * len(second)), float(test.pvalue)
