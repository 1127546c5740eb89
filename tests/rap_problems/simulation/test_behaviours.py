"""The simulator's behaviours, against closed forms, a calendar's own chain and the model."""

import itertools
import math

import numpy as np
import pytest
from scipy.linalg import expm

import rapopt
from rap_problems import Design, InputError, System
from rap_problems._problem import problem_class, scorer_of
from rap_problems._simulation import simulate_design

FANS = {"mttf": 60, "mttr": 20}
NEVER_FAILS = {"mttf": 1e12, "mttr": 1}
TYPED = {"k": 2, "type": [{"mttf": 40, "mttr": 20}, {"mttf": 150, "mttr": 20}]}
COMMON_CAUSE = {"common_cause": 0.3, "common_cause_mttr": 35}
COLD_STARTS = {"standby": "cold", "start_failure": 0.3}
WARM_STARTS = {"standby": "warm", "dormancy": 0.4, "start_failure": 0.3}
STOCK = {"lead_time": 50, "max_stock": 5}
DELAY = {"delay": 25}
STOPS = {"maintenance_time": 30, "maintenance_interval": 150}
WEAR = {"failure_distribution": "weibull", "failure_shape": 2.5}
SHAPES = {"exponential": None, "weibull": 2.5, "gamma": 0.6, "lognormal": 0.8, "fixed": None}
BRIDGE = [["S1", "S3"], ["S2", "S4"], ["S1", "S5", "S4"], ["S2", "S5", "S3"]]


def prepared(system, design):
    problem = problem_class(system)(system)
    return problem, problem.encode(design)


def simulated(system, design, **options):
    options = {"seed": 1, "precision": 0.03, "time_limit": 600} | options
    return simulate_design(*prepared(system, design), **options)


def modelled(system, design):
    problem, vector = prepared(system, design)
    return scorer_of(problem).figures(vector[None]).unavailability[0]


def assert_finds(system, design, truth=None, precision=0.03):
    """Within four standard errors of `truth`, or else of the Markov model's unavailability."""
    truth = modelled(system, design) if truth is None else truth
    estimate = simulated(system, design, precision=precision)
    low, high = estimate.unavailability_interval
    assert estimate.converged
    assert abs(estimate.unavailability - truth) <= high - low
    return estimate


def interrupt_after(checks):
    calls = itertools.count(1)

    def progress(_):
        if next(calls) == checks:
            raise KeyboardInterrupt

    return progress


def with_the_calendar(k, ageing, suspends, stop, interval):
    """U of two FANS with one repairman, from their chain as it goes round the calendar.

    A state is the failed components in the order of their turn, and the good ones in that of duty.
    """
    states = [(o[:failed], o[failed:]) for o in [(0, 1), (1, 0)] for failed in range(3)]
    size = len(states)

    def last(order, component):
        return tuple(sorted(order, key=lambda each: each == component))

    def passage(stopped, time):
        """From each state to each other. The last column gathers the downtime."""
        rates = np.zeros((size + 1, size + 1))
        for row, (failed, good) in enumerate(states):
            ready = [each for each in good if each != stopped]
            for place, one in enumerate(ready if len(ready) >= k or not suspends else []):
                after = ((*failed, one), tuple(each for each in good if each != one))
                rates[row, states.index(after)] += (1 if place < k else ageing) / FANS["mttf"]
            for one in [each for each in failed if each != stopped][:1]:
                after = (tuple(each for each in failed if each != one), (*good, one))
                rates[row, states.index(after)] += 1 / FANS["mttr"]
            rates[row, row] = -rates[row].sum()
            rates[row, size] = len(ready) < k
        return expm(rates * time)

    whole = np.eye(size + 1)
    for one in (0, 1):
        # It comes back behind the other, which has taken over the duty or the repairman.
        back = [states.index((last(failed, one), last(good, one))) for failed, good in states]
        gap = passage(None, interval / 2 - stop)
        whole = whole @ passage(one, stop) @ np.eye(size + 1)[[*back, size]] @ gap
    return np.linalg.matrix_power(whole[:size, :size], 200)[0] @ whole[:size, size] / interval


@pytest.mark.parametrize(
    ("shutoff", "crews"),
    [("subsystem", "dedicated"), ("none", "dedicated"), ("system", "dedicated"), ("none", "ample")],
)
@pytest.mark.parametrize(
    "keys",
    [
        COMMON_CAUSE,
        COLD_STARTS,
        WARM_STARTS,
        STOCK,
        COMMON_CAUSE | WARM_STARTS | STOCK,
        DELAY,
        DELAY | {"standby": "cold", "common_cause": 0.3},
    ],
    ids=[
        "common cause",
        "cold starts",
        "warm starts",
        "stock",
        "together",
        "delay",
        "delay and others",
    ],
)
def test_agrees_with_the_model_where_that_is_exact(keys, shutoff, crews):
    system = System(subsystems=[FANS | keys | {"k": 2}, FANS | keys], shutoff=shutoff, crews=crews)
    repairmen = (2, 1) if crews == "dedicated" else None
    stock = (2, 0) if "lead_time" in keys else None
    assert_finds(system, Design((4, 2), repairmen, stock=stock))


