"""Copies of groups, and events, against sums over all states and against closed forms."""

import math

import numpy as np
import pytest

import rapopt
from rap_problems import Event, Group, InputError, RedundancyProblem, System, make_problem
from rap_problems._description import parse_system, to_data
from rap_problems._problem import scorer_of, space_of, written_out
from tests.rap_problems import trains

each_plant = pytest.mark.parametrize("shape", trains.SHAPES)
each_crew = pytest.mark.parametrize("crews", ["dedicated", "pooled"])
UPS = {"name": "UPS", "mttf": 1000, "mttr": 20, "installed": 1}
FAN = {"name": "Fan", "mttf": 500, "mttr": 5, "installed": 1}


def plant_and_design(seed, shape, crews):
    data = trains.random_plant(seed, shape, crews)
    problem = make_problem(parse_system(data, "test"))
    vector = np.random.default_rng(seed).uniform(problem.xl - 0.5, problem.xu + 0.5)
    return data, problem, space_of(problem).normalise(vector)[0]


@each_plant
@each_crew
# Seeds 8 and 10 nest eight copies, whose states take a minute to enumerate.
@pytest.mark.parametrize("seed", [*range(8), 9, 11])
def test_the_figures_and_the_cost_are_those_of_all_copies_and_events(seed, shape, crews):
    data, problem, vector = plant_and_design(seed, shape, crews)
    design = problem.decode(vector)
    down = scorer_of(problem).figures(vector[None]).unavailability[0]
    assert down == pytest.approx(trains.unavailability(data, design), rel=1e-9)
    cost = space_of(problem).exact_usage(vector)["cost"]
    assert float(cost) == pytest.approx(trains.cost_of(data, design), rel=1e-12)


@each_plant
@each_crew
@pytest.mark.parametrize("seed", range(20, 23))
def test_a_rating_is_that_of_the_plant_with_its_copies_written_out(seed, shape, crews):
    data, problem, vector = plant_and_design(seed, shape, crews)
    result = rapopt.evaluate(problem.system, design=problem.decode(vector)).to_dict()
    other, spread = written_out(problem, vector)
    written = rapopt.evaluate(other.system, design=other.decode(spread)).to_dict()
    assert result["unavailability"] == pytest.approx(written["unavailability"], rel=1e-9)
    for key in ("design", "groups"):
        figures, expected = ([row["unavailability"] for row in r[key]] for r in (result, written))
        assert figures == pytest.approx(expected[: len(figures)], rel=1e-9)
    times = trains.times_built(data)
    assert [row["copies"] for row in result["design"]] == [
        times[p["name"]] for p in data["subsystem"]
    ]
    assert sum(
        row["downtime_share"] for row in result["design"] + result["events"]
    ) == pytest.approx(1)


def test_two_copies_and_an_event_have_the_frequency_of_their_closed_form():
    side, fire = (
        Group(name="Side", members=["UPS"], copies=2),
        Event(name="Fire", mttf=9000, mttr=90),
    )
    result = rapopt.evaluate(System(subsystems=[UPS], groups=[side], events=[fire]), at=[30])
    one, burning = 20 / 1020, 90 / 9090
    frequency = (1 - burning) * 2 * one * (1 - one) / 1000 + (1 - one**2) * (1 - burning) / 9000
    assert result.failure_frequency == pytest.approx(frequency, rel=1e-9)
    one, burning = one * -math.expm1(-30 * 0.051), burning * -math.expm1(-30 * (1 / 90 + 1 / 9000))
    assert result.point_availability == pytest.approx([(1 - one**2) * (1 - burning)], rel=1e-9)


def test_a_planned_event_leaves_the_figures_over_time_to_the_simulator():
    stop = Event(name="Turnaround", interval=1000, duration=10)
    result = rapopt.evaluate(System(subsystems=[UPS], events=[stop]))
    assert result.availability == pytest.approx(0.99 * 1000 / 1020)
    assert result.failure_frequency is None
    assert any("event 'Turnaround' is planned" in note for note in result.notes)


