import hashlib
import json
import math
from pathlib import Path

import pytest

import rapopt
from rap_problems import InputError
from rap_problems._description import to_data
from rap_problems._examples import example_names
from rap_problems._suites import SUITES
from tests.cases import read_json

# What each suite held when it was released. Never change a line: add a suite of another name.
RELEASED = {
    "paper": (7, "24bb41fc51940302"),
    "published": (23, "f4628af0e621ef23"),
    "lines": (18, "0e766727cb06845e"),
    "lines-8": (20, "40211a4c70c47161"),
    "lines-30": (10, "8a93a6cbe5a67bcc"),
    "lines-100": (10, "e2620386bd2c65da"),
    "networks": (10, "158df13faf7e4d5a"),
    "pools": (10, "d4dfcda1956e1f29"),
    "rrap": (4, "ff29ea144be59e0e"),
    "fronts": (1, "4f5da71085421cea"),
}
PAPER = [f"jahromi-{number}" for number in range(1, 8)]
TINY = "--runs 1 --evaluations 20"


@pytest.fixture(autouse=True)
def no_pages(monkeypatch):
    for result in (rapopt.Comparison, rapopt.Tuning):
        monkeypatch.setattr(result, "report", lambda self, path: None)


@pytest.mark.parametrize("name", SUITES)
def test_a_suite_never_changes(name):
    problems = {label: to_data(rapopt.load(label)) for label in SUITES[name].problems}
    digest = hashlib.sha256(json.dumps(problems).encode()).hexdigest()[:16]
    assert (len(problems), digest) == RELEASED[name]


def test_the_published_cases_have_their_known_optima():
    rows = rapopt.compare([], "exact", runs=1, suite="published").rows
    by_weight = read_json("types/fyffe-by-weight.json")
    assert [row.optimum for row in rows[7:11]] == pytest.approx(
        [by_weight[weight] for weight in ("161", "170", "180", "189")], rel=1e-9
    )
    costs = [each["cost"] for line in read_json("capacity/levitin.json").values() for each in line]
    assert [row.optimum_value for row in rows[11:]] == pytest.approx(costs)


def test_the_listing_has_the_suites_beside_the_examples(command):
    listing = command("examples")
    assert list(listing["examples"]) == list(rapopt.examples()) == example_names()
    assert list(listing["suites"]) == list(RELEASED)
    assert listing["suites"]["paper"]["problems"] == list(rapopt.examples("paper")) == PAPER


@pytest.mark.parametrize("suffix", ["toml", "json", "csv", "xlsx"])
@pytest.mark.parametrize(
    "label", ["series-8-5000", "lines-2x8-1000", "pooled-8-1001", "levitin-4-unmixed-960"]
)
def test_a_suites_problem_is_saved_by_its_label(label, suffix):
    rapopt.examples(label, f"mine.{suffix}")
    saved, packaged = (rapopt.solve(each, what_next=False) for each in (f"mine.{suffix}", label))
    assert saved.status == "optimal"
    assert saved.unavailability == pytest.approx(packaged.unavailability, rel=1e-9)


def test_a_variant_keeps_its_credit():
    rapopt.examples("levitin-5-mixed-980", "mine.toml")
    assert Path("mine.toml").read_text("utf-8").startswith("# After Levitin")


def test_suites_mix_with_problems_and_no_problem_counts_twice(command):
    rows = command(f"compare plant jahromi-3 --suite paper --suite paper -a sa {TINY}")["rows"]
    assert [row["problem"] for row in rows] == ["plant", "jahromi-3", *PAPER[:2], *PAPER[3:]]


def test_the_flags_apply_to_a_suite_and_solve_repeats_a_run(command):
    row = command(f"compare --suite lines-8 -a sa {TINY} --limit volume=inf")["rows"][4]
    system = rapopt.load(row["problem"], limits={"volume": math.inf})
    assert row["optimum"] == rapopt.solve(system, what_next=False).availability
    assert row["best"] == rapopt.solve(system, "sa", evaluations=20).availability


@pytest.mark.parametrize(
    ("flags", "held_out"),
    [("", ["jahromi-3", "jahromi-6"]), ("--test jahromi-1", ["jahromi-1"])],
)
def test_tune_holds_some_problems_out_and_says_which(command, flags, held_out):
    result = command(f"tune --suite paper -a pso-classic --trials 1 {TINY} {flags}")
    assert result["test_verdict"]["problems"] == held_out
    assert result["verdict"]["problems"] == [name for name in PAPER if name not in held_out]
    assert any("jahromi-3 and jahromi-6" in note for note in result["notes"]) == (not flags)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("compare --suite pool -a sa", "unknown suite 'pool'; did you mean 'pools'"),
        ("compare -a sa", "at least one problem; name one, or give --suite"),
        ("tune -a sa", "at least one problem; name one, or give --suite"),
        ("solve networks", "networks is a suite; give it to compare or tune with --suite"),
        ("solve series-30-500", "did you mean 'series-30-500"),
        ("examples pools --output a.toml", "name the example to save, one of pooled-8-1000"),
        ("compare --suite published -a sa --limit weight=180", "are the same problem"),
    ],
)
def test_bad_input_names_the_way_out(command, line, cause):
    assert cause in command(line, status=2)


def test_python_refuses_what_is_no_suites_name():
    with pytest.raises(InputError, match="unknown suite '3'"):
        rapopt.compare([], "sa", suite=3)
