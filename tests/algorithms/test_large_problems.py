"""Each metaheuristic, by itself, on problems of 30 variables and more."""

import math
import pickle
import random
from itertools import chain

import pytest
from pymoo.optimize import minimize

import rapopt
from algorithms import GA, ILS, PSO, SA
from rap_problems import (
    RedundancyProblem,
    SubsystemModel,
    System,
    make_problem,
    register_model,
    register_structure,
)
from tests.cases import case, read_json

OURS = ("pso", "sa", "ga", "ils")
each_of_ours = pytest.mark.parametrize("algorithm", OURS)


def equipment(count, **keys):
    rng = random.Random(count)
    return [
        {
            "name": f"S{place}",
            "mttf": rng.randint(200, 3000),
            "mttr": rng.randint(10, 50),
            "cost": rng.randint(5, 30),
            "repairman_cost": 10,
            **keys,
        }
        for place in range(count)
    ]


class Voter(SubsystemModel):
    """An even count is no better than the odd one below it."""

    down: float

    def decisions(self):
        return {"components": range(1, 10), "grade": ("plain", "hardened")}

    def unavailability(self, components, grade):
        q, n = self.down / (3 if grade == "hardened" else 1), components
        return sum(math.comb(n, i) * q**i * (1 - q) ** (n - i) for i in range(-(-n // 2), n + 1))

    def usage(self, components, grade):
        return {"cost": components**1.3 * (3 if grade == "hardened" else 2)}


def voters():
    register_model("voter")(Voter)
    rows = [{"parameters": {"down": 0.01 + 0.005 * place}} for place in range(16)]
    return System(model="voter", subsystems=rows, limits={"cost": 260})


def two_lines():
    names = [[f"S{place}" for place in range(first, 16, 2)] for first in (0, 1)]
    return System(paths=names, subsystems=equipment(16, max_components=5), limits={"cost": 750})


def with_a_demand():
    rows = equipment(15, capacity=50, max_components=6)
    return System(subsystems=rows, demand=[50, 100], limits={"cost": 1100})


SYSTEMS = {
    "a user's model": voters,
    "a network": two_lines,
    "a demand": with_a_demand,
    "groups": lambda: case("groups/trains-39.toml"),
    "stock": lambda: System(
        subsystems=equipment(12, lead_time=60, stock_cost=4, max_stock=5, max_components=4),
        limits={"cost": 650},
    ),
    "a target": lambda: System(subsystems=equipment(20), objective="cost", target=0.995),
    "downtime": lambda: System(
        subsystems=equipment(20), objective="total-cost", downtime_cost=10, horizon=1e4
    ),
}


@pytest.mark.parametrize("kind", SYSTEMS)
def test_each_comes_near_the_proved_optimum_of_any_kind_of_problem(kind):
    system = SYSTEMS[kind]()
    best = rapopt.solve(system, what_next=False)
    assert best.status == "optimal" and make_problem(system).n_var >= 30
    values = [rapopt.solve(system, name, what_next=False).value for name in OURS]
    again = (rapopt.solve(system, "ils", seed=seed, what_next=False).value for seed in (2, 3))
    assert best.value * (1 - 1e-9) <= min(values)
    assert any(value <= best.value * 1.05 for value in chain(values, again))
    assert values[OURS.index("ils")] <= best.value * 1.25
    # Of two parallel lines, a search may put its spares on the wrong one.
    assert max(values) <= best.value * (4 if kind == "a network" else 1.5)


@pytest.mark.parametrize(
    ("algorithm", "size", "within"),
    [
        ("ils", 100, 0.01),
        ("ils", 300, 0.03),
        ("sa", 100, 0.03),
        ("pso", 100, 0.08),
        ("ga", 100, 0.08),
    ],
)
def test_comes_near_the_known_optimum_of_a_long_line(algorithm, size, within):
    name = f"scale/series-{size}.toml"
    found = rapopt.solve(case(name), algorithm, what_next=False)
    assert found.unavailability <= read_json("expected.json")[name]["unavailability"] * (1 + within)


@each_of_ours
def test_keeps_to_a_structures_own_constraints(algorithm):
    @register_structure("capped-line")
    class Capped(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0)

        def constraints(self, design):
            return [sum(design.components[:8]) - 14]

    rows, limits = equipment(16), {"cost": 900}
    found = rapopt.solve(
        System(structure="capped-line", subsystems=rows, limits=limits), algorithm, evaluations=3000
    )
    # The same constraint, as a resource that the exact solver can prove with.
    rows = [row | {"uses": {"slots": int(place < 8)}} for place, row in enumerate(rows)]
    best = rapopt.solve(System(subsystems=rows, limits=limits | {"slots": 14}), what_next=False)
    assert sum(found.design.components[:8]) <= 14 and found.value <= 1.03 * best.value


@pytest.mark.parametrize(
    "keys",
    [
        {"subsystems": equipment(20, max_components=1), "limits": {"cost": 1000}},
        {"subsystems": equipment(20, max_components=2)},
        {"subsystems": equipment(24), "crews": "pooled", "pool": {"cost": 20}},
    ],
    ids=["nothing to choose", "no limit", "a pool"],
)
@each_of_ours
def test_ends_with_a_feasible_design_and_its_budget_spent(algorithm, keys):
    system = System(**{"limits": {"cost": 1100} if "pool" in keys else {}} | keys)
    found = rapopt.solve(system, algorithm, evaluations=500, what_next=False)
    assert rapopt.evaluate(system, design=found).status == "feasible" and found.evaluations == 500


@pytest.mark.parametrize("make", [PSO, SA, GA, ILS])
def test_a_run_pickled_on_the_way_goes_on_by_ask_and_tell_as_minimize_would(make):
    problem = make_problem(case("fyffe"))
    algorithm = make()
    algorithm.setup(problem, termination=("n_eval", 2000), seed=2)
    while algorithm.has_next():
        if algorithm.n_iter == 12:
            algorithm = pickle.loads(pickle.dumps(algorithm))
        algorithm.tell(infills=algorithm.evaluator.eval(problem, algorithm.ask()))
    whole = minimize(problem, make(), ("n_eval", 2000), seed=2)
    assert algorithm.n_iter > 12 and algorithm.pop.get("X").tolist() == whole.pop.get("X").tolist()


@pytest.mark.parametrize(
    ("algorithm", "emptied"),
    [
        ("sa", "sa t_end=0.5"),
        ("sa", "sa t_start=1e9 t_end=1e9"),
        ("pso", "pso cognitive=0 social=0"),
        ("ga", "ga crossover_chance=0"),
        ("ils", "random"),
    ],
)
def test_each_beats_itself_without_what_it_is_named_for(algorithm, emptied):
    whole, without = (
        rapopt.solve(case("scale/series-100.toml"), each, evaluations=4000, what_next=False).value
        for each in (algorithm, emptied)
    )
    assert without > 1.1 * whole
