"""The simulator, against the Markov model, closed forms and RePyability's queues."""

import itertools
import math

import numpy as np
import pytest

from rap_problems import Design, InputError, RedundancyProblem, System
from rap_problems._problem import problem_class, scorer_of
from rap_problems._simulation import simulate_design
from rap_problems._simulation._durations import Duration

PUMPS = {"k": 2, "mttf": 100, "mttr": 25}
FANS = {"mttf": 60, "mttr": 25}
TYPED = {"k": 2, "type": [{"mttf": 40, "mttr": 25}, {"mttf": 150, "mttr": 25}]}
SHAPES = {"exponential": None, "weibull": 2.5, "gamma": 0.6, "lognormal": 0.8, "fixed": None}
RULES = [
    *itertools.product(["subsystem", "none", "system"], ["dedicated", "ample"]),
    ("subsystem", "pooled"),
    ("none", "pooled"),
]


class TwoOfThree(RedundancyProblem):
    def system_availability(self, a):
        return a[0] * a[1] + a[0] * a[2] + a[1] * a[2] - 2 * a[0] * a[1] * a[2]


def prepared(system, design, structure=None):
    problem = (structure or problem_class(system))(system)
    return problem, problem.encode(design)


def simulated(system, design, structure=None, **options):
    options = {"seed": 1, "precision": 0.02, "time_limit": 600} | options
    return simulate_design(*prepared(system, design, structure), **options)


def assert_finds(system, design, truth=None, structure=None, precision=0.025):
    """Within four standard errors of `truth`, or else of the Markov model's unavailability."""
    if truth is None:
        problem, vector = prepared(system, design, structure)
        truth = scorer_of(problem).figures(vector[None]).unavailability[0]
    estimate = simulated(system, design, structure, precision=precision)
    low, high = estimate.unavailability_interval
    assert estimate.converged
    assert (high - low) / 2 <= precision * estimate.unavailability
    assert abs(estimate.unavailability - truth) <= high - low
    return estimate


def staffed(components, crews, types=None):
    repairmen = (2, 1) if crews == "dedicated" else None
    return Design(components, repairmen, types, 2 if crews == "pooled" else None)


def shaped(lives, repairs):
    return {
        "failure_distribution": lives,
        "failure_shape": SHAPES[lives],
        "repair_distribution": repairs,
        "repair_shape": SHAPES[repairs],
    }


def interrupt_after(checks):
    calls = itertools.count(1)

    def progress(_):
        if next(calls) == checks:
            raise KeyboardInterrupt

    return progress


@pytest.mark.parametrize(("shutoff", "crews"), RULES)
@pytest.mark.parametrize("standby", [{}, {"standby": "cold"}, {"standby": "warm", "dormancy": 0.4}])
def test_agrees_with_the_markov_model_under_every_rule(shutoff, crews, standby):
    system = System(subsystems=[PUMPS | standby, FANS | standby], shutoff=shutoff, crews=crews)
    assert_finds(system, staffed((4, 2), crews))


@pytest.mark.parametrize(("shutoff", "crews"), RULES)
def test_mixed_types_with_one_repair_rate_agree_with_the_markov_model(shutoff, crews):
    system = System(subsystems=[TYPED, FANS], shutoff=shutoff, crews=crews, mixing=True)
    assert_finds(system, staffed((3, 3), crews, ({"T1": 2, "T2": 1}, None)))


def test_a_network_agrees_with_the_markov_model():
    system = System(subsystems=[PUMPS, FANS, FANS], paths=[["S1", "S2"], ["S3"]])
    estimate = assert_finds(system, Design((2, 1, 1), (1, 1, 1)))
    expected = [50 / 150, 25 / 85, 25 / 85]
    assert estimate.subsystem_unavailability == pytest.approx(expected, rel=0.04)


def test_a_users_structure_is_simulated_from_its_formula():
    u = 25 / 85
    design = Design((1, 1, 1), (1, 1, 1))
    assert_finds(System(subsystems=[FANS] * 3), design, 3 * u**2 - 2 * u**3, TwoOfThree)


def test_under_system_shutoff_the_subsystems_share_out_the_downtime():
    system = System(subsystems=[PUMPS, FANS], shutoff="system")
    estimate = assert_finds(system, Design((2, 1), (1, 1)), 1 - 1 / (1 + 50 / 100 + 25 / 60))
    assert sum(estimate.subsystem_unavailability) == pytest.approx(estimate.unavailability)


