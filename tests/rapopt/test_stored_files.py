"""Files that a release wrote keep opening. Never regenerate them: add a folder for a new format."""

import json
import shutil

import pytest

import rapopt
from tests.cases import DATA, read_json

SAVED = DATA / "format-1"


def test_a_saved_problem_and_result_give_the_saved_figures():
    saved = read_json("format-1/result.json")
    again = rapopt.evaluate(SAVED / "problem.toml", design=SAVED / "result.json")
    assert again.unavailability == pytest.approx(saved["unavailability"], rel=1e-9, abs=0)
    assert again.usage == saved["usage"]


def test_a_saved_config_sets_its_algorithm_and_budget():
    result = rapopt.solve(SAVED / "problem.toml", config=SAVED / "config.toml")
    assert (result.algorithm, result.evaluations) == ("sa-classic", 50)


def test_a_saved_study_is_extended_and_keeps_its_runs(tmp_path):
    folder = shutil.copytree(SAVED / "comparison", tmp_path / "study")
    before = (folder / "runs.jsonl").read_text("utf-8").splitlines()
    rapopt.compare(SAVED / "problem.toml", "sa-classic", runs=3, evaluations=200, out=folder)
    *kept, added = (folder / "runs.jsonl").read_text("utf-8").splitlines()
    assert kept == before and json.loads(added)["format"] == 1
