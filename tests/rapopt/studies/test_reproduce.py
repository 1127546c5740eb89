import json
from dataclasses import replace

import pytest

import rapopt
from rapopt._commands.reproduce._paper import printed
from tests.cases import read_json

PAPER, EXPECTED = read_json("paper.json"), read_json("expected.json")


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return rapopt.reproduce(runs=2, evaluations=100, out=tmp_path_factory.mktemp("paper"))


def test_every_algorithm_runs_on_every_instance_against_its_optimum(result):
    assert [row.algorithm for row in result.rows] == [
        "pso-classic",
        "sa-classic",
        "pso",
        "sa",
        "ga",
    ] * 7
    optima = [EXPECTED[f"jahromi-{n}"]["availability"] for n in range(1, 8)]
    assert [row.optimum for row in result.rows[::5]] == pytest.approx(optima, rel=1e-9)
    data = json.loads((result.out / "result.json").read_text())
    assert [len(data["taguchi"][name]["responses"]) for name in data["taguchi"]] == [9, 9]


def test_the_report_has_the_printed_figures_beside_ours(result):
    page = (result.out / "report.html").read_text(encoding="utf-8")
    for figure in ("115.83", "-14.64", "0.657700", "9 17 4 4", "Yahyatabar"):
        assert figure in page
    # Four of main effects, the means, the deviations, and seven of convergence.
    assert page.count("<figcaption") == 13


def test_the_known_faults_are_found_and_no_others(result):
    found = [text.split(": ", 1) for text in result.corrections]
    expected = [
        ("Instance 1, exhaustive search", "12, 6, 9"),
        ("Instance 1, PSO", "not 0.923"),
        ("Instance 2, PSO", "0.657700, is above"),
        ("Instance 2, SA", "not 0.591"),
        ("Instance 6, PSO", "weight 1233 against 475"),
        ("Instance 6, SA", "penalised fitness"),
        ("Instance 7, exhaustive search", "4.913"),
        ("Instance 7, PSO", "above the proved optimum"),
        ("Instance 7, SA", "volume 1860 against 734"),
        ("Taguchi experiment, SA", "natural logarithm"),
        ("Taguchi experiment, SA", "20 degrees of freedom, not 18"),
    ]
    assert [place for place, _ in found] == [place for place, _ in expected]
    assert all(part in text for (_, text), (_, part) in zip(found, expected, strict=True))


@pytest.mark.parametrize(
    ("winners", "words"),
    [
        ("PPPPPPP", "holds here"),
        ("PPSSS--", "only in part here: its PSO is better on instances 1 and 2; its SA is"),
        ("S------", "does not hold here: its SA is better on instance 1;"),
        ("-------", "is not shown"),
    ],
)
def test_the_conclusion_follows_the_tests(result, winners, words):
    names = {"P": "pso-classic", "S": "sa-classic", "-": None}
    tests = [replace(result.tests[0], better=names[letter]) for letter in winners]
    assert words in replace(result, tests=tests).conclusion


@pytest.mark.parametrize("name", ["pso", "sa"])
def test_the_packaged_figures_are_the_printed_ones(name):
    packaged = printed()[f"{name}-classic"]
    assert packaged["statistics"] == PAPER["printed_100_runs"][name]
    assert PAPER["taguchi"][name]["printed"].items() <= packaged["taguchi"].items()
