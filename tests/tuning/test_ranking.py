import math
from dataclasses import asdict, astuple

import numpy as np
import pytest

from tests.tuning.runs import record, reference
from tuning._statistics import OverallTest, RankedAlgorithm, Ranking, Sample, rank_overall

# The areas under the curve of Demšar, "Statistical Comparisons of Classifiers over Multiple Data
# Sets" (2006), as SciPy's test of friedmanchisquare lists them. A row is one data set.
DEMSAR = [
    (0.763, 0.768, 0.771, 0.798),
    (0.599, 0.591, 0.590, 0.569),
    (0.954, 0.971, 0.968, 0.967),
    (0.628, 0.661, 0.654, 0.657),
    (0.882, 0.888, 0.886, 0.898),
    (0.936, 0.931, 0.916, 0.931),
    (0.661, 0.668, 0.609, 0.685),
    (0.583, 0.583, 0.563, 0.625),
    (0.775, 0.838, 0.866, 0.875),
    (1.000, 1.000, 1.000, 1.000),
    (0.940, 0.962, 0.965, 0.962),
    (0.619, 0.666, 0.614, 0.669),
    (0.972, 0.981, 0.9751, 0.975),
    (0.957, 0.978, 0.946, 0.970),
]
# Darwin's differences in the heights of maize, from the example in scipy.stats.wilcoxon's manual.
MAIZE = [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75]


def ranked(table, optimum=1.0):
    """Each row is a problem, with the value of one run of the algorithms a, b and so on."""
    return rank_overall(
        [
            [
                Sample(reference(optimum), name, [record(value)])
                for name, value in zip("abcd", row, strict=False)
            ]
            for row in table
        ]
    )


def test_demsars_example_has_its_published_ranks_and_tests():
    ranking = ranked(2 - np.array(DEMSAR))
    assert [(each.algorithm, round(each.mean_rank, 3)) for each in ranking.algorithms] == [
        ("d", 1.964),
        ("b", 2.000),
        ("c", 2.893),
        ("a", 3.143),
    ]
    # With the correction for ties, as R and MATLAB give it.
    assert ranking.friedman_p == pytest.approx(0.0167215803284414)
    (test,) = ranked(2 - np.array(DEMSAR)[:, :2]).tests
    # Of the 12 sets that differ, a wins those of ranks 1.5 and 5. Count the signs as extreme.
    sums = np.zeros(1)
    for rank in (1.5, 1.5, *range(3, 13)):
        sums = np.concatenate([sums, sums + rank])
    assert (test.p, test.better) == (pytest.approx(2 * np.mean(sums <= 6.5)), "b")


def test_darwins_maize_has_its_published_p():
    (test,) = ranked([(100 + difference, 100) for difference in MAIZE]).tests
    assert (test.p, test.better) == (pytest.approx(0.041259765625), "b")


@pytest.mark.parametrize(("algorithms", "needed"), [(2, 6), (3, 7), (4, 8)])
def test_a_clean_sweep_is_significant_from_the_problems_needed_on(algorithms, needed):
    table = [[1 + place * size for place in range(algorithms)] for size in range(1, needed + 1)]
    enough, too_few = ranked(table), ranked(table[1:])
    assert enough.problems_needed == needed
    assert [test.better for test in enough.tests] == [test.first for test in enough.tests]
    assert enough.tests[0].p_holm == pytest.approx(math.comb(algorithms, 2) * 2 / 2**needed)
    assert not any(test.better for test in too_few.tests)


def test_tied_problems_lend_no_weight():
    ranking = ranked([(1, 1)] * 20 + [(1, value) for value in range(2, 7)])
    assert (ranking.tests[0].p, ranking.untied) == (pytest.approx(2 / 32), 5)


def test_values_that_differ_by_rounding_tie():
    ranking = ranked([(3, 3 + 1e-12, 3 - 1e-12), (1, 1 + 1e-10, 1), (None, None, None)])
    assert {each.mean_rank for each in ranking.algorithms} == {2}
    assert {ranking.friedman_p, *(test.p_holm for test in ranking.tests)} == {1}


def test_no_design_ranks_last_and_has_no_excess():
    ranking = ranked([(None, 1e6)] * 6)
    assert [*map(astuple, ranking.algorithms)] == [("b", 1, 0, 1e6 - 1), ("a", 2, 0, None)]
    assert (ranking.tests[0].better, ranking.friedman_p) == ("b", None)


def test_over_an_optimum_of_0_the_values_still_rank():
    ranking = ranked([(5, 2, 0)] * 7, optimum=0)
    assert [*map(astuple, ranking.algorithms)] == [
        ("c", 1, 7, 0),
        ("b", 2, 0, None),
        ("a", 3, 0, None),
    ]
    assert [test.better for test in ranking.tests] == ["b", "c", "c"]


def test_one_problem_or_one_algorithm_has_no_tests_and_no_design_no_ranking():
    for ranking in ranked([(2, 1, 3)]), ranked([(2,), (3,)]):
        assert ranking.algorithms[0].mean_rank == 1
        assert (ranking.tests, ranking.friedman_p) == ((), None)
    assert ranked([(None, None)] * 2, optimum=None).algorithms == ()


@pytest.mark.parametrize(
    ("values", "excess"), [([1, 1.5, None], 0.5), ([1, None, None], None), ([1 + 1e-10], 0)]
)
def test_a_rows_median_excess_counts_the_runs_with_no_design(values, excess):
    row = Sample(reference(), "a", [*map(record, values)]).summary()
    assert asdict(row)["median_excess"] == excess


@pytest.mark.parametrize(
    ("apart", "groups"),
    [
        ([], ["abcd"]),
        (["ac", "ad", "bd"], ["ab", "bc", "cd"]),
        # Signed ranks need not follow the order of the mean ranks.
        (["ab", "bc", "bd", "cd"], ["ac", "ad"]),
        (["ab", "ac", "ad", "bc", "bd", "cd"], []),
    ],
)
def test_a_group_holds_no_pair_with_a_winner(apart, groups):
    algorithms = tuple(RankedAlgorithm(name, 1, 0, 0) for name in "abcd")
    tests = tuple(OverallTest(first, second, 0, 0, first) for first, second in apart)
    assert ["".join(group) for group in Ranking(algorithms, None, tests).groups()] == groups
