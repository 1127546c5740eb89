"""What `compare` says and writes of several problems. Most runs here are made up."""

import csv
import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import rapopt
from algorithms import SA, register_algorithm
from rap_problems import InputError
from rapopt._commands.compare import _ioh
from rapopt._commands.compare._document import paper_tables
from rapopt._rendering._latex import latex
from rapopt._rendering._latex_text import escaped
from tests.cases import AWKWARD_NAMES, case
from tests.tuning.runs import CASE, record
from tuning._runs import Reference, _runner
from tuning._statistics import Sample

HITS, MISSES = [1] * 9 + [1.1], [2 + run / 10 for run in range(10)]
NAMES = [*AWKWARD_NAMES, "a_b & 5% #1 ~^\\{}", "*star", 'Łódź ą ß λ Ж "é" <|>', "W" * 90]


@pytest.fixture
def made_up(monkeypatch):
    """A comparison in which each algorithm's runs have the given values, and the optimum is 1."""
    registered = {}

    def compare(values, problems, **keywords):
        """`problems` is their names or their number. A value may be a function of the place."""
        for name in values:
            if name not in registered:
                registered[name] = register_algorithm(name)(lambda: SA())
        names = [f"p{n}" for n in range(problems)] if isinstance(problems, int) else problems

        def outcome(task):
            if task.budget is None:
                return record(1.0, status="optimal")
            value = values[task.method.name][task.seed - 1]
            return record(value(names.index(task.case.label)) if callable(value) else value)

        monkeypatch.setattr(_runner.Runner, "run", lambda self, tasks: [*map(outcome, tasks)])
        systems = [case("jahromi-1").model_copy(update={"name": name}) for name in names]
        runs = len(next(iter(values.values())))
        return rapopt.compare(systems, list(values), runs=runs, evaluations=1000, **keywords)

    return compare


def said(result):
    return " ".join(str(result).split())


def test_a_clear_winner_is_called_one(made_up):
    result = made_up({"weak": MISSES, "strong": HITS}, 6)
    assert (
        "strong ranks first, and reached the optimum in 54 of 60 runs. It is better than weak "
        "beyond chance." in said(result)
    )
    data = result.to_dict()
    assert data["ranking"] == [
        {"algorithm": "strong", "mean_rank": 1, "hits": 54, "median_excess": 0},
        {"algorithm": "weak", "mean_rank": 2, "hits": 0, "median_excess": pytest.approx(1.45)},
    ]
    assert data["overall_tests"] == [
        {"first": "weak", "second": "strong", "p": 2 / 64, "p_holm": 2 / 64, "better": "strong"}
    ]


def test_with_too_few_problems_the_tests_of_each_decide(made_up):
    result = made_up({"weak": MISSES[:4], "strong": HITS[:4]}, 5)
    assert "too few for the signed-rank test, which needs 6" in said(result)
    assert "Of 5 single-problem rank tests, strong wins 5." in said(result)
    assert all(test.p_holm == test.p for test in result.tests)


def test_tied_medians_are_told_from_no_difference(made_up):
    result = made_up({"often": [1] * 16 + [2] * 14, "always": [1] * 30}, 8)
    assert "share the first rank; always reached the optimum in 240 of 240" in said(result)
    assert "tie on every problem. Of 8 single-problem rank tests, always wins 8." in said(result)
    result = made_up({"often": [lambda place: 1 + (place < 2)], "always": [1]}, 8)
    assert "differ on only 2 problems, too few" in said(result)


def test_the_terminal_takes_one_screen_and_the_page_has_the_rest(made_up):
    result = made_up({f"a{n}": [1 + n, None, 1 + n] for n in range(8)}, 24)
    assert len(str(result).splitlines()) <= 24
    assert len(result.tests) == 24 * 28
    result.report("page.html")
    page = Path("page.html").read_text("utf-8")
    assert all(part in page for part in ("critical-difference", "targets", "Rank tests", ">p23<"))


def test_many_warnings_do_not_crowd_the_ranking_out(made_up):
    warnings = tuple(f"sheet {n} has an unused column." for n in range(24))
    result = replace(made_up({"a": [1], "b": [2]}, 24), _warnings=warnings)
    assert len(str(result).splitlines()) <= 24 and "22 " in str(result)
    assert result.to_dict()["notes"] == list(warnings)


