"""Copies and events in the simulator, against sums over all states and closed forms."""

import pytest

from rap_problems import Design, System
from rap_problems._description import parse_system
from rap_problems._simulation import _run
from tests.rap_problems.trains import SHAPES, random_plant, unavailability

from .test_plain import FANS, assert_finds

TRAIN = {"name": "Train", "members": ["S1"], "copies": 2}


def exact_plant(seed, shape, crews):
    """A random plant and a design of it, without what the sum over states only approximates."""
    data = random_plant(seed, shape, crews)
    for part in data["subsystem"]:
        part.pop("maintenance_time", None)
        # A queue is shared evenly only among repairs of one length.
        part["mttr"] = 150 if crews == "pooled" else max(part["mttr"], 100)
        for key in ("start_failure", "lead_time", "stock_cost", "max_stock") * (crews == "pooled"):
            part.pop(key, None)
    parts = data["subsystem"]
    components = tuple(part.get("k", 1) + place % 2 for place, part in enumerate(parts))
    stock = tuple(part.get("max_stock") for part in parts)
    return data, Design(
        components,
        repairmen=(1,) * len(parts) if crews == "dedicated" else None,
        pool=2 if crews == "pooled" else None,
        stock=stock if any(stock) else None,
    )


@pytest.mark.parametrize("seed", [0, 2])
@pytest.mark.parametrize("crews", ["dedicated", "pooled"])
@pytest.mark.parametrize("shape", SHAPES)
def test_random_plants_agree_with_the_sum_over_all_states(shape, crews, seed):
    data, design = exact_plant(seed, shape, crews)
    assert_finds(parse_system(data, "test"), design, unavailability(data, design), precision=0.08)


def test_one_pool_serves_all_the_copies():
    """Two machines and one repairman: both are down with the weight 2ρ², beside 1 and 2ρ."""
    system, load = System(subsystems=[FANS], groups=[TRAIN], crews="pooled"), 25 / 60
    whole = 1 + 2 * load + 2 * load**2
    estimate = assert_finds(system, Design((1,), pool=1), 2 * load**2 / whole)
    assert estimate.subsystem_unavailability == pytest.approx([(load + 2 * load**2) / whole], 0.03)


def test_an_event_strikes_all_copies_at_once_and_needs_no_repairman():
    events = [{"name": "Flood", "members": ["S1"], "mttf": 900, "mttr": 100}]
    system = System(subsystems=[FANS], groups=[TRAIN], events=events, crews="pooled")
    load = 25 / 60
    both = 2 * load**2 / (1 + 2 * load + 2 * load**2)
    estimate = assert_finds(system, Design((1,), pool=1), 1 - 0.9 * (1 - both))
    assert estimate.event_unavailability == pytest.approx([0.1], rel=0.1)
    assert estimate.lost_to["availability"][1] == pytest.approx(0.1 / (0.1 + both), rel=0.1)


def test_a_turnaround_comes_at_its_interval_and_so_in_one_year_of_three():
    events = [{"name": "Turnaround", "interval": 26_280, "duration": 336}]
    system = System(subsystems=[{"mttf": 1e12, "mttr": 1}], events=events)
    times = assert_finds(system, Design((1,), (1,)), 336 / 26_280, precision=0.002).times
    assert times.failure_frequency == pytest.approx(1 / 26_280, rel=0.005)
    assert set(times.outage_percentiles.values()) == {336}
    years = times.yearly_percentiles["availability"]
    assert (years[63], years[70], years[99]) == (0, 336, 336)


def test_the_run_averages_over_the_dates_of_two_planned_events():
    events = [{"name": name, "members": [name], "interval": 100, "duration": 20} for name in "AB"]
    parts = [{"name": name, "mttf": 1e12, "mttr": 1} for name in "AB"]
    system = System(subsystems=parts, events=events, paths=[["A"], ["B"]])
    estimate = assert_finds(system, Design((1, 1), (1, 1)), 0.2**2, precision=0.1)
    assert not estimate.from_parts


@pytest.mark.parametrize("keys", [{}, {"demand": 100}], ids=["vote", "demand"])
def test_many_nines_of_copies_with_an_event(monkeypatch, keys):
    """Two of three trains are needed. They all wait for one rare event, too."""
    monkeypatch.setattr(_run, "EVENTS_A_HISTORY", 20_000)
    part = {"mttf": 99_990, "mttr": 10} | ({"capacity": 50} if keys else {})
    trains = TRAIN | {"copies": 3} | ({} if keys else {"copies_needed": 2})
    events = [{"name": "Trip", "mttf": 1e6, "mttr": 0.01}]
    system = System(subsystems=[part], groups=[trains], events=events, **keys)
    pair, trip = 3e-8 - 2e-12, 1e-8
    estimate = assert_finds(system, Design((1,), (1,)), pair + trip, precision=0.05)
    assert estimate.from_parts
    assert estimate.group_unavailability == pytest.approx([pair], rel=0.1)
    assert estimate.lost_to["availability"] == pytest.approx([0.75, 0.25], abs=0.05)
    assert estimate.times.failure_frequency == pytest.approx(pair / 5 + 1e-6, rel=0.1)
