"""One ranking of the algorithms over many problems, and whether it is more than chance.

Each problem is one observation: every algorithm's median run on it. The tests are Friedman's and
Wilcoxon's, which ask nothing of how those are distributed.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, count, pairwise

import numpy as np

from algorithms._core import PROOF_GAP
from rap_problems._core import Floats

from ._ranks import SIGNIFICANCE, holm
from ._sample import Sample

_MOST_PERMUTED = 13


@dataclass(frozen=True)
class RankedAlgorithm:
    """One algorithm over all the ranked problems. The best rank is 1.

    `median_excess` is the median of its problems' medians, or None if that is infinite.
    """

    algorithm: str
    mean_rank: float
    hits: int
    median_excess: float | None


@dataclass(frozen=True)
class OverallTest:
    """A two-sided Wilcoxon signed-rank test of two algorithms over the problems.

    `better` names the winner if `p_holm`, which is corrected over the pairs, is significant.
    """

    first: str
    second: str
    p: float
    p_holm: float
    better: str | None


@dataclass(frozen=True)
class Ranking:
    """The algorithms, best first, and their tests, which take two problems or more.

    Of the `problems` that were ranked, `untied` are those on which not all algorithms tie.
    """

    algorithms: tuple[RankedAlgorithm, ...] = ()
    friedman_p: float | None = None
    tests: tuple[OverallTest, ...] = ()
    problems: int = 0
    untied: int = 0

    @property
    def problems_needed(self) -> int:
        """The fewest untied problems on which a test can be significant."""
        # To win all of n problems has p = 2 / 2^n, which Holm multiplies by the number of pairs.
        pairs = math.comb(len(self.algorithms), 2)
        return next(n for n in count(1) if pairs * 2 / 2**n < SIGNIFICANCE)

    def groups(self) -> list[list[str]]:
        """The largest sets of two or more algorithms within which no test finds a winner."""
        names = [ranked.algorithm for ranked in self.algorithms]
        groups = {frozenset(names)}
        for pair in ({test.first, test.second} for test in self.tests if test.better):
            split = {
                group - {name} if pair <= group else group for group in groups for name in pair
            }
            groups = {group for group in split if not any(group < other for other in split)}
        places = sorted(sorted(map(names.index, group)) for group in groups if len(group) > 1)
        return [[names[place] for place in group] for group in places]


def with_a_design(problems: Sequence[Sequence[Sample]]) -> list[Sequence[Sample]]:
    """The problems that have a known feasible design. The others tell no algorithm from another."""
    return [samples for samples in problems if samples[0].reference.best.value is not None]


def rank_overall(problems: Sequence[Sequence[Sample]]) -> Ranking:
    """Rank the algorithms. Each inner list has one problem's samples, in the same order."""
    if not (problems := with_a_design(problems)):
        return Ranking()
    from scipy.stats import rankdata

    names = [sample.algorithm for sample in problems[0]]
    # A row for each problem, and a column for each algorithm.
    values = np.array([_tied([each.median_value for each in samples]) for samples in problems])
    excesses = np.array(
        [
            [samples[0].reference.excess_of(value) for value in row]
            for samples, row in zip(problems, values.tolist(), strict=True)
        ]
    )
    ranks = rankdata(values, axis=1)
    ranked_algorithms = []
    for column, name in enumerate(names):
        median = statistics.median(excesses[:, column].tolist())
        hits = sum(samples[column].hits for samples in problems)
        mean_rank = float(ranks[:, column].mean())
        ranked_algorithms.append(
            RankedAlgorithm(name, mean_rank, hits, median if math.isfinite(median) else None)
        )
    ranked_algorithms.sort(key=lambda ranked: (ranked.mean_rank, -ranked.hits))
    untied = int((ranks != ranks[:, :1]).any(axis=1).sum())
    if len(problems) == 1:
        return Ranking(tuple(ranked_algorithms), problems=1, untied=untied)
    tests = _pair_tests(names, ranks, excesses)
    return Ranking(tuple(ranked_algorithms), _friedman_p(ranks), tests, len(problems), untied)


def _tied(values: Sequence[float]) -> list[float]:
    """The values, with those that differ only by rounding made equal."""
    ordered = sorted(values)
    same = {ordered[0]: ordered[0]}
    for lower, value in pairwise(ordered):
        same[value] = same[lower] if math.isclose(lower, value, rel_tol=PROOF_GAP) else value
    return [same[value] for value in values]


def _friedman_p(ranks: Floats) -> float | None:
    from scipy.stats import friedmanchisquare

    if ranks.shape[1] < 3:
        return None
    # With nothing but ties the statistic is 0 / 0.
    return 1.0 if (ranks == ranks[0, 0]).all() else float(friedmanchisquare(*ranks.T).pvalue)


def _pair_tests(names: Sequence[str], ranks: Floats, excesses: Floats) -> tuple[OverallTest, ...]:
    pairs = list(combinations(range(len(names)), 2))
    outcomes = [_signed_ranks(ranks[:, pair], excesses[:, pair]) for pair in pairs]
    tests = []
    for (one, other), (first_leads, p), p_holm in zip(
        pairs, outcomes, holm([p for _, p in outcomes]), strict=True
    ):
        better = names[one if first_leads else other] if p_holm < SIGNIFICANCE else None
        tests.append(OverallTest(names[one], names[other], p, p_holm, better))
    return tuple(tests)


def _signed_ranks(ranks: Floats, excesses: Floats) -> tuple[bool, float]:
    """Whether the first of two columns leads, and the p-value."""
    from scipy.stats import permutation_test, rankdata, wilcoxon

    # SciPy would drop the ties too, but then approximate, however few problems were left.
    untied = ranks[:, 0] != ranks[:, 1]
    if untied.sum() < 2:
        return False, 1.0
    # A difference from an infinite excess is larger than any other.
    sizes = [
        round(abs(first - second), 12) if math.isfinite(first + second) else math.inf
        for first, second in excesses[untied].tolist()
    ]
    signed = np.sign(ranks[untied, 0] - ranks[untied, 1]) * rankdata(sizes)
    if len(set(sizes)) < len(sizes) <= _MOST_PERMUTED:
        # With equal sizes `wilcoxon` tries every pattern of signs too, but takes seconds over it.
        test = permutation_test([signed], np.sum, permutation_type="samples", n_resamples=np.inf)
    else:
        test = wilcoxon(signed)
    return bool(signed.sum() < 0), float(test.pvalue)
