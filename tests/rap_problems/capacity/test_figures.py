"""Both measures of a given design equal a sum over all its states."""

import random

import pytest

import rapopt
from rap_problems import System
from rap_problems._description import parse_system
from tests.cases import case
from tests.rap_problems.behaviours.whole_chain import BEHAVIOURS
from tests.rap_problems.capacity.enumerated import (
    carried,
    design_of,
    missed,
    options_of,
    random_plant,
)

PUMP = {"availability": 0.9, "cost": 1}


def random_design(rng, data):
    """A design, and what it misses by each measure."""
    options = [rng.choice(list(options_of(data, keys))) for keys in data["subsystem"]]
    pool = rng.randint(1, 2) if data["crews"] == "pooled" else None
    each = [carried(data, *pair) for pair in zip(data["subsystem"], options, strict=True)]
    return design_of(data, options, pool), missed(data, each, pool)


def check_figures(rng, data):
    design, expected = random_design(rng, data)
    found = rapopt.evaluate(parse_system(data, "test"), design=design).to_dict()
    for measure, prefix in (("availability", ""), ("production", "production_")):
        down = expected[measure]
        assert found[f"{prefix}unavailability"] == pytest.approx(down, rel=1e-9, abs=0)
        assert found[f"{prefix}availability"] == pytest.approx(1 - down, abs=1e-12)
    assert sum(row["lost_output_share"] for row in found["design"]) == pytest.approx(1)


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("grouped", [False, True], ids=["line", "groups"])
@pytest.mark.parametrize("crews", ["dedicated", "ample", "pooled"])
def test_a_random_plant(crews, grouped, seed):
    rng = random.Random(f"{crews} {grouped} {seed}")
    check_figures(rng, random_plant(rng, 3, crews, grouped))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("behaviours", [*zip(BEHAVIOURS), BEHAVIOURS], ids=" ".join)
def test_each_behaviour_down_to_tiny_shortfalls(behaviours, seed):
    rng = random.Random(f"{behaviours} {seed}")
    keys = {"most": 7, "behaviours": behaviours, "lowest_ratio": 1e-8}
    check_figures(rng, random_plant(rng, 1, "dedicated", **keys))


def test_two_half_size_pumps_run_at_half_rate_with_one_down():
    system = System(subsystems=[PUMP | {"capacity": 50}], demand=100, crews="ample")
    result = rapopt.evaluate(system, [2])
    assert result.availability == pytest.approx(0.81)
    assert result.production_availability == pytest.approx(0.9)


def test_capacities_add_up_as_decimals():
    kinds = [PUMP | {"name": "a", "capacity": 0.1}, PUMP | {"name": "b", "capacity": 0.7}]
    system = System(subsystems=[{"type": kinds}], demand=0.8, crews="ample", mixing=True)
    design = design_of({"crews": "ample"}, [((1, 1), None, 0)])
    assert rapopt.evaluate(system, design=design).availability == pytest.approx(0.81)


def test_the_reliability_test_system_loses_the_published_hours_and_energy():
    system = case("capacity/rts-79.toml")
    result = rapopt.evaluate(system)
    assert result.unavailability * 8736 == pytest.approx(9.39418, abs=5e-6)
    assert result.production_unavailability * sum(system.demand) == pytest.approx(1176, abs=0.5)


def test_the_lost_output_is_laid_to_the_subsystem_that_loses_it():
    # On their own, the first would lose 10% of the demand and the second 1%.
    subsystems = [PUMP | {"capacity": 50}, PUMP | {"capacity": 100}]
    result = rapopt.evaluate(System(subsystems=subsystems, demand=100, crews="ample"), [2, 2])
    shares = [row["lost_output_share"] for row in result.to_dict()["design"]]
    assert shares == pytest.approx([10 / 11, 1 / 11])


@pytest.mark.parametrize("seed", range(8))
def test_the_simulator_finds_both_measures(seed):
    rng = random.Random(f"simulated {seed}")
    exact_ones = rng.sample(["common_cause", "start_failure", "lead_time"], 2)
    while True:
        data = random_plant(rng, 2, "dedicated", seed % 2, 4, exact_ones, lowest_ratio=0.1)
        design, expected = random_design(rng, data)
        if not data["mixing"] and 0.02 < expected["availability"] < 0.9:
            break
    result = rapopt.simulate(parse_system(data, "test"), design=design, seed=1, precision=0.03)
    found = result.to_dict()
    for measure, prefix in (("availability", ""), ("production", "production_")):
        low, high = found[f"{prefix}unavailability_interval"]
        # Within four standard errors.
        assert abs(found[f"{prefix}unavailability"] - expected[measure]) < high - low
        assert high - low < 0.3 * expected[measure]
