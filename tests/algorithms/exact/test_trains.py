"""`exact` on plants with groups, copies, events and pools, against the scores of all designs."""

import itertools
import math
import random

import numpy as np
import pytest

from algorithms._core import Deadline
from algorithms._exact import Prover, _demand, _independent, _pool
from algorithms._running import _builtin
from benchmarks.plants import register
from rap_problems import make_problem
from rap_problems._problem import scorer_of, space_of
from tests.algorithms.exact.checks import front_of, problem_of, solved
from tests.rap_problems import trains

OBJECTIVES = ("availability", "cost", "total-cost")


def scores_of_all(problem):
    space = space_of(problem)
    box = space.uncut_box()
    vectors = np.array(list(itertools.product(*map(range, box.low, box.high + 1))))
    return scorer_of(problem).score(np.unique(space.normalise(vectors), axis=0))


def random_question(seed, shape, crews, objective, with_copies=True):
    """A plant with a budget, and a target or a price, that some of its designs miss."""
    data, rng = trains.random_plant(seed, shape, crews, with_copies), random.Random(seed)
    problem = problem_of(data)
    scores = scores_of_all(problem)
    costs = space_of(problem).usage(scores.designs)[:, 0] / space_of(problem).resources.scale[0]
    data["limits"] = {"cost": float(rng.choice(costs))}
    loss = rng.choice(scores.value) * rng.uniform(0.7, 1.3)
    if objective == "cost":
        return data | {"objective": "cost", "target": math.exp(-min(max(loss, 1e-9), 30))}
    if objective == "total-cost":
        price = costs.max() / max(loss, 1e-9) * 10 ** rng.uniform(-1, 1)
        return data | {"objective": objective, "downtime_cost": price, "horizon": 1}
    return data


def check_against_all(data):
    problem = problem_of(data)
    scores, run = scores_of_all(problem), solved(problem)
    feasible = (scores.constraints <= 0).all(axis=1)
    if not feasible.any():
        assert run.status == "infeasible"
        return
    assert run.status == "optimal"
    assert (scorer_of(problem).score(run.outcome.design[None]).constraints <= 0).all()
    assert run.value == pytest.approx(scores.value[feasible].min(), rel=1e-9, abs=1e-28)


def start_shallow(monkeypatch):
    """Make every solver begin with stand-ins for nearly all options."""
    for module in (_pool._tuned, _independent._tuned):
        monkeypatch.setattr(module, "FIRST_DEPTHS", ((1, 1_000_000),))
    for name in ("FIRST_OPTIONS", "FIRST_OPTIONS_IN_A_GROUP"):
        monkeypatch.setattr(_demand._tuned, name, 1)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("crews", ["ample", "pooled"])
@pytest.mark.parametrize("shape", trains.SHAPES)
def test_exact_finds_the_optimum(monkeypatch, shape, crews, seed):
    if seed % 2:
        start_shallow(monkeypatch)
    check_against_all(random_question(seed, shape, crews, OBJECTIVES[seed % 3], seed % 4 > 0))


@pytest.mark.parametrize("seed", range(20, 26))
@pytest.mark.parametrize("shape", trains.SHAPES)
def test_the_bound_for_each_size_of_a_pool_is_below_all_its_designs(shape, seed):
    data = trains.random_plant(seed, shape, "pooled")
    size = 1 + seed % 2
    problem = problem_of(data | {"pool": {"min_repairmen": size, "max_repairmen": size}})
    scores, space = scores_of_all(problem), space_of(problem)
    costs, prover = space.usage(scores.designs)[:, 0], Prover.of(problem, Deadline())
    prover.deadline.patience = 0
    for budget in np.quantile(costs, [0.1, 0.5, 1], method="nearest"):
        limits = np.append(budget, space.resources.limits[1:])
        answer = prover.least_loss(limits)
        assert 0 < answer.bound <= scores.value[costs <= budget].min() * (1 + 1e-12) + 1e-28
        assert space.used(answer.design, 0) <= budget


def test_auto_keeps_the_bound_of_a_proof_that_gives_way_to_ils(monkeypatch):
    problem = make_problem(register(30, 1))
    optimum = solved(problem).value
    # No gap is small enough, and the proof has no time beyond its first design.
    monkeypatch.setattr(_builtin, "_SMALL_GAP", -1)
    monkeypatch.setattr(_pool._tree_solver.PooledTreeSolver, "_prove", lambda *_: None)
    run = solved(problem, "auto", evaluations=200)
    assert run.status == "feasible"
    assert 0.8 * optimum < run.bound < optimum <= run.value * (1 + 1e-12) < 1.05 * optimum


def test_a_review_ends_only_a_search_that_is_not_promising():
    for is_promising in (False, True):
        deadline = Deadline(1_000)
        with deadline.reviewed(0, lambda _, verdict=is_promising: verdict):
            assert deadline.passed is not is_promising
        assert not deadline.passed


def test_a_frontier_is_called_exact_only_with_every_proof(monkeypatch):
    problem = make_problem(register(15, 1))
    proved = front_of(problem, points=4, deadline=Deadline(600))
    monkeypatch.setattr(_pool._tree_solver.PooledTreeSolver, "_prove", lambda *_: None)
    hasty = front_of(problem, points=4, deadline=Deadline(600))
    assert (proved.exact, hasty.exact, len(hasty.designs)) == (True, False, 4)
