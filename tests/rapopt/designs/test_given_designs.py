"""`rapopt evaluate` and `rapopt simulate`, and the ways to give them a design."""

import json
from pathlib import Path

import pytest

import rapopt
from rap_problems import Design, System
from tests.cases import DATA, case, read_json

PLANT = DATA / "series/plant.toml"
KNOWN = read_json("over-time.json")
DESIGN = ["--components", "5,4,6,3", "--repairmen", "1,1,2,1"]


def test_evaluate_gives_the_known_time_figures(run):
    data = run("evaluate", PLANT, *DESIGN, "--at", "24,168,720", "--json").json
    for key in KNOWN.keys() - {"problem", "components", "repairmen"}:
        assert data[key] == pytest.approx(KNOWN[key], rel=1e-6), key
    for part in data["design"]:
        assert sum(part["state_probabilities"]) == pytest.approx(1)
        assert part["state_probabilities"][-1] == pytest.approx(part["unavailability"])
        assert len(part["point_availability"]) == 3


@pytest.mark.parametrize("printed", read_json("paper.json")["printed_designs"])
def test_evaluate_gives_the_papers_availabilities(printed):
    result = rapopt.evaluate(
        f"jahromi-{printed['instance']}", printed["components"], printed["repairmen"]
    )
    assert result.availability == pytest.approx(printed["availability"], abs=1e-9)


def test_a_design_over_a_limit_still_gets_its_figures(run):
    done = run("evaluate", PLANT, *DESIGN, "--limit", "cost=1", "--json")
    assert (done.status, done.json["status"]) == (0, "over-limit")
    assert done.json["availability"] == pytest.approx(KNOWN["availability"])
    assert "over the limit of 1." in done.json["notes"][0]


def test_a_design_past_max_components_is_over_its_limit():
    result = rapopt.evaluate("plant", [2, 5, 3, 1], [1, 1, 1, 1])
    assert (result.status, result.notes[0]) == (
        "over-limit",
        "Dosing units has 5 components, and max_components is 4.",
    )


def test_without_repairmen_each_crew_is_the_smallest_and_a_note_says_so():
    result = rapopt.evaluate("plant", [3, 2, 4, 2])
    assert result.design.repairmen == (1, 1, 1, 1) and "No repairmen" in result.notes[0]


def test_idle_repairmen_change_the_cost_and_nothing_else():
    system = System(subsystems=[{"mttf": 9, "mttr": 1, "repairman_cost": 3}])
    result = rapopt.evaluate(system, [1], [4])
    assert (result.availability, result.usage["cost"]) == (pytest.approx(0.9), 12)
    assert "idle" in result.notes[0]


def test_a_figure_that_is_not_known_is_null_with_a_note():
    data = rapopt.evaluate(System(subsystems=[{"availability": 0.9}], crews="ample"), [2]).to_dict()
    assert data["availability"] == pytest.approx(0.99)
    assert data["mean_up_time"] is data["point_availability"] is None and data["notes"]


@pytest.mark.parametrize("example", ["plant", "fyffe", "bridge", "pooled-plant"])
def test_a_saved_result_gives_its_design_back(run, example):
    solved = run("solve", example, "--output", "r.json", "--json").json
    again = run("evaluate", example, "--design", "r.json", "--output", "e.json", "--json").json
    assert (again["status"], again["usage"]) == ("feasible", solved["usage"])
    assert again["unavailability"] == pytest.approx(solved["unavailability"], rel=1e-12, abs=0)
    assert rapopt.evaluate(example, design="e.json").design == rapopt.solve(example).design


def test_entries_of_a_design_file_are_matched_by_name(run):
    data = rapopt.evaluate(PLANT, KNOWN["components"], KNOWN["repairmen"]).to_dict()
    Path("d.json").write_text(json.dumps({"design": data["design"][::-1]}))
    assert rapopt.evaluate(PLANT, design="d.json").availability == pytest.approx(
        KNOWN["availability"]
    )


@pytest.mark.parametrize(
    ("problem", "flags", "message"),
    [
        ("plant", [], "give the design"),
        ("plant", ["--components", "3,2,4"], "components has 3 values, but the system has 4"),
        ("plant", ["--components", "3,2,x,1"], "whole numbers"),
        (
            "plant",
            ["--components", "1,2,4,1", "--repairmen", "1,1,1,1"],
            "(Raw water pumps): components is 1",
        ),
        (
            "plant",
            ["--components", "3,2,4,1", "--repairmen", "1,0,1,1"],
            "(Dosing units): repairmen is 0",
        ),
        ("plant", [*DESIGN, "--at", "-1"], "0 or more"),
        ("plant", [*DESIGN, "--at", "inf"], "finite"),
        ("pooled-plant", DESIGN, "one number"),
        ("bridge", ["--components", "1,1,1,1,2", "--repairmen", "1,1,1,1,1"], "--design"),
    ],
)
def test_a_design_that_does_not_suit_the_system_is_refused(run, problem, flags, message):
    done = run("evaluate", problem, *flags)
    assert (done.status, done.out) == (2, "") and message in done.err


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda design: design.clear(), "no design here"),
        (lambda design: design.pop(), "'South transformer' is missing"),
        (lambda design: design[0].update(name="Nort feeder"), "did you mean 'North feeder'"),
        (lambda design: design[0].update(repairman=2), "did you mean 'repairmen'"),
        (lambda design: design[0].update(components="two"), "components is 'two'"),
        (lambda design: design[3].update(types={"oill": 1}), "did you mean 'oil'"),
        (lambda design: design[3].update(types={"oil": 2}), "add up to 2"),
        (lambda design: design[3].update(components=2, types={"oil": 1, "dry": 1}), "mixing"),
    ],
)
def test_a_faulty_design_file_is_refused_by_name(run, change, message):
    data = rapopt.solve("bridge", what_next=False).to_dict()
    change(data["design"])
    Path("d.json").write_text(json.dumps(data))
    done = run("evaluate", "bridge", "--design", "d.json")
    assert done.status == 2 and done.err.startswith("error: d.json") and message in done.err


def test_simulate_covers_the_known_availability_and_repeats_with_its_seed(run):
    first, second = (
        run("simulate", PLANT, *DESIGN, "--precision", 0.1, "--seed", 3, "--json") for _ in "12"
    )
    low, high = first.json["interval"]
    assert low < KNOWN["availability"] < high and first.json["converged"]
    assert (high - low) / 2 <= 0.1 * first.json["unavailability"]
    assert second.json["interval"] == [low, high]
    assert "Simulating" in first.err


def test_simulate_never_calls_a_system_perfect():
    design = Design((16, 8, 18, 10), (4, 4, 4, 4))
    result = rapopt.simulate(case("plant"), design=design, time_limit=0.2)
    assert not result.converged and result.interval[0] < 1
    assert "too few" in result.notes[0] and "no failure seen" in str(result)