def test_an_infeasible_problem_is_left_out_of_the_ranking():
    problems = ["jahromi-1", case("jahromi-2", limits={"cost": 1})]
    result = rapopt.compare(problems, ["exact", "auto"], runs=1, out="o")
    assert [(each.mean_rank, each.hits) for each in result.ranking] == [(1.5, 1)] * 2
    assert "has no feasible design, and no part in the ranking" in said(result)
    saved = json.loads(Path("o/result.json").read_text("utf-8"), parse_constant=pytest.fail)
    assert [row["median_excess"] for row in saved["rows"]] == [0, 0, None, None]
    with pytest.raises(InputError, match="two or more problems"):
        rapopt.plot_critical_difference(result)


def test_the_diagrams_bars_join_those_with_no_winner(made_up):
    values = {"$a": [lambda place: 1 + place % 2], "b": [lambda place: 2 - (place % 3 > 0)]}
    result = made_up({**values, "c": [3]}, 9)
    assert [test.better for test in result.overall_tests] == [None, "$a", "b"]
    ax = rapopt.plot_critical_difference(result, Figure().subplots())
    (bar,) = (line for line in ax.lines if line.get_gid() == "bar")
    assert list(bar.get_xdata()) == [each.mean_rank for each in result.ranking[:2]]
    assert r"\$a" in ax.texts[1].get_text()


def test_the_targets_plot_counts_the_targets_met(made_up):
    # An excess of 5% meets 100%, 63%, 40%, 25%, 16%, 10% and 6.3%.
    result = made_up({"mixed": [1, 1.05, None]}, 2)
    (line,) = rapopt.plot_targets(result, Figure().subplots()).lines
    assert line.get_ydata()[[0, -2, -1]] == pytest.approx([0, 0, 100 * (22 + 7) / 66])


def test_latex_gets_names_as_text():
    assert escaped("[a_b&5%] ~\\ é泵") == (
        r"{[}a\_b\&5\%] \textasciitilde{}\textbackslash{} \'{e}{[}U+6CF5]"
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("file", ["tables.tex", "paper.tex"])
def test_the_tables_compile_alone_and_within_a_paper_and_fit_its_pages(made_up, file):
    values = {name: [1 + place] for place, name in enumerate(NAMES)}
    result = made_up(values, [*NAMES, *(f"p{n}" for n in range(14))])
    Path("tables.tex").write_text(latex(paper_tables(result)), "ascii")
    Path("paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{tables}\end{document}"
    )
    line = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", file]
    done = subprocess.run(line, capture_output=True, text=True, errors="replace", timeout=120)
    assert done.returncode == 0, done.stdout
    assert "Overfull" not in done.stdout and "too large" not in done.stdout


def test_ioh_has_a_row_for_every_run_wherever_one_improves(monkeypatch):
    runs = [
        record(1, seed=1, history=[(1, 0, 4), (200, 0, 1)]),
        record(2, seed=2, history=[(30, 0, 2)]),
    ]
    reference = Reference(replace(CASE, label="p"), record(1, status="optimal"))
    problems, inf = [[Sample(reference, "sa", runs)]], float("inf")
    _, *rows = _ioh.ioh_rows(problems)
    assert rows[0] == [1, 4, "p", "sa", 3, 1, 1]
    assert [row[:2] for row in rows] == [
        *([1, 4], [30, 4], [200, 1], [1000, 1]),
        *([1, inf], [30, 2], [200, 2], [1000, 2]),
    ]
    assert _ioh.ioh_notes(problems) == []

    monkeypatch.setattr(_ioh, "_MOST_ROWS", 6)
    monkeypatch.setattr(_ioh, "_FEWEST_COUNTS", 2)
    _, *thinned = _ioh.ioh_rows(problems)
    assert thinned == [row for row in rows if row[0] != 30]
    assert "thinned to 3 rows" in _ioh.ioh_notes(problems)[0]


def test_the_folder_has_the_files_for_a_paper(command):
    result = command("compare jahromi-1 jahromi-2 -a sa exact --runs 1 --evaluations 50 --out o")

    def table(name):
        return list(csv.DictReader(Path("o", name).read_text("utf-8-sig").splitlines()))

    last = table("ioh.csv")[-1]
    assert (last["function_name"], last["algorithm_name"]) == ("jahromi-2", "sa")
    assert (last["evaluations"], float(last["raw_y"])) == ("50", result["rows"][2]["best_value"])
    assert table("ranking.csv")[0]["algorithm"] == "exact"
    assert len(table("overall_tests.csv")) == 1
    assert "\\toprule" in Path("o/tables.tex").read_text("ascii")
