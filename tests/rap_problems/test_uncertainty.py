"""A design's downtime under uncertain mean times, against closed forms and adaptive integration."""

import math
import random
from statistics import NormalDist

import numpy as np
import pytest
from scipy.integrate import quad

import rapopt
from rap_problems import Design, SubsystemModel, System, register_model
from rap_problems._problem import problem_class, scorer_of, unavailabilities_in
from rap_problems._uncertainty import Uncertainty
from tests.rap_problems.behaviours.test_figures import design_of, random_option
from tests.rap_problems.behaviours.whole_chain import (
    BEHAVIOURS,
    kinds_of,
    random_subsystem,
    unavailability,
)

NORMAL = NormalDist()
PUMP = {"name": "Pump", "mttf": 900, "mttr": 10}


def spread(*factors):
    """The standard deviation of the logarithm of a product of uncertain figures."""
    return math.hypot(*map(math.log, factors)) / NORMAL.inv_cdf(0.95)


def mean_of(function):
    """Over one standard normal variable."""
    points = list(range(-8, 14))
    return quad(lambda z: function(z) * NORMAL.pdf(z), -9, 14, points=points, epsabs=0)[0]


def scaled(keys, life, repair):
    """The keys with each type's mean times multiplied."""
    kinds = [
        kind | {"mttf": kind["mttf"] * x, "mttr": kind["mttr"] * y}
        for kind, x, y in zip(kinds_of(keys), life, repair, strict=False)
    ]
    return keys | {"type": kinds} if "type" in keys else kinds[0]


@pytest.mark.parametrize(
    "rates", [PUMP, {"failure_rate": 1 / 900, "repair_rate": 0.1}, {"availability": 900 / 910}]
)
@pytest.mark.parametrize("seed", [1, 2])
def test_the_percentiles_of_one_component_match_their_closed_form(rates, seed):
    system = System(subsystems=[rates | {"mttf_error_factor": 3}], objective="weight", target=0.98)
    result = rapopt.sensitivity(system, [1], seed=seed)
    for key, found in result.percentiles.items():
        ratio = math.exp(spread(3, 2) * NORMAL.inv_cdf(int(key) / 100)) / 90
        assert found == pytest.approx(ratio / (1 + ratio), rel=0.01)
    expected = NORMAL.cdf(math.log(90 * 0.02 / 0.98) / spread(3, 2))
    assert result.chance_of_target == pytest.approx(expected, abs=0.002)


def test_each_figure_is_within_its_own_factor_in_nine_samples_of_ten_and_independent():
    system = System(subsystems=[PUMP | {"mttf_error_factor": 5, "mttr_error_factor": 1.5}])
    life, repair = np.log(Uncertainty(system, 2).sample(50_000, np.random.default_rng(1)))[..., 0]
    assert np.mean(abs(life) < math.log(5)) == pytest.approx(0.9, abs=0.005)
    assert np.mean(abs(repair) < math.log(1.5)) == pytest.approx(0.9, abs=0.005)
    assert abs(np.corrcoef(life, repair)[0, 1]) < 0.02


def test_the_drivers_are_each_figure_at_its_ends_with_the_widest_first():
    fan = {"name": "Fan", "mttf": 1e5, "mttr": 10, "mttr_error_factor": 1}
    system = System(subsystems=[PUMP | {"mttr_error_factor": 3}, fan])
    drivers = rapopt.sensitivity(system, [1, 1], samples=5).drivers
    assert [(driver.name, driver.key) for driver in drivers] == [
        ("Pump", "mttr"),
        ("Pump", "mttf"),
        ("Fan", "mttf"),
    ]
    ends = [1 - 900 / (900 + repair) / 1.0001 for repair in (10 / 3, 30)]
    assert [drivers[0].low, drivers[0].high] == pytest.approx(ends)


def test_a_subsystems_factor_holds_for_its_types_and_unused_types_drive_nothing():
    kinds = [PUMP | {"name": "a"}, PUMP | {"name": "b", "mttf_error_factor": 9}, PUMP]
    system = System(subsystems=[{"type": kinds, "mttf_error_factor": 4}], mixing=True)
    design = Design([2], [1], types=[{"a": 1, "b": 1}])
    drivers = rapopt.sensitivity(system, design=design, error_factor=1, samples=5).drivers
    assert [(driver.type, driver.error_factor) for driver in drivers] == [("b", 9), ("a", 4)]


