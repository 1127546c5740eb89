"""A search that is stopped at any point keeps its best design, and claims no more than it knows."""

import math

import pytest

from algorithms._core import Deadline
from algorithms._exact import solve_exactly
from algorithms._exact._demand import _tuned as demand_tuned
from algorithms._exact._demand._solver import DemandSolver
from algorithms._exact._knapsack import _milp, _tuned
from algorithms._exact._pool import _tuned as pool_tuned
from algorithms._exact._pool._solver import PoolSolver
from algorithms._exhaustive._search import enumeration_of, search_exhaustively
from rap_problems import make_problem
from rap_problems._core import TooLargeError
from rap_problems._problem import scorer_of, space_of
from tests.algorithms.exact.checks import front_of
from tests.cases import case

PROBLEMS = {
    "series": case("scale/series-100.toml"),
    "deep series": case("series/server-farm.toml"),
    "series target": case("objectives/cheapest.toml"),
    "series total cost": case("objectives/total-cost.toml"),
    "network": case("bridge"),
    "network target": case("bridge", objective="cost", target=0.9999),
    "network total cost": case("bridge", objective="total-cost", downtime_cost=50, horizon=9e4),
    "pool": case("pooled-plant"),
    "pool target": case("pooled-plant", objective="cost", target=0.99),
    "tree": case("trains"),
    "demand": case("sizes"),
    "demand target": case("levitin-4"),
}


class Countdown(Deadline):
    """A time limit that is counted in looks at the clock, so that it always falls in one place."""

    def __init__(self, looks):
        super().__init__()
        self.looks, self.last = 0, looks

    @property
    def left(self):
        self.looks += 1
        return 0.0 if self.looks > self.last else 1e6


class CtrlC(Countdown):
    @property
    def left(self):
        return 0.0 if self.interrupted else 1e6

    def check(self):
        self.looks += 1
        if self.looks == self.last + 1:
            raise KeyboardInterrupt
        super().check()


def scores_of(problem, design):
    return scorer_of(problem).scores_from(design[None], scorer_of(problem).figures(design[None]))


def check_every_stop(problem, search, stop):
    whole = stop(math.inf)
    optimum = scores_of(problem, search(whole).design).value[0]
    for looks in {*range(0, whole.looks, whole.looks // 12 + 1), whole.looks - 1}:
        outcome = search(stop(looks))
        assert (outcome.bound or 0) <= optimum * (1 + 1e-9)
        if outcome.design is None:
            assert problem.system.target is not None
        else:
            assert (scores_of(problem, outcome.design).constraints <= 0).all()


@pytest.mark.parametrize("stop", [Countdown, CtrlC])
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_stopped_proof_gives_a_feasible_design_and_a_true_bound(name, stop):
    problem = make_problem(PROBLEMS[name])
    check_every_stop(problem, lambda deadline: solve_exactly(problem, deadline), stop)


@pytest.mark.parametrize("stop", [Countdown, CtrlC])
def test_a_proof_stopped_around_highs_gives_a_true_bound(monkeypatch, stop):
    monkeypatch.setattr(_tuned, "MOST_WIDTH", 0)
    problem = make_problem(case("jahromi-3"))
    check_every_stop(problem, lambda deadline: solve_exactly(problem, deadline), stop)


def test_ctrl_c_reaches_a_running_highs(monkeypatch):
    def interrupted(highs, timeout):
        raise KeyboardInterrupt

    monkeypatch.setattr(_tuned, "MOST_WIDTH", 0)
    monkeypatch.setattr("highspy.Highs.wait", interrupted)
    problem, deadline = make_problem(PROBLEMS["series"]), Deadline()
    outcome = solve_exactly(problem, deadline)
    assert deadline.interrupted
    assert outcome.bound <= -math.log(0.8919704131967228) * (1 + 1e-9)
    assert space_of(problem).fits(outcome.design)


def test_the_wait_for_another_threads_highs_ends_at_the_time_limit(monkeypatch):
    monkeypatch.setattr(_tuned, "MOST_WIDTH", 0)
    problem, deadline = make_problem(PROBLEMS["series"]), Deadline(0.3)
    with _milp._ONE_AT_A_TIME:
        outcome = solve_exactly(problem, deadline)
    assert deadline.passed
    assert space_of(problem).fits(outcome.design)


@pytest.mark.parametrize(("name", "solver"), [("pool", PoolSolver), ("demand", DemandSolver)])
def test_a_table_that_cannot_grow_gives_its_best_design_and_a_true_bound(monkeypatch, name, solver):
    def refuse(*arguments):
        raise TooLargeError("too many to list")

    problem = make_problem(PROBLEMS[name])
    optimum = scores_of(problem, solve_exactly(problem, Deadline()).design).value[0]
    monkeypatch.setattr(pool_tuned, "FIRST_DEPTHS", ((1, 1_000_000),))
    monkeypatch.setattr(demand_tuned, "FIRST_OPTIONS", 3)
    monkeypatch.setattr(solver, "deepened", refuse)
    outcome = solve_exactly(problem, Deadline())
    scores = scores_of(problem, outcome.design)
    assert (scores.constraints <= 0).all()
    assert outcome.bound <= optimum * (1 + 1e-9)
    assert outcome.bound < scores.value[0] * (1 - 1e-6)


def test_a_stopped_enumeration_proves_nothing():
    problem = make_problem(case("jahromi-1"))
    outcome = search_exhaustively(problem, enumeration_of(problem, 10**7), Countdown(1))
    assert outcome.bound is None
    assert space_of(problem).fits(outcome.design)


@pytest.mark.parametrize("stop", [Countdown, CtrlC])
def test_a_stopped_frontier_holds_only_proved_points(stop):
    problem = make_problem(case("bridge"))
    whole, stopped = front_of(problem), front_of(problem, deadline=stop(300))
    assert (stopped.exact, stopped.thinned, stopped.out_of_time) == (True, True, True)
    assert 0 < len(stopped.designs) < len(whole.designs)
    assert {*map(tuple, stopped.designs)} <= {*map(tuple, whole.designs)}
