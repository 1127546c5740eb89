"""With behaviours, a proof equals a plain enumeration of whole chains."""

import itertools
import math
import random

import pytest

import rapopt
from rap_problems import System
from tests.objectives import random_objective
from tests.rap_problems.behaviours.whole_chain import (
    BEHAVIOURS,
    kinds_of,
    random_subsystem,
    unavailability,
)


def options_of(keys, mixing, crews, shutoff):
    """The U and the cost of each way to build a subsystem."""
    kinds, k, most = kinds_of(keys), keys["k"], keys["max_components"]
    for counts in itertools.product(range(most + 1), repeat=len(kinds)):
        n = sum(counts)
        if not k <= n <= most or not (mixing or max(counts) == n):
            continue
        price = sum(count * kind["cost"] for count, kind in zip(counts, kinds, strict=True))
        busy = min(n if shutoff == "none" else n - k + 1, keys["max_repairmen"])
        for crew in range(1, busy + 1) if crews == "dedicated" else [n]:
            for stock in range(keys.get("max_stock", 0) + 1):
                wages = crew * keys["repairman_cost"] * (crews == "dedicated")
                cost = price + wages + stock * keys.get("stock_cost", 0)
                yield unavailability(keys, counts, crew, stock, shutoff), cost


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("objective", ["availability", "cost", "total-cost"])
def test_a_proof_equals_enumeration(monkeypatch, objective, seed):
    rng = random.Random(f"{objective} {seed}")
    # So that the larger options wait behind the floors of their stand-ins.
    monkeypatch.setattr("algorithms._exact._independent._tuned.FIRST_DEPTHS", ((1, 10_000),))
    rules = {
        "mixing": rng.random() < 0.25,
        "crews": rng.choice(["dedicated", "ample"]),
        "shutoff": rng.choice(["subsystem", "none"]),
    }
    subsystems = []
    for name in "AB":
        keys = random_subsystem(rng, rng.sample(BEHAVIOURS, rng.randint(1, 4)), rules["mixing"])
        keys |= {"name": name, "max_components": keys["k"] + 3, "max_repairmen": rng.randint(1, 2)}
        subsystems.append(keys | ({"max_stock": 2} if "lead_time" in keys else {}))
    in_parallel = rng.random() < 0.4
    designs = [
        (u * v if in_parallel else u + v - u * v, c + d)
        for (u, c), (v, d) in itertools.product(*(options_of(s, **rules) for s in subsystems))
    ]
    limit = max(rng.choice(designs)[1] for _ in range(2))
    keys = {"paths": [["A"], ["B"]]} if in_parallel else {}
    goal, values = random_objective(rng, objective, designs, price_exponents=(2, 7))
    keys |= goal
    best = min(value for value, (_, cost) in zip(values, designs, strict=True) if cost <= limit)

    system = System(
        subsystems=subsystems, limits={"cost": limit}, objective=objective, **rules, **keys
    )
    for algorithm in ("exact", "exhaustive"):
        result = rapopt.solve(system, algorithm, what_next=False)
        assert result.status == ("optimal" if best < math.inf else "infeasible")
        if result.design:
            found = result.unavailability if objective == "availability" else result.value
            assert found == pytest.approx(best, rel=1e-8, abs=0)


def test_a_proof_looks_past_counts_that_make_it_worse():
    # An active spare eats into the stock, so two components are worse than one, and many better.
    keys = {"k": 1, "standby": "active", "mttf": 100, "mttr": 1e-9, "lead_time": 60, "cost": 1}
    keys |= {"min_stock": 6, "max_stock": 6}
    downs = [unavailability(keys, [n], n, 6, "subsystem") for n in range(1, 17)]
    assert downs[1] > downs[0] > downs[-1]
    system = System(subsystems=[keys], crews="ample", limits={"cost": 16})
    for algorithm in ("exact", "exhaustive"):
        result = rapopt.solve(system, algorithm, what_next=False)
        assert (result.status, result.design.components) == ("optimal", (16,))


def test_a_generous_budget_ends_at_the_floor_that_a_common_cause_sets():
    keys = {"mttf": 1000, "mttr": 10, "cost": 1, "repairman_cost": 1, "common_cause": 0.05}
    result = rapopt.solve(System(subsystems=[keys], limits={"cost": 1e6}), what_next=False)
    assert result.status == "optimal" and result.design.components[0] < 30
    assert result.unavailability == pytest.approx(5e-4 / (1 + 5e-4), rel=1e-9)


def test_no_more_components_are_chosen_than_the_calendar_can_hold():
    keys = {"availability": 0.5, "cost": 1, "maintenance_time": 2190}
    system = System(subsystems=[keys], limits={"cost": 50}, crews="ample")
    assert rapopt.solve(system).design.components == (4,)


def test_a_stock_of_hundreds_of_cheap_parts_is_found():
    keys = {"mttf": 10, "mttr": 0.01, "lead_time": 1500, "cost": 500, "stock_cost": 1}
    system = System(subsystems=[keys | {"max_components": 1}], objective="cost", target=0.99899)
    result = rapopt.solve(system, what_next=False)
    (stock,) = result.design.stock
    assert result.status == "optimal" and 190 < stock < 220
    assert rapopt.evaluate(system, [1], stock=stock - 1).status == "over-limit"


@pytest.mark.parametrize("algorithm", ["pso", "sa", "ga"])
def test_the_metaheuristics_find_the_stations_optimum(algorithm):
    result = rapopt.solve("station", algorithm, evaluations=2000, what_next=False)
    assert result.unavailability == pytest.approx(0.0011155018090300858, rel=1e-9)