@pytest.mark.parametrize("counts", [{"T1": 2, "T2": 2}, {"T1": 2, "T2": 1}])
def test_each_type_of_a_mix_is_hit_on_its_own(counts):
    system = System(subsystems=[TYPED | COMMON_CAUSE], mixing=True)
    assert_finds(system, Design((sum(counts.values()),), (1,), (counts,)))


def test_a_mix_with_stops_and_common_causes_agrees_where_components_are_independent():
    keys = TYPED | COMMON_CAUSE | STOPS
    system = System(subsystems=[keys], mixing=True, crews="ample", shutoff="none")
    assert_finds(system, Design((3,), types=({"T1": 2, "T2": 1},)))


@pytest.mark.parametrize("keys", [{}, COMMON_CAUSE, DELAY])
def test_a_pooled_crew_on_a_bridge_agrees_with_the_model(keys):
    system = System(subsystems=[FANS | keys] * 5, paths=BRIDGE, crews="pooled")
    assert_finds(system, Design((2, 1, 1, 2, 2), pool=2))


def test_a_network_with_all_four_agrees_with_the_model():
    subsystems = [FANS | COMMON_CAUSE | COLD_STARTS | STOCK, FANS | STOPS, FANS | STOPS]
    system = System(subsystems=subsystems, paths=[["S1", "S2"], ["S3"]])
    assert_finds(system, Design((2, 1, 1), (1, 1, 1), stock=(1, None, None)))


@pytest.mark.parametrize("distribution", SHAPES)
def test_a_common_cause_is_a_block_in_series_whatever_the_distributions(distribution):
    """Each of the pair is out for 20 in every 60/0.7 + 20, and both for 35 in every 200 + 35."""
    shapes = {"repair_distribution": distribution, "repair_shape": SHAPES[distribution]}
    system = System(subsystems=[FANS | COMMON_CAUSE | WEAR | shapes], crews="ample")
    assert_finds(system, Design((2,)), 1 - (1 - (20 / (60 / 0.7 + 20)) ** 2) * 200 / 235)


def test_a_lone_component_has_no_common_cause():
    design = Design((1,), (1,))
    plain = simulated(System(subsystems=[FANS]), design)
    assert simulated(System(subsystems=[FANS | COMMON_CAUSE]), design) == plain


def test_a_failed_start_needs_a_repair():
    """With ρ = 1/3 and γ = 0.3, 0, 1 and 2 failed have the weights 1, ρ and ρ² + γ·ρ."""
    both = 1 / 9 + 0.1
    assert_finds(System(subsystems=[FANS | COLD_STARTS]), Design((2,), (1,)), both / (4 / 3 + both))


def test_without_stock_each_repair_waits_for_its_order():
    system = System(subsystems=[FANS | STOCK | WEAR])
    assert_finds(system, Design((1,), (1,), stock=(0,)), 70 / 130)


def test_orders_arrive_after_exponential_times():
    """One part and an instant repair: an order is late by 50 with the chance e^(-60/50).

    When two are open, the first of them comes in half the time, and the other is as good as new.
    """
    keys = {"mttf": 60, "mttr": 1e-6, "failure_distribution": "fixed"} | STOCK
    wait = math.exp(-60 / 50) * 50 / 2
    assert_finds(System(subsystems=[keys]), Design((1,), (1,), stock=(1,)), wait / (60 + wait))


@pytest.mark.parametrize("distribution", SHAPES)
def test_a_component_neither_ages_nor_is_repaired_during_its_stop(distribution):
    keys = FANS | STOPS | {"maintenance_time": 70}
    for what in ("failure", "repair"):
        keys |= {f"{what}_distribution": distribution, f"{what}_shape": SHAPES[distribution]}
    assert_finds(System(subsystems=[keys]), Design((1,), (1,)), 1 - 80 / 150 * 60 / 80, 0.01)


@pytest.mark.parametrize(
    ("k", "standby", "shutoff", "stop"),
    [
        (1, {}, "subsystem", 30),
        (1, {}, "subsystem", 75),
        (1, {"standby": "cold"}, "subsystem", 30),
        (1, {"standby": "warm", "dormancy": 0.4}, "system", 30),
        (2, {}, "subsystem", 30),
        (2, {}, "none", 30),
    ],
)
def test_stops_follow_the_calendar_and_not_the_steady_states(k, standby, shutoff, stop):
    ageing = standby.get("dormancy", 0) if standby else 1
    truth = with_the_calendar(k, ageing, shutoff != "none", stop, 150)
    keys = FANS | STOPS | standby | {"k": k, "maintenance_time": stop}
    assert_finds(System(subsystems=[keys], shutoff=shutoff), Design((2,), (1,)), truth, 0.015)


def test_a_spare_that_relieves_a_stopped_component_always_starts():
    system = System(subsystems=[NEVER_FAILS | STOPS | COLD_STARTS])
    estimate = simulated(system, Design((2,), (1,)), progress=interrupt_after(10))
    assert estimate.events > 5_000
    assert estimate.unavailability == 0


