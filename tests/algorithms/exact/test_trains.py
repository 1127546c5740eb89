"""`exact` on plants with groups, copies, events and pools, against the scores of all designs."""

import itertools
import math
import random

import numpy as np
import pytest

from rap_problems._problem import scorer_of, space_of
from tests.algorithms.exact.checks import problem_of, solved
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


@pytest.mark.parametrize("seed", range(9))
@pytest.mark.parametrize("crews", ["ample", "pooled"])
@pytest.mark.parametrize("shape", trains.SHAPES)
def test_exact_finds_the_optimum(shape, crews, seed):
    check_against_all(random_question(seed, shape, crews, OBJECTIVES[seed % 3]))
