"""The design that is best on average, and the choices that each sample makes, by enumeration."""

import itertools
import math
import random

import numpy as np
import pytest

import rapopt
from rap_problems import System
from rap_problems._uncertainty import Uncertainty
from tests.cases import case, read_json
from tests.rap_problems.behaviours.whole_chain import random_subsystem, unavailability
from tests.rap_problems.test_uncertainty import NORMAL, scaled, spread

DEVIATIONS = np.arange(-6, 8, 0.2).tolist()


def random_line(rng):
    subsystems = []
    for name in "AB":
        behaviours = rng.sample(["common_cause", "start_failure", "maintenance_time"], 1)
        keys = random_subsystem(rng, behaviours, mixing=False, lowest_ratio=0.003)
        keys.pop("common_cause_mttr", None)
        keys |= keys.pop("type", [{}])[0] | {"name": name, "max_repairmen": 2}
        factor = rng.choice([1.2, 3, 8])
        subsystems.append(keys | {"max_components": keys["k"] + 4, "mttf_error_factor": factor})
    return subsystems


def options_of(keys):
    """Each count of components and repairmen, with its cost."""
    for count in range(keys["k"], keys["max_components"] + 1):
        for crew in range(1, min(count - keys["k"] + 1, 2) + 1):
            yield count, crew, count * keys["cost"] + crew * keys["repairman_cost"]


def best_of(subsystems, limit, downs):
    """The counts and the U of the best design, where `downs` rates each subsystem's options."""
    tables = [
        [(down(count, crew), cost, count, crew) for count, crew, cost in options_of(keys)]
        for keys, down in zip(subsystems, downs, strict=True)
    ]
    down, _, one, other = min(
        (a[0] + b[0] - a[0] * b[0], a[1] + b[1], a[2:], b[2:])
        for a, b in itertools.product(*tables)
        if a[1] + b[1] <= limit
    )
    return down, (one, other)


def down_in(keys, life, repair):
    world = scaled(keys, [life], [repair])
    return lambda count, crew: unavailability(world, [count], crew, 0, "subsystem")


def mean_down(keys):
    width = spread(keys["mttf_error_factor"], 2)
    worlds = [(down_in(keys, 1, math.exp(width * z)), 0.2 * NORMAL.pdf(z)) for z in DEVIATIONS]
    return lambda *option: sum(down(*option) * weight for down, weight in worlds)


@pytest.mark.parametrize("seed", range(8))
def test_the_robust_design_and_the_samples_choices_equal_enumeration(seed):
    subsystems = random_line(random.Random(seed))
    limit = sum(
        (subsystem["k"] + 2) * subsystem["cost"] + subsystem["repairman_cost"]
        for subsystem in subsystems
    )
    system = System(subsystems=subsystems, limits={"cost": limit})
    result = rapopt.sensitivity(system, samples=10, seed=seed)

    mean, _ = best_of(subsystems, limit, map(mean_down, subsystems))
    assert result.robust.status == "optimal"
    assert result.robust.mean_unavailability == pytest.approx(mean, rel=1e-3)

    worlds = Uncertainty(system, 2).sample(10, np.random.default_rng(seed))
    given = list(zip(result.design.components, result.design.repairmen, strict=True))
    chosen = [
        best_of(subsystems, limit, map(down_in, subsystems, *scales))[1]
        for scales in zip(*worlds, strict=True)
    ]
    same = [sum(design[place] == given[place] for design in chosen) / 10 for place in (0, 1)]
    assert list(result.same_choice) == same


def test_the_known_line():
    known = read_json("uncertain/expected.json")["line.toml"]
    data = rapopt.sensitivity(case("uncertain/line.toml"), samples=20).to_dict()
    assert data["unavailability"] == pytest.approx(known["unavailability"], rel=1e-9)
    for found, expected in ((data, known), (data["robust"], known["robust"])):
        assert found["mean_unavailability"] == pytest.approx(expected["mean_unavailability"], 1e-3)
        for key in ("components", "repairmen"):
            assert [row[key] for row in found["design"]] == expected[key]


def test_the_robust_design_goes_on_where_the_given_values_say_that_more_cannot_help():
    # At the given values, 6 components are down for less than 1e-30 of the time.
    pump = {"mttf": 1e6, "mttr": 1, "cost": 1, "mttf_error_factor": 100}
    system = System(subsystems=[pump], crews="ample", limits={"cost": 14})
    result = rapopt.sensitivity(system, samples=3)
    assert result.design.components[0] <= 6
    assert (result.robust.status, result.robust.design.components) == ("optimal", (14,))


def test_a_target_is_met_on_average_or_is_said_to_be_out_of_reach():
    # One pump misses 1.1% of the time at the given values, and 1.3% on average.
    keys = {"objective": "cost", "target": 0.988, "crews": "ample"}
    pump = {"mttf": 900, "mttr": 10, "cost": 1}
    roomy, tight = (
        rapopt.sensitivity(System(subsystems=[pump], limits={"cost": limit}, **keys), samples=20)
        for limit in (5, 1)
    )
    assert (roomy.design.components, roomy.robust.design.components) == ((1,), (2,))
    assert (tight.robust.status, tight.robust.design) == ("infeasible", None)
    assert tight.same_choice == (tight.chance_of_target,)


@pytest.mark.parametrize("rules", [{"crews": "pooled"}, {"shutoff": "system"}])
def test_where_subsystems_depend_on_each_other_the_robust_design_is_not_called_optimal(rules):
    result = rapopt.sensitivity(case("uncertain/line.toml", **rules), samples=30)
    assert result.robust.status == "feasible"
    assert result.robust.mean_unavailability < result.mean_unavailability
    assert any("is not proved" in note for note in result.notes)
