import csv
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import rapopt
from rap_problems import InputError
from rapopt._config import read_config
from rapopt._plugins import load_plugin

QUICK = {"runs": 2, "evaluations": 150}


def test_a_poor_default_is_beaten_and_the_result_is_a_config_file(command):
    Path("poor.toml").write_text(
        'algorithm = "pso-classic"\nevaluations = 400\n'
        "[parameters]\nv_max = 0.001\nparticles = 20\n"
        '[space]\nv_max = { low = 1, high = 5 }\n"c1 = c2" = [1.5, 2.5]'
    )
    result = command(
        "tune jahromi-1 --config poor.toml --trials 4 --runs 2 --test jahromi-2 --out o"
    )
    best = result["best"]
    assert (result["trials"], best["particles"], best["c1"]) == (4, 20, best["c2"])
    assert result["helped"]
    for verdict in result["verdict"], result["test_verdict"]:
        assert (
            verdict["interval"][0] < verdict["tuned"] - verdict["default"] < verdict["interval"][1]
        )
        assert verdict["interval"][1] < 0
    config = read_config("o/best.toml")
    assert (config.algorithm, config.parameters, config.evaluations) == ("pso-classic", best, 400)
    assert command("solve jahromi-1 --config o/best.toml")["algorithm"] == "pso-classic"
    assert "Tuning helped" in Path("o/report.html").read_text(encoding="utf-8")

    runs = list(csv.DictReader(Path("o/runs.csv").read_text(encoding="utf-8-sig").splitlines()))
    searched = [run for run in runs if run["stage"].startswith("trial")]
    judged = [run for run in runs if run["stage"] in ("default", "tuned")]
    assert {(run["problem"], run["seed"]) for run in searched} == {("jahromi-1", s) for s in "12"}
    assert len(judged) == 40
    assert not {"1", "2"} & {run["seed"] for run in judged}


def test_tuning_that_harms_says_so():
    space = {"v_max": [0.001, 0.002]}
    result = rapopt.tune("jahromi-1", "pso-classic", space=space, trials=2, runs=1, evaluations=400)
    assert (result.helped, result.verdict.outcome) == (False, "worse")
    assert "did not help, so keep the default" in str(result)


def test_taguchi_runs_the_papers_array_by_default(command):
    result = command("tune jahromi-2 -a sa-classic --method taguchi --evaluations 100 --out o")
    experiment = result["taguchi"]
    assert (result["trials"], np.shape(experiment["responses"])) == (9, (9, 3))
    assert [row["dof"] for row in experiment["anova"]] == [2, 2, 2, 20]
    assert sum(row["contribution"] for row in experiment["anova"]) == pytest.approx(100)
    assert all(value in experiment["factors"][name] for name, value in result["best"].items())
    assert "Analysis of variance" in Path("o/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("method", ["optuna", "taguchi"])
def test_invalid_settings_score_as_bad_and_never_win(method):
    space = {"T0": [0.01, 10], "Tf": [0.1, 1]}
    result = rapopt.tune("jahromi-1", "sa-classic", method=method, space=space, trials=4, **QUICK)
    data = result.to_dict()[method]
    scores = data["means"] if method == "taguchi" else [trial["score"] for trial in data["history"]]
    assert (scores.count(2), result.best["T0"]) == (2, 10)
    assert "4 runs had an invalid setting" in str(result)


def test_a_plug_in_is_tuned_on_its_own_structure_though_a_setting_crashes_it(plugin):
    load_plugin(plugin)
    result = rapopt.tune("vote.toml", "mine", method="taguchi", space={"chains": [13, 4]}, **QUICK)
    assert result.best == {"chains": 4}
    assert "RuntimeError: unlucky" in str(result)
    ax = rapopt.plot_main_effects(result, Figure().subplots(), of="mean")
    assert ax.lines[0].get_ydata()[0] == 2
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["13", "4"]
    with pytest.raises(InputError, match="optuna"):
        rapopt.plot_importance(result)


@pytest.mark.parametrize("method", ["optuna", "taguchi"])
@pytest.mark.parametrize("declared", ["search=(0, 1), log=True", "search=(1, 0)"])
def test_a_plug_ins_faulty_range_stops_tuning_but_not_solving(command, method, declared):
    Path("faulty.py").write_text(
        "from typing import Annotated\n"
        "from algorithms import SA, Parameter, register_algorithm\n"
        "@register_algorithm('faulty')\n"
        f"def faulty(rate: Annotated[float, Parameter({declared})] = 0.5): return SA()"
    )
    flags = "jahromi-1 -a faulty --plugin faulty.py --evaluations 50"
    error = command(f"tune {flags} --method {method} --out o", status=2)
    assert "algorithm 'faulty': rate declares search=" in error
    assert not Path("o").exists()
    assert command(f"solve {flags}")["algorithm"] == "faulty"


def test_the_plots_of_a_search_show_its_trials_and_importances():
    result = rapopt.tune("jahromi-1", "pso-classic", trials=6, **QUICK)
    data = result.to_dict()["optuna"]
    best = rapopt.plot_tuning_history(result, Figure().subplots()).lines[-1].get_ydata()
    assert list(best) == list(np.minimum.accumulate([trial["score"] for trial in data["history"]]))
    bars = rapopt.plot_importance(result, Figure().subplots()).patches
    assert (len(bars), sum(bar.get_width() for bar in bars)) == (7, pytest.approx(100))
    assert not list(Path().iterdir())


def test_a_password_is_neither_printed_nor_saved(command):
    url = "sqlite:///s.db?password=hunter2"
    result = command(f"tune jahromi-1 -a sa --trials 1 --runs 1 --evaluations 50 --storage {url}")
    assert result["optuna"]["storage"] == "sqlite:///s.db"
    files = [path for path in Path().rglob("*") if path.is_file()]
    assert {"s.db", "report.html"} <= {path.name for path in files}
    assert [path for path in files if b"hunter2" in path.read_bytes()] == []


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("", 2, "tune needs an algorithm"),
        ("-a exact", 2, "nothing to tune"),
        ("-a sa --trials 0", 2, "trials is 0"),
        ("-a sa --test jahromi-1", 2, "hold out another"),
        ("-a sa --config bad.toml", 2, "bad.toml: [space] chain: unknown parameter"),
        ("-a sa-classic --set T0=1 --set Tf=2", 2, "Tf is 2"),
        ("-a sa-classic --method taguchi --set T0=1 --set Tf=0.1 --set phi=0.5", 2, "left to tune"),
        ("-a sa --evaluations 50 --storage study.db", 2, "it must be a URL"),
        ("-a sa --limit cost=1", 3, "no feasible design"),
    ],
)
def test_bad_input_is_refused(command, line, status, cause):
    Path("bad.toml").write_text("[space]\nchain = [1, 2]")
    assert cause in command(f"tune jahromi-1 {line}", status)
