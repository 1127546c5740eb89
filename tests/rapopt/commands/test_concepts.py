"""Concepts side by side. With ample crews, n like parts are all down for (ρ / (1 + ρ))^n."""

import json
from pathlib import Path

import pytest

import rapopt
from rap_problems import System
from tests.cases import awkward_system


def plant(name, mttf, cost, installed=0, **keys):
    pump = {"name": "Pump", "mttf": mttf, "mttr": 10, "cost": cost, "installed": installed}
    data = {"name": name, "crews": "ample", "limits": {"cost": 60}, "subsystem": [pump]} | keys
    Path(f"{name}.json").write_text(json.dumps(data))
    return f"{name}.json"


def test_the_more_available_concept_wins_and_the_answer_says_by_how_much(run):
    files = plant("Cheap", 90, 20), plant("Sturdy", 490, 30)
    done = run("concepts", *files, "--json", "--report", "both.html", "--output", "both.xlsx")
    cheap, sturdy = done.json["concepts"]
    assert (done.status, done.json["best"]) == (0, "Sturdy")
    assert [cheap["unavailability"], sturdy["unavailability"]] == pytest.approx([0.1**3, 0.02**2])
    assert (cheap["status"], cheap["cost"], cheap["yearly_cost"]) == ("optimal", 60, 0)
    assert (cheap["total_cost"], cheap["design"][0]["components"]) == (None, 3)
    text = " ".join(run("concepts", *files).out.split())
    assert "Sturdy wins over Cheap, with 3.504 hours of downtime a year against 8.76 hours" in text
    assert "which is 60% less" in text
    assert "Pump 3 components 2 components Pump: mttf 90 490" in text
    assert "<img" in Path("both.html").read_text()


def test_what_is_installed_is_charged_only_for_a_new_plant(run):
    question = {"objective": "total-cost", "downtime_cost": 1, "horizon": 10_000, "limits": {}}
    files = plant("Two", 90, 20, 2, **question), plant("One", 990, 15, 1, **question)
    old, new = (rapopt.concepts(*files, as_given=True, new=is_new) for is_new in (False, True))
    assert [concept.total_cost for concept in old.concepts] == pytest.approx([100, 100])
    assert [concept.cost for concept in new.concepts] == [40, 15]
    assert [concept.total_cost for concept in new.concepts] == pytest.approx([140, 115])
    assert new.best == "One"
    assert "One wins over Two by 25 of total cost" in " ".join(str(new).split())


def test_a_new_plant_pays_for_what_is_installed_out_of_its_budget(run):
    files = plant("Fits", 90, 20, 2), plant("Dear", 990, 40, 2)
    fits, dear = rapopt.concepts(files, new=True).concepts
    assert (fits.design.components, fits.cost) == ((3,), 60)
    assert (dear.status, dear.design, dear.cost) == ("infeasible", None, None)
    assert rapopt.concepts(files).concepts[0].design.components == (5,)


@pytest.mark.parametrize(
    "other",
    [{"limits": {"cost": 80}}, {"objective": "cost", "target": 0.99}, {"units": {"cost": "k$"}}],
)
def test_no_winner_is_named_where_the_questions_differ(run, other):
    result = rapopt.concepts(plant("A", 90, 20), plant("B", 490, 30, **other))
    assert result.best is None
    assert f"differ in {next(iter(other))}" in str(result)


def test_a_concept_over_its_limit_cannot_win(run):
    files = plant("Small", 90, 20, 2), plant("Large", 90, 20, 5)
    result = rapopt.concepts(files, as_given=True, new=True)
    assert [concept.status for concept in result.concepts] == ["feasible", "over-limit"]
    assert result.best == "Small"


def test_names_are_kept_apart_and_stay_text(tmp_path):
    system = System(subsystems=[{"mttf": 90, "mttr": 10, "max_components": 1}])
    assert [c.name for c in rapopt.concepts(system, system).concepts] == [
        "Concept (1)",
        "Concept (2)",
    ]
    result = rapopt.concepts({"<b>$x^$": awkward_system(), "=1+1": system})
    result.report(tmp_path / "page.html")
    assert "<b>$x" not in (tmp_path / "page.html").read_text()


def test_one_problem_is_refused_and_no_design_at_all_has_its_own_status(run):
    done = run("concepts", "plant")
    assert (done.status, "takes 2 to 30 problems, not 1" in done.err) == (2, True)
    assert run("concepts", plant("A", 90, 70), plant("B", 90, 80)).status == 3


def test_a_column_flag_holds_for_the_sheets_that_have_its_header(run):
    Path("a.csv").write_text("Name,Installed,Life,MTTR\nPump,1,10,10\n")
    Path("b.csv").write_text("Name,Installed,MTBF,MTTR\nPump,1,90,10\n")
    given = ("concepts", "a.csv", "b.csv", "upgrade", "--as-given", "--json", "--skip-incomplete")
    done = run(*given, "--column", "Life=mttf (days)")
    assert [each["availability"] for each in done.json["concepts"][:2]] == pytest.approx(
        [0.96, 0.9]
    )
    done = run(*given, "--column", "Life=mttf (days)", "--column", "Lief=unused")
    assert done.status == 2