@pytest.mark.parametrize(
    ("k", "components", "repairmen", "availability"),
    [(2, 3, 1, 0.9516837481698389), (4, 7, 2, 0.9938015269475613)],
)
def test_finds_repyabilitys_dedicated_queues(k, components, repairmen, availability):
    system = System(subsystems=[{"k": k, "mttf": 100, "mttr": 10}], shutoff="none")
    assert_finds(system, Design((components,), (repairmen,)), 1 - availability, precision=0.04)


@pytest.mark.parametrize(
    ("mttr", "pool", "availability"),
    [(10, 1, 0.8534224881224706), (10, 2, 0.9417365207492497), (2, 1, 0.9347229760408293)],
)
def test_finds_repyabilitys_pooled_queues(mttr, pool, availability):
    """In the last case even sharing would give a U that is 9% lower."""
    parts = [{"k": 2, "mttf": 100, "mttr": 10}, {"mttf": 50, "mttr": mttr}]
    system = System(subsystems=parts, shutoff="none", crews="pooled")
    assert_finds(system, Design((3, 2), pool=pool), 1 - availability)


def test_finds_the_closed_form_for_a_fixed_repair_time():
    system = System(subsystems=[FANS | {"repair_distribution": "fixed"}])
    g = math.exp(-25 / 60)
    assert_finds(system, Design((2,), (1,)), (25 - (1 - g) * 60) / (25 + g * 30))


@pytest.mark.parametrize(("lives", "repairs"), list(itertools.product(SHAPES, SHAPES)))
def test_with_ample_crews_only_the_means_matter(lives, repairs):
    system = System(subsystems=[PUMPS | shaped(lives, repairs)], crews="ample", shutoff="none")
    assert_finds(system, Design((3,)), 3 * 0.2**2 - 2 * 0.2**3, precision=0.04)


@pytest.mark.parametrize("shutoff", ["subsystem", "system"])
def test_a_suspended_component_keeps_its_age(shutoff):
    """Each of three needed components is down 25 for every 100 up, if suspension is not renewal."""
    part = {"k": 3, "mttf": 100, "mttr": 25} | shaped("weibull", "lognormal")
    assert_finds(System(subsystems=[part], shutoff=shutoff), Design((3,), (1,)), 75 / 175)


@pytest.mark.parametrize(("dormancy", "mttr", "truth"), [(0, 150, 1 / 3), (0.5, 120, 1 / 6)])
def test_standby_with_fixed_times_follows_the_timetable(dormancy, mttr, truth):
    """One repairman who is never idle delivers one life of 100 for each repair."""
    part = {"mttf": 100, "mttr": mttr, "standby": "warm", "dormancy": dormancy}
    assert_finds(System(subsystems=[part | shaped("fixed", "fixed")]), Design((2,), (1,)), truth)


def test_a_warm_spare_uses_up_its_life_while_it_waits():
    """1 of 2 with lives of 100, against the recursion on the life x that a promoted spare has left.

    After a repair of length r < x the spare waits x - r, and so starts with 100 - α·(x - r).
    """
    rng, left, uptime, downtime = np.random.default_rng(0), 100.0, 0.0, 0.0
    for repair in rng.exponential(40, 400_000).tolist():
        uptime, downtime = uptime + left, downtime + max(repair - left, 0)
        left = 100 - 0.7 * max(left - repair, 0)
    part = {"mttf": 100, "mttr": 40, "standby": "warm", "dormancy": 0.7}
    system = System(subsystems=[part | shaped("fixed", "exponential")])
    assert_finds(system, Design((2,), (1,)), downtime / (uptime + downtime))


@pytest.mark.parametrize("distribution", SHAPES)
def test_draws_have_the_stated_mean_and_residual(distribution):
    duration, rng = Duration(distribution, 7, SHAPES[distribution] or 1), np.random.default_rng(1)
    draws = duration.draw(rng, 400_000)
    residual = pytest.approx((draws**2).mean() / 14, rel=0.03)
    assert draws.mean() == pytest.approx(7, rel=0.01)
    assert duration.mean_residual == residual
    assert duration.draw_under_way(rng, 400_000).mean() / 2 == residual


