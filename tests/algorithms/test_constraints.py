"""A structure's own constraints, given by `constraints` or in pymoo's way, bind every algorithm."""

import itertools
import math

import numpy as np
import pytest
from pymoo.optimize import minimize

import rapopt
from algorithms import GA, PSO, SA
from rap_problems import InputError, RedundancyProblem, System, make_problem, register_structure

DOWN, COSTS, BUDGET = (0.2, 0.05, 0.1), (1, 2, 3), 24


class Line(RedundancyProblem):
    def system_availability(self, a):
        return a.prod(axis=0)


class ByMethod(Line):
    def constraints(self, design):
        return [design.components[0] - 2, 4 - design.components[1]]


class ByEvaluate(Line):
    def __init__(self, system, **options):
        super().__init__(system, **options)
        self.n_ieq_constr += 2

    def _evaluate(self, x, out, *args, **kwargs):
        super()._evaluate(x, out, *args, **kwargs)
        n = self.decode(x).components
        out["G"] = np.concatenate([[n[0] - 2], out["G"], [4 - n[1]]])


def system_of(structure, down=DOWN, **keys):
    register_structure("mine")(structure)
    rows = [{"availability": 1 - q, "cost": cost} for q, cost in zip(down, COSTS, strict=True)]
    rules = {"crews": "ample", "shutoff": "none", "limits": {"cost": BUDGET}}
    return System(structure="mine", subsystems=rows, **rules | keys)


def allowed():
    """The availability and the cost of each design that keeps to both constraints."""
    for n in itertools.product((1, 2), range(4, 13), range(1, 9)):
        if (cost := np.dot(n, COSTS)) <= BUDGET:
            yield math.prod(1 - q**count for q, count in zip(DOWN, n, strict=True)), cost


each_way = pytest.mark.parametrize("structure", [ByMethod, ByEvaluate])


@each_way
@pytest.mark.parametrize(
    "algorithm", ["auto", "exhaustive", "pso", "sa", "ga", "nsga2", "pso-classic", "sa-classic"]
)
def test_every_algorithm_keeps_to_them(structure, algorithm):
    result = rapopt.solve(system_of(structure), algorithm, evaluations=600, what_next=False)
    assert result.design.components[0] <= 2 and result.design.components[1] >= 4
    if algorithm in ("auto", "exhaustive"):
        assert result.status == "optimal"
        assert result.availability == pytest.approx(max(allowed())[0], rel=1e-12)


@each_way
@pytest.mark.parametrize("algorithm", ["auto", "sa"])
def test_they_hold_beside_a_target(structure, algorithm):
    system = system_of(structure, objective="cost", target=0.95)
    result = rapopt.solve(system, algorithm, evaluations=1000, what_next=False)
    assert result.value == min(cost for up, cost in allowed() if up >= 0.95)


@each_way
@pytest.mark.parametrize("algorithm", [PSO, SA, GA])
def test_minimize_gives_the_problems_own_constraints(structure, algorithm):
    problem = make_problem(system_of(structure))
    found = minimize(problem, algorithm(), ("n_eval", 500), seed=1)
    assert (found.G <= 0).all()
    assert found.G.tolist() == problem.evaluate(found.X)[1].tolist()


@each_way
@pytest.mark.parametrize("algorithm", ["auto", "nsga2"])
def test_the_frontier_keeps_to_them(structure, algorithm):
    front = rapopt.frontier(system_of(structure), algorithm=algorithm, evaluations=500)
    assert front.exact == (algorithm == "auto") and len(front.points) > 2
    assert all(p.design.components[0] <= 2 and p.design.components[1] >= 4 for p in front.points)


@each_way
def test_evaluate_says_that_one_is_broken_and_solve_that_none_can_be_met(structure):
    result = rapopt.evaluate(system_of(structure), [3, 4, 1])
    assert result.status == "over-limit" and "breaks a constraint" in result.notes[0]
    none = rapopt.solve(system_of(structure, limits={"cost": 9}))
    assert none.status == "infeasible" and "constraints of structure 'mine'" in none.notes[0]


@each_way
def test_a_constraint_may_ask_for_components_that_do_not_help(structure):
    # Three components take the second subsystem below 1e-30, where it would stop growing.
    result = rapopt.solve(system_of(structure, down=(0.2, 1e-14, 0.1)), what_next=False)
    assert (result.status, result.design.components) == ("optimal", (2, 4, 4))


def test_a_cheap_design_is_proved_though_nothing_limits_the_counts():
    result = rapopt.solve(system_of(ByMethod, objective="cost", target=0.95, limits={}))
    assert result.status == "optimal"
    assert result.value == min(cost for up, cost in allowed() if up >= 0.95)


def test_a_changed_objective_is_obeyed_too():
    class Taxed(Line):
        def _evaluate(self, x, out, *args, **kwargs):
            super()._evaluate(x, out, *args, **kwargs)
            out["F"] += 10 * abs(x[2] - 2)

    assert rapopt.solve(system_of(Taxed), what_next=False).design.components[2] == 2


@pytest.mark.parametrize("answer", [lambda d: None, lambda d: [True], lambda d: 1 / 0])
def test_faulty_constraints_are_named(answer):
    faulty = type("Faulty", (Line,), {"constraints": staticmethod(answer)})
    with pytest.raises(InputError, match="structure 'mine': constraints"):
        rapopt.solve(system_of(faulty))
