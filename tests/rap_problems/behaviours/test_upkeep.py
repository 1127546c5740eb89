"""Modes, hidden failures and wear, alone and combined, give the figures of a direct solve."""

import itertools
import json
import math
import random
from collections import Counter

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import rapopt
from rap_problems import Design, InputError, System
from rap_problems._description import parse_system
from rap_problems._over_time._subsystems import Subsystems
from rap_problems._problem import problem_class, scorer_of, space_of, unavailabilities_in
from rap_problems._uncertainty import Uncertainty
from tests.cases import case, read_json
from tests.rap_problems.behaviours import direct_upkeep as direct
from tests.rap_problems.behaviours.whole_chain import pooled_unavailability
from tests.rap_problems.capacity.enumerated import missed

EVERY_SET = [some for size in range(1, 5) for some in itertools.combinations(direct.UPKEEP, size)]
WEARS = {"mttf": 1000, "mttr": 10, "failure_distribution": "weibull", "failure_shape": 3}


def prepared(system, design):
    problem = problem_class(system)(system)
    return problem, problem.encode(design)


def random_option(rng, keys, most_spares=4):
    count = keys["k"] + rng.randint(0, most_spares)
    return count, rng.randint(1, count - keys["k"] + 1), rng.randint(0, 3) * ("lead_time" in keys)


@pytest.mark.parametrize("upkeep", EVERY_SET, ids=" ".join)
def test_a_subsystem_has_the_figures_of_a_direct_solve(upkeep):
    smallest = 1.0
    for seed in range(12):
        rng = random.Random(f"{upkeep} {seed}")
        # Every other one has no further behaviour, since a common cause sets a floor.
        keys = direct.random_upkeep(rng, upkeep, lowest_ratio=1e-9, most_others=5 * (seed % 2))
        shutoff, (count, crew, stock) = rng.choice(["subsystem", "none"]), random_option(rng, keys)
        system = System(subsystems=[keys], shutoff=shutoff)
        problem, vector = prepared(system, Design([count], [crew], stock=[stock]))
        found = scorer_of(problem).figures(vector[None]).unavailability[0]
        expected = direct.unavailability(keys, count, crew, stock, shutoff)
        assert found == pytest.approx(expected, rel=1e-9, abs=0)
        yearly = float(space_of(problem).exact_usage(vector)["yearly_cost"])
        assert yearly == pytest.approx(direct.yearly_cost(keys, count, crew), rel=1e-9, abs=1e-100)
        if set(upkeep) <= {"mode", "replacement_age"}:
            # The model's own chain, which the state probabilities come from, says the same.
            of_chain = Subsystems(space_of(problem), vector).long_run(0).figures()[1]
            assert of_chain == pytest.approx(expected, rel=1e-9, abs=0)
        smallest = min(smallest, found)
    assert smallest < 1e-15


@pytest.mark.parametrize("seed", range(8))
def test_parts_that_only_some_modes_need_go_with_failed_starts(seed):
    rng = random.Random(seed)
    keys = direct.random_upkeep(rng, ["mode"], 0.02, 0) | {"standby": "cold", "start_failure": 0.3}
    keys = {key: value for key, value in keys.items() if key != "dormancy"} | {"lead_time": 200}
    count, crew, stock = keys["k"] + 4, rng.randint(1, 3), rng.randint(0, 5)
    result = rapopt.evaluate(System(subsystems=[keys]), [count], [crew], stock=stock)
    expected = direct.unavailability(keys, count, crew, stock, "subsystem")
    assert result.unavailability == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(12))
