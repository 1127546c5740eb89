"""Installed components, parts that never fail, and the figures over a mission."""

import itertools
import math
import random

import pytest

import rapopt
from rap_problems import InputError, System
from tests.algorithms.exact.enumerated import steady_state


def random_plant(rng):
    def kind(name, installed):
        times = {"mttf": 10 ** rng.uniform(2, 3.5), "mttr": 20}
        uses = {"cost": rng.randint(2, 9), "weight": rng.randint(1, 3)}
        return {"name": name, "installed": installed, **times, **uses}

    mixing = rng.random() < 0.5
    subsystems = [
        {
            "k": rng.randint(1, 2),
            "standby": "active",
            "max_components": 4,
            "type": [kind("old", rng.randint(0, 2)), kind("new", rng.randint(0, 1) * mixing)],
        }
        for _ in range(3)
    ]
    limits = {"cost": rng.randint(36, 50), "weight": rng.randint(24, 30)}
    return {"crews": "ample", "mixing": mixing, "limits": limits, "subsystem": subsystems}


def options_of(keys, mixing):
    """The availability, the cost and the weight of each way to add to a subsystem."""
    for counts in itertools.product(*(range(kind["installed"], 5) for kind in keys["type"])):
        if keys["k"] <= sum(counts) <= 4 and (mixing or min(counts) == 0):
            pairs = list(zip(counts, keys["type"], strict=True))
            yield (
                steady_state(keys, counts, 4, "subsystem")[0],
                sum((n - kind["installed"]) * kind["cost"] for n, kind in pairs),
                sum(n * kind["weight"] for n, kind in pairs),
            )


@pytest.mark.parametrize("seed", range(20))
def test_the_best_addition_equals_enumeration(seed):
    data = random_plant(random.Random(seed))
    lists = [list(options_of(keys, data["mixing"])) for keys in data["subsystem"]]
    best = max(
        math.prod(ups)
        for ups, costs, weights in (
            zip(*options, strict=True) for options in itertools.product(*lists)
        )
        if sum(costs) <= data["limits"]["cost"] and sum(weights) <= data["limits"]["weight"]
    )
    result = rapopt.solve(System(**data), what_next=False)
    assert result.status == "optimal"
    assert result.availability == pytest.approx(best, rel=1e-12)


def test_the_answer_leads_with_what_to_add():
    text = " ".join(str(rapopt.solve("upgrade")).split())
    assert "Add 4 components (Pumps, Dosing and Racks) and hire 1 repairman (Racks)" in text
    assert "Racks hire 1 repairman" in text


def test_a_plant_that_is_not_all_there_needs_a_design():
    system = System(subsystems=[{"name": "Fans", "k": 2, "installed": 1, "mttf": 9, "mttr": 1}])
    with pytest.raises(InputError, match=r"\(Fans\): 1 installed, but it needs 2"):
        rapopt.evaluate(system)


@pytest.mark.parametrize("never", [{"availability": 1}, {"mttf": math.inf}, {"failure_rate": 0}])
def test_a_part_that_never_fails_changes_nothing(never):
    subsystems = [{"mttf": 90, "mttr": 10, "installed": 1}, {"installed": 1, **never}]
    system = System(subsystems=subsystems)
    result = rapopt.evaluate(system, at=20)
    assert result.availability == pytest.approx(0.9, rel=1e-14)
    assert result.reliability[0] == pytest.approx(math.exp(-20 / 90), rel=1e-9)
    assert any("never to fail" in note for note in result.notes)
    low, high = rapopt.simulate(system, seed=1, precision=0.05).interval
    assert low < 0.9 < high


@pytest.mark.parametrize("time", [0.01, 20, 5000])
def test_a_mission_of_one_component_has_its_closed_form(time):
    result = rapopt.evaluate(System(subsystems=[{"mttf": 90, "mttr": 10}]), [1], at=time)
    rate = 1 / 90 + 1 / 10
    mean = 0.9 + 0.1 * -math.expm1(-rate * time) / (rate * time)
    assert result.reliability[0] == pytest.approx(math.exp(-time / 90), rel=1e-8)
    assert result.mean_availability[0] == pytest.approx(mean, rel=1e-9)


def test_two_in_parallel_with_one_repairman_are_one_redundant_pair():
    one = {"mttf": 90, "mttr": 10}
    pair = System(shutoff="none", subsystems=[one])
    network = System(crews="pooled", paths=[["S1"], ["S2"]], subsystems=[one, one])
    expected = rapopt.evaluate(pair, [2], [1], at=10)
    result = rapopt.evaluate(network, [1, 1], 1, at=10)
    for figure in ("point_availability", "reliability", "mean_availability"):
        assert getattr(result, figure) == pytest.approx(getattr(expected, figure), rel=1e-9)
