import math
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from tests.tuning.runs import record, reference, scorer_of
from tuning._settings import judge, score
from tuning._statistics import Sample, rank_tests
from tuning._statistics._ranks import holm


def sample(name, values):
    return Sample(reference(), name, [record(value) for value in values])


def test_a_summary_is_over_the_feasible_runs():
    runs = [record(1, history=[(10, 0.1, 4), (200, 0.3, 1)]), record(2), record(6), record(None)]
    row = Sample(reference(), "sa", runs).summary()
    assert (row.runs, row.feasible, row.hits) == (4, 3, 1)
    assert (row.best, row.worst, row.mean) == pytest.approx((0.99, 0.94, 0.97))
    assert row.std == pytest.approx(math.sqrt(7) / 100)
    assert (row.median_gap, row.worst_gap) == pytest.approx((1 / 2, 5 / 6))
    assert (row.evaluations_to_optimum, row.seconds_to_optimum) == (200, 0.3)


def test_a_curve_follows_the_runs_improvements():
    run = record(1, history=[(10, 0.1, 4), (200, 0.3, 1)])
    gaps = Sample(reference(), "sa", [run]).gaps_after(np.array([9, 10, 199, 200]))
    assert gaps.tolist() == [[1, 0.75, 0.75, 0]]


def test_only_an_unproved_reference_gives_way_to_a_better_run():
    assert reference(2, proved=False).improved_by([record(None), record(1.5)]).best.value == 1.5
    assert reference(2, proved=False).improved_by([record(2, status="optimal")]).proved
    assert reference(2, proved=False).stopping_value == -math.inf


def test_holm_matches_a_worked_example():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([]) == []


def test_rank_tests_put_empty_runs_last_and_are_corrected_together():
    low, high = sample("low", [2, 3, 4, 5, 6]), sample("high", [7, 8, 9, 10, None])
    apart, tied = rank_tests([[high, low], [sample("a", [1] * 5), sample("b", [1 + 1e-13] * 5)]])
    # Two of the C(10, 5) orders are this extreme.
    assert (apart.p, apart.p_holm) == pytest.approx((2 / 252, 4 / 252))
    assert (apart.better, apart.superiority) == ("low", 0)
    assert (tied.better, tied.p_holm) == (None, 1)


def test_scores_rank_quick_hits_then_slow_ones_then_misses_then_nothing():
    runs = [record(1, history=[(100, 0.1, 1)]), record(1), record(4 / 3), record(None)]
    assert [score(reference(), run) for run in runs] == pytest.approx([0.001, 0.01, 0.51, 2])


def test_beating_the_best_known_scores_better_than_matching_it():
    assert score(reference(4, proved=False), record(3)) == pytest.approx(-0.49)


@pytest.mark.parametrize(("x", "outcome"), [(0.1, "better"), (5, "worse"), (0.9001, "unclear")])
def test_the_verdict_is_a_paired_t_interval(x, outcome):
    def value(seed, x, idle):
        return 1 + x + np.random.default_rng([seed, int(x * 1e4)]).uniform(0, 0.3)

    scorer = scorer_of(value)
    verdict, *runs = judge(scorer, scorer.method, scorer.method.changed({"x": x}), range(12))
    before, after = ([math.sqrt(1 - 1 / run.value) for run in each] for each in runs)
    assert verdict.interval == pytest.approx(
        tuple(stats.ttest_rel(after, before).confidence_interval())
    )
    assert verdict.outcome == outcome


def test_importing_the_package_loads_no_slow_library():
    slow = "{'scipy.stats', 'optuna', 'pydoe', 'joblib', 'matplotlib', 'distributed'}"
    code = f"import sys, tuning; print(sorted({slow} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
