"""Years and outages, runs of several histories, and many nines from the subsystems' histories."""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from rap_problems import Design, System
from rap_problems._simulation import _run
from rap_problems._simulation._gauges import Spells
from rap_problems._simulation._histogram import Histogram
from rap_problems._simulation._outages import PartOutages, SystemOutages
from rap_problems._simulation._years import YEAR_SPACING, Years

from .test_plain import FANS, PUMPS, simulated

ONE, TWO = Design((1,), (1,)), Design((1, 1), (1, 1))
SIDE_BY_SIDE = [["S1"], ["S2"]]
WEARS = {"failure_distribution": "weibull", "failure_shape": 2}


@pytest.fixture
def short_histories(monkeypatch):
    monkeypatch.setattr(_run, "EVENTS_A_HISTORY", 5_000)


def in_stretches(states, random):
    """A history with a state for each unit of time, cut at random."""
    cuts = [0, *sorted(random.choice(range(1, len(states)), 12, replace=False)), len(states)]
    for start, end in itertools.pairwise(cuts):
        yield Spells(np.arange(end - start + 1.0), states[start:end]).lasting()


def as_counts(histograms):
    joined = Histogram.joined(histograms)
    return dict(zip(joined.lengths.tolist(), joined.weights.tolist(), strict=True))