def test_they_go_with_a_pool(seed):
    rng = random.Random(seed)
    every = [direct.random_upkeep(rng, rng.choice(EVERY_SET)) | {"name": name} for name in "AB"]
    counts, _, stocks = zip(*(random_option(rng, keys, 2) for keys in every), strict=True)
    rows = zip(every, counts, stocks, strict=True)
    runs = [direct.up_or_down(keys, count, 99, stock, "subsystem") for keys, count, stock in rows]
    system = System(subsystems=every, crews="pooled")
    result = rapopt.evaluate(system, design=Design(counts, pool=1, stock=stocks))
    assert result.unavailability == pytest.approx(pooled_unavailability(runs, 1, all), rel=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_they_go_with_a_demand(seed):
    rng, pool = random.Random(seed), seed % 2
    keys = direct.random_upkeep(rng, rng.choice(EVERY_SET)) | {"k": 3}
    count, stock = rng.randint(2, 5), rng.randint(0, 2) * ("lead_time" in keys)
    carried = Counter()
    run = direct.long_run(keys, count, 99 if pool else 1, stock, "none")
    for (in_repair, serving), chance in run.items():
        carried[in_repair, 4 * serving] += chance
    sized = {key: value for key, value in keys.items() if key != "k"} | {"capacity": 4}
    data = {"subsystem": [sized], "demand": [3, 7, 10], "crews": "pooled" if pool else "dedicated"}
    result = rapopt.evaluate(System(**data), [count], [1], stock=stock)
    expected = missed(data, [carried], pool)
    assert result.unavailability == pytest.approx(float(expected["availability"]), rel=1e-9)
    assert result.production_unavailability == pytest.approx(expected["production"], rel=1e-9)


@pytest.mark.parametrize("upkeep", EVERY_SET[::2], ids=" ".join)
def test_other_mean_times_give_the_figures_of_the_system_that_has_them(upkeep):
    rng = random.Random(str(upkeep))
    keys = direct.random_upkeep(rng, upkeep)
    count, crew, stock = random_option(rng, keys)
    problem, vector = prepared(System(subsystems=[keys]), Design([count], [crew], stock=[stock]))
    uncertainty = Uncertainty(problem.system, 3)
    worlds = uncertainty.sample(3, np.random.default_rng(1))
    found = np.vstack(list(unavailabilities_in(problem, uncertainty, worlds, vector[None])))
    for (life,), (repair,), (down,) in zip(*worlds, found, strict=True):
        changed = json.loads(json.dumps(keys))
        for rates in changed.get("mode", [changed]):
            rates |= {"mttf": rates["mttf"] * life, "mttr": rates["mttr"] * repair}
        if "hidden_failure_rate" in keys:
            changed["hidden_failure_rate"] /= life
        expected = direct.unavailability(changed, count, crew, stock, "subsystem")
        assert down == pytest.approx(expected, rel=1e-9)
    other = rapopt.evaluate(uncertainty.system_in(worlds, 0), [count], [crew], stock=stock)
    assert other.unavailability == pytest.approx(found[0, 0], rel=1e-9)


@pytest.mark.parametrize("entry", read_json("upkeep/subsystems.json"))
def test_the_known_subsystems(entry):
    (row,) = entry["design"]
    design = Design([row["components"]], [row["repairmen"]], stock=[row.get("stock")])
    problem, vector = prepared(System(**entry["problem"]), design)
    down = scorer_of(problem).figures(vector[None]).unavailability[0]
    assert down == pytest.approx(entry["unavailability"], rel=1e-9, abs=0)
    yearly = float(space_of(problem).exact_usage(vector)["yearly_cost"])
    assert yearly == pytest.approx(entry["yearly_cost"], rel=1e-9)


def test_dolans_loop_is_within_one_percent_of_the_standards_formulas():
    result = rapopt.evaluate(case("upkeep/safety-loop.toml"))
    downs = [row["unavailability"] for row in result.to_dict()["design"]]
    assert downs == pytest.approx([2.36e-4, 1.05e-3], rel=0.01)


@pytest.mark.parametrize(("count", "k", "span"), [(1, 1, 1e-6), (1, 1, 300), (400, 350, 0.5)])
def test_hidden_failures_alone_need_no_other_rates(count, k, span):
    keys = {"k": k, "hidden_failure_rate": span / 1000, "test_interval": 1000}
    result = rapopt.evaluate(System(subsystems=[keys], crews="ample"), [count])
    # The subsystem lasts until the failure that leaves k - 1, whose mean time is Σ 1/(j·h).
    expected = 1 - sum(1 / j for j in range(k, count + 1)) / span
    assert result.unavailability == pytest.approx(expected if span > 0.1 else span / 2, rel=1e-6)
    assert not any("never" in note for note in result.notes)


def test_a_component_that_is_never_tested_is_always_down():
    keys = {"hidden_failure_rate": 1e-5, "test_interval": math.inf, "common_cause": 0.1}
    assert rapopt.evaluate(System(subsystems=[keys], crews="ample"), [2]).unavailability == 1


def test_a_fixed_life_that_is_replaced_in_time_never_fails():
    keys = {"mttf": 1000, "mttr": 50, "failure_distribution": "fixed", "replacement_age": 990}
    system = System(subsystems=[keys | {"replacement_time": 10, "repair_cost": 9}])
    result = rapopt.evaluate(system, [1], [1])
    assert result.unavailability == pytest.approx(10 / 1000)
    assert result.usage["yearly_cost"] == pytest.approx(0, abs=1e-100)


@pytest.mark.parametrize("ratio", [2, 10, 300])
@pytest.mark.parametrize(
    ("distribution", "shape"), [("weibull", 1.5), ("weibull", 8), ("gamma", 4), ("lognormal", 0.4)]
)
def test_the_usual_ages_come_within_one_percent_of_the_best(distribution, shape, ratio):
    def cost(log_age):
        rate, replaced = direct.renewals(distribution, shape, 1000, math.exp(log_age))
        return 8760 * (ratio * rate + replaced)

    best = minimize_scalar(cost, bounds=(0, 9), method="bounded", options={"xatol": 0.01}).fun
    keys = WEARS | {"failure_distribution": distribution, "failure_shape": shape}
    keys |= {"replacement_age": "best", "repair_cost": ratio, "replacement_cost": 1}
    system = System(subsystems=[keys | {"max_components": 1}], objective="yearly_cost", target=0.5)
    assert rapopt.solve(system, what_next=False).value <= 1.01 * best


MODE = {"name": "leak", "mttf": 100, "mttr": 1}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"mode": [MODE], "mttf": 5}, "mttf is given beside the modes"),
        ({"mode": [MODE], "type": [{"mttf": 5, "mttr": 1}]}, "mode is given beside the types"),
        ({"mode": [MODE, MODE]}, "two modes are named 'leak'"),
        ({"mode": [{"name": "leak", "mttf": 100}]}, r"mode 1 \(leak\): mttr is missing"),
        ({"mode": MODE}, "mode is one table"),
        ({"mode": [MODE | {"hidden": True}]}, "hidden failures, but no test_interval"),
        ({"hidden_failure_rate": 1e-5}, "hidden failures, but no test_interval"),
        ({"mttf": 9, "mttr": 1, "test_interval": 5}, "test_interval is given, but hidden_failure"),
        ({"hidden_failure_rate": 1e-5, "test_interval": []}, "test_interval lists 0 times"),
        ({"hidden_failure_rate": 1e-5, "test_interval": "often"}, 'a list of times, or "best"'),
        ({"hidden_failure_rate": 1e-5, "test_interval": [5, -1]}, "test_interval is -1"),
        ({"failure_on_demand": 0.1, "max_components": 501}, "computed for up to 500"),
        ({"mttf": 9, "mttr": 1, "replacement_age": 5}, "exponential lives do not wear out"),
        (WEARS | {"failure_shape": 0.8, "replacement_age": "best"}, "0.8 do not wear out"),
        (WEARS | {"replacement_cost": 5}, "replacement_cost is given, but replacement_age"),
        ({"availability": 0.9, "repair_cost": 5}, "how often there is a repair"),
        ({"type": [{"availability": 0.9}] * 2, "failure_on_demand": 0.1}, "demand cannot be used"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(keys, message):
    with pytest.raises(InputError, match=f"plant.toml, subsystem 1.*{message}"):
        parse_system({"subsystem": [keys], "mixing": True}, "plant.toml")


def test_a_discount_rate_in_percent_is_refused():
    with pytest.raises(InputError, match=r"discount_rate is 8; .* 8% is 0\.08"):
        case("injection", discount_rate=8)