def test_a_suspended_component_keeps_its_age_through_the_stops_of_others():
    """Two needed components with instant stops are down 20 each for every 60 up."""
    keys = FANS | WEAR | STOPS | {"k": 2, "maintenance_time": 1e-6, "maintenance_interval": 40}
    assert_finds(System(subsystems=[keys]), Design((2,), (1,)), 40 / 100)


@pytest.mark.parametrize(
    ("rules", "truth"),
    [
        ({}, 1 - 0.8**2),
        ({"paths": [["S1"], ["S2"]]}, 0.2**2),
        ({"crews": "pooled"}, 1 - 0.8**2),
        ({"shutoff": "system"}, 0.5 / 1.5),
    ],
)
def test_calendars_of_one_interval_overlap_as_if_by_chance(rules, truth):
    system = System(subsystems=[NEVER_FAILS | STOPS] * 2, **rules)
    design = Design((1, 1), pool=1) if "crews" in rules else Design((1, 1), (1, 1))
    assert_finds(system, design, truth, precision=0.1 if "paths" in rules else 0.01)


@pytest.mark.parametrize(
    ("keys", "components", "stock", "truth", "fewest"),
    [
        (NEVER_FAILS | STOPS, 1, None, 0.2, 95),
        ({"mttf": 5000, "mttr": 100} | STOPS, 1, None, 1 - 0.8 * 5000 / 5100, 86),
        (FANS | COMMON_CAUSE | COLD_STARTS | STOCK, 2, (1,), None, 86),
    ],
    ids=["stops alone", "stops and rare failures", "the other three"],
)
def test_most_intervals_cover_the_truth(keys, components, stock, truth, fewest):
    system, design = System(subsystems=[keys]), Design((components,), (1,), stock=stock)
    truth = truth or modelled(system, design)
    runs = [simulated(system, design, seed=seed, precision=0.1) for seed in range(100)]
    intervals = [run.unavailability_interval for run in runs]
    assert sum(low <= truth <= high for low, high in intervals) >= fewest


@pytest.mark.parametrize(
    ("keys", "components", "stock"),
    [
        ({"mttf": 1e12, "common_cause": 0.5, "common_cause_mttr": 2e11}, 2, None),
        ({"mttf": 1e12, "lead_time": 1e11, "max_stock": 1}, 1, (None, 0)),
        ({"maintenance_time": 1e11, "maintenance_interval": 1.1e12}, 1, None),
    ],
    ids=["common cause", "stock", "maintenance"],
)
def test_an_outage_longer_than_the_run_keeps_the_interval_wide(keys, components, stock):
    """Most runs do not see it, and a few begin during it and see nothing else."""
    system = System(subsystems=[FANS, NEVER_FAILS | keys])
    design = Design((1, components), (1, 1), stock=stock)
    for seed in range(25):
        estimate = simulated(system, design, seed=seed, precision=0.2, progress=interrupt_after(3))
        assert not estimate.converged
        assert estimate.interval[0] < 0.75 / 1.1 < estimate.interval[1]


def test_orders_that_take_long_to_pile_up_are_open_from_the_start():
    """At most 1,001 are open, each for 75,000, which supplies 0.8 of the failures at 1 in 60."""
    keys = FANS | {"mttr": 1, "lead_time": 75_000, "max_stock": 1000}
    design = Design((1,), (1,), stock=(1000,))
    estimate = simulated(System(subsystems=[keys]), design, progress=interrupt_after(2))
    assert estimate.simulated_time < 75_000
    assert 0.1 < estimate.unavailability < 0.3
    assert not estimate.converged


def test_the_seed_decides_the_result():
    system = System(subsystems=[FANS | COMMON_CAUSE | WARM_STARTS | STOCK | STOPS])
    design = Design((3,), (1,), stock=(1,))
    first, again, other = (simulated(system, design, seed=s, precision=0.1) for s in (4, 4, 5))
    assert first == again != other


def test_the_stock_that_simulate_is_given_is_on_the_shelf():
    system = System(subsystems=[FANS | STOCK])
    bare, stocked = (rapopt.simulate(system, [1], stock=[s], precision=0.03) for s in (0, 5))
    assert bare.unavailability == pytest.approx(70 / 130, rel=0.06)
    assert stocked.unavailability == pytest.approx(20 / 80, rel=0.06)


def test_stops_need_a_time_scale_unless_components_are_independent():
    system = System(subsystems=[{"availability": 0.75} | STOPS])
    assert_finds(system, Design((1,), (1,)), 1 - 0.8 * 0.75)
    with pytest.raises(InputError, match=r"subsystem 1 \(S1\).*maintenance_time.*mttf and mttr"):
        simulated(system, Design((2,), (1,)))


def test_stops_that_would_halt_the_system_for_ever_are_refused():
    system = System(subsystems=[FANS | STOPS | {"maintenance_time": 150}], shutoff="system")
    with pytest.raises(InputError, match=r"subsystem 1 \(S1\).*fill the whole"):
        simulated(system, Design((1,), (1,)))
