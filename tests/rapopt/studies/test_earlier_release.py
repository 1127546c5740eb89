"""Studies of releases 1.0 and 1.1 open with the commands that made them.

The folders are those releases' own, less the reports and tables. Never regenerate them.
"""

import json
import os
import shutil
from pathlib import Path

import optuna
import pytest

import rapopt
from algorithms import SA, ClassicSA, register_algorithm
from algorithms._running import method_named
from rap_problems._description import parse_system
from rapopt._reading import _load
from tests.cases import DATA

CHANGED = "compare jahromi-2 -a pso -a sa -a ga -a auto -a nsga2 -a pso-classic --evaluations 300"
UNCHANGED = "compare jahromi-5 -a nsga2 -a pso-classic -a sa-classic --evaluations 400"
OPTUNA = "tune jahromi-1 -a sa --runs 2 --evaluations 120"
TAGUCHI = "tune jahromi-1 -a ga --method taguchi --evaluations 120"
REPRODUCE = "reproduce --evaluations 60 --jobs 1"
REPEATING = "tune jahromi-1 -a sa --config levels.toml --runs 1 --evaluations 60"
# Release 1.0 kept a no-break space in these sheets, and passed over three of their columns.
SHEET = "compare register.csv -a sa -a pso-classic --evaluations 100"
TUNED_ON_SHEETS = "tune register.csv -a sa-classic --runs 1 --evaluations 60 --test held-out.csv"
# These were made by release 1.1.
LATER = "compare jahromi-1 jahromi-2 -a pso -a sa -a ga -a auto -a sa-classic --evaluations 150"
LATER_SA = "tune jahromi-1 -a sa --runs 1 --evaluations 120"
LATER_PSO = "tune jahromi-1 -a pso --method taguchi --evaluations 120"
LATER_GA = "tune jahromi-1 -a ga --set pop_size=20 --runs 1 --evaluations 60"
# For each command: its folder, the size that it was run at, and the algorithms changed since.
STUDIES = {
    CHANGED: ("compare-e168dfad8834", "--runs 2", ["auto", "ga", "pso", "sa"]),
    UNCHANGED: ("compare-f3d166d190e8", "--runs 2", []),
    OPTUNA: ("tune-e0fbe63690e5", "--trials 3", ["sa"]),
    TAGUCHI: ("tune-9babdeafda2c", "--runs 1", ["ga"]),
    REPRODUCE: ("reproduce-e2a11586a73e", "--runs 1", ["ga", "pso", "sa"]),
    REPEATING: ("tune-14bb16b8f029", "--trials 6", ["sa"]),
    SHEET: ("compare-f05c5cea7909", "--runs 2", ["sa"]),
    TUNED_ON_SHEETS: ("tune-0a18ab188d04", "--trials 3", []),
    LATER: ("compare-b47cc2497891", "--runs 2", ["auto", "ga", "pso", "sa"]),
    LATER_SA: ("tune-e24d12b25187", "--trials 3", ["sa"]),
    LATER_PSO: ("tune-99005b35cee3", "--runs 1", ["pso"]),
    LATER_GA: ("tune-a0c21da38c7b", "--trials 2", ["ga"]),
}


pytestmark = pytest.mark.filterwarnings("ignore::rapopt.InputWarning")


@pytest.fixture(autouse=True)
def stored(empty_folder):
    shutil.copytree(DATA / "format-1/studies", "rapopt-studies")
    shutil.copytree(
        DATA / "format-1/study-inputs", ".", dirs_exist_ok=True, copy_function=shutil.copy
    )


def folder_of(line):
    return Path("rapopt-studies", STUDIES[line][0])


def assert_holds(shown, saved):
    """Every field that was saved is shown, with the same value but for rounding."""
    if isinstance(saved, dict):
        for key in saved.keys() - {"notes", "out", "storage"}:
            assert_holds(shown[key], saved[key])
    elif isinstance(saved, list):
        for pair in zip(shown, saved, strict=True):
            assert_holds(*pair)
    else:
        assert shown == (pytest.approx(saved, rel=1e-9) if isinstance(saved, float) else saved)


