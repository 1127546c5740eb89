"""A figure of `simulate` or `sensitivity` was measured, or is null, or is called the model's."""

import csv
from pathlib import Path

import pytest

import rapopt
from rap_problems import InputError, System

# Lives so regular that a cold spare is nearly always back in time, which the model cannot know.
PUMPS = {"name": "Pumps", "installed": 2, "mttf": 500, "mttr": 100, "standby": "cold"}
PUMPS |= {"failure_distribution": "weibull", "failure_shape": 4, "repair_distribution": "fixed"}
VALVE = {"name": "Valve", "installed": 1, "mttf": 2000, "mttr": 20}


def test_under_a_demand_the_shares_are_the_simulated_ones():
    subsystems = [PUMPS | {"capacity": 100}, VALVE | {"capacity": 100}]
    result = rapopt.simulate(System(demand=100, subsystems=subsystems), precision=0.02)
    pumps, valve = result.to_dict()["design"]
    # The pumps are down for the rest of a repair that outlasts a life: about r^5/5η^4 in each life.
    down = 100**5 / (5 * 551.6**4) / 500
    assert pumps["downtime_share"] == pytest.approx(down / (down + 1 / 101), rel=0.35)
    assert pumps["lost_output_share"] == pytest.approx(1 - valve["downtime_share"])
    assert "Capacity and demand, by the Markov model" in str(result)


def test_within_a_block_a_share_is_what_would_go_if_the_subsystem_never_failed():
    # Side by side they just meet the demand, so each loses its capacity for its own downtime.
    large = {"name": "Large", "capacity": 70, "mttf": 90, "mttr": 10}
    small = {"name": "Small", "capacity": 30, "mttf": 60, "mttr": 40}
    group = {"name": "Both", "k": 1, "members": ["Large", "Small"]}
    system = System(demand=100, subsystems=[large, small], groups=[group])
    data = rapopt.simulate(system, [1, 1], precision=0.03).to_dict()
    assert data["design"][0]["lost_output_share"] == pytest.approx(7 / (7 + 12), rel=0.06)
    # The demand is met again only if the other is up.
    assert data["design"][0]["downtime_share"] == pytest.approx(0.06 / (0.06 + 0.36), rel=0.1)
    assert data["groups"][0]["unavailability"] == pytest.approx(data["unavailability"])


@pytest.mark.parametrize("crews", ["pooled", "dedicated"])
def test_a_group_that_is_the_whole_plant_is_down_when_the_plant_is(crews):
    subsystems = [PUMPS | {"name": name, "installed": 1} for name in "AB"]
    group = {"name": "Pair", "k": 1, "members": ["A", "B"]}
    system = System(crews=crews, subsystems=subsystems, groups=[group])
    data = rapopt.simulate(system, precision=0.2).to_dict()
    assert data["groups"][0]["unavailability"] == pytest.approx(data["unavailability"], rel=1e-9)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"shutoff": "system"},
        {"demand": 100, "subsystems": [PUMPS | {"capacity": 100}, VALVE]},
        {"groups": [{"name": "Pair", "k": 1, "members": ["Pumps", "Valve"]}]},
    ],
)
def test_a_run_that_simulated_nothing_has_no_figures(tmp_path, keys):
    result = rapopt.simulate(System(**{"subsystems": [PUMPS, VALVE]} | keys), time_limit=1e-9)
    data = result.to_dict()
    assert result.availability is result.unavailability is result.interval is None
    assert data["events"] == 0 and data["model_unavailability"] > 0
    for row in (data, *data["design"], *data["groups"]):
        figures = [key for key in row if key.endswith(("availability", "interval", "share"))]
        assert {row[key] for key in figures if not key.startswith("model")} == {None}
    assert "no figure was measured" in data["notes"][0]
    result.save(tmp_path / "r.csv")
    result.save(tmp_path / "r.xlsx")
    result.report(tmp_path / "r.html")
    row = next(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    assert row["availability"] == row["system availability"] == row["interval low"] == ""
    for text in (str(result), (tmp_path / "r.html").read_text()):
        assert "not measured" in text and "nan%" not in text and "NaN" not in text
    with pytest.raises(InputError, match="no shares to plot"):
        rapopt.plot_downtime(result)


def test_a_run_that_saw_no_downtime_has_no_shares_of_it():
    result = rapopt.simulate(System(subsystems=[VALVE | {"installed": 12}]), time_limit=0.5)
    assert result.to_dict()["design"][0]["downtime_share"] is None
    assert "not measured" in " ".join(result.notes)


def test_one_sample_gives_no_percentiles_and_no_mean_of_samples(run):
    flags = ["--samples", 1, "--output", "s.csv", "--report", "s.html"]
    data = run("sensitivity", "pooled-plant", "--json", *flags).json
    assert data["samples"] == 1 and data["unavailability"] > 0
    assert data["percentiles"] is data["mean_unavailability"] is data["robust"] is None
    assert "raise --samples" in " ".join(data["notes"])
    assert "not measured" in Path("s.html").read_text()
