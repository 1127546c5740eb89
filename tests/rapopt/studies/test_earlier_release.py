"""Studies that release 1.0 finished open with the commands that made them.

The folders are 1.0's own, less the reports and tables. Never regenerate them.
"""

import json
import shutil
from pathlib import Path

import pytest

from tests.cases import DATA

CHANGED = "compare jahromi-2 -a pso -a sa -a ga -a auto -a nsga2 -a pso-classic --evaluations 300"
UNCHANGED = "compare jahromi-5 -a nsga2 -a pso-classic -a sa-classic --evaluations 400"
OPTUNA = "tune jahromi-1 -a sa --runs 2 --evaluations 120"
TAGUCHI = "tune jahromi-1 -a ga --method taguchi --evaluations 120"
REPRODUCE = "reproduce --evaluations 60 --jobs 1"
# For each command: its folder, the size that it was run at, and the algorithms changed since.
STUDIES = {
    CHANGED: ("compare-e168dfad8834", "--runs 2", ["auto", "ga", "pso", "sa"]),
    UNCHANGED: ("compare-f3d166d190e8", "--runs 2", []),
    OPTUNA: ("tune-e0fbe63690e5", "--trials 3", ["sa"]),
    TAGUCHI: ("tune-9babdeafda2c", "--runs 1", ["ga"]),
    REPRODUCE: ("reproduce-e2a11586a73e", "--runs 1", ["ga", "pso", "sa"]),
}


@pytest.fixture(autouse=True)
def stored(own_folder):
    shutil.copytree(DATA / "format-1/studies", "rapopt-studies")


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
    notes = [note for note in shown["notes"] if "earlier release" in note]
    assert sorted(note.split()[3] for note in notes) == changed


def test_a_study_opens_in_a_folder_of_its_users_choice(command):
    folder_of(TAGUCHI).rename("mine")
    saved = json.loads(Path("mine/result.json").read_text("utf-8"))
    assert_holds(command(f"{TAGUCHI} --runs 1 --out mine"), saved)


@pytest.mark.parametrize(
    ("line", "more"),
    [(CHANGED, "--runs 3"), (OPTUNA, "--trials 4"), (TAGUCHI, "--runs 2"), (REPRODUCE, "--runs 2")],
    ids=["compare", "optuna", "taguchi", "reproduce"],
)
def test_more_runs_of_a_changed_algorithm_are_refused_by_name(command, line, more):
    def stored_runs():
        lines = (folder_of(line) / "runs.jsonl").read_text("utf-8").splitlines()
        return [run for run in map(json.loads, lines) if run["algorithm"] in changed]

    changed = STUDIES[line][2]
    before, words = stored_runs(), command(f"{line} {more}", status=2).replace(",", "").split()
    assert {"earlier", "--out", *changed} - {"auto"} <= set(words) and stored_runs() == before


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
