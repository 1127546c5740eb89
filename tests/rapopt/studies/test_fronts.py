"""Studies that judge each run by its front."""

import json
import math

import pytest
from matplotlib.figure import Figure

import rapopt
from rap_problems import InputError, System, make_problem
from tuning._runs import FrontReference, RunRecord, case_of

BOTH = ["cost", "weight"]
SMALL = System(
    name="small",
    crews="ample",
    subsystems=[
        {"availability": up, "cost": cost, "weight": 9 - cost, "max_components": 6}
        for up, cost in ((0.9, 2), (0.8, 7), (0.7, 4))
    ],
)


@pytest.fixture(autouse=True)
def no_pages(monkeypatch):
    for result in (rapopt.Comparison, rapopt.Tuning):
        monkeypatch.setattr(result, "report", lambda self, path: None)


def record(seed, logs, costs, status="feasible"):
    front = (tuple(map(math.exp, logs)), tuple(costs)) if costs else ()
    return RunRecord("", "", {}, seed, 1, status, 0, 1, None, None, None, None, (), front=front)


def reference(best):
    return FrontReference.of(case_of("small", make_problem(SMALL), ("cost",)), best)


def test_the_indicators_are_those_worked_out_by_hand():
    # Scaled, the exact front is (1, 0), (0.5, 0.5) and (0, 1), and the run has only the middle.
    exact = reference(record(0, [-1, -3, -5], [10, 20, 30], "optimal"))
    run, nothing = record(1, [-3], [20]), record(2, [], [])
    whole = 0.1 * 0.5 + 0.6 * 0.5 + 1.1 * 0.1
    assert exact.hypervolume_ratio(run) == pytest.approx(0.6 * 0.6 / whole)
    assert exact.igd_plus(run) == pytest.approx((0.5 + 0 + 0.5) / 3)
    assert exact.gap(run) == pytest.approx(1 - 0.6 * 0.6 / whole)
    assert (exact.hypervolume_ratio(nothing), exact.gap(nothing)) == (0, None)
    beyond = record(3, [-1], [99])
    assert (exact.hypervolume_ratio(beyond), exact.gap(beyond)) == (0, 1)


def test_the_best_known_front_takes_in_the_runs_designs():
    known = reference(record(0, [-1, -2], [10, 20])).improved_by([record(1, [-3, -5], [20, 30])])
    assert known.best.front[1] == (10, 20, 30) and known.best.front[0][1] == math.exp(-3)
    assert not known.proved


def test_a_comparison_sets_fronts_against_the_exact_one_and_resumes(tmp_path):
    def compare(resource=BOTH):
        algorithms = ["exact", "mopso particles=10"]
        return rapopt.compare(
            SMALL, algorithms, runs=3, evaluations=40, resource=resource, out=tmp_path
        )

    result = compare()
    exact, swarm = result.to_dict()["rows"]
    assert (exact["hypervolume_ratio"], exact["igd_plus"], exact["hits"]) == (1, 0, 3)
    assert 0.3 < swarm["hypervolume_ratio"] < 1 and swarm["igd_plus"] > 0 and swarm["proved"]
    assert [each.algorithm for each in result.ranking] == ["exact", "mopso particles=10"]
    assert json.loads((tmp_path / "result.json").read_text())["resources"] == BOTH
    assert "hypervolume_ratio" in (tmp_path / "runs.csv").read_text("utf-8")
    assert "HV ratio" in (tmp_path / "tables.tex").read_text() and "HV ratio" in str(result)
    assert compare().rows == result.rows
    for other in (None, "cost"):
        with pytest.raises(InputError, match=r"different study .it has resources"):
            compare(other)

    lines = rapopt.plot_fronts(result, Figure().add_subplot(), resource="weight").lines
    weights = [point.usage["weight"] for point in rapopt.frontier(SMALL, BOTH).points]
    assert list(lines[0].get_xdata()) == weights
    assert [line.get_label() for line in lines] == ["exact", "exact", "mopso particles=10"]
    with pytest.raises(InputError, match="use plot_fronts"):
        rapopt.plot_convergence(result)


def test_a_problem_with_no_design_has_no_indicators():
    tight = SMALL.model_copy(update={"limits": {"cost": 1}})
    result = rapopt.compare(tight, "nsga2", runs=1, evaluations=20, resource=BOTH)
    assert (result.rows[0].hypervolume_ratio, result.rows[0].feasible) == (None, 0)
    assert "has no feasible design" in str(result)


@pytest.mark.parametrize("method", ["optuna", "taguchi"])
def test_a_tuned_config_works_in_frontier(method, tmp_path):
    tuned = rapopt.tune(
        SMALL,
        "mopso",
        method=method,
        space={"particles": [5, 10], "turbulence": [0.1, 0.9]},
        trials=2,
        runs=1,
        evaluations=20,
        resource=BOTH,
        out=tmp_path,
    )
    assert tuned.to_dict()["resources"] == BOTH and 0 < tuned.verdict.default < 1
    front = rapopt.frontier(SMALL, BOTH, config=tmp_path / "best.toml")
    assert (front.algorithm, front.evaluations) == ("mopso", 20)
    assert front.parameters["particles"] == tuned.best["particles"]


@pytest.mark.parametrize("study", [rapopt.compare, rapopt.tune])
def test_an_opening_is_refused_before_any_run(study, tmp_path):
    with pytest.raises(InputError, match="an opening seeks one design"):
        study(SMALL, "nsga2", resource=BOTH, opening=0.5, out=tmp_path / "new")
    assert not (tmp_path / "new").exists()
