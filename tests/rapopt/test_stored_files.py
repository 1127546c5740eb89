"""Files that a release wrote keep opening. Never regenerate them: add a folder for a new format."""

import json
import shutil

import pytest

import rapopt
from rap_problems import SubsystemModel, register_model
from rapopt._commands.ui._draft import problem_in
from rapopt._commands.ui._store import Store
from tests.cases import DATA, read_json

SAVED = DATA / "format-1"
LATER = SAVED / "release-1.1"
LATEST = SAVED / "release-1.2"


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


@pytest.mark.parametrize("problem", ["plant.toml", "plant.json", "plant.csv", "plant.xlsx"])
@pytest.mark.parametrize("result", ["solve.json", "sensitivity.json"])
def test_the_keys_of_release_1_1_give_its_saved_figures(problem, result):
    saved = read_json(f"format-1/release-1.1/{result}")
    again = rapopt.evaluate(LATER / problem, design=LATER / result).to_dict()
    for key in ("unavailability", "production_unavailability", "usage"):
        assert again[key] == pytest.approx(saved[key], rel=1e-9, abs=0)
    assert rapopt.load(LATER / problem) == rapopt.load(LATER / "plant.toml")


def test_a_saved_result_with_a_models_choices_opens():
    @register_model("nodes")
    class Nodes(SubsystemModel):
        node_down: float

        def decisions(self):
            return {"components": range(1, 5), "make": ("plain", "better")}

        def unavailability(self, components, make):
            return (self.node_down / (1 + (make == "better"))) ** components

    again = rapopt.evaluate(LATER / "modelled.toml", design=LATER / "modelled.json")
    assert again.unavailability == pytest.approx(0.05**3)


def test_a_saved_study_of_the_new_keys_is_extended_and_keeps_its_runs(tmp_path):
    folder = shutil.copytree(LATER / "comparison", tmp_path / "study")
    before = (folder / "runs.jsonl").read_text("utf-8").splitlines()
    rapopt.compare(LATER / "plant.toml", "sa-classic", runs=3, evaluations=200, out=folder)
    *kept, _ = (folder / "runs.jsonl").read_text("utf-8").splitlines()
    assert kept == before


@pytest.mark.parametrize("problem", ["plant.toml", "plant.csv", "plant.xlsx"])
def test_the_keys_of_release_1_2_give_its_saved_figures(problem):
    saved = read_json("format-1/release-1.2/solve.json")
    again = rapopt.evaluate(LATEST / problem, design=LATEST / "solve.json").to_dict()
    for key in ("unavailability", "value", "usage", "total_cost_by_part"):
        assert again[key] == pytest.approx(saved[key], rel=1e-9, abs=0)


def test_a_saved_result_with_real_decisions_opens():
    saved = read_json("format-1/release-1.2/real.json")
    again = rapopt.evaluate("rrap-series", design=LATEST / "real.json")
    assert again.unavailability == pytest.approx(saved["unavailability"], rel=1e-9)


def test_a_saved_study_of_fronts_is_extended_and_keeps_its_runs(tmp_path):
    folder = shutil.copytree(LATEST / "fronts", tmp_path / "study")
    before = (folder / "runs.jsonl").read_text("utf-8").splitlines()
    rapopt.compare(
        LATEST / "plant.toml", "nsga2", resource="cost", runs=3, evaluations=100, out=folder
    )
    *kept, _ = (folder / "runs.jsonl").read_text("utf-8").splitlines()
    assert kept == before


def test_saved_keys_of_columns_hold_in_a_file_and_in_the_workbench(tmp_path):
    state = Store(shutil.copytree(LATEST / "workbench", tmp_path / "kept")).state
    for problem in (LATEST / "register.toml", *map(problem_in, [state.draft, *state.concepts])):
        assert rapopt.evaluate(problem).availability == pytest.approx(240 / 250)
