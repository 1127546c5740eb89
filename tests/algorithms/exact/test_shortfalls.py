"""An infeasible problem says which limit is short, and by how much."""

import pytest

from rap_problems import make_problem
from tests.algorithms.exact.checks import problem_of, solved
from tests.algorithms.exact.enumerated import Space, random_problem
from tests.cases import case

LIGHT_OR_CHEAP = {
    "type": [
        {"name": "light", "mttf": 100, "mttr": 5, "cost": 5.5, "weight": 1},
        {"name": "cheap", "mttf": 100, "mttr": 5, "cost": 1, "weight": 4.2},
    ]
}


def shortfalls_of(problem):
    run = solved(problem, "auto")
    assert run.status == "infeasible"
    return {short.resource: (short.needed, short.short_by) for short in run.shortfalls}


def test_a_limit_below_the_smallest_design_is_short_by_the_difference():
    assert shortfalls_of(make_problem(case("series/infeasible.toml"))) == {"weight": (31.8, 1.8)}


@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"crews": "ample", "mixing": True},
        {"shutoff": "system"},
        {"paths": [["S1"], ["S2"]]},
        {"objective": "cost", "target": 0.5},
    ],
)
def test_limits_that_fit_only_one_at_a_time_are_both_named(rules):
    data = {"subsystem": [LIGHT_OR_CHEAP] * 2, "limits": {"cost": 6, "weight": 5}, **rules}
    assert shortfalls_of(problem_of(data)) == {"cost": (11, 5), "weight": (8.4, 3.4)}


def test_a_pooled_crew_counts_towards_what_is_needed():
    pool = {"cost": 0.7, "uses": {"weight": 0.1}, "min_repairmen": 3}
    data = {"subsystem": [LIGHT_OR_CHEAP] * 2, "limits": {"cost": 8.1, "weight": 5.3}}
    problem = problem_of({**data, "crews": "pooled", "pool": pool})
    assert shortfalls_of(problem) == {"cost": (13.1, 5), "weight": (8.7, 3.4)}


def test_what_is_said_to_be_needed_is_the_least_that_enumeration_finds():
    joint = 0
    for seed in range(150):
        data = random_problem(seed, "series", "availability", most_designs=300)
        space = Space(data)
        # Each limit is enough on its own, but only just.
        data["limits"] |= {name: space.amount(name).min() * 1.001 for name in ("cost", "weight")}
        data["limits"] |= dict.fromkeys(("volume", "power"), float("inf"))
        if space.within(data["limits"]).any():
            continue
        joint += 1
        found = {name: needed for name, (needed, _) in shortfalls_of(problem_of(data)).items()}
        assert found == pytest.approx(
            {
                name: space.amount(name)[space.within({other: data["limits"][other]})].min()
                for name, other in (("cost", "weight"), ("weight", "cost"))
            }
        )
    assert joint >= 10
