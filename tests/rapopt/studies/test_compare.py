import csv
import json
import math
from pathlib import Path

import numpy as np
import pytest
from filelock import FileLock
from matplotlib.figure import Figure

import rapopt
from rap_problems import InputError, RedundancyProblem, System, make_problem, register_structure
from rap_problems._examples import example_names
from rapopt._studies._folder import SubfolderOf
from rapopt._studies._manifest import _keep_copy
from tests.cases import DATA, case, read_json
from tuning._runs import case_of

EXPECTED = read_json("expected.json")
SMALL = {"runs": 2, "evaluations": 200}


def table(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def test_rows_come_in_order_and_describe_the_runs_that_solve_gives(command):
    result = command("compare jahromi-2 jahromi-1 -a pso-classic exact --runs 3 --evaluations 400")
    assert [(row["problem"], row["algorithm"]) for row in result["rows"]] == [
        (problem, name)
        for problem in ("jahromi-2", "jahromi-1")
        for name in ("pso-classic", "exact")
    ]
    swarm, exact = result["rows"][:2]
    assert (exact["hits"], exact["std"], exact["proved"]) == (3, 0, True)
    assert swarm["optimum"] == exact["mean"] == pytest.approx(0.657091464, abs=1e-9)
    alone = [
        rapopt.solve("jahromi-2", "pso-classic", seed=seed, evaluations=400).availability
        for seed in (1, 2, 3)
    ]
    assert [swarm[key] for key in ("best", "worst", "mean", "std")] == pytest.approx(
        [max(alone), min(alone), np.mean(alone), np.std(alone, ddof=1)]
    )
    (folder,) = Path("rapopt-studies").glob("compare-*")
    runs = table(folder / "runs.csv")
    assert [float(run["availability"]) for run in runs[:3]] == pytest.approx(alone)
    assert (len(runs), runs[-1]["components"], runs[-1]["format"]) == (12, "12 6 9", "1")
    assert json.loads((folder / "result.json").read_text()) == result
    assert "Convergence" in (folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name", ["objectives/cheapest.toml", "objectives/total-cost.toml", "pooled/plant.toml"]
)
def test_every_objective_and_structure_is_measured_against_its_optimum(name):
    search, auto = rapopt.compare(DATA / name, ["sa", "auto"], runs=1, evaluations=300).rows
    assert search.optimum == pytest.approx(EXPECTED[name]["availability"], rel=1e-9)
    assert (auto.hits, search.proved) == (1, True)
    assert search.best_value >= search.optimum_value * (1 - 1e-9)


def test_without_a_proof_the_best_known_is_marked_as_such():
    @register_structure("squared")
    class Squared(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0) ** 2

    parts = [{"mttf": 900 + 70 * i, "mttr": 20, "cost": 3 + i % 4} for i in range(14)]
    system = System(subsystems=parts, structure="squared", crews="ample", limits={"cost": 260})
    result = rapopt.compare(system, "sa", runs=1, evaluations=100)
    assert not result.rows[0].proved
    assert result.rows[0].optimum >= result.rows[0].best
    assert "best known" in str(result)


def test_an_infeasible_problem_exits_3(command):
    command("compare jahromi-1 -a sa --runs 2 --limit cost=1 --out o", status=3)
    (row,) = json.loads(Path("o/result.json").read_text())["rows"]
    assert (row["feasible"], row["optimum"], row["best"]) == (0, None, None)


def test_config_files_keep_distinct_labels_and_set_the_budget_for_all():
    for folder, chains in ("a", 3), ("b", 30):
        Path(folder).mkdir()
        text = f'algorithm = "sa"\nevaluations = 90\n[parameters]\nchains = {chains}'
        Path(folder, "best.toml").write_text(text)
    result = rapopt.compare("jahromi-1", ["a/best.toml", "b/best.toml", "sa"], runs=1).to_dict()
    assert [row["algorithm"] for row in result["rows"]] == ["a/best.toml", "b/best.toml", "sa"]
    assert result["algorithms"]["b/best.toml"]["parameters"]["chains"] == 30
    assert result["evaluations"] == 90


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("jahromi-1 -a psoo", "did you mean 'pso'"),
        ("jahromi-1 -a sa -a sa", "the algorithm sa is given twice"),
        ("jahromi-1 jahromi-1 -a sa", "the problem jahromi-1 is given twice"),
        ("jahromi-1 -a missing.toml", "missing.toml"),
        ("jahromi-1 -a nameless.toml", "nameless.toml: algorithm is missing"),
        ("jahromi-1 -a cold.toml", "cold.toml: Tf is 500"),
        ("jahromi-1 -a cold.toml -a short.toml", "the config files differ in evaluations"),
        ("jahromi-1 -a sa --runs 0", "runs is 0"),
        ("jahromi-1 -a sa --runs 1000000", "the most is 100,000"),
        ("jahromi-1 -a sa --seed -1", "seed is -1"),
        ("jahromi-1 -a sa --jobs 0", "jobs is 0"),
        ("jahromi-1 -a sa --time-limit 0", "time limit is 0"),
        ("jahromi-1 -a sa --jobs 2 --scheduler unused", "keep one"),
        ("jahromi-1 -a sa --scheduler no-port", "it must be an address"),
        ("fyffe -a sa -a exhaustive", "exhaustive on fyffe: the space is too large"),
        ("rrap-series -a exact", "real decision"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(command, line, cause):
    Path("nameless.toml").write_text("seed = 1")
    Path("cold.toml").write_text('algorithm = "sa-classic"\nevaluations = 9\nparameters.Tf = 500')
    Path("short.toml").write_text('algorithm = "sa"\nevaluations = 8')
    assert cause in command(f"compare {line} --out o", status=2)
    assert not Path("o").exists()


@pytest.fixture
def no_pages(monkeypatch):
    """Drawing a report is most of a small study's time."""
    monkeypatch.setattr(rapopt.Comparison, "report", lambda self, path: None)


def test_more_runs_extend_a_study_and_keep_the_earlier_ones(no_pages):
    first = rapopt.compare("jahromi-1", "sa", out=SubfolderOf("studies"), **SMALL)
    saved, shares = (first.out / "runs.jsonl").read_text(), []
    again = rapopt.compare(
        "jahromi-1",
        "sa",
        runs=3,
        evaluations=200,
        out=SubfolderOf("studies"),
        progress=shares.append,
    )
    assert again.out == first.out
    assert (again.out / "runs.jsonl").read_text().removeprefix(saved).count("\n") == 1
    assert shares == [0.25, 0.75, 1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"seed": 2}, "seed = 1, not 2"),
        ({"evaluations": 300}, "evaluations = 200, not 300"),
        ({"algorithms": "pso"}, "algorithms"),
        ({"problems": case("jahromi-1", limits={"cost": 100})}, "its problems"),
    ],
)
def test_a_different_study_is_refused_and_nothing_is_overwritten(no_pages, change, cause):
    study = {"problems": "jahromi-1", "algorithms": "sa", "out": "o", **SMALL}
    rapopt.compare(**study)
    before = {path: path.read_bytes() for path in Path("o").rglob("*.*")}
    with pytest.raises(InputError, match=f"^o: this folder holds a different study .*{cause}"):
        rapopt.compare(**{**study, **change})
    assert {path: path.read_bytes() for path in Path("o").rglob("*.*")} == before


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("thesis.tex", "", "not empty .thesis.tex"),
        ("study.json", '{"title": "mine"}', "not a study of rapopt's"),
        ("study.json", '{"format": 2}', "upgrade rapopt"),
    ],
)
def test_a_folder_that_is_not_ours_is_left_as_it_is(tmp_path, name, text, cause):
    Path(name).write_text(text)
    with pytest.raises(InputError, match=cause):
        rapopt.compare("jahromi-1", "sa", out=".", **SMALL)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_two_commands_cannot_share_a_folder():
    Path("o").mkdir()
    with FileLock("o/.lock"), pytest.raises(InputError, match="another command is working"):
        rapopt.compare("jahromi-1", "sa", out="o", **SMALL)


