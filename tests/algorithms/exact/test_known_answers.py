"""The exact methods on problems whose answers were worked out elsewhere."""

import math

import pytest

from rap_problems import make_problem
from rap_problems._problem import scorer_of, space_of
from rapopt._reading import load
from tests.algorithms.exact.checks import front_of, solved
from tests.cases import DATA, case, read_json

EXPECTED = read_json("expected.json")
SMALL = ["jahromi-1", "series/plant.toml", "objectives/cheapest.toml", "objectives/total-cost.toml"]


def check_answer(name, algorithm):
    problem, expected = make_problem(load(DATA / name if "." in name else name)), EXPECTED[name]
    run = solved(problem, algorithm)
    assert run.status == expected["status"]
    if run.status == "infeasible":
        return
    up, down, _ = scorer_of(problem).figures(run.outcome.design[None])
    assert up[0] == pytest.approx(expected["availability"], rel=1e-9, abs=0)
    assert down[0] == pytest.approx(expected["unavailability"], rel=1e-9, abs=0)
    design = problem.decode(run.outcome.design)
    assert list(design.components) == expected.get("components", list(design.components))
    assert design.pool == expected.get("pool")
    if "repairmen" in expected and design.repairmen:
        assert list(design.repairmen) == expected["repairmen"]


@pytest.mark.filterwarnings("ignore:.*(not UTF-8|is not used)")
@pytest.mark.parametrize("name", EXPECTED)
def test_auto_proves_each_known_answer(name):
    check_answer(name, "auto")


@pytest.mark.parametrize("name", SMALL)
def test_exhaustive_search_finds_the_known_answer(name):
    check_answer(name, "exhaustive")


@pytest.mark.parametrize(
    ("weight", "availability"), read_json("types/fyffe-by-weight.json").items()
)
def test_each_fyffe_variant_is_proved(weight, availability):
    run = solved(make_problem(case("fyffe", limits={"cost": 130, "weight": int(weight)})))
    assert run.status == "optimal"
    assert math.exp(-run.value) == pytest.approx(availability, rel=1e-12)


def test_the_plants_frontier_has_its_78_points():
    problem = make_problem(case("objectives/frontier.toml"))
    expected = read_json("objectives/frontier.json")
    front = front_of(problem, 200)
    assert (len(front.designs), front.exact, front.thinned) == (78, True, False)
    costs = [space_of(problem).exact_usage(design)["cost"] for design in front.designs]
    assert costs == [point["cost"] for point in expected]
    availabilities = [point["availability"] for point in expected]
    assert scorer_of(problem).figures(front.designs).availability == pytest.approx(
        availabilities, rel=1e-9
    )
