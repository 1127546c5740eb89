"""What a result says of a problem that may not mean what its author thinks."""

import json
from pathlib import Path

import pytest

import rapopt
from rapopt import InputError, InputWarning

VOTERS = "Name,Required,Availability\nVoters,2,0.8\n"
TYPES = """\
Equipment,Type,MTBF (h),MTTR (h),Cost
Pump,Feed,5000,10,10
Pump,Booster,1000,50,10
Valve,Gate,40000,4,2
Limits,,,,22
"""
FROZEN = """\
shutoff = "system"
subsystem = [{ name = "Saw", mttf = 40, mttr = 10 }, { name = "Press", mttf = 20, mttr = 10 }]
"""
FANS = "name,mttf,mttr,cost\nFeed fan,90,10,1\nlimits,,,3\n"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_rows_that_the_design_leaves_out_are_named(run):
    Path("p.csv").write_text(TYPES)
    result = run("solve", "p.csv", "--json")
    assert result.json["design"][0]["types"] == {"Feed": 2}
    assert "taken as alternatives for Pump" in result.err
    (note,) = (note for note in result.json["notes"] if note.startswith("Left out"))
    assert "Booster for Pump (p.csv, row 3)" in note and "Feed" not in note


def test_the_textbook_figure_is_given_with_the_flags_that_ask_for_it(run):
    Path("p.csv").write_text(VOTERS)
    command = ("evaluate", "p.csv", "--components", 3, "--json")
    given = run(*command).json
    # With one repairman, 0, 1 and 2 failed components have the weights 1, 3/4 and 3/8.
    assert given["unavailability"] == pytest.approx(3 / 17)
    assert any("0.104" in n and "--crews ample --shutoff none" in n for n in given["notes"])
    independent = run(*command, "--crews", "ample", "--shutoff", "none").json
    assert independent["unavailability"] == pytest.approx(0.2**3 + 3 * 0.8 * 0.2**2)
    assert "textbook" not in str(independent["notes"])


def test_evaluate_and_simulate_show_a_frozen_subsystem_by_one_clock():
    Path("p.toml").write_text(FROZEN)
    model, seen = rapopt.evaluate("p.toml", [1, 1]), rapopt.simulate("p.toml", [1, 1], seed=1)
    for result in (model, seen):
        rows = [line.split() for line in str(result).splitlines() if line[:3] in ("Saw", "Pre")]
        by_own_clock = [row["own_availability"] for row in result.to_dict()["design"]]
        for figures in ([float(row[4]) for row in rows[:2]], by_own_clock):
            assert figures == pytest.approx([40 / 50, 20 / 30], abs=0.015)
    # By the plant's clock, up, the saw down and the press down have the weights 1, 1/4 and 1/2.
    by_plant = [row["availability"] for row in seen.to_dict()["design"]]
    assert by_plant == pytest.approx([6 / 7, 5 / 7], abs=0.015)
    assert [row["availability"] for row in model.to_dict()["design"]] == pytest.approx([0.8, 2 / 3])


@pytest.mark.parametrize("read", [str, rapopt.load])
@pytest.mark.parametrize(
    "command",
    [
        rapopt.solve,
        rapopt.frontier,
        lambda problem: rapopt.evaluate(problem, [1]),
        lambda problem: rapopt.simulate(problem, [1], precision=0.5),
    ],
)
def test_a_result_never_replaces_its_problem(command, read, tmp_path, monkeypatch):
    Path("p.csv").write_text(FANS)
    Path("p.json").write_text('{"table": "p.csv"}')
    Path("link.html").symlink_to("p.csv")
    result = command(read("p.json"))
    monkeypatch.chdir(tmp_path.parent)
    for write, name in (
        (result.save, "p.csv"),
        (result.save, "p.json"),
        (result.report, "link.html"),
    ):
        with pytest.raises(InputError, match="this file is an input"):
            write(tmp_path / name)
    assert (tmp_path / "p.csv").read_text() == FANS


def test_a_readers_warning_reaches_the_notes_of_studies(run):
    Path("p.csv").write_text("name,mttf,mttr,cost,Maker\nFan,90,10,1,A\nlimits,,,3,\n")
    small = {"runs": 2, "evaluations": 40}
    compared = run("compare", "p.csv", "-a", "sa", "--runs", 2, "--evaluations", 40, "--json")
    with pytest.warns(InputWarning):
        tuned = rapopt.tune("p.csv", "sa", trials=2, **small)
    for data in (compared.json, tuned.to_dict()):
        assert sum("('Maker') is not used" in note for note in data["notes"]) == 1


@pytest.mark.parametrize("name", ["Feed\u00a0fan", "S1"])
def test_a_saved_design_finds_its_subsystem_under_another_spelling(name):
    Path("p.csv").write_text(FANS)
    design = [{"name": name, "components": 1, "repairmen": 1}]
    Path("d.json").write_text(json.dumps({"design": design}))
    assert rapopt.evaluate("p.csv", design="d.json").availability == pytest.approx(0.9)


def test_limits_that_must_rise_together_are_said_to():
    Path("p.csv").write_text(
        "mixing,false\nname,type,mttf,mttr,cost,weight,volume\nFan,a,90,10,5,5,1\n"
        "Fan,b,90,10,5,1,5\nFan,c,90,10,1,5,5\nlimits,,,,2,2,2\n"
    )
    assert "two or more must be raised together" in rapopt.solve("p.csv").notes[0]


@pytest.mark.parametrize("command", [[], ["solve"], ["simulate"], ["compare"], ["tune"]])
def test_help_shows_no_type_beside_a_switch(run, command):
    shown = run(*command, "--help").out
    assert "--help" in shown and "bool" not in shown.lower()
