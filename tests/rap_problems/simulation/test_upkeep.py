"""Modes, hidden failures, failure on demand and wear, against closed forms and the model."""

import math

import pytest
from scipy import stats
from scipy.integrate import quad

import rapopt
from rap_problems import Design, InputError, System
from tests.rap_problems.markov import stationary
from tests.rap_problems.simulation.test_behaviours import (
    COLD_STARTS,
    COMMON_CAUSE,
    DELAY,
    FANS,
    STOCK,
    STOPS,
    assert_finds,
    interrupt_after,
    simulated,
)

MODES = [
    {"name": "breakdown", "mttf": 300, "mttr": 60},
    {"name": "leak", "mttf": 60, "mttr": 4, "needs_part": False},
]
HIDDEN = {"hidden_failure_rate": 0.004, "test_interval": 100}
WORN = {"mttf": 100, "mttr": 20, "failure_distribution": "weibull", "failure_shape": 3}
# Each life of mean 100, by the keys that describe it.
LIVES = {
    ("weibull", 3): stats.weibull_min(3, scale=100 / math.gamma(4 / 3)),
    ("gamma", 4): stats.gamma(4, scale=25),
    ("lognormal", 0.5): stats.lognorm(0.5, scale=100 * math.exp(-0.125)),
}
SIDE_BY_SIDE = [["S1"], ["S2"]]


def alone(keys, **top):
    return System(subsystems=[keys], **top)


def mean_over_interval(down_at, interval=100, steps=()):
    return quad(down_at, 0, interval, points=steps or None)[0] / interval


def unsound_by(time, rate=0.004):
    return -math.expm1(-rate * time)


def barlow_hunter(life, age, repair, replacement):
    """One component's unavailability: a cycle's mean downtime over its mean length."""
    down = life.cdf(age) * repair + life.sf(age) * replacement
    return down / (quad(life.sf, 0, age)[0] + down)


# Modes.


def test_with_ample_crews_each_mode_adds_its_own_repair_and_delay():
    """The subsystem's delay is that of the mode which gives none."""
    modes = [
        MODES[0] | {"delay": 30},
        MODES[1],
        {"name": "trip", "mttf": 50, "mttr": 1, "delay": 0},
    ]
    odds = 90 / 300 + (4 + 8) / 60 + 1 / 50
    system = alone({"mode": modes, "delay": 8}, crews="ample", shutoff="none")
    assert_finds(system, Design((2,)), (odds / (1 + odds)) ** 2, 0.05)


def test_a_modes_delay_alone_turns_the_delay_on():
    odds = 60 / 300 + (4 + 30) / 60
    system = alone({"mode": [MODES[0], MODES[1] | {"delay": 30}]})
    assert_finds(system, Design((1,), (1,)), odds / (1 + odds))


@pytest.mark.parametrize("stock", [None, 0, 1])
def test_modes_in_one_queue_match_a_chain_that_knows_each_failures_mode(stock):
    """Of two pumps, a leak waits behind a breakdown, and only a breakdown waits for a part."""
    lead_time = 100

    def moves(state):
        queue, orders = state
        waiting = max(orders - (stock or 0), 0)
        good = 2 - len(queue) - waiting
        yield ((*queue, 1), orders), good / MODES[1]["mttf"]
        if stock is None:
            yield ((*queue, 0), 0), good / MODES[0]["mttf"]
        else:
            yield ((*queue, 0) if orders < stock else queue, orders + 1), good / MODES[0]["mttf"]
            yield ((*queue, 0) if waiting else queue, orders - 1), orders / lead_time
        if queue:
            yield (queue[1:], orders), 1 / MODES[queue[0]]["mttr"]

    truth = sum(
        chance
        for (queue, orders), chance in stationary(((), 0), moves).items()
        if len(queue) + max(orders - (stock or 0), 0) == 2
    )
    keys = {} if stock is None else {"lead_time": lead_time, "max_stock": 1}
    design = Design((2,), (1,), stock=None if stock is None else (stock,))
    assert_finds(alone({"mode": MODES} | keys), design, truth)


def test_modes_that_differ_only_in_their_parts_match_the_model():
    modes = [mode | {"mttr": 15} for mode in MODES]
    system = alone({"mode": modes} | STOCK | COLD_STARTS)
    assert_finds(system, Design((2,), (1,), stock=(0,)))


# Hidden failures.


def test_one_component_is_down_until_the_test_and_then_for_its_delay_and_repair():
    def down_at(time):
        is_mending = unsound_by(100) * min(math.exp(-(time - 10) / 8), 1)
        return 1 - (1 - unsound_by(time)) * (1 - is_mending)

    keys = HIDDEN | {"mttr": 10, "repair_distribution": "fixed", "delay": 8}
    assert_finds(alone(keys), Design((1,), (1,)), mean_over_interval(down_at, steps=[10]), 0.02)


