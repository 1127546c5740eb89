"""Frontiers that are thinned, enumerated or evolved."""

import itertools

import numpy as np
import pytest

from algorithms._exact import Prover
from rap_problems import InputError, make_problem
from rap_problems._core import TooLargeError
from rap_problems._problem import scorer_of, space_of
from tests.algorithms.exact.checks import front_of, problem_of
from tests.cases import case, read_json
from tests.rap_problems.markov import line_availability

PLANT = case("objectives/frontier.toml")
BEST_AT = {point["cost"]: point["availability"] for point in read_json("objectives/frontier.json")}


def points_of(problem, front):
    costs = [float(space_of(problem).exact_usage(design)["cost"]) for design in front.designs]
    return dict(zip(costs, scorer_of(problem).figures(front.designs).availability, strict=True))


@pytest.mark.parametrize("count", [2, 10])
def test_a_thinned_frontier_keeps_both_ends_and_only_true_points(count):
    problem = make_problem(PLANT)
    front = front_of(problem, count)
    points = points_of(problem, front)
    assert (len(points), front.exact, front.thinned) == (count, True, True)
    assert (min(points), max(points)) == (min(BEST_AT), max(BEST_AT))
    assert points == pytest.approx({cost: BEST_AT[cost] for cost in points})


def test_nsga2_does_not_claim_to_be_exact():
    problem = make_problem(PLANT)
    front = front_of(problem, algorithm="nsga2")
    assert (front.algorithm, front.exact) == ("nsga2", False)
    points = points_of(problem, front)
    assert len(points) > 30
    assert (np.diff([*points.values()]) > 0).all()
    for cost, availability in points.items():
        assert availability <= max(a for c, a in BEST_AT.items() if c <= cost) * (1 + 1e-12)


def test_a_small_pooled_frontier_is_enumerated():
    parts = [
        {"mttf": 50, "mttr": 9, "cost": 4, "max_components": 4},
        {"k": 2, "mttf": 80, "mttr": 20, "cost": 3, "max_components": 5},
    ]
    pool = {"cost": 5, "max_repairmen": 3}
    designs = sorted(
        (4 * a + 3 * b + 5 * r, -line_availability(parts, [[a], [b]], r, "subsystem")[0])
        for a, b, r in itertools.product(range(1, 5), range(2, 6), range(1, 4))
    )
    expected = {}
    for cost, negative in designs:
        if -negative > max(expected.values(), default=0) and cost <= 40:
            expected[cost] = -negative
    data = {"crews": "pooled", "pool": pool, "subsystem": parts, "limits": {"cost": 40}}
    front = front_of(problem := problem_of(data))
    assert (front.algorithm, front.exact) == ("exhaustive", True)
    assert points_of(problem, front) == pytest.approx(expected)


def test_only_auto_turns_to_nsga2_when_a_proof_is_out_of_reach(monkeypatch):
    def refuse(*arguments):
        raise TooLargeError("too many to list")

    monkeypatch.setattr(Prover, "least_loss", refuse)
    assert front_of(make_problem(PLANT)).algorithm == "nsga2"
    with pytest.raises(InputError, match="too many to list"):
        front_of(make_problem(PLANT), algorithm="exact")


def test_an_infeasible_problem_has_an_empty_frontier():
    assert len(front_of(make_problem(case("series/infeasible.toml"))).designs) == 0