def test_a_problems_name_stays_text():
    name = "=<b>$x^$</b>"
    system = case("jahromi-1").model_copy(update={"name": name})
    result = rapopt.compare(system, "sa", out="o", **SMALL)
    assert table("o/runs.csv")[0]["problem"] == f"'{name}"
    assert "<b>$" not in Path("o/report.html").read_text(encoding="utf-8")
    assert name in str(result)


def test_the_convergence_plot_ends_at_the_median_gap():
    result = rapopt.compare("jahromi-2", ["pso-classic", "exact"], runs=3, evaluations=200)
    (line,) = rapopt.plot_convergence(result, Figure().subplots(), problem="jahromi-2").lines
    assert line.get_ydata()[-1] == pytest.approx(100 * result.rows[0].median_gap)
    with pytest.raises(InputError, match="did you mean 'jahromi-2'"):
        rapopt.plot_convergence(result, problem="jahromi-3")


def test_a_pattern_that_the_shell_has_left_stands_for_its_files(command, no_pages):
    for name in ("b.toml", "a.toml", "[a].toml"):
        Path(name).write_bytes((DATA / "series/plant.toml").read_bytes())

    def problems(pattern):
        rows = command(f"compare {pattern} -a sa --runs 1 --evaluations 20")["rows"]
        return [row["problem"] for row in rows]

    assert problems("?.toml") == ["a.toml", "b.toml"]
    assert problems("[a].toml") == ["[a].toml"]
    assert "*.csv" in command("compare *.csv -a sa", status=2)


@pytest.mark.parametrize("name", example_names())
def test_the_folder_keeps_each_problem_as_a_file_that_reads_back(name, tmp_path):
    system = rapopt.load(name, limits={"volume": math.inf})
    _keep_copy(tmp_path, case_of(name, make_problem(system)))
    (copy,) = (tmp_path / "problems").iterdir()
    assert rapopt.load(copy) == system
