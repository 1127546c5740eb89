"""`check`, the keys that a user gives to columns, and the units that results keep."""

import re
import shlex
from pathlib import Path

import pytest

import rapopt
from rap_problems import make_problem
from rap_problems._examples import example_names
from tuning._runs import case_of

pytestmark = pytest.mark.filterwarnings("ignore::rapopt.InputWarning")
ODD = (
    "Site 4\nWhat;Life (years);Fix;Price tag;Qty;Notes\n"
    "Pump;2;8;5;3;x\nFan;3;4;2;2;x\nTotal;;;7;;\n"
)
COLUMNS = {"Life": "mttf", "Fix": "mttr (days)", "Price tag": "cost (k$)", "Notes": "unused"}
FLAGS = [word for pair in COLUMNS.items() for word in ("--column", "=".join(pair))]


@pytest.fixture(autouse=True)
def odd(run):
    Path("odd.csv").write_text(ODD)


def test_it_shows_each_column_and_what_is_left_out(run):
    done = run("check", "odd.csv", *FLAGS, "--json")
    assert (done.status, done.err) == (0, "")
    assert [(each["header"], each["key"], each["unit"]) for each in done.json["columns"]] == [
        ("What", "name", None),
        ("Life (years)", "mttf", "years"),
        ("Fix", "mttr", "days"),
        ("Price tag", "cost", "k$"),
        ("Qty", "quantity", None),
        ("Notes", None, None),
    ]
    assert "--column" in done.json["columns"][5]["reason"]
    assert [re.search(r"\((.*?)\)", each)[1] for each in done.json["left_out"]] == [
        "Total",
        "Site 4",
    ]
    assert re.search(r"Pump +1 +3 +17,520 +192 +k\$ 5", run("check", "odd.csv", *FLAGS).out)


def test_a_refused_sheet_shows_what_it_can(run):
    done = run("check", "odd.csv", "--column", "Life=mttf", "--json", "--output", "plain.toml")
    assert done.status == 2 and "no column gives mttr" in done.err
    assert done.json["columns"][1]["key"] == "mttf" and not Path("plain.toml").exists()


@pytest.mark.parametrize("suffix", [".toml", ".json", ".csv", ".xlsx"])
def test_the_plain_file_reads_back_the_same_without_a_warning(run, suffix):
    assert run("check", "odd.csv", *FLAGS, "--output", f"plain{suffix}").status == 0
    assert rapopt.load(f"plain{suffix}") == rapopt.load("odd.csv", columns=COLUMNS)
    again, first = (
        run("evaluate", f"plain{suffix}", "--json"),
        run("evaluate", "odd.csv", *FLAGS, "--json"),
    )
    assert (again.err, again.json["unavailability"]) == ("", first.json["unavailability"])


@pytest.mark.parametrize("name", example_names())
def test_each_example_is_written_as_a_sheet(name):
    rapopt.check(name).save("plain.csv")
    assert rapopt.load("plain.csv") == rapopt.load(name)


def test_what_a_sheet_cannot_hold_is_not_written(run):
    Path("p.toml").write_text(
        'subsystem = [{name = "a", mttf = 9, mttr = 1}, {name = "Sum", mttf = 9, mttr = 1}]'
    )
    done = run("check", "p.toml", "--output", "p.csv")
    assert done.status == 2 and "write it as .toml" in done.err and not Path("p.csv").exists()


def test_it_does_not_write_over_its_input(run):
    assert run("check", "odd.csv", *FLAGS, "--output", "odd.csv").status == 2
    assert Path("odd.csv").read_text() == ODD


def test_a_problem_file_gives_columns_and_the_caller_beats_it():
    lines = [f'"{header}" = "{key}"' for header, key in COLUMNS.items()]
    Path("p.toml").write_text("\n".join(['table = "odd.csv"', "[columns]", *lines]))
    assert rapopt.load("p.toml").subsystems[0].mttr == 192
    assert rapopt.load("p.toml", columns={"fix": "mttr (h)"}).subsystems[0].mttr == 8


