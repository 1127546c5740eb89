"""`RedundancyProblem` as pymoo sees it: variables, bounds, constraints and plug-in structures."""

import copy
import math
import pickle

import numpy as np
import pytest
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import ElementwiseProblem
from pymoo.optimize import minimize

from rap_problems import InputError, RedundancyProblem, System, make_problem, register_structure
from rap_problems._problem import scorer_of, space_of
from tests.cases import case, read_json

CASES = [
    "jahromi-2",
    "fyffe",
    "bridge",
    "pooled-plant",
    "series/plant-standby.toml",
    "series/plant-system-stop.toml",
    "objectives/cheapest.toml",
    "objectives/total-cost.toml",
]
PART = {"mttf": 100, "mttr": 10}


def problem_with(*parts, **keys):
    return make_problem(System(subsystems=[{**PART, **part} for part in parts], **keys))


def sample(problem, size=25):
    return np.random.default_rng(0).uniform(problem.xl, problem.xu, (size, problem.n_var))


@pytest.mark.parametrize("name", CASES)
def test_a_population_scores_as_its_members_do_one_by_one(name):
    problem = make_problem(case(name))
    assert isinstance(problem, ElementwiseProblem)
    population = sample(problem)
    values, constraints = problem.evaluate(population)
    for x, value, row in zip(population, values, constraints, strict=True):
        out = {}
        make_problem(problem.system)._evaluate(x, out)
        assert out["F"] == pytest.approx(value[0], rel=1e-12)
        assert out["G"] == pytest.approx(row, abs=1e-12)


@pytest.mark.parametrize("name", CASES)
def test_remembered_availabilities_equal_fresh_ones(name):
    problem = make_problem(case(name))
    designs = space_of(problem).normalise(sample(problem))
    fresh = scorer_of(problem).figures(designs).loss
    assert scorer_of(problem).figures(designs, remember=True).loss == pytest.approx(
        fresh, rel=1e-12
    )


@pytest.mark.parametrize("name", CASES)
def test_any_point_of_the_box_stands_for_a_valid_design(name):
    problem = make_problem(case(name))
    system = problem.system
    for x in [problem.xl, problem.xu, *sample(problem)]:
        design = problem.decode(x)
        assert problem.decode(problem.encode(design)) == design
        for j, part in enumerate(system.subsystems):
            assert part.k <= design.components[j] <= (part.max_components or math.inf)
            if design.repairmen:
                assert 1 <= design.repairmen[j] <= design.components[j] - part.k + 1
            if part.types:
                assert sum(design.types[j].values()) == design.components[j]
                assert system.mixing or len(design.types[j]) == 1


@pytest.mark.parametrize("algorithm", [GA, DE])
def test_pymoos_own_algorithms_come_near_the_optimum(algorithm):
    problem = make_problem(case("pooled/plant.toml"))
    found = minimize(problem, algorithm(pop_size=30), ("n_eval", 1_200), seed=1)
    best = read_json("expected.json")["pooled/plant.toml"]["availability"]
    assert 0.98 < math.exp(-found.F[0]) <= best * (1 + 1e-12)
    assert len(problem.decode(found.X).components) == 4


def test_decoding_nothing_says_why():
    with pytest.raises(InputError, match="no feasible one"):
        make_problem(case("jahromi-1")).decode(None)


def test_bounds_are_what_the_limits_afford():
    problem = problem_with(
        {"k": 2, "cost": 10, "weight": 1, "repairman_cost": 20},
        {"cost": 5, "weight": 4, "repairman_cost": 1},
        limits={"cost": 80, "weight": 19},
    )
    # The smallest design leaves 34 of the cost and 13 of the weight.
    assert problem.xl.tolist() == [2, 1, 1, 1]
    assert problem.xu.tolist() == [5, 4, 2, 4]


