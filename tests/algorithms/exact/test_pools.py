"""`exact` on lines with a pooled crew, against enumerations that use none of its bounds."""

import itertools
import math
import random

import numpy as np
import pytest

from algorithms._core import Deadline
from algorithms._exact._pool import _table, _tuned
from algorithms._exact._pool._descent import descend
from algorithms._exact._pool._rating import Rater
from algorithms._exact._search._incumbent import Incumbent
from algorithms._exact._search._solver import Goal
from benchmarks.plants import pooled_line
from rap_problems import Design, System, make_problem
from rap_problems._problem import scorer_of, space_of
from tests.algorithms.exact.checks import check_optimum, problem_of, solved
from tests.algorithms.exact.enumerated import Space, random_problem

each_objective = pytest.mark.parametrize("objective", ["availability", "target", "total-cost"])
each_pool = pytest.mark.parametrize("structure", ["pool", "overloaded pool"])

BEHAVIOURS = [
    {},
    {"common_cause": 0.05},
    {"standby": "cold", "start_failure": 0.2},
    {"lead_time": 150, "stock_cost": 2, "max_stock": 2},
    {"lead_time": 40, "stock_cost": 1, "max_stock": 1, "common_cause": 0.1},
    {"maintenance_time": 300},
]
DELAYS = [{"delay": 5}, {"delay": 400, "standby": "cold"}, {"delay": 60} | BEHAVIOURS[4]]


@pytest.fixture
def shallow(monkeypatch):
    monkeypatch.setattr(_tuned, "FIRST_DEPTHS", ((1, 1_000_000),))


@pytest.mark.parametrize("seed", range(6))
@each_objective
@each_pool
def test_exact_finds_the_optimum_and_breaks_ties(structure, objective, seed):
    check_optimum(random_problem(seed, structure, objective, most_designs=150))


@pytest.mark.usefixtures("shallow")
@pytest.mark.parametrize("seed", range(30, 35))
@each_objective
def test_a_table_that_starts_shallow_is_deepened_to_the_optimum(objective, seed):
    check_optimum(random_problem(seed, "pool", objective, most_designs=150))


def line_with_behaviours(seed, behaviours=BEHAVIOURS):
    """Four subsystems, some of them twins, whose pool may be idle or overloaded."""
    rng, subsystems = random.Random(seed), []
    longest = rng.choice([20, 200, 2_000])
    for _ in range(4):
        k = rng.randint(1, 2)
        part = {"k": k, "max_components": k + 3, "mttf": 1000, "mttr": rng.uniform(1, longest)}
        part |= {"cost": rng.randint(2, 9), **rng.choice(behaviours)}
        subsystems.append(rng.choice(subsystems) if subsystems and rng.random() < 0.3 else part)
    return {
        "crews": "pooled",
        "shutoff": rng.choice(["subsystem", "none"]),
        "pool": {"cost": rng.randint(0, 9), "max_repairmen": 3},
        "subsystems": [part | {"name": f"S{j}"} for j, part in enumerate(subsystems)],
        "limits": {"cost": 9 + sum((part["k"] + 1.5) * part["cost"] for part in subsystems)},
    }


def every_design(problem):
    """The vectors of all counts and stocks that the subsystems' own keys allow."""
    subsystems = problem.system.subsystems
    low = Design(
        [subsystem.k for subsystem in subsystems],
        pool=1,
        stock=[subsystem.max_stock and 0 for subsystem in subsystems],
    )
    high = Design(
        [subsystem.max_components for subsystem in subsystems],
        pool=3,
        stock=[subsystem.max_stock for subsystem in subsystems],
    )
    ranges = map(range, problem.encode(low), problem.encode(high) + 1)
    return np.array(list(itertools.product(*ranges)))


@pytest.mark.usefixtures("shallow")
@pytest.mark.parametrize("seed", range(1, 4))
@pytest.mark.parametrize("behaviours", [BEHAVIOURS, DELAYS], ids=["others", "delays"])
@each_objective
def test_exact_finds_the_optimum_with_behaviours(objective, behaviours, seed):
    keys = line_with_behaviours(seed, behaviours)
    if objective == "total-cost":
        keys |= {"objective": objective, "downtime_cost": 10 ** (2 + seed % 3), "horizon": 1}
    elif objective == "target":
        reached = solved(make_problem(System(**keys))).value
        keys |= {"objective": "cost", "target": math.exp(-1.3 * reached)}
    problem = make_problem(System(**keys))
    scores = scorer_of(problem).score(every_design(problem))
    run = solved(problem)
    assert run.status == "optimal"
    best = scores.value[(scores.constraints <= 0).all(axis=1)].min()
    assert run.value == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("seed", range(50, 56))
@each_pool
def test_the_least_terms_of_any_options_bound_every_design_among_them(structure, seed):
    data = random_problem(seed, structure, "availability", most_designs=150)
    data["limits"] = {"power": math.inf}
    space, problem, rng = Space(data), problem_of(data), random.Random(seed)
    size = space_of(problem).size
    table = _table.ListedPoolTable(space_of(problem), np.full(size, 100), Deadline())
    every = np.split(np.arange(len(table.options)), table.starts[1:])
    some = [sorted(rng.sample(list(rows), min(len(rows), 2))) for rows in every]
    rows, pool = np.concatenate(some), data["pool"]["max_repairmen"]
    terms = dict(zip(rows, table.least_terms(rows, pool), strict=True))
    for choice in itertools.product(*some):
        design = problem.decode(table.design_with(np.array(choice), rng.randint(1, pool)))
        assert sum(terms[row] for row in choice) <= space.loss[space.row_of(design)] + 1e-28


def test_auto_proves_a_line_that_is_too_large_to_enumerate():
    run = solved(make_problem(pooled_line(12, 0)), "auto")
    assert (run.algorithm, run.status) == ("exact", "optimal")


def test_a_pool_that_costs_nothing_is_not_tried_at_every_size():
    keys = pooled_line(12, 0).model_dump(exclude_unset=True) | {"pool": {"cost": 0}}
    assert solved(make_problem(System(**keys)), time_limit=60).status == "optimal"


def test_a_descent_drops_the_spares_that_swamp_a_busy_pool():
    # The spares of the first cost nothing, but keep the one repairman from the second.
    parts = [{"mttr": 3000, "max_components": 9, "min_components": 4}, {"mttr": 100, "cost": 1}]
    parts = [part | {"name": f"S{j}", "k": 1, "mttf": 1000} for j, part in enumerate(parts)]
    data = {"crews": "pooled", "shutoff": "subsystem", "mixing": False, "limits": {"cost": 3}}
    data |= {"subsystem": [part | {"standby": "active"} for part in parts]}
    data["subsystem"][1]["max_components"] = 3
    data["pool"] = {"max_repairmen": 1}
    space, scorer = Space(data), scorer_of(problem_of(data))
    table = _table.ListedPoolTable(scorer.space, np.full(2, 100), Deadline())
    best, fullest = Incumbent(), np.array([5, 8])
    rater = Rater(scorer, Goal(scorer.space.resources.limits, Deadline()), best)
    descend(table, fullest, 1, rater)
    assert best.value == pytest.approx(space.loss[space.fits].min(), rel=1e-9)
    assert best.value < rater.value_of(table.design_with(fullest, 1))


def test_twins_do_not_multiply_the_search():
    pumps = [{"name": f"P{j}", "mttf": 1000, "mttr": 20, "cost": 10} for j in range(20)]
    system = System(crews="pooled", pool={"cost": 30}, subsystems=pumps, limits={"cost": 600})
    run = solved(make_problem(system), time_limit=60)
    assert run.status == "optimal"