def test_columns_are_named_by_their_letters_where_there_is_no_header():
    Path("bare.csv").write_text("Pump;900;8\nFan;700;4\n")
    system = rapopt.load("bare.csv", columns={"A": "name", "B": "mtbf", "C": "mttr"})
    assert [(each.name, each.mtbf) for each in system.subsystems] == [("Pump", 900), ("Fan", 700)]


def test_a_chosen_column_beats_a_guessed_one_and_settles_a_doubt():
    Path("p.csv").write_text("Name,MTBF,Vendor,MTTR,Beta,Load\nPump,900,5000,8,0.1,3\n")
    chosen = {"Vendor": "mtbf", "Beta": "common_cause", "Load": "uses.power (kW)"}
    system = rapopt.load("p.csv", columns=chosen)
    (pump,) = system.subsystems
    assert (pump.mtbf, pump.common_cause, pump.uses) == (5000, 0.1, {"power": 3})
    assert system.units == {"power": "kW"}


@pytest.mark.parametrize(
    ("problem", "flag", "words"),
    [
        ("odd.csv", "Lief (years)=mttf", "did you mean 'Life (years)'"),
        ("odd.csv", "Life=mttff", "did you mean 'mttf'"),
        ("odd.csv", "Life=mttf (cycles)", "unknown time unit"),
        ("odd.csv", "Life", "HEADER=KEY"),
        ("plant", "Life=mttf", "is for a sheet"),
    ],
)
def test_a_bad_column_is_refused(run, problem, flag, words):
    done = run("solve", problem, "--column", flag)
    assert done.status == 2 and words in done.err


@pytest.mark.parametrize("header", ["Paint", "It's $(x) `y`!", 'a=b ""c""', "tab\x1b[31m"])
def test_the_flag_in_a_warning_can_be_pasted(run, header):
    Path("p.csv").write_text(f'Name,MTBF,MTTR,Installed,"{header}"\nPump,900,8,1,3\n')
    flag = re.search("; (--column .*) leaves it out", run("evaluate", "p.csv").err)[1]
    assert not re.search(r'^--column ".*[$`!]', flag)
    done = run("evaluate", "p.csv", *shlex.split(flag))
    assert (done.status, done.err) == (0, "")


def test_a_warning_is_printed_once_and_kept_in_the_json(run):
    done = run("evaluate", "odd.csv", *FLAGS)
    assert "row of totals" in done.err and "row of totals" not in done.out
    assert "row of totals" in " ".join(run("evaluate", "odd.csv", *FLAGS, "--json").json["notes"])


SIZED = """\
demand,60
Name,MTBF,MTTR,Capacity (MW),Cost (k$),Floor space (m²)
Pumps,900,8,40,3000,2
Limits,,,,9000,10
"""


def test_results_keep_the_units(run):
    Path("p.csv").write_text(SIZED, "utf-8")
    done = run("solve", "p.csv", "--report", "p.html", "--no-what-next")
    for text in (done.out, Path("p.html").read_text("utf-8")):
        assert all(words in text for words in ("k$ 9,000", "6 m²", "Capacity (MW)", "MWh"))
    assert "k$ 9,000" in run("frontier", "p.csv").out
    assert "needs k$ 3,000" in run("solve", "p.csv", "--limit", "cost=1000").out
    units = {"cost": "k$", "floor_space": "m²", "capacity": "MW"}
    assert run("solve", "p.csv", "--json").json["units"] == units


def test_units_are_no_part_of_a_problems_identity():
    system = rapopt.load("plant")
    priced = system.model_copy(update={"units": {"cost": "k$"}})
    assert case_of("", make_problem(priced)).digest == case_of("", make_problem(system)).digest


def test_a_free_component_reads_back_without_a_warning(run):
    Path("p.csv").write_text("Name,MTBF,MTTR,Cost,Installed\nGrid,900,8,0,1\nPump,700,8,5,1\n")
    rapopt.check("p.csv").save("plain.csv")
    assert run("evaluate", "plain.csv").err == ""
