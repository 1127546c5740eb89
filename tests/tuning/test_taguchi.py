import math
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from rap_problems import InputError
from tests.cases import read_json
from tests.tuning.runs import scorer_of
from tuning import analyze_taguchi
from tuning._settings import Factor
from tuning._taguchi import PAPER_FACTORS, plan_of, run_experiment
from tuning._taguchi._arrays import smallest_array

PAPER = read_json("paper.json")["taguchi"]
L4 = [[0, 0], [0, 1], [1, 0], [1, 1]]


@pytest.mark.parametrize("name", ["pso", "sa"])
def test_the_papers_tables_give_their_recomputed_figures(name):
    analysis = analyze_taguchi(PAPER[name]["levels"], PAPER[name]["responses"])
    for key, expected in PAPER[name]["recomputed"].items():
        tolerance = 5.1e-4 if key in ("f_values", "contributions") else 5.1e-5
        np.testing.assert_allclose(getattr(analysis, key), expected, atol=tolerance, rtol=0)
    # From a table of the F distribution.
    assert analysis.critical_f_values == pytest.approx({"pso": 3.55, "sa": 3.49}[name], abs=0.005)


@pytest.mark.parametrize("name", ["pso", "sa"])
def test_the_classic_algorithms_default_to_the_papers_experiment(name):
    plan = plan_of(PAPER_FACTORS[f"{name}-classic"])
    assert {each.name: list(each.levels) for each in plan.factors} == PAPER[name]["factors"]
    assert plan.levels.tolist() == PAPER[name]["levels"]


def test_one_factor_is_a_one_way_analysis_of_variance():
    groups = np.random.default_rng(1).uniform(1, 2, (3, 5))
    analysis, expected = analyze_taguchi([["a"], ["b"], ["c"]], groups), stats.f_oneway(*groups)
    assert analysis.f_values[0] == pytest.approx(expected.statistic)
    assert analysis.p_values[0] == pytest.approx(expected.pvalue)


def test_levels_may_be_the_factors_own_values():
    levels = [[10, "off"], [10, "on"], [2, "off"], [2, "on"]]
    responses = [[1, 1], [2, 2], [3, 3], [4, 4]]
    larger = analyze_taguchi(levels, responses)
    assert (larger.levels, larger.best_levels) == (((2, 10), ("off", "on")), (2, "on"))
    assert larger.predicted_mean == pytest.approx(4)
    smaller = analyze_taguchi(levels, responses, better="smaller")
    assert smaller.best_levels == (10, "off")
    assert smaller.sn_ratios[1] == pytest.approx(-20 * math.log10(2))


@pytest.mark.parametrize("better", ["larger", "smaller"])
@pytest.mark.parametrize("responses", [[0, 1, 2, 4], [0, 0, 0, 0], [1e-200, 1, 1, 1]])
def test_the_ratio_stays_finite_at_zero(responses, better):
    ratios = analyze_taguchi(L4, responses, better=better).sn_ratios
    assert np.isfinite(ratios).all()
    assert ratios[0] == (ratios.min() if better == "larger" else ratios.max())


def test_without_error_variance_nothing_is_tested():
    analysis = analyze_taguchi(L4, [[0.1] * 3] * 4)
    assert np.isnan(analysis.f_values).all()
    assert analysis.contributions.tolist() == [0, 0]


@pytest.mark.parametrize(
    ("levels", "responses", "cause"),
    [
        (L4, [1, 2, 3], "each of the 4 runs"),
        (L4, [1, 2, math.nan, 4], "row 3, column 1"),
        (L4, [1, -2, 3, 4], "row 2, column 1: this is -2"),
        (L4, [[1, 2], [1], [1], [1]], "as many in each row"),
        ([[0, 0], [0, 1], [1, 1], [1, 1]], [1, 2, 3, 4], "columns 1 and 2: they are not orthog"),
        ([[0, 5], [1, 5]], [1, 2], "column 2: a factor needs two"),
        ([0, 1], [1, 2], "must be a table"),
    ],
)
def test_bad_data_is_refused_with_its_place(levels, responses, cause):
    with pytest.raises(InputError, match=cause):
        analyze_taguchi(levels, responses)


@pytest.mark.parametrize(
    ("counts", "rows"),
    [([2] * 3, 4), ([2] * 4, 8), ([3] * 4, 9), ([3] * 5, 18), ([2, 3, 3], 18), ([5, 5], 25)],
)
def test_the_textbook_array_is_picked(counts, rows):
    assert len(smallest_array(counts)[1]) == rows


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.integers(2, 5), min_size=2, max_size=7))
def test_every_pair_of_levels_comes_up_in_proportion(counts):
    array = smallest_array(counts)[1]
    for i, j in combinations(range(len(counts)), 2):
        for a, b in product(range(counts[i]), range(counts[j])):
            first, second = array[:, i] == a, array[:, j] == b
            assert (first & second).sum() * len(array) == first.sum() * second.sum() > 0


def test_too_many_levels_are_refused():
    with pytest.raises(InputError, match="no orthogonal array fits factors of 7, 2 levels"):
        smallest_array([7, 2])


def test_the_experiment_finds_the_best_levels_and_survives_empty_runs():
    def value(seed, x, idle):
        return None if x == 0.9 else 1 + (x - 0.5) ** 2 + idle / 100

    plan = plan_of([Factor(("x",), (0.1, 0.5, 0.9)), Factor(("idle",), (0.3, 0.0, 0.6))])
    experiment = run_experiment(scorer_of(value), plan, 2, seed=1)
    assert experiment.best.setting == {"x": 0.5, "idle": 0.0}
    assert experiment.responses[-1].tolist() == [2, 2]
    seeds = [run.seed for run in (*experiment.records, *experiment.predicted.records)]
    assert len(set(seeds)) == 20


def test_the_best_row_wins_where_the_prediction_fails():
    values = {(0, 0): 1.001, (0, 1): 1000, (1, 0): 1.0011, (1, 1): 1.0011}
    plan = plan_of([Factor(("x",), (0.0, 1.0)), Factor(("idle",), (0.0, 1.0))])
    experiment = run_experiment(scorer_of(lambda seed, x, idle: values[x, idle]), plan, 1, seed=1)
    assert experiment.predicted.setting == {"x": 1, "idle": 0}
    assert experiment.best.setting == {"x": 0, "idle": 0}