@pytest.mark.parametrize("common", [0, 0.3])
def test_a_pair_is_tested_together_and_its_finds_queue_for_one_repairman(common):
    def chances(time):
        """Of 0, 1 and 2 hidden failures by this time after a test."""
        each, spared = unsound_by(time * (1 - common)), 1 - unsound_by(time * common)
        none, one = spared * (1 - each) ** 2, spared * 2 * each * (1 - each)
        return none, one, 1 - none - one

    def down_at(time):
        # The first find is back after 20 hours, and the second after 40.
        _, one, two = chances(100)
        both_out, one_out = (two, one) if time < 20 else (0, two * (time < 40))
        return both_out + one_out * unsound_by(time) + (1 - both_out - one_out) * chances(time)[2]

    keys = HIDDEN | {"mttr": 20, "repair_distribution": "fixed", "common_cause": common}
    assert_finds(alone(keys), Design((2,), (1,)), mean_over_interval(down_at, steps=[20, 40]))


@pytest.mark.parametrize("top", [{}, {"crews": "pooled"}])
def test_the_run_averages_over_two_subsystems_test_dates(top):
    """On the same dates the pair would be down 30% more, and on alternate ones 16% less."""
    system = System(subsystems=[HIDDEN] * 2, paths=SIDE_BY_SIDE, **top)
    design = Design((1, 1), pool=1) if top else Design((1, 1), (1, 1))
    assert_finds(system, design, mean_over_interval(unsound_by) ** 2)


@pytest.mark.parametrize("needs_part", [True, False])
def test_a_find_waits_for_a_part_only_if_its_mode_needs_one(needs_part):
    def down_at(time):
        is_waiting = needs_part * unsound_by(100) * math.exp(-time / 12)
        return 1 - (1 - unsound_by(time)) * (1 - is_waiting)

    mode = {"name": "stuck", "mttf": 250, "mttr": 1e-6, "hidden": True, "needs_part": needs_part}
    keys = {"mode": [mode], "test_interval": 100, "lead_time": 12, "max_stock": 0}
    assert_finds(alone(keys), Design((1,), (1,), stock=(0,)), mean_over_interval(down_at))


def test_a_chosen_interval_is_the_one_that_is_simulated():
    system = alone(HIDDEN | {"test_interval": [20, 100, 400]})
    design = Design((1,), (1,), choices=({"test_interval": 20},))
    assert_finds(system, design, mean_over_interval(unsound_by, 20), 0.05)


def test_what_is_never_tested_is_always_down():
    never = HIDDEN | {"test_interval": math.inf}
    system = System(subsystems=[never, FANS], paths=SIDE_BY_SIDE)
    estimate = assert_finds(system, Design((1, 1), (1, 1)), 0.25)
    assert estimate.subsystem_unavailability[0] == pytest.approx(1)
    with pytest.raises(InputError, match=r"S1.*never tested.*finite test_interval"):
        simulated(alone(never, shutoff="system"), Design((1,), (1,)))


def test_a_short_run_allows_for_hidden_failures_that_it_has_not_seen():
    """They bring as much downtime as the fans do, but in one outage to each 500 of theirs."""
    rare = {"hidden_failure_rate": 2e-5, "test_interval": 4000}
    system = System(subsystems=[{"mttf": 100, "mttr": 4}, rare])
    truth = 1 - (100 / 104) * (1 - mean_over_interval(lambda t: unsound_by(t, 2e-5), 4000))
    for seed in range(10):
        run = simulated(system, Design((1, 1), (1, 1)), seed=seed, progress=interrupt_after(1))
        assert run.unavailability_interval[0] < truth < run.unavailability_interval[1]


# Failure on demand.


@pytest.mark.parametrize("common", [0, 0.4])
def test_failure_on_demand_strikes_each_component_and_all_together(common):
    each, spared = 1 - 0.8 ** (1 - common), 0.8**common
    system = alone({"failure_on_demand": 0.2, "common_cause": common}, crews="ample")
    assert_finds(system, Design((2,)), 1 - spared * (1 - each**2), 0.05)


# Wear.


@pytest.mark.parametrize(("distribution", "shape"), LIVES)
@pytest.mark.parametrize(("age", "time"), [(60, 0), (60, 5), (130, 40)])
def test_one_component_gives_barlow_and_hunters_result(distribution, shape, age, time):
    keys = {"failure_distribution": distribution, "failure_shape": shape, "delay": 10}
    system = alone(WORN | keys | {"replacement_age": age, "replacement_time": time})
    truth = barlow_hunter(LIVES[distribution, shape], age, 30, time)
    assert_finds(system, Design((1,), (1,)), truth)


@pytest.mark.parametrize("shutoff", ["none", "subsystem"])
def test_active_components_feel_only_the_rate_of_failures_that_their_age_leaves(shutoff):
    odds = 1 / (1 / barlow_hunter(LIVES["weibull", 3], 80, 20, 0) - 1)
    weights = [math.comb(3, failed) * odds**failed for failed in range(3 + (shutoff == "none"))]
    system = alone(WORN | {"k": 2, "replacement_age": [40, 80]}, crews="ample", shutoff=shutoff)
    design = Design((3,), choices=({"replacement_age": 80},))
    assert_finds(system, design, sum(weights[2:]) / sum(weights), 0.05)


