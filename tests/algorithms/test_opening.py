"""Any metaheuristic can go on from where ils has got, and is then labelled so."""

import json
from pathlib import Path

import pytest
from pymoo.algorithms.soo.nonconvex.ga import GA as PlainGA
from pymoo.optimize import minimize

import rapopt
from algorithms import GA, ILS, PSO, SA, FeasibleSampling, register_algorithm
from rap_problems import InputError, RedundancyProblem, make_problem, register_structure
from tests.cases import case

LINE = "series-30-5000"
QUICK = {"evaluations": 2000, "what_next": False}


@pytest.fixture(autouse=True)
def plug_ins():
    register_algorithm("plain")(lambda: PlainGA(20, sampling=FeasibleSampling()))
    register_algorithm("opened")(lambda: SA(opening=0.5))
    register_algorithm("chess")(lambda opening="Sicilian": SA(chains=len(opening)))


@pytest.mark.parametrize(
    "name", ["pso", "sa", "ga", "random", "nsga2", "sa-classic", "plain", "chess"]
)
def test_the_first_share_is_the_same_ils_for_every_algorithm(name):
    alone = rapopt.solve(LINE, "ils", evaluations=1000, what_next=False)
    opened = rapopt.solve(LINE, name, opening=0.5, **QUICK)
    assert (opened.algorithm, opened.evaluations) == (f"{name} after ils", 2000)
    assert opened.value <= alone.value and f"{name} after ils" in str(opened)
    assert rapopt.solve(LINE, name, evaluations=50, what_next=False).algorithm == name


@pytest.mark.parametrize("name", ["sa opening=0.5", "plain opening=0.5", "opened"])
def test_an_opening_is_labelled_however_it_is_given(name):
    assert rapopt.solve(LINE, name, **QUICK).algorithm == f"{name.split()[0]} after ils"
    assert rapopt.solve(LINE, name, opening=0, **QUICK).algorithm == name.split()[0]


@pytest.mark.parametrize("make", [PSO, SA, GA])
def test_in_pymoo_it_counts_towards_the_budget_and_hands_on_its_best(make):
    problem = make_problem(rapopt.load(LINE))
    opening = minimize(problem, ILS(), ("n_eval", 1800), seed=1)
    whole = minimize(problem, make(opening=0.9), ("n_eval", 2000), seed=1)
    assert whole.algorithm.evaluator.n_eval == 2000 and whole.F <= opening.F


def test_a_plug_in_starts_from_the_openings_best():
    class Watched(PlainGA):
        def _initialize_advance(self, infills=None, **options):
            firsts.append(infills.get("F").min())

    firsts = []
    register_algorithm("watched")(lambda: Watched(20, sampling=FeasibleSampling()))
    rapopt.solve(LINE, "watched", opening=0.9, **QUICK)
    assert firsts == [rapopt.solve(LINE, "ils", evaluations=1800, what_next=False).value]


def test_studies_give_it_to_all_and_say_so(tmp_path):
    small = {"runs": 1, "evaluations": 100, "opening": 0.5}
    result = rapopt.compare("jahromi-1", ["sa", "plain", "exact"], **small).to_dict()
    assert [*result["algorithms"]] == ["sa after ils", "plain after ils", "exact"]
    assert [row["algorithm"] for row in result["rows"]] == [*result["algorithms"]]
    assert "The opening has no effect on exact." in result["notes"]

    tuned = rapopt.tune("jahromi-1", "sa-classic", trials=1, out=tmp_path, **small)
    assert json.loads(Path(tmp_path, "result.json").read_text())["label"] == "sa-classic after ils"
    assert "Tuning sa-classic after ils" in str(tuned)
    assert rapopt.solve(LINE, config=tmp_path / "best.toml").algorithm == "sa-classic after ils"


def test_an_opening_that_cannot_be_is_refused_or_noted():
    with pytest.raises(InputError, match="opening is 50; it must be a number from 0 to 1"):
        rapopt.solve(LINE, "sa", opening=50)
    assert "no effect" in str(rapopt.solve("jahromi-1", opening=0.5).notes)


@pytest.mark.parametrize("name", ["ils", "random"])
def test_a_plug_in_keeps_a_name_that_it_had_first_and_auto_keeps_its_fallback(name):
    @register_structure("opaque")
    class Opaque(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0) ** 1.5

    register_algorithm(name)(lambda: pytest.fail("auto ran the plug-in") if taken else SA())
    taken = False
    assert rapopt.solve(LINE, name, evaluations=50).evaluations == 50
    assert not rapopt.algorithms()[name]["parameters"]
    taken = True
    system = case("scale/series-100.toml", structure="opaque")
    assert rapopt.solve(system, evaluations=50).algorithm == "ils"
