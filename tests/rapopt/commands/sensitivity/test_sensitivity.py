"""What `sensitivity` takes, says and saves."""

import json
import time
from pathlib import Path

import openpyxl
import pytest
from matplotlib.figure import Figure

import rapopt
from rap_problems import InputError, SubsystemModel, System, register_model
from tests.cases import DATA, awkward_system

LINE = DATA / "uncertain/line.toml"


def without_time(result):
    return result.to_dict() | {"seconds": None}


def test_the_seed_alone_decides_the_result_whatever_the_jobs():
    first = without_time(rapopt.sensitivity(LINE, samples=45, seed=3))
    assert without_time(rapopt.sensitivity(LINE, samples=45, seed=3, jobs=2)) == first
    assert rapopt.sensitivity(LINE, samples=45, seed=4).percentiles != first["percentiles"]


def test_it_leads_with_plain_words_and_saves_every_kind_of_file(run):
    done = run("sensitivity", LINE, "--samples", 40, "--output", "s.xlsx", "--report", "s.html")
    text = " ".join(done.out.split())
    assert done.status == 0 and "Sampling" in done.err
    assert "is 2.8 hours a year. With 90% probability it is between" in text
    assert "Most worth measuring better: the MTTF of Pumps." in text
    assert "Another design is safer: its mean downtime is 45 hours a year, against 130" in text
    assert openpyxl.load_workbook("s.xlsx").sheetnames == ["design", "drivers", "robust", "summary"]
    for name in ("s.json", "s.csv"):
        assert run("sensitivity", LINE, "--samples", 5, "--output", name).status == 0
    again = run("sensitivity", LINE, "--samples", 5, "--design", "s.json", "--json").json
    assert [row["components"] for row in again["design"]] == [4, 4, 4]


def test_the_robust_design_can_be_rated():
    robust = rapopt.sensitivity(LINE, samples=5).robust
    assert rapopt.evaluate(LINE, design=robust.design).unavailability == robust.unavailability


def test_when_time_is_short_it_solves_fewer_samples_and_says_how_many():
    @register_model("slow")
    class Slow(SubsystemModel):
        def unavailability(self, components):
            time.sleep(0.02 * (components > 1))
            return (1 + self.subsystem.mttf) ** -components

    system = System(subsystems=[{"model": "slow", "mttf": 9, "max_components": 3}])
    shares = []
    result = rapopt.sensitivity(system, [1], samples=200, time_limit=1, progress=shares.append)
    assert result.solved_samples < 200
    assert f"time to solve {result.solved_samples} of the 200 samples" in " ".join(result.notes)
    assert shares == sorted(shares) and shares[-1] == 1


def test_a_register_without_limits_is_studied_as_it_stands(tmp_path):
    (tmp_path / "r.csv").write_text("Item,Qty,MTBF (h),MTTR (h)\nFans,2,2000,20\n")
    with pytest.warns(rapopt.InputWarning):
        result = rapopt.sensitivity(tmp_path / "r.csv", samples=5)
    assert (result.design.components, result.robust, result.same_choice) == ((2,), None, None)
    assert "Nothing bounds the design" in str(result)


def test_a_problem_without_a_design_exits_with_the_reason(run):
    done = run("sensitivity", LINE, "--limit", "cost=9", "--report", "s.html", "--output", "s.json")
    assert done.status == 3 and "No design fits the limits" in done.out
    assert json.loads(Path("s.json").read_text())["percentiles"] is None


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"error_factor": 0.5}, "error factor is 0.5; it must be a factor from 1 to 1,000"),
        ({"samples": 0}, "samples is 0"),
        ({"samples": 10**7}, "the most is 100,000"),
        ({"jobs": 0}, "jobs is 0"),
        ({"time_limit": -1}, "time limit is -1"),
    ],
)
def test_bad_arguments_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        rapopt.sensitivity(LINE, **keys)


def test_a_bad_factor_in_a_file_is_refused_in_its_place(tmp_path):
    (tmp_path / "p.toml").write_text(LINE.read_text().replace("= 8\n", "= 0.8\n"))
    with pytest.raises(InputError, match=r"\(Pumps\): mttf_error_factor is 0.8"):
        rapopt.load(tmp_path / "p.toml")


@pytest.mark.filterwarnings("ignore:Glyph")
def test_the_plots_draw_on_the_axes_given_with_any_names():
    result = rapopt.sensitivity(awkward_system(), samples=30)
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert rapopt.plot_tornado(result, left) is left
    assert rapopt.plot_distribution(result, right) is right
    figure.draw_without_rendering()
    assert len(left.get_yticklabels()) == len(result.drivers) == 12
    assert sum(bar.get_height() for bar in right.containers[0]) == pytest.approx(100)


@pytest.mark.parametrize(
    ("headers", "cells", "factors"),
    [
        ("mttf_error_factor,mttr_error_factor", "3,1.5", (3, 1.5)),
        ("MTBF error factor,Repair time EF", "x3,", (3, None)),
        ("Error factor (failure rate),MTTR (error factor)", "10,2×", (10, 2)),
    ],
)
def test_a_sheet_takes_the_factors_as_columns(tmp_path, headers, cells, factors):
    (tmp_path / "p.csv").write_text(
        f"Name,MTBF (h),MTTR (h),{headers}\nFan,900,9,{cells}\n", "utf-8"
    )
    (fan,) = rapopt.load(tmp_path / "p.csv").subsystems
    assert (fan.mttf_error_factor, fan.mttr_error_factor) == factors


@pytest.mark.parametrize(
    ("header", "cell", "warning"),
    [
        ("Error factor", "3", "does not say of which figure"),
        ("MTBF error factor", "high", "Until then, column D .* is not used"),
        ("MTBF error factor", "0.3", "from 1 to 1,000"),
        ("MTBF error factor", "30%", "give a plain factor"),
    ],
)
def test_a_doubtful_column_of_factors_stays_unused(tmp_path, header, cell, warning):
    (tmp_path / "p.csv").write_text(f"Name,MTBF (h),MTTR (h),{header}\nFan,900,9,{cell}\n")
    with pytest.warns(rapopt.InputWarning, match=warning):
        assert rapopt.load(tmp_path / "p.csv").subsystems[0].mttf_error_factor is None
