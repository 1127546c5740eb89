"""Files that a release wrote keep opening. Never regenerate them: add a folder for a new format."""

import json
import shutil

import pytest

import rapopt
from rap_problems import SubsystemModel, register_model
from tests.cases import DATA, read_json

SAVED = DATA / "format-1"
LATER = SAVED / "release-1.1"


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