def test_a_backlog_that_takes_long_to_build_does_not_bias_the_run():
    """From all good, the spares would last far longer than the fans need to converge."""
    overloaded = {"mttf": 100, "mttr": 125, "standby": "cold"}
    system = System(subsystems=[overloaded, FANS])
    assert_finds(system, Design((5000, 1), (1, 1)), 1 - 0.8 * 60 / 85, precision=0.03)


def test_a_slow_subsystem_that_has_not_failed_yet_keeps_the_interval_wide():
    system = System(subsystems=[FANS, {"mttf": 1e12, "mttr": 1e11}])
    estimate = simulated(system, Design((1, 1), (1, 1)), progress=interrupt_after(40))
    assert estimate.subsystem_unavailability[1] == 0
    assert not estimate.converged
    assert estimate.interval[0] < 60 / 85 / 1.1 < estimate.interval[1]


def test_short_repairs_are_not_lost_in_the_clocks_rounding():
    system = System(subsystems=[{"mttf": 1e11, "mttr": 1e-3, "repair_distribution": "fixed"}])
    estimate = simulated(system, Design((1,), (1,)), progress=interrupt_after(3000))
    low, high = estimate.unavailability_interval
    assert low < 1e-14 < high


def test_most_intervals_cover_the_truth():
    runs = [
        simulated(System(subsystems=[FANS]), Design((1,), (1,)), seed=seed, precision=0.1)
        for seed in range(300)
    ]
    assert 272 <= sum(run.interval[0] <= 60 / 85 <= run.interval[1] for run in runs) <= 296


def test_the_seed_decides_the_result():
    system, design = System(subsystems=[PUMPS, FANS]), Design((3, 2), (1, 1))
    first, again, other = (simulated(system, design, seed=s, precision=0.1) for s in (4, 4, 5))
    assert first == again != other


def test_a_system_never_seen_to_fail_is_not_called_perfect():
    system = System(subsystems=[{"mttf": 1e13, "mttr": 1}])
    estimate = simulated(system, Design((5,), (1,)), time_limit=0.3)
    assert (estimate.failures, estimate.converged) == (0, False)
    assert estimate.interval[0] < estimate.interval[1] == 1
    assert estimate.unavailability_interval[1] > 0
    assert "time limit" in estimate.notes[0] and "too few" in estimate.notes[0]


def test_a_system_never_seen_up_has_an_interval_too():
    system = System(subsystems=[{"k": 50, "mttf": 1, "mttr": 10}], shutoff="none")
    estimate = simulated(system, Design((50,), (1,)), progress=interrupt_after(20))
    assert estimate.availability == pytest.approx(0)
    assert estimate.interval[0] < estimate.interval[1] < 0.01


def test_ctrl_c_gives_the_estimate_so_far():
    system, design = System(subsystems=[FANS]), Design((1,), (1,))
    estimate = simulated(system, design, precision=1e-6, progress=interrupt_after(20))
    assert estimate.unavailability == pytest.approx(25 / 85, rel=0.05)
    assert len(estimate.history) == 20
    assert "interrupted" in estimate.notes[0]


def test_progress_rises_to_one():
    seen = []
    simulated(System(subsystems=[FANS]), Design((1,), (1,)), progress=seen.append)
    assert seen == sorted(seen) and seen[0] < seen[-1] == 1


def test_an_availability_alone_is_simulated_where_the_time_scale_cannot_matter():
    system = System(subsystems=[FANS, {"availability": 0.7}], crews="ample")
    estimate = assert_finds(system, Design((1, 2)), 1 - 60 / 85 * 0.91)
    assert "'S2'" in estimate.notes[0]


def test_an_availability_alone_is_refused_in_a_shared_queue():
    system = System(subsystems=[FANS, {"availability": 0.7}], crews="pooled")
    with pytest.raises(InputError, match=r"subsystem 2 \(S2\).*give mttf and mttr"):
        simulated(system, Design((1, 2), pool=1))


def test_a_tail_too_heavy_to_sample_is_refused():
    system = System(subsystems=[FANS | {"repair_distribution": "lognormal", "repair_shape": 9}])
    with pytest.raises(InputError, match="repair_shape is 9"):
        simulated(system, Design((1,), (1,)))


@pytest.mark.parametrize("option", [{"precision": 0}, {"time_limit": math.nan}, {"seed": -1}])
def test_options_out_of_range_are_refused(option):
    with pytest.raises(InputError, match="it must be"):
        simulated(System(subsystems=[FANS]), Design((1,), (1,)), **option)
