"""The operators, alone and inside pymoo's own algorithms."""

import numpy as np
import pytest
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.population import Population
from pymoo.optimize import minimize

from algorithms import ExchangeMutation, FeasibleSampling, LimitRepair, SubsystemCrossover
from rap_problems import make_problem
from rap_problems._problem import space_of
from tests.cases import case, read_json

OPTIMUM = read_json("expected.json")["jahromi-3"]["availability"]


@pytest.fixture(params=["jahromi-7", "fyffe", "bridge", "pooled-plant", "scale/series-100.toml"])
def problem(request):
    return make_problem(case(request.param))


def assert_within_limits(problem, designs):
    assert (designs >= problem.xl).all() and (designs <= problem.xu).all()
    assert (problem.evaluate(designs)[1] <= 0).all()


def test_samples_are_varied_and_within_the_limits(problem):
    designs = FeasibleSampling().do(problem, 40, random_state=np.random.default_rng(1)).get("X")
    assert_within_limits(problem, designs)
    assert len(np.unique(designs, axis=0)) > 20


def test_repair_brings_any_real_vector_within_the_limits(problem):
    random = np.random.default_rng(1)
    wild = Population.new(X=random.uniform(problem.xl - 2, problem.xu + 2, (40, problem.n_var)))
    assert_within_limits(problem, LimitRepair().do(problem, wild, random_state=random).get("X"))


def test_mutation_changes_most_designs(problem):
    random = np.random.default_rng(1)
    population = FeasibleSampling().do(problem, 40, random_state=random)
    before = population.get("X")
    after = ExchangeMutation().do(problem, population, random_state=random).get("X")
    assert (before != after).any(axis=1).mean() > 0.7


def test_crossover_keeps_each_subsystems_components_and_crew_together():
    problem = make_problem(case("jahromi-7"))
    parents = Population.new(X=np.array([[4] * 9 + [1] * 9, [6] * 9 + [2] * 9]))
    random = np.random.default_rng(1)
    children = SubsystemCrossover(1.0).do(problem, parents, [[0, 1]] * 10, random_state=random)
    pairs = [set(zip(x[:9], x[9:], strict=True)) for x in children.get("X").tolist()]
    assert set().union(*pairs) == {(4, 1), (6, 2)}
    assert max(map(len, pairs)) == 2


@pytest.mark.parametrize(
    "algorithm",
    [
        GA(
            pop_size=30,
            sampling=FeasibleSampling(),
            crossover=SubsystemCrossover(),
            mutation=ExchangeMutation(),
            repair=LimitRepair(),
            eliminate_duplicates=False,
        ),
        DE(pop_size=30, sampling=FeasibleSampling(), repair=LimitRepair()),
    ],
    ids=["GA", "DE"],
)
def test_pymoos_algorithms_reach_the_optimum_with_them(algorithm):
    found = minimize(make_problem(case("jahromi-3")), algorithm, ("n_eval", 1500), seed=1)
    assert np.exp(-found.F[0]) == pytest.approx(OPTIMUM, rel=1e-9)


@pytest.mark.parametrize("name", ["injection", "station", "fyffe", "pooled-plant", "rrap-series"])
def test_no_designs_use_nothing(name):
    """An operator may be left with none to mend."""
    space = space_of(make_problem(case(name)))
    assert len(space.usage(np.zeros((0, space.n_var), dtype=np.int64))) == 0