@pytest.mark.parametrize("line", STUDIES, ids=lambda line: STUDIES[line][0])
def test_the_same_command_shows_the_stored_runs_and_makes_none(command, line):
    folder, (_, size, changed) = folder_of(line), STUDIES[line]
    saved = json.loads((folder / "result.json").read_text("utf-8"))
    runs = (folder / "runs.jsonl").read_bytes()
    shown = command(f"{line} {size}")
    assert Path(shown["out"]) == folder and (folder / "runs.jsonl").read_bytes() == runs
    assert_holds(shown, saved)
    notes = [note for note in shown["notes"] if "has changed since" in note]
    assert sorted(note.split()[3] for note in notes) == changed


def test_a_study_opens_in_a_folder_of_its_users_choice(command):
    folder_of(TAGUCHI).rename("mine")
    saved = json.loads(Path("mine/result.json").read_text("utf-8"))
    assert_holds(command(f"{TAGUCHI} --runs 1 --out mine"), saved)


def without_times(result):
    timed = {"seconds", "seconds_to_optimum", "notes", "out", "storage"}
    if isinstance(result, dict):
        return {key: without_times(value) for key, value in result.items() if key not in timed}
    return [*map(without_times, result)] if isinstance(result, list) else result


def journal_of(folder):
    return (folder / "runs.jsonl").read_text("utf-8").splitlines()


@pytest.mark.parametrize(
    ("line", "more"),
    [
        (CHANGED, "--runs 3"),
        (OPTUNA, "--trials 4"),
        (TAGUCHI, "--runs 2"),
        (REPRODUCE, "--runs 2"),
        (LATER, "--runs 3"),
    ],
    ids=["compare", "optuna", "taguchi", "reproduce", "release-1.1"],
)
def test_more_runs_are_those_of_a_new_study_and_the_old_ones_stay(command, line, more):
    folder, (_, size, changed) = folder_of(line), STUDIES[line]
    old, saved = journal_of(folder), json.loads((folder / "result.json").read_text("utf-8"))
    extended = command(f"{line} {more}")
    assert Path(extended["out"]) == folder and journal_of(folder)[: len(old)] == old
    assert_holds(extended, without_times(command(f"{line} {more} --out new")))
    (note,) = (note for note in extended["notes"] if "afresh" in note)
    assert set(changed) <= set(note.replace(",", "").replace(".", "").split())

    whole = journal_of(folder)
    assert command(f"{line} {more}")["notes"] == extended["notes"]
    assert_holds(command(f"{line} {size}"), saved)
    assert journal_of(folder) == whole


def test_a_half_finished_study_resumes_what_is_unchanged_and_runs_the_rest_afresh(command):
    folder = folder_of(CHANGED)
    # The reference and the first seed, with a line that a kill has torn.
    kept = journal_of(folder)[:7]
    (folder / "runs.jsonl").write_text("\n".join([*kept, '{"format": 1, "pro']))
    (folder / "result.json").unlink()
    command(f"{CHANGED} --runs 2")
    added = [json.loads(line) for line in journal_of(folder)[7:]]
    assert journal_of(folder)[:7] == kept
    assert sorted((run["algorithm"], run["seed"]) for run in added) == sorted(
        [(name, seed) for name in ("pso", "sa", "ga", "auto") for seed in (1, 2)]
        + [("nsga2", 2), ("pso-classic", 2)]
    )


def test_a_second_study_in_a_storage_is_named(command):
    url = f"sqlite:///{folder_of(OPTUNA)}/optuna.db"
    again = command(f"{OPTUNA} --trials 3 --storage {url}")
    assert optuna.get_all_study_names(url) == [old := again["optuna"]["study_name"]]
    new = command(f"{OPTUNA} --trials 3 --storage {url} --out new")
    assert any(old in note and new["optuna"]["study_name"] in note for note in new["notes"])