@pytest.mark.parametrize("seed", range(10))
def test_years_and_outages_are_those_of_the_whole_history_however_it_is_cut(seed):
    random = np.random.default_rng(seed)
    states = np.append(0, random.choice([0, 0, 0.25, 1], 40).repeat(random.integers(1, 30, 40)))
    year = random.uniform(1, 60)
    years, outages, parts = Years(year, year / 3), SystemOutages(), PartOutages(1)
    seen_years, seen_outages, seen_parts = [], [], []
    for spells in in_stretches(states, random):
        seen_years.append(years.add(spells))
        seen_outages.append(outages.add(spells))
        whole = np.column_stack([spells.times[:-1], spells.times[1:]])[spells.down == 1]
        seen_parts.append(parts.add([whole], spells.times[-1]))

    def runs(level):
        every = [(down, len([*run])) for down, run in itertools.groupby(states >= level)]
        return [length for down, length in every[:-1] if down]

    both = {*runs(0.25), *runs(1)}
    expected = {n: 0.25 * runs(0.25).count(n) + 0.75 * runs(1).count(n) for n in both}
    assert as_counts(seen_outages) == expected
    assert as_counts(seen_parts) == {length: runs(1).count(length) for length in runs(1)}
    starts = np.arange(len(states) // (year * YEAR_SPACING))[:, None] * year * YEAR_SPACING
    units = np.arange(len(states))
    overlaps = np.minimum(units + 1, starts + year) - np.maximum(units, starts)
    downtimes = np.sort(overlaps.clip(min=0) @ states)
    found = Histogram.joined(histogram for histogram, _ in seen_years)
    assert found.lengths.repeat(found.weights.astype(int)) == pytest.approx(downtimes, rel=0.005)
    assert sum(met for _, met in seen_years) == (downtimes <= year / 3).sum()


def test_the_outages_of_one_component_are_its_repairs():
    part = {"mttf": 900, "mttr": 20, "repair_distribution": "lognormal", "repair_shape": 0.7}
    times = simulated(System(subsystems=[part]), ONE, precision=0.01).times
    repair = stats.lognorm(0.7, scale=20 * math.exp(-(0.7**2) / 2))
    assert times.failure_frequency == pytest.approx(1 / 920, rel=0.02)
    assert times.mean_down_time == pytest.approx(20, rel=0.02)
    for percent in (50, 90, 99):
        expected = repair.ppf(percent / 100)
        assert times.outage_percentiles[percent] == pytest.approx(expected, rel=0.04)


@pytest.mark.parametrize(("unit", "year"), [("hours", 8760), ("days", 365)])
def test_a_year_of_short_fixed_repairs_has_poissons_number_of_them(unit, year):
    repair = year / 10_000
    part = {"mttf": year / 4, "mttr": repair, "repair_distribution": "fixed"}
    goal = {"objective": "cost", "target": 1 - 5.5 * repair / year}
    system = System(subsystems=[part | {"cost": 1}], time_unit=unit, **goal)
    times = simulated(system, ONE, precision=0.01).times
    for percent in (10, 50, 85):
        expected = stats.poisson(4).ppf(percent / 100) * repair
        assert times.yearly_percentiles["availability"][percent] == pytest.approx(expected, 0.005)
    assert times.chance_of_target == pytest.approx(stats.poisson(4).cdf(5), abs=0.015)


def test_each_level_of_a_demand_has_its_own_outages():
    """The peak is never met. The base is missed while both are down, the middle while either is."""
    levels = [(50, 0.5), (100, 0.3), (150, 0.2)]
    demand = [{"level": level, "share": share} for level, share in levels]
    system = System(subsystems=[FANS | {"capacity": 50}], demand=demand, crews="ample")
    times, down = simulated(system, Design((2,))).times, 25 / 85
    frequency = 0.5 * down**2 * 2 / 25 + 0.3 * (1 - down) ** 2 * 2 / 60
    assert times.failure_frequency == pytest.approx(frequency, rel=0.05)
    in_outages = 0.5 * down**2 + 0.3 * (1 - (1 - down) ** 2)
    assert times.mean_down_time == pytest.approx(in_outages / frequency, rel=0.05)


def test_an_assumed_time_scale_gives_no_times():
    estimate = simulated(System(subsystems=[{"availability": 0.7}]), ONE, precision=0.2)
    assert estimate.times.failure_frequency is estimate.times.yearly_percentiles is None
    assert "not measured" in estimate.notes[0]


def test_a_short_run_goes_on_for_the_years_that_are_asked():
    system = System(subsystems=[FANS])
    short, longer = (simulated(system, ONE, precision=0.3, years=years) for years in (0, 50))
    assert short.times.yearly_percentiles is None
    assert "fewer than 10 years" in short.times.notes[-1]
    assert longer.times.years >= 40 and not longer.times.notes


def test_the_order_in_which_histories_end_does_not_change_the_result(short_histories):
    made = []

    def backwards(calls):
        calls = iter(calls)
        while True:
            made.extend(call() for call in itertools.islice(calls, 3))
            yield from made[:-4:-1]

    system, design = System(subsystems=[PUMPS, FANS], shutoff="system"), Design((3, 2), (1, 1))
    assert simulated(system, design, workers=backwards) == simulated(system, design)
    assert len(made) > 3


def test_intervals_over_several_histories_cover_the_truth(short_histories):
    runs = [
        simulated(System(subsystems=[FANS]), ONE, seed=seed, precision=0.025) for seed in range(20)
    ]
    assert min(run.events for run in runs) > 2 * 5_000
    assert sum(run.interval[0] <= 60 / 85 <= run.interval[1] for run in runs) >= 16


def test_many_nines_come_from_the_subsystems_histories(short_histories):
    """A pair is down while both are, and exponential repairs end that at the sum of their rates."""
    parts = [{"mttf": 1e5, "mttr": 10} | WEARS, {"mttf": 3e5, "mttr": 30} | WEARS]
    system, truth = System(subsystems=parts, paths=SIDE_BY_SIDE), (10 / 100_010) ** 2
    runs = [simulated(system, TWO, seed=seed, precision=0.1) for seed in range(20)]
    assert all(run.converged and run.from_parts and run.failures < 100 for run in runs)
    ends = [run.unavailability_interval for run in runs]
    assert sum(low <= truth <= high for low, high in ends) >= 16
    times = simulated(system, TWO, precision=0.015).times
    assert times.failure_frequency == pytest.approx(truth / 7.5, rel=0.03)
    for percent in (50, 90, 99):
        expected = -7.5 * math.log(1 - percent / 100)
        assert times.outage_percentiles[percent] == pytest.approx(expected, rel=0.04)


def test_a_subsystem_that_has_not_failed_yet_keeps_many_nines_from_converging(short_histories):
    parts = [{"mttf": 1e5, "mttr": 10}] * 2 + [{"mttf": 1e13, "mttr": 1e5}]
    system = System(subsystems=parts, paths=[["S1", "S3"], ["S2", "S3"]])
    estimate = simulated(system, Design((1,) * 3, (1,) * 3), precision=0.1, time_limit=0.3)
    assert not estimate.converged
    assert estimate.unavailability_interval[1] > 2e-8


def test_subsystems_that_share_a_queue_are_not_taken_as_independent(short_histories):
    system = System(subsystems=[{"mttf": 1e5, "mttr": 10}] * 2, paths=SIDE_BY_SIDE, crews="pooled")
    estimate = simulated(system, Design((1, 1), pool=1), precision=0.1, time_limit=0.2)
    assert not (estimate.from_parts or estimate.converged)
