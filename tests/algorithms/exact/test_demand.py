"""Under a demand, a proof equals plain enumeration, and the published optima."""

import itertools
import math
import random

import pytest

import rapopt
from rap_problems import System
from rap_problems._description import parse_system
from tests.cases import case, read_json
from tests.objectives import random_objective
from tests.rap_problems.capacity.enumerated import carried, missed, options_of, random_plant, use_of

LEVITIN = [
    (f"levitin-{name[3]}", known)
    for name, cases in read_json("capacity/levitin.json").items()
    for known in cases
]


def every_design(data):
    """What each design misses by the problem's measure, with its cost and its weight."""
    tables = [
        [
            (
                carried(data, keys, option),
                *(use_of(data, keys, option, r) for r in ("cost", "weight")),
            )
            for option in options_of(data, keys)
        ]
        for keys in data["subsystem"]
    ]
    for choice in itertools.product(*tables):
        each, costs, weights = zip(*choice, strict=True)
        for pool in (1, 2) if "pool" in data else (0,):
            yield missed(data, each, pool)[data["measure"]], sum(costs) + 2 * pool, sum(weights)


def small_plant(rng, crews, grouped=False):
    while True:
        data = random_plant(rng, rng.randint(2, 3), crews, grouped, most=rng.randint(3, 5))
        if math.prod(len(list(options_of(data, keys))) for keys in data["subsystem"]) <= 300:
            return data | {"measure": rng.choice(["availability", "production"])}


def check_optimum(rng, data, objective, algorithm):
    designs = list(every_design(data))
    limits = {"cost": max(rng.choice(designs)[1] for _ in range(2))}
    limits |= {"weight": rng.choice(designs)[2]} if rng.random() < 0.5 else {}
    data |= {"limits": limits, "objective": objective}
    goal, values = random_objective(rng, objective, designs, price_exponents=(1, 5))
    data |= goal
    fits = [c <= limits["cost"] and w <= limits.get("weight", w) for _, c, w in designs]
    best = min(itertools.compress(values, fits), default=math.inf)

    result = rapopt.solve(parse_system(data, "test"), algorithm, what_next=False)
    assert result.status == ("optimal" if best < math.inf else "infeasible")
    if result.design:
        by_output = data["measure"] == "production"
        down = result.production_unavailability if by_output else result.unavailability
        found = down if objective == "availability" else result.value
        assert found == pytest.approx(best, rel=1e-8, abs=0)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("objective", ["availability", "cost", "total-cost"])
def test_the_proof_of_a_line_equals_enumeration(monkeypatch, objective, seed):
    if seed % 2:
        # So that these small lines need stand-ins, thinned lists and branching, as large ones do.
        monkeypatch.setattr("algorithms._exact._demand._tuned.FIRST_OPTIONS", 1)
        monkeypatch.setattr("algorithms._exact._demand._tuned.FIRST_WIDTH", 2)
        monkeypatch.setattr("algorithms._exact._demand._tuned.LONGEST_LIST", 3)
        monkeypatch.setattr("algorithms._exact._demand._tuned.LONGEST_SINGLE_LIST", 2)
    rng = random.Random(f"{objective} {seed}")
    check_optimum(rng, small_plant(rng, rng.choice(["dedicated", "ample"])), objective, "exact")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("objective", ["availability", "cost", "total-cost"])
@pytest.mark.parametrize(("crews", "grouped"), [("dedicated", True), ("pooled", False)])
def test_auto_proves_small_groups_and_pools(crews, grouped, objective, seed):
    rng = random.Random(f"{crews} {objective} {seed}")
    check_optimum(rng, small_plant(rng, crews, grouped), objective, "auto")


@pytest.mark.parametrize("seed", range(8))
def test_the_frontier_holds_every_design_that_no_cheaper_one_beats(seed):
    data = small_plant(random.Random(f"frontier {seed}"), "dedicated")
    expected = []
    for cost, down in sorted((cost, down) for down, cost, _ in every_design(data)):
        if not expected or down < expected[-1][1] * (1 - 1e-9):
            expected.append((cost, down))
    front = rapopt.frontier(parse_system(data, "test"), points=1000)
    name = "production_unavailability" if data["measure"] == "production" else "unavailability"
    assert front.exact
    for cost, down in expected:
        offered = min(getattr(point, name) for point in front.points if point.usage["cost"] <= cost)
        assert offered == pytest.approx(down, rel=1e-8, abs=0)


@pytest.mark.parametrize("algorithm", ["exact", "exhaustive"])
@pytest.mark.parametrize("count", [3, 7, 40])
def test_a_proof_looks_past_components_that_change_nothing(algorithm, count):
    # No number short of `count` meets the high level, and the low level needs just one.
    pump = {"availability": 1 - 1e-15, "capacity": 1, "cost": 1}
    system = System(subsystems=[pump], demand=[1, count], crews="ample", limits={"cost": count})
    result = rapopt.solve(system, algorithm, what_next=False)
    assert (result.status, result.design.components) == ("optimal", (count,))


@pytest.mark.parametrize("name", ["sizes.toml", "production.toml", "half-trains.toml"])
def test_the_known_optima(name):
    known = read_json("capacity/expected.json")[name]
    data = rapopt.solve(case(f"capacity/{name}"), what_next=False).to_dict()
    assert (data["status"], data["usage"]["cost"]) == ("optimal", known["cost"])
    for key in ("unavailability", "production_unavailability"):
        assert data[key] == pytest.approx(known[key], rel=1e-9, abs=0)


@pytest.mark.parametrize(("name", "known"), LEVITIN)
def test_levitins_best_known_costs_are_proved(name, known):
    system = case(name, mixing=known["mixing"], target=known["target"])
    result = rapopt.solve(system, what_next=False)
    assert (result.status, result.value) == ("optimal", pytest.approx(known["cost"]))
    assert result.availability >= known["target"]


@pytest.mark.parametrize("algorithm", ["pso", "sa", "ga"])
def test_the_metaheuristics_find_the_best_sizes(algorithm):
    result = rapopt.solve("sizes", algorithm, seed=1, evaluations=2000, what_next=False)
    assert result.unavailability == pytest.approx(0.009792025495128618, rel=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_prices_with_all_their_digits_lose_no_option_to_rounding(seed):
    rng = random.Random(seed)
    keys = {"mttf": 100, "mttr": 30, "capacity": 4, "max_components": 4, "max_repairmen": 1}
    subsystems = [
        keys | {"cost": rng.uniform(1, 3), "repairman_cost": rng.uniform(1, 3)} for _ in range(2)
    ]
    # Downtime is so dear that the largest design is the best.
    question = {"objective": "total-cost", "downtime_cost": 1e4, "horizon": 1}
    result = rapopt.solve(System(subsystems=subsystems, demand=[3, 7], **question), "exact")
    assert (result.status, result.design.components) == ("optimal", (4, 4))