@pytest.mark.parametrize("seed", range(25))
def test_a_sample_has_the_figure_of_its_whole_chain(seed):
    rng = random.Random(seed)
    mixing = rng.random() < 0.3
    keys = random_subsystem(rng, rng.sample(BEHAVIOURS, rng.randint(0, 4)), mixing)
    option, system = random_option(rng, keys, mixing), System(subsystems=[keys], mixing=mixing)
    problem, uncertainty = problem_class(system)(system), Uncertainty(system, 4)
    designs = problem.encode(design_of([option], repairmen=[option[1]]))[None]
    worlds = uncertainty.sample(3, np.random.default_rng(seed))
    found = np.vstack(list(unavailabilities_in(problem, uncertainty, worlds, designs)))
    for row, scales in enumerate(zip(*worlds, strict=True)):
        expected = pytest.approx(unavailability(scaled(keys, *scales), *option, "subsystem"))
        other = uncertainty.system_in(worlds, row)
        assert found[row, 0] == expected
        assert scorer_of(problem_class(other)(other)).figures(designs).unavailability[0] == expected


@pytest.mark.parametrize(
    ("k", "count", "crew", "life", "factor"),
    [(1, 1, 1, 900, 2), (2, 5, 1, 900, 10), (1, 6, 3, 1e5, 2), (30, 36, 2, 400, 3)],
)
def test_the_mean_is_that_of_adaptive_integration(k, count, crew, life, factor):
    keys = PUMP | {"k": k, "mttf": life, "standby": "active"}

    def down(z):
        world = scaled(keys, [1], [math.exp(spread(factor, factor) * z)])
        return unavailability(world, [count], crew, 0, "subsystem")

    system = System(subsystems=[keys])
    result = rapopt.sensitivity(system, [count], [crew], error_factor=factor, samples=5)
    assert result.mean_unavailability == pytest.approx(mean_of(down), rel=1e-4, abs=0)


def test_with_a_lead_time_the_mean_is_over_both_figures():
    # With no stock, one component is down for a lead time and a repair in each cycle.
    def down(life, repair):
        out = 50 + 10 * math.exp(spread(3) * repair)
        return out / (out + 900 * math.exp(spread(3) * life))

    axis = np.arange(-7, 7, 0.1).tolist()
    mean = sum(down(x, y) * NORMAL.pdf(x) * NORMAL.pdf(y) * 0.01 for x in axis for y in axis)
    system = System(subsystems=[PUMP | {"lead_time": 50}])
    result = rapopt.sensitivity(system, [1], error_factor=3, samples=5)
    assert result.mean_unavailability == pytest.approx(mean, rel=1e-4)


@pytest.mark.parametrize("kinds", [2, 3, 4])
def test_mixed_types_are_wrong_independently(kinds):
    types = [PUMP | {"name": f"T{place}"} for place in range(kinds)]
    system = System(subsystems=[{"type": types}], mixing=True, crews="ample", shutoff="none")
    design = Design([kinds], types=[{kind["name"]: 1 for kind in types}])
    one = mean_of(lambda z: 1 / (1 + 90 * math.exp(-spread(2, 2) * z)))
    result = rapopt.sensitivity(system, design=design, samples=5)
    assert result.mean_unavailability == pytest.approx(one**kinds, rel=1e-4, abs=0)


def test_under_a_demand_the_mean_is_by_the_measure():
    keys = {"demand": 100, "measure": "production", "crews": "ample"}
    system = System(subsystems=[PUMP | {"capacity": 50}], **keys)
    one = mean_of(lambda z: 1 / (1 + 90 * math.exp(-spread(2, 2) * z)))
    result = rapopt.sensitivity(system, [2], samples=101)
    assert result.mean_unavailability == pytest.approx(one, rel=1e-4)
    assert result.percentiles["50"] == pytest.approx(1 / 91, rel=0.02)


def test_a_users_model_is_uncertain_through_the_mean_times_that_it_reads():
    @register_model("lone")
    class Lone(SubsystemModel):
        def unavailability(self, components):
            return (1 + self.subsystem.mttf / self.subsystem.mttr) ** -components

    system = System(subsystems=[PUMP | {"model": "lone", "max_components": 2}])
    result = rapopt.sensitivity(system, samples=101)
    mean = mean_of(lambda z: (1 + 90 * math.exp(-spread(2, 2) * z)) ** -2)
    assert result.mean_unavailability == pytest.approx(mean, rel=1e-4)
    assert result.percentiles["50"] == pytest.approx(91**-2, rel=0.03)
    assert (result.robust.status, result.same_choice) == ("optimal", (1,))


def test_with_factors_of_one_every_sample_is_the_given_plant():
    result = rapopt.sensitivity("pooled-plant", error_factor=1, samples=3)
    same = pytest.approx([result.unavailability] * 3, rel=1e-14, abs=0)
    assert list(result.percentiles.values()) == same
    assert set(result.same_choice) == {1} and "Nothing is uncertain" in str(result)