@pytest.mark.parametrize("out", ["", "--out mine"])
@pytest.mark.parametrize("line", [SHEET, TUNED_ON_SHEETS])
def test_a_study_of_a_sheet_that_is_read_otherwise_shows_its_runs(command, line, out):
    folder = folder_of(line).rename("mine") if out else folder_of(line)
    runs, saved = journal_of(folder), json.loads((folder / "result.json").read_text("utf-8"))
    for _ in range(2):
        shown = command(f"{line} {STUDIES[line][1]} {out}")
        assert_holds(shown, saved)
        assert any("read register.csv" in note for note in shown["notes"])
        assert not any("lead_time" in note for note in shown["notes"])
    assert journal_of(folder) == runs


@pytest.mark.parametrize("out", ["", "--out mine"])
def test_more_runs_of_such_a_sheet_are_of_todays_reading(command, out):
    folder = folder_of(SHEET).rename("mine") if out else folder_of(SHEET)
    old, extended = journal_of(folder), command(f"{SHEET} --runs 3 {out}")
    assert_holds(extended, without_times(command(f"{SHEET} --runs 3 --out new")))
    assert journal_of(folder)[: len(old)] == old and Path(extended["out"]) == folder


@pytest.mark.parametrize(
    ("old", "new", "flags"),
    [(",400,", ",450,", ""), (",300,", ",400,", ""), ("", "", "--limit cost=400")],
    ids=["a-rate", "a-limit", "a-flag"],
)
def test_an_edited_sheet_is_another_study(command, old, new, flags):
    sheet = Path("register.csv")
    sheet.write_bytes(sheet.read_bytes().replace(old.encode(), new.encode()))
    refusal = command(f"{SHEET} --runs 2 {flags} --out {folder_of(SHEET)}", status=2)
    assert "edited" in refusal and "delete" not in refusal
    assert Path(command(f"{SHEET} --runs 2 {flags}")["out"]) != folder_of(SHEET)


@pytest.fixture
def better_reader(monkeypatch):
    """Has the reader find every failure twice as frequent, from when it is called."""

    def read(*arguments):
        data, *rest = read_as_ever(*arguments)
        rows = [row | {"mtbf": row["mtbf"] / 2} for row in data["subsystem"]]
        return {**data, "subsystem": rows}, *rest

    read_as_ever = _load._read
    return lambda: monkeypatch.setattr(_load, "_read", read)


def test_a_corrected_reading_of_an_untouched_sheet_opens_its_study(command, better_reader):
    saved = json.loads((folder_of(SHEET) / "result.json").read_text("utf-8"))
    os.utime("register.csv", (0, 0))
    with_report(SHEET)
    better_reader()
    assert_holds(command(f"{SHEET} --runs 2"), saved)


def with_report(line):
    """The line of its report that names the command, as both releases wrote it."""
    page = f"<p>Made on a day by <code>rapopt {line}</code></p>"
    (folder_of(line) / "report.html").write_text(page)


@pytest.mark.parametrize("reported", [True, False])
def test_an_older_sheet_of_the_same_name_is_another_study(command, reported):
    Path("south").mkdir()
    text = Path("register.csv").read_bytes().replace(b",400,", b",200,")
    Path("south/register.csv").write_bytes(text)
    os.utime("south/register.csv", (0, 0))
    if reported:
        page = f"by <code>rapopt {SHEET.replace('register', 'north/register')}</code>"
        (folder_of(SHEET) / "report.html").write_text(page)
    shown = command(f"{SHEET} --runs 2".replace("register", "south/register"))
    assert Path(shown["out"]) != folder_of(SHEET)


def test_a_flag_that_leaves_the_optimum_as_it_is_makes_another_study(command):
    with_report(SHEET)
    assert Path(command(f"{SHEET} --runs 2 --limit cost=300.5")["out"]) != folder_of(SHEET)


def test_a_half_finished_study_of_such_a_sheet_goes_on_in_its_folder(command):
    folder = folder_of(SHEET)
    (folder / "runs.jsonl").write_text("\n".join(kept := journal_of(folder)[:3]))
    (folder / "result.json").unlink()
    shown = command(f"{SHEET} --runs 2")
    assert Path(shown["out"]) == folder and journal_of(folder)[:3] == kept
    assert any("afresh" in note and "register.csv" in note for note in shown["notes"])


