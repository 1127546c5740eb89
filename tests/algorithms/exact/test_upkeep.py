"""With tests, replacements and yearly costs to choose, a proof equals a plain enumeration."""

import itertools
import math
import random
from collections import Counter

import pytest

import rapopt
from rap_problems import System
from tests.cases import case, read_json
from tests.rap_problems.behaviours import direct_upkeep as direct
from tests.rap_problems.behaviours.whole_chain import pooled_unavailability
from tests.rap_problems.capacity.enumerated import missed

CHOICES = ("test_interval", "replacement_age")
DEMAND = [3, 7]
OBJECTIVES = ["availability", "cost", "yearly_cost", "total-cost"]
KNOWN = {
    name: entry for name, entry in read_json("upkeep/expected.json").items() if "value" in entry
}


def subsystem_with_choices(rng, name, structure):
    keys = direct.random_upkeep(rng, rng.sample(direct.UPKEEP, rng.randint(1, 4)), 0.01, 2)
    keys |= {"name": name, "k": 2 if structure == "demand" else rng.randint(1, 2)}
    keys |= {"max_components": keys["k"] + 2, "max_repairmen": rng.randint(1, 2)}
    keys |= {"max_stock": 1} if "lead_time" in keys else {}
    keys |= {"installed": keys["k"]} if rng.random() < 0.3 else {}
    if "test_interval" in keys:
        keys["test_interval"] = rng.sample([168, 730, 2190, 8760], 2)
    if "replacement_age" in keys:
        keys["replacement_age"] = [keys["replacement_age"], math.inf]
    return keys


def options_of(keys, structure):
    """The long run, the cost and the yearly cost of each way to build a subsystem."""
    chosen = [key for key in CHOICES if key in keys]
    fewest = max(keys.get("installed", 0), 1 if structure == "demand" else keys["k"])
    for count, stock, *times in itertools.product(
        range(fewest, keys["max_components"] + 1),
        range(keys.get("max_stock", 0) + 1),
        *(keys[key] for key in chosen),
    ):
        fixed = keys | dict(zip(chosen, times, strict=True))
        for crew in [0] if structure == "pool" else range(1, keys["max_repairmen"] + 1):
            cost = (count - keys.get("installed", 0)) * keys["cost"] + crew * keys["repairman_cost"]
            if structure == "demand":
                run = Counter()
                for (_, serving), chance in direct.long_run(
                    fixed, count, crew, stock, "none"
                ).items():
                    run[0, 4 * serving] += chance
            else:
                run = direct.up_or_down(fixed, count, crew or 99, stock, "subsystem")
            yearly = direct.yearly_cost(fixed, count, crew)
            yield run, cost + stock * keys.get("stock_cost", 0), yearly


def designs_of(subsystems, structure):
    """The U, the cost and the yearly cost of each design."""
    for pair in itertools.product(*(list(options_of(keys, structure)) for keys in subsystems)):
        runs, costs, yearly = zip(*pair, strict=True)
        if structure == "pool":
            for pool in (1, 2):
                yield pooled_unavailability(runs, pool, all), sum(costs) + pool, sum(yearly) + pool
        elif structure == "demand":
            down = missed({"subsystem": subsystems, "demand": DEMAND}, runs)["availability"]
            yield float(down), sum(costs), sum(yearly)
        else:
            u, v = (sum(p for (_, is_up), p in run.items() if not is_up) for run in runs)
            yield u * v if structure == "parallel" else u + v - u * v, sum(costs), sum(yearly)