def test_a_replacement_age_of_never_changes_nothing():
    system = alone(WORN | {"replacement_age": [60, math.inf], "replacement_time": 5})
    assert_finds(system, Design((1,), (1,), choices=({"replacement_age": math.inf},)), 20 / 120)


FIXED = {"mttf": 100, "mttr": 20, "failure_distribution": "fixed"}
REPLACED = FIXED | {"replacement_age": 70, "replacement_time": 30}


def test_the_run_averages_over_the_dates_of_replacements_that_no_failure_moves():
    system = System(subsystems=[REPLACED] * 2, paths=SIDE_BY_SIDE)
    assert_finds(system, Design((1, 1), (1, 1)), 0.3**2, 0.05)


def test_replacements_are_made_one_at_a_time():
    run = simulated(alone(REPLACED), Design((2,), (1,)), progress=interrupt_after(10))
    assert run.events > 5000
    assert run.unavailability == 0


def test_a_stop_may_fall_in_a_replacement_and_ages_nothing():
    """In each 100 hours it is stopped for 50. It runs for 1 hour between replacements of 30.

    So it runs twice between two stops, and its second replacement ends within the stop.
    """
    keys = FIXED | {"replacement_age": 1, "replacement_time": 30}
    system = alone(keys | {"maintenance_time": 50, "maintenance_interval": 100})
    run = simulated(system, Design((1,), (1,)), progress=interrupt_after(10))
    assert run.availability == pytest.approx(0.02, rel=0.05)


# All together.

ON_DEMAND, AGED = {"failure_on_demand": 0.1}, WORN | {"replacement_age": 90}
# Without a repair time, a find is mended at once, as the model has it.
CAPACITY = {"capacity": 1, "common_cause": 0.2} | HIDDEN | ON_DEMAND


@pytest.mark.parametrize(
    ("system", "design"),
    [
        (alone(FANS | ON_DEMAND | COLD_STARTS | COMMON_CAUSE), Design((3,), (1,))),
        (alone(FANS | ON_DEMAND | STOCK), Design((2,), (1,), stock=(1,))),
        (alone(FANS | ON_DEMAND | STOPS, crews="ample", shutoff="none"), Design((2,))),
        (System(subsystems=[FANS | ON_DEMAND] * 2, crews="pooled"), Design((2, 2), pool=1)),
        (alone(HIDDEN | STOPS | {"maintenance_interval": 100}), Design((2,), (1,))),
        (System(subsystems=[HIDDEN, AGED | ON_DEMAND], shutoff="system"), Design((1, 2), (1, 1))),
        (alone(CAPACITY, demand=2), Design((3,), (1,))),
        (alone(AGED | DELAY | {"common_cause": 0.3}), Design((2,), (1,))),
        (alone(AGED | {"capacity": 1}, demand=2), Design((3,), (1,))),
        (alone({"mode": MODES} | COMMON_CAUSE | ON_DEMAND, crews="ample"), Design((2,))),
    ],
)
def test_combinations_in_which_the_model_is_exact(system, design):
    assert_finds(system, design, precision=0.04)


@pytest.mark.parametrize("shutoff", ["none", "subsystem", "system"])
def test_no_component_is_lost_when_everything_happens_to_it(shutoff):
    """One that stayed out for good would make the run's second half worse than its first."""
    hidden = {"name": "stuck", "mttf": 400, "mttr": 5, "hidden": True}
    keys = {"mode": [*MODES, hidden], "test_interval": 70, "replacement_age": 40}
    keys |= {"failure_distribution": "gamma", "failure_shape": 3, "replacement_time": 9}
    keys |= {"standby": "warm", "dormancy": 0.5, "start_failure": 0.2}
    system = alone(keys | ON_DEMAND | COMMON_CAUSE | STOCK | DELAY | STOPS, shutoff=shutoff)
    run = simulated(system, Design((3,), (1,), stock=(1,)), precision=0.04)
    _, early, reach = next(point for point in run.history if point[0] > run.simulated_time / 10)
    assert run.converged
    assert run.unavailability < 0.5
    assert run.unavailability == pytest.approx(early, abs=2 * reach)


@pytest.mark.parametrize("example", ["injection", "standby-power"])
def test_a_simulated_total_cost_is_the_sum_of_its_parts(example):
    solved = rapopt.solve(example, what_next=False)
    result = rapopt.simulate(example, design=solved, seed=1, precision=0.3)
    data, modelled = result.to_dict(), solved.to_dict()["total_cost_by_part"]
    downtime = modelled["downtime"] * result.unavailability / solved.unavailability
    assert data["total_cost_by_part"] == pytest.approx(modelled | {"downtime": downtime})
    assert data["total_cost"] == pytest.approx(solved.value - modelled["downtime"] + downtime)
    assert any("yearly costs are the Markov model's" in note for note in result.notes)