def test_a_generous_limit_bounds_a_subsystem_where_its_downtime_is_negligible():
    problem = make_problem(
        System(subsystems=[{"availability": 0.98, "cost": 1}], crews="ample", limits={"cost": 1e9})
    )
    assert problem.xu.tolist() == [math.ceil(math.log(1e-30, 0.02))]


def test_a_capped_crew_bounds_a_subsystem_where_its_downtime_levels_off():
    problem = problem_with({"mttr": 100, "cost": 1, "max_repairmen": 1}, limits={"cost": 1e9})
    # U = 1 / Σ 1/i! over i <= n, and 1/18! is below the precision of e.
    assert 15 <= problem.xu[0] <= 18


@pytest.mark.parametrize(
    ("cost", "limit", "most"),
    [
        (0.1, 0.3, 3),
        (0.1, 0.2999999, 2),
        (1.1, 3.3, 3),
        (0.3333333333333333, 1, 3),
        (0.6666666666666667, 2, 2),
        (1e-30, 3e-30, 3),
        (1e15, 3e15 - 1, 2),
    ],
)
def test_limits_hold_in_decimal_arithmetic(cost, limit, most):
    problem = problem_with({"cost": cost}, crews="ample", limits={"cost": limit})
    _, constraints = problem.evaluate(np.array([[most], [most + 1]]))
    assert (constraints[:, 0] <= 0).tolist() == [True, False]


def test_each_finite_limit_and_the_target_is_one_constraint():
    problem = problem_with(
        {"cost": 2, "weight": 1},
        crews="ample",
        limits={"cost": 8, "weight": math.inf},
        objective="weight",
        target=0.99,
    )
    values, constraints = problem.evaluate(np.array([[1], [2], [5]]))
    assert values[:, 0].tolist() == [1, 2, 5]
    assert constraints[:, 0].tolist() == [-0.75, -0.5, 0.25]
    assert (constraints[:, 1] <= 0).tolist() == [False, True, True]


def test_total_cost_prices_the_downtime():
    problem = problem_with(
        {"cost": 3, "repairman_cost": 4}, objective="total-cost", downtime_cost=11, horizon=5
    )
    assert problem.evaluate(np.array([1, 1]), return_values_of=["F"]) == pytest.approx([3 + 4 + 5])


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])
@pytest.mark.parametrize("name", ["fyffe", "bridge", "pooled-plant", "objectives/cheapest.toml"])
def test_systems_and_problems_can_be_sent_to_workers(name, clone):
    system = case(name)
    assert clone(system) == system
    assert hash(clone(system)) == hash(system)
    problem = make_problem(system)
    unused, population = clone(problem), sample(problem)
    values = problem.evaluate(population)[0]
    for twin in (unused, clone(problem)):
        assert twin.evaluate(population)[0] == pytest.approx(values, rel=1e-12)
        assert twin.xu.tolist() == problem.xu.tolist()


def test_a_structure_is_one_method():
    @register_structure("either")
    class Either(RedundancyProblem):
        def system_availability(self, a):
            return a[0] + a[1] - a[0] * a[1]

    problem = problem_with(*[{"max_components": 2}] * 2, structure="either", crews="ample")
    assert problem.evaluate(np.array([1, 2])) == pytest.approx([-math.log(1 - 1 / 11**3)])


@pytest.mark.parametrize(
    ("formula", "said"),
    [(lambda a: a[0] + 1, "one value from 0 to 1"), (lambda a: a[5], "failed.*IndexError")],
)
def test_a_faulty_structure_is_named(formula, said):
    register_structure("faulty")(
        type("Faulty", (RedundancyProblem,), {"system_availability": staticmethod(formula)})
    )
    with pytest.raises(InputError, match=f"structure 'faulty' .*{said}"):
        problem_with({"max_components": 2}, structure="faulty").evaluate(np.ones(2))


def test_a_built_in_structure_cannot_be_replaced():
    with pytest.raises(InputError, match="'series' is taken"):
        register_structure("series")(
            type("Mine", (RedundancyProblem,), {"system_availability": min})
        )
