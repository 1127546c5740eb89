"""A demand as files give it, what is refused, and what the results say of it."""

import json
import warnings

import pytest
import tomli_w

import rapopt
from rap_problems import InputError, System
from rapopt._cli import main

PUMP = {"name": "Pumps", "availability": 0.9, "cost": 1, "max_components": 3}
SIZED = PUMP | {"capacity": 50}
THREE = [SIZED | {"name": name} for name in "ABC"]
SIZES = [{"name": "a", "availability": 0.9, "capacity": 5}, {"name": "b", "availability": 0.9}]
SHEET = "Name,Capacity (MW),Availability,Cost,Max components\nPumps,50,0.9,1,2\nValve,,0.99,1,1\n"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"subsystem": [PUMP]}, "no component has a capacity"),
        ({"demand": None}, r"\(Pumps\): capacity is given, but the system has no demand"),
        ({"subsystem": [SIZED | {"k": 2}]}, r"\(Pumps\).* k .*capacity"),
        ({"subsystem": [{"name": "Pumps", "type": SIZES}]}, r"\(Pumps\).*capacity"),
        ({"subsystem": [PUMP | {"capacity": 0}]}, r"\(Pumps\): capacity is 0"),
        ({"demand": [{"level": 9, "share": 1}, {"level": 5, "share": -1}]}, "entry 2: share is -1"),
        ({"demand": [{"level": 9}]}, "entry 1: share is missing"),
        ({"demand": [5, {"level": 9, "share": 1}]}, "mixes plain levels with tables"),
        ({"demand": []}, "never asks for anything"),
        ({"demand": [1] * 200_001}, "200,001 levels; the most is 200,000"),
        ({"measure": "output"}, "measure has an unknown value 'output'"),
        ({"subsystem": [PUMP], "demand": None, "measure": "production"}, "demand"),
        ({"shutoff": "system"}, "shutoff.*demand|demand.*shutoff"),
        ({"paths": [["Pumps"]]}, "paths.*demand|demand.*paths"),
        (
            {"subsystem": THREE, "group": [{"name": "G", "k": 2, "members": list("ABC")}]},
            r"\(G\): k is 2, but with a demand",
        ),
    ],
)
def test_bad_input_exits_with_the_place_and_the_cause(tmp_path, capsys, keys, words):
    data = {"demand": 100, "subsystem": [SIZED], **keys}
    path = tmp_path / "bad.toml"
    path.write_text(tomli_w.dumps({key: value for key, value in data.items() if value is not None}))
    with pytest.raises(InputError, match=f"bad.toml.*({words})"):
        rapopt.load(path)
    with pytest.raises(SystemExit) as ended:
        main(["solve", str(path)])
    assert ended.value.code == 2 and "bad.toml" in capsys.readouterr().err


def test_too_many_distinct_sums_of_capacities_are_refused():
    units = [PUMP | {"name": f"U{i}", "capacity": 2**i} for i in range(30)]
    group = {"name": "All", "k": 1, "members": [unit["name"] for unit in units]}
    system = System(subsystems=units, groups=[group], demand=2**30, crews="ample")
    with pytest.raises(InputError, match="too many distinct amounts; the most is 200,000"):
        rapopt.evaluate(system, [1] * 30)


@pytest.mark.parametrize("keys", [{}, {"objective": "cost", "target": 0.9}])
def test_a_demand_that_no_design_can_meet_is_said_in_those_words(keys):
    said = "No design within the limits can ever meet the demand of 120"
    for limit, is_said in ((2, True), (3, False)):
        system = System(subsystems=[SIZED], demand=120, limits={"cost": limit}, **keys)
        assert (said in " ".join(str(rapopt.solve(system)).split())) == is_said


def test_the_answer_leads_with_the_delivered_share_and_the_shortfall():
    system = System(subsystems=[SIZED], demand=100, crews="ample", limits={"cost": 2})
    text = " ".join(str(rapopt.solve(system)).split())
    assert "delivers 90.0% of the demand, which leaves a shortfall of 87,600 unit-hours" in text


def test_the_total_cost_prices_lost_output():
    # One pump loses 55% of the demand, two lose 10%, and three 1.45%.
    keys = {"objective": "total-cost", "downtime_cost": 10, "horizon": 1, "measure": "production"}
    result = rapopt.solve(System(subsystems=[SIZED], demand=100, crews="ample", **keys))
    assert (result.design.components, result.value) == ((2,), pytest.approx(3))


@pytest.mark.parametrize(
    ("settings", "demand"),
    [
        ("demand,100\n", 100),
        ("Demand,100 MW\n", 100),
        ("demand,100\ndemand,50\n", [100, 50]),
        (
            "demand,100,25%\ndemand,50,75%\n",
            [{"level": 100, "share": 1}, {"level": 50, "share": 3}],
        ),
    ],
)
def test_a_sheet_gives_the_demand_in_its_settings(tmp_path, settings, demand):
    (tmp_path / "p.csv").write_text(f"crews,ample\n{settings}\n{SHEET}")
    valve = {"name": "Valve", "availability": 0.99}
    system = System(subsystems=[SIZED, valve], demand=demand, crews="ample")
    found, expected = (rapopt.evaluate(source, [2, 1]) for source in (tmp_path / "p.csv", system))
    assert found.unavailability == pytest.approx(expected.unavailability)
    assert found.production_unavailability == pytest.approx(expected.production_unavailability)


@pytest.mark.parametrize(
    ("settings", "warning"),
    [("", "To set it against a demand"), ("demand,100 kW\n\n", "use one unit")],
)
def test_a_capacity_column_stays_unused_without_a_demand_that_fits_it(tmp_path, settings, warning):
    (tmp_path / "p.csv").write_text(settings + SHEET)
    with pytest.warns(rapopt.InputWarning, match=warning):
        system = rapopt.load(tmp_path / "p.csv")
    assert system.demand is None and system.subsystems[0].capacity is None


def test_a_capacity_column_with_a_limit_stays_a_resource(tmp_path):
    (tmp_path / "p.csv").write_text(f"{SHEET}limits,60,,,\n")
    with warnings.catch_warnings(action="ignore"):
        result = rapopt.solve(tmp_path / "p.csv")
    assert (result.design.components, result.usage["capacity"]) == ((1, 1), 50)


@pytest.mark.parametrize("command", ["solve", "evaluate", "simulate", "frontier"])
def test_every_command_saves_both_measures(tmp_path, command):
    pump = {"mttf": 90, "mttr": 10, "capacity": 50, "cost": 1}
    keys = {"limits": {"cost": 2}, "crews": "ample", "measure": "production"}
    system = System(subsystems=[pump], demand=100, **keys)
    result = getattr(rapopt, command)(system, *[[2]] * (command in ("evaluate", "simulate")))
    for name in ("r.json", "r.csv", "r.xlsx"):
        result.save(tmp_path / name)
    result.report(tmp_path / "r.html")
    data = json.loads((tmp_path / "r.json").read_text())
    figures = data["points"][-1] if command == "frontier" else data
    assert figures["production_unavailability"] == pytest.approx(0.1, rel=0.1)
    assert figures["unavailability"] == pytest.approx(0.19, rel=0.1)
    assert "production_unavailability" in (tmp_path / "r.csv").read_text()
    assert "Chance of carrying it" in (tmp_path / "r.html").read_text()