def test_copies_and_events_are_saved_and_a_plant_without_them_has_no_new_key():
    system = parse_system(trains.random_plant(3, "groups", "pooled"), "test")
    assert system.events
    assert parse_system(to_data(system), "saved") == system
    plain = to_data(System(subsystems=[UPS, FAN], groups=[{"name": "G", "members": ["UPS"]}]))
    assert "event" not in plain
    assert list(plain["group"]) == [{"name": "G", "members": ("UPS",)}]


SIDE = {"name": "Side", "members": ["UPS"], "copies": 2}
FIRE = {"name": "Fire", "mttf": 9000, "mttr": 9}
SIZED = {"subsystem": [UPS | {"capacity": 50}, FAN | {"capacity": 50}], "demand": 50}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"group": [SIDE | {"copies_needed": 3}]}, r"group 1 \(Side\): copies_needed is 3; it can"),
        ({"group": [SIDE | {"copies": 900}]}, r"group 1 \(Side\): copies is 900; the most"),
        (
            {"group": [SIDE, {"name": "G", "members": ["UPS", "Fan"]}]},
            "'UPS' is in both 'Side' and 'G'",
        ),
        ({"group": [SIDE], "paths": [["Side"], ["UPS", "Fan"]]}, "'UPS' is named in the network"),
        ({"group": [SIDE], "shutoff": "system"}, 'copies cannot be used with shutoff = "system"'),
        (
            {"group": [SIDE | {"copies_needed": 2}], **SIZED},
            "with a demand the copies carry their sum",
        ),
        (
            {"event": [FIRE | {"members": ["UPs"]}]},
            r"event 1 \(Fire\): unknown member 'UPs'.*'UPS'",
        ),
        ({"event": [FIRE | {"members": []}]}, "members is empty"),
        ({"event": [FIRE, FIRE]}, r"event 2 \(Fire\): the name 'Fire' is repeated"),
        ({"event": FIRE}, r"write \[\[event\]\]"),
        ({"event": [FIRE | {"share": 0.1}]}, "share and mttf are both given"),
        ({"event": [{"name": "Fire", "mttr": 9}]}, "does not say how often"),
        ({"event": [{"name": "Fire", "mttf": 9}]}, "mttr is missing"),
        ({"event": [{"name": "Stop", "interval": 90, "mttr": 9}]}, "give its length as duration"),
        (
            {"event": [{"name": "Stop", "interval": 90, "duration": 90}]},
            "shorter than the interval",
        ),
        ({"event": [FIRE], "shutoff": "system"}, 'events cannot be used with shutoff = "system"'),
        (
            {
                "event": [{"name": "E", "share": 0.1, "mttr": 1}],
                "subsystem": [{"availability": 0.9}],
            },
            "lowest failure rate, but S1 has none",
        ),
        (
            {
                **SIZED,
                "group": [{"name": "G", "members": ["UPS", "Fan"], "k": 1, "copies": 2}],
                "event": [FIRE | {"members": ["UPS"]}],
            },
            r"event 1 \(Fire\): it takes out UPS in each copy, but with a demand",
        ),
    ],
)
def test_bad_copies_and_events_are_refused_with_the_place_and_the_cause(keys, message):
    data = {"subsystem": [UPS, FAN], "limits": {"cost": 1}} | keys
    with pytest.raises(InputError, match=message):
        rapopt.evaluate(parse_system(data, "plant.toml"))


def test_a_structure_with_its_own_formula_refuses_events():
    class Either(RedundancyProblem):
        def system_availability(self, a):
            return 1 - (1 - a[0]) * (1 - a[1])

    with pytest.raises(InputError, match="events cannot be used with structure"):
        Either(System(subsystems=[UPS, FAN], events=[FIRE]))