def random_problem(seed, structure, objective):
    """A system, and the best value of any design."""
    rng = random.Random(f"{structure} {objective} {seed}")
    subsystems = [subsystem_with_choices(rng, name, structure) for name in "AB"]
    designs = list(designs_of(subsystems, structure))
    limits = {"cost": max(rng.choice(designs)[1] for _ in range(3))}
    limits["yearly_cost"] = rng.choice(
        [math.inf, 1.001 * max(d[2] for d in rng.sample(designs, 2))]
    )
    keys = {
        "series": {},
        "parallel": {"paths": [["A"], ["B"]]},
        "pool": {"crews": "pooled", "pool": {"cost": 1, "yearly_cost": 1, "max_repairmen": 2}},
        "demand": {"demand": DEMAND},
    }[structure]
    values = [down for down, *_ in designs]
    if objective == "total-cost":
        rate, years, price = rng.choice([0, 0.08]), rng.choice([1, 20]), 10 ** rng.uniform(-3, 0)
        keys |= {"discount_rate": rate, "horizon": 8760 * years, "downtime_cost": price}
        worth = sum((1 + rate) ** -year for year in range(1, years + 1))
        values = [cost + (yearly + 8760 * price * down) * worth for down, cost, yearly in designs]
    elif objective != "availability":
        most_down = min(max(rng.choice(designs)[0] * 1.01, 1e-9), 0.99)
        keys["target"], column = 1 - most_down, OBJECTIVES.index(objective)
        values = [design[column] if design[0] <= most_down else math.inf for design in designs]
    fitting = [
        value
        for value, (_, cost, yearly) in zip(values, designs, strict=True)
        if cost <= limits["cost"] and yearly <= limits["yearly_cost"]
    ]
    if structure == "demand":
        subsystems = [
            {k: v for k, v in s.items() if k != "k"} | {"capacity": 4} for s in subsystems
        ]
    system = System(subsystems=subsystems, limits=limits, objective=objective, **keys)
    return system, min(fitting, default=math.inf)


def value_of(result):
    return result.unavailability if result.system.objective == "availability" else result.value


@pytest.mark.parametrize("seed", range(4, 7))
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("structure", ["series", "parallel", "pool", "demand"])
def test_a_proof_equals_enumeration(monkeypatch, structure, objective, seed):
    # So that the larger options wait behind the floors of their stand-ins.
    monkeypatch.setattr("algorithms._exact._independent._tuned.FIRST_DEPTHS", ((1, 10_000),))
    system, best = random_problem(seed, structure, objective)
    for algorithm in ("exact", "exhaustive"):
        result = rapopt.solve(system, algorithm, what_next=False)
        assert result.status == ("optimal" if best < math.inf else "infeasible")
        if result.design:
            assert value_of(result) == pytest.approx(best, rel=1e-8, abs=1e-100)


@pytest.mark.parametrize(("name", "known"), KNOWN.items())
def test_the_known_optima(name, known):
    is_example = name in ("injection.toml", "standby-power.toml")
    system = case(name.removesuffix(".toml") if is_example else f"upkeep/{name}")
    data = rapopt.solve(system, what_next=False).to_dict()
    assert data["status"] == "optimal"
    found = data | data["usage"]
    for key in ("value", "unavailability", "cost", "yearly_cost"):
        assert found[key] == pytest.approx(known[key], rel=1e-9)
    for row, expected in zip(data["design"], known["design"], strict=True):
        assert row | expected == row


@pytest.mark.parametrize("algorithm", ["pso", "sa", "ga", "ils"])
@pytest.mark.parametrize("name", ["injection", "standby-power"])
def test_every_search_chooses_the_times(name, algorithm):
    result = rapopt.solve(name, algorithm, evaluations=3000, what_next=False)
    assert result.value == pytest.approx(KNOWN[f"{name}.toml"]["value"], rel=1e-9)


def test_repairs_alone_bound_the_components():
    keys = {"mttf": 1000, "mttr": 100, "repair_cost": 1}
    system = System(subsystems=[keys], crews="ample", limits={"yearly_cost": 4 * 8.76})
    assert rapopt.solve(system, what_next=False).design.components == (4,)


def test_a_cheaper_type_to_buy_loses_to_one_that_is_cheaper_to_keep():
    types = [
        {"name": "cheap", "mttf": 876, "mttr": 1, "cost": 1, "repair_cost": 2},
        {"name": "dear", "mttf": 876, "mttr": 1, "cost": 50, "yearly_cost": 1},
    ]
    keys = {"type": types, "repair_cost": 0.5, "standby": "cold", "max_components": 1}
    question = {"objective": "total-cost", "downtime_cost": 1e-9, "horizon": 87600}
    result = rapopt.solve(System(subsystems=[keys], crews="ample", **question))
    assert result.design.types == ({"dear": 1},)
    assert result.value == pytest.approx(50 + 10 * (1 + 10 * 0.5))