def test_a_plug_in_has_the_revisions_of_what_it_is_made_of():
    def pick(kind: str = "classic"):
        return SA() if kind == "sa" else ClassicSA()

    made = {"pick": pick, "sub": type("Sub", (SA,), {"__module__": "mine"}), "alias": SA}
    for name, factory in (made | {"other": lambda: ClassicSA()}).items():
        register_algorithm(name)(factory)
    assert {method_named(name).revision for name in made} == {method_named("sa").revision}
    assert method_named("other").revision == 1
    for name in ("sub", "alias"):
        assert method_named(name).at_revision(1).setting["guidance"] == 2.5


def test_a_new_study_outlasts_a_better_reader_and_keeps_what_it_read(command, better_reader):
    line = "compare held-out.csv -a sa-classic --runs 1 --evaluations 50"
    first, as_read = command(line), rapopt.load("held-out.csv")
    better_reader()
    again = command(line)
    assert (again["rows"], again["out"]) == (first["rows"], first["out"])
    assert "read held-out.csv otherwise" in again["notes"][0]
    (copy,) = Path(first["out"], "problems").iterdir()
    assert parse_system(json.loads(copy.read_text("utf-8")), "copy") == as_read


def test_unchanged_algorithms_repeat_their_stored_runs_and_can_add_more(command):
    def runs(folder):
        lines = (folder / "runs.jsonl").read_text("utf-8").splitlines()
        return {
            (run["algorithm"], run["seed"]): (run["design"], [step[0] for step in run["history"]])
            for run in map(json.loads, lines)
            if run["algorithm"] != "auto"
        }

    old = runs(folder_of(UNCHANGED))
    command(f"{UNCHANGED} --runs 3 --out new")
    command(f"{UNCHANGED} --runs 3")
    for key, (design, improvements) in old.items():
        again, their_improvements = runs(Path("new"))[key]
        assert_holds(again, design)
        assert their_improvements == improvements
    assert len(old) == 6 and len(runs(folder_of(UNCHANGED))) == 9


def test_a_new_folder_takes_todays_algorithms(command):
    shown = command(f"{CHANGED} --runs 1 --out new")
    assert not any("earlier release" in note for note in shown["notes"])
    assert command(f"{CHANGED} --runs 2 --out new")["runs"] == 2


def stored_register(name):
    """Release 1.1's command for a sheet that is now corrected or refused, and its saved result."""
    shutil.copytree(DATA / "format-1/registers/studies", "rapopt-studies", dirs_exist_ok=True)
    shutil.copy(DATA / "format-1/registers" / name, name)
    files = (DATA / "format-1/registers/studies").glob("*/result.json")
    results = (json.loads(file.read_text("utf-8")) for file in files)
    saved = next(result for result in results if result["rows"][0]["problem"] == name)
    return f"compare {name} -a sa-classic --evaluations 40 --limit cost=35", saved


@pytest.mark.parametrize(
    ("name", "words"), [("total.csv", "read total.csv otherwise"), ("pct.xlsx", "now refused")]
)
def test_a_copy_of_a_misread_register_opens_its_study(command, name, words):
    line, saved = stored_register(name)
    shown = command(f"{line} --runs 1")
    assert_holds(shown, saved)
    assert shown["out"] == saved["out"] and words in shown["notes"][0]


@pytest.mark.parametrize("more", ["--runs 2", "--runs 1 --out new"])
def test_a_refused_register_gets_no_new_runs(command, more):
    line, _ = stored_register("pct.xlsx")
    assert "k is '100%'" in command(f"{line} {more}", status=2) and not Path("new").exists()


def test_a_column_with_another_key_makes_another_study(command):
    line, saved = stored_register("total.csv")
    assert command(f"{line} --runs 1 --column Cost=weight --limit weight=40")["out"] != saved["out"]
