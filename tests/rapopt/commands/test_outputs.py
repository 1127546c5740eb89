"""Results as files, in a terminal and in a notebook."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from matplotlib.figure import Figure

import rapopt
from rap_problems import System
from rapopt._commands.solve import _command_line
from tests.cases import AWKWARD_NAMES, DATA, awkward_system, read_json

OPTIMUM = read_json("expected.json")["series/plant.toml"]
DESIGN = ["--components", "3,2,4,2", "--repairmen", "1,1,1,1"]
COMMANDS = {
    "solve": [],
    "evaluate": [*DESIGN, "--at", "5"],
    "simulate": [*DESIGN, "--precision", "0.3"],
    "frontier": ["--points", "5"],
}


def csv_rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_csv_has_a_row_for_each_subsystem_and_the_systems_figures(run):
    run("solve", DATA / "series/plant.toml", "--output", "r.csv")
    rows = csv_rows("r.csv")
    assert [int(row["components"]) for row in rows] == OPTIMUM["components"]
    assert float(rows[0]["system availability"]) == pytest.approx(OPTIMUM["availability"])
    assert (rows[0]["format"], rows[0]["status"]) == ("1", "optimal")


@pytest.mark.parametrize("command", COMMANDS)
def test_each_kind_of_file_holds_what_the_json_does(run, command):
    data = run(command, "plant", *COMMANDS[command], "--output", "r.json", "--json").json
    assert json.loads(Path("r.json").read_text()) == data
    expected = [entry["availability"] for entry in data.get("points") or data["design"]]
    for name in ("r.csv", "r.xlsx"):
        assert run(command, "plant", *COMMANDS[command], "--output", name).status == 0
    assert [float(row["availability"]) for row in csv_rows("r.csv")] == expected
    workbook = openpyxl.load_workbook("r.xlsx")
    header, *rows = workbook.worksheets[0].values
    assert [row[header.index("availability")] for row in rows] == pytest.approx(expected)
    assert dict(workbook["summary"].values)["format"] == 1


@pytest.mark.parametrize("command", ["solve", "frontier"])
@pytest.mark.parametrize("name", ["r.json", "r.csv", "r.xlsx"])
def test_a_result_without_a_design_is_saved_with_its_reason(run, command, name):
    assert (
        run(command, "plant", "--limit", "cost=1", "--output", name, "--report", "r.html").status
        == 3
    )
    saved = (
        list(openpyxl.load_workbook(name)["summary"].values)
        if "xlsx" in name
        else Path(name).read_text("utf-8")
    )
    assert "short by 477.5" in str(saved) and "short by 477.5" in Path("r.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--output", "r.txt"], "must end in"),
        (["--output", "missing/r.json"], "no folder"),
        (["--report", "r.json"], "must end in .html"),
        (["--output", "plant.csv"], "is an input"),
    ],
)
def test_a_bad_output_path_is_refused_before_the_work(run, monkeypatch, flags, message):
    rapopt.examples("plant", "plant.csv")
    monkeypatch.setattr(
        _command_line, "solve", lambda *_, **__: pytest.fail("the work was started")
    )
    done = run("solve", "plant.csv", *flags)
    assert done.status == 2 and message in done.err


def test_the_sheet_that_a_problem_names_is_not_overwritten(run):
    Path("parts.csv").write_text(sheet := "name,mttf,mttr,max_components\nPump,9,1,2\n")
    Path("p.toml").write_text('table = "parts.csv"')
    assert run("solve", "p.toml", "--output", "parts.csv").status == 2
    assert Path("parts.csv").read_text() == sheet


@pytest.mark.parametrize("suffix", ["toml", "json", "csv", "xlsx"])
def test_an_example_saved_to_start_from_solves_like_the_example(run, suffix):
    assert run("examples", "jahromi-2", "--output", f"mine.{suffix}").status == 0
    assert "0.6571" in run("solve", f"mine.{suffix}").out


def test_awkward_names_stay_text_in_sheets(tmp_path):
    result = rapopt.solve(awkward_system())
    result.save(tmp_path / "r.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "r.xlsx")["design"]["A"][1:]
    assert {cell.data_type for cell in cells} == {"s"} and cells[0].value == "=1+1"
    result.save(tmp_path / "r.csv")
    assert csv_rows(tmp_path / "r.csv")[0]["name"] == "'=1+1"


def test_awkward_names_stay_text_in_a_terminal_and_a_notebook():
    result = rapopt.solve(awkward_system())
    assert "[bold red]Pump[/]" in str(result) and "\x1b" not in str(result)
    table = result._repr_html_()
    assert "<table>" in table and "&lt;script&gt;" in table and "<script" not in table


@pytest.mark.filterwarnings("ignore:Glyph")
def test_each_plot_draws_on_the_axes_given_and_reads_no_name_as_a_formula():
    system = awkward_system()
    solved = rapopt.solve(system)
    simulated = rapopt.simulate(system, design=solved, precision=0.3)
    for plot, result in [
        (rapopt.plot_downtime, solved),
        (rapopt.plot_limits, solved),
        (rapopt.plot_point_availability, rapopt.evaluate(system, design=solved)),
        (rapopt.plot_simulation, simulated),
        (rapopt.plot_years, simulated),
        (rapopt.plot_outages, simulated),
        (rapopt.plot_frontier, rapopt.frontier(system, points=5)),
    ]:
        ax = Figure().add_subplot()
        assert plot(result, ax) is ax and ax.has_data()
        ax.figure.draw_without_rendering()


def test_the_downtime_plot_shows_the_shares_largest_first():
    solved = rapopt.solve("plant")
    shares = [100 * part["downtime_share"] for part in solved.to_dict()["design"]]
    bars = rapopt.plot_downtime(solved, Figure().add_subplot()).patches
    assert [bar.get_width() for bar in bars] == pytest.approx(sorted(shares, reverse=True))


@pytest.mark.parametrize("encoding", ["ascii", "cp437"])
def test_output_works_piped_on_a_console_that_is_not_utf8(tmp_path, encoding):
    (tmp_path / "p.json").write_text(
        awkward_system().model_dump_json(by_alias=True, exclude_defaults=True), "utf-8"
    )
    design = ",".join("1" * len(AWKWARD_NAMES))
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "rapopt",
            "simulate",
            "p.json",
            "--components",
            design,
            "--repairmen",
            design,
        ],
        cwd=tmp_path,
        env={**os.environ, "PYTHONIOENCODING": encoding},
        capture_output=True,
    )
    assert done.returncode == 0 and b"[bold red]Pump[/]" in done.stdout
    assert b"\x1b" not in done.stdout and done.stdout.decode(encoding)


def test_a_warning_goes_to_standard_error(run):
    Path("p.csv").write_text("name,mttf,mttr,max_components,supplier\nPump,9,1,2,Acme\n")
    done = run("solve", "p.csv", "--json")
    assert (
        done.json["status"] == "optimal"
        and done.err.startswith("warning:")
        and "supplier" in done.err
    )


def test_the_listings_name_what_there_is(run):
    assert "jahromi-7" in run("examples").out and "illustrative" in run("examples", "plant").out
    listed = run("algorithms", "--json").json["algorithms"]
    assert listed["sa-classic"]["parameters"]["T0"]["default"] == 100
    assert "Usage" in run("solve", "--help").out and rapopt.__version__ in run("--version").out


def test_an_example_does_not_replace_a_file_that_may_hold_edits(run):
    Path("mine.csv").write_text("my work")
    assert run("examples", "plant", "--output", "mine.csv").status == 2
    assert Path("mine.csv").read_text() == "my work"


@pytest.mark.filterwarnings("ignore::rapopt.InputWarning")
@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("name,mttf,mttr,max_components,supplier\nPump,9,1,2,Acme\n", "supplier"),
        ("name,mttf (days),mttr,max_components\nPump,9,1,2\n", "read in hours, not days"),
        ("name,mttf,mttr,weight,max_components\nPump,9,1,,2\n", "weight is empty"),
        ("name,mttf,mttr,max_components\nPump,8,4000,2\n", "check their units"),
    ],
)
def test_doubts_about_a_sheet_reach_the_result_and_its_report(run, sheet, words):
    Path("p.csv").write_text(sheet)
    assert words in str(run("solve", "p.csv", "--json", "--report", "p.html").json["notes"])
    assert words in Path("p.html").read_text("utf-8")
    assert words in str(rapopt.evaluate("p.csv", [1], [1]).notes)


def test_a_total_cost_report_gives_its_prices_and_its_total(tmp_path):
    part = {"availability": 0.9, "cost": 7, "standby": "warm", "dormancy": 0.25}
    system = System(subsystems=[part], objective="total-cost", downtime_cost=30, horizon=1000)
    rapopt.evaluate(system, [1], [1]).report(page := tmp_path / "r.html")
    for words in ("3,007", "30 for each hour down in 1,000 hours", "age 0.25 times"):
        assert words in page.read_text("utf-8")
