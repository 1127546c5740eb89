"""What a result leads with: every action with its cost, and the notes that could change it."""

import html
import re
from pathlib import Path

import pytest

import rapopt
from rap_problems import System

UPS = {"name": "UPS", "mttf": 900, "mttr": 100, "cost": 30, "installed": 1}


def text_of(page):
    body = Path(page).read_text().partition("</style>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def test_hiring_a_repairman_is_an_action():
    pumps = UPS | {"name": "Pumps", "installed": 3, "max_components": 3, "repairman_cost": 7}
    text = " ".join(str(rapopt.solve(System(subsystems=[pumps], limits={"cost": 14}))).split())
    assert "Hire 1 repairman (Pumps). The cost is 14" in text
    assert "Pumps hire 1 repairman 7 all else the crews and stock that are there 7" in text


def test_an_action_counts_in_every_copy_and_the_pool_has_its_own():
    side = {"name": "Side", "members": ["UPS"], "copies": 2}
    keys = {"crews": "pooled", "pool": {"cost": 5, "max_repairmen": 2}, "limits": {"cost": 70}}
    text = " ".join(str(rapopt.solve(System(subsystems=[UPS], groups=[side], **keys))).split())
    assert "Add 2 components (UPS) and hire 1 repairman (the pool)." in text
    assert "UPS add 1 component in each of 2 copies 60 the pool hire 1 repairman 5" in text


def test_a_chosen_test_shows_its_yearly_cost(tmp_path):
    valve = UPS | {"hidden_failure_rate": 1e-4, "test_interval": [730, 8760], "test_cost": 2}
    system = System(subsystems=[valve | {"max_components": 1}], crews="ample")
    rapopt.solve(system).report(tmp_path / "page.html")
    assert "UPS test monthly 24" in text_of(tmp_path / "page.html")


def test_a_report_shows_sources_beside_the_data_and_sorts_its_notes(run):
    Path("plant.csv").write_text(
        "Equipment,Installed,MTBF (h),MTTR (h),Cost,Source\n"
        "Pump,1,4000,8,10,OREDA <2015>\nFan,1,9000,8,10,\nLimits,,,,20,\n"
    )
    done = run("solve", "plant.csv", "--report", "page.html")
    assert "warning" not in done.err
    text = text_of("page.html")
    assert "Source or remark Pump 4,000 8 10 0 OREDA <2015> Fan" in text
    order = ["What to do", "could change the decision", "rests on redundancy", "Assumptions on"]
    order += ["how the input was read", "mtbf is read as"]
    assert [text.index(each) for each in order] == sorted(text.index(each) for each in order)


@pytest.mark.parametrize("example", ["plant", "station", "injection", "upgrade", "jahromi-2"])
def test_a_small_plant_fits_one_screen(example):
    assert len(str(rapopt.solve(example)).splitlines()) <= 45
