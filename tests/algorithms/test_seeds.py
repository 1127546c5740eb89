"""One seed gives one run, wherever a plug-in draws its numbers from."""

import random

import numpy as np
import pytest
from pymoo.algorithms.soo.nonconvex.pso import PSO
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.optimize import minimize

import rapopt
from algorithms import FeasibleSampling, LimitRepair, register_algorithm
from algorithms._operators import _genetic
from algorithms._running._revisions import revision_of_operators
from rap_problems import make_problem

SOURCES = {
    "numpy": lambda problem: np.random.randint(1, 9, (5, problem.n_var)),  # noqa: NPY002
    "python": lambda problem: [[random.randint(1, 9) for _ in range(problem.n_var)]],
    "sampling": lambda problem: FeasibleSampling()(problem, 5).get("X"),
    "repair": lambda problem: LimitRepair()(problem, Population.new(X=[problem.xu])).get("X"),
}


@pytest.mark.parametrize("source", SOURCES)
def test_draws_follow_the_seed_and_leave_the_callers_own_alone(source):
    class Drawing(Algorithm):
        def _infill(self):
            drawn.append(np.array(SOURCES[source](self.problem)).tolist())
            return Population.new(X=np.array(drawn[-1]))

        _initialize_infill = _infill

    def draws(seed):
        drawn.clear()
        rapopt.solve("jahromi-5", "drawing", seed=seed, evaluations=20, what_next=False)
        return [*drawn]

    drawn = []
    register_algorithm("drawing")(lambda: Drawing())
    before = random.getstate(), np.random.get_state()[1:3]  # noqa: NPY002
    first = draws(1)
    assert first == draws(1) != draws(2) != draws(2**40)
    assert len({str(each) for each in first}) > 1
    np.testing.assert_equal((random.getstate(), np.random.get_state()[1:3]), before)  # noqa: NPY002


def test_under_pymoos_swarm_each_repair_has_draws_of_its_own(monkeypatch):
    class Watched(_genetic.Moves):
        def priorities(self, count):
            firsts.append((drawn := super().priorities(count))[0, 0])
            return drawn

    def draws(seed):
        firsts.clear()
        swarm = PSO(sampling=FeasibleSampling(), repair=LimitRepair(), pertube_best=False)
        minimize(make_problem(rapopt.load("jahromi-5")), swarm, ("n_gen", 5), seed=seed)
        return [*firsts]

    firsts = []
    monkeypatch.setattr(_genetic, "Moves", Watched)
    one, other = draws(1), draws(2)
    assert one == draws(1) and len({*one, *other}) == len(one) + len(other)


def test_a_plug_in_that_may_call_the_repair_itself_has_changed_since_release_1_1():
    assert revision_of_operators(Algorithm(), [LimitRepair]) == 2
    assert revision_of_operators(Algorithm(), [FeasibleSampling]) == 1
