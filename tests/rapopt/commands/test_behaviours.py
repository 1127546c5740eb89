"""What results say of the behaviours, and what is refused."""

import csv
import json

import pytest
from matplotlib.figure import Figure

import rapopt
from rap_problems import InputError, System
from rapopt._cli import main
from tests.cases import case

PUMP = {"name": "Pump", "mttf": 1000, "mttr": 10, "cost": 1}


def split_of(components, repairmen=1, stock=None, **keys):
    system = System(subsystems=[PUMP | keys])
    (row,) = rapopt.evaluate(system, [components], [repairmen], stock=stock).to_dict()["design"]
    assert sum(row["unavailability_by_cause"].values()) == pytest.approx(row["unavailability"])
    return {cause: part for cause, part in row["unavailability_by_cause"].items() if part}


def test_each_cause_gets_what_it_adds():
    alone, pair, queued = 0.01 / 1.01, (0.01 / 1.01) ** 2, 2e-4 / 1.0202
    assert split_of(1) == pytest.approx({"failures": alone})
    assert split_of(2) == pytest.approx({"failures": pair, "waiting_for_repairman": queued - pair})
    assert split_of(1, stock=0, lead_time=90) == pytest.approx(
        {"failures": alone, "waiting_for_part": 0.1 / 1.1 - alone}
    )
    assert split_of(1, maintenance_time=876) == pytest.approx(
        {"failures": alone, "maintenance": 0.1 * (1 - alone)}
    )
    independent = (0.009 / 1.009) ** 2
    assert split_of(2, 2, common_cause=0.1) == pytest.approx(
        {"failures": independent, "common_cause": (1 - independent) * 0.001 / 1.001}
    )


def test_a_pools_queue_is_the_wait_for_a_repairman():
    system = System(subsystems=[PUMP, PUMP | {"name": "Fan"}], crews="pooled")
    row = rapopt.evaluate(system, [1, 1], 1).to_dict()["design"][0]
    # The weights are 1, ρ, ρ and 2ρ².
    waiting = 0.0102 / 1.0202 - 0.01 / 1.01
    assert row["unavailability_by_cause"]["waiting_for_repairman"] == pytest.approx(waiting)


def test_the_split_is_in_the_table_the_sheet_and_the_plot(tmp_path):
    result = rapopt.solve("station", what_next=False)
    assert "6 parts in stock" in str(result) and "Wait for a part" in str(result)
    result.save(tmp_path / "best.csv")
    with (tmp_path / "best.csv").open(encoding="utf-8-sig") as file:
        row = next(csv.DictReader(file))
    assert row["stock"] == "4" and float(row["unavailability waiting_for_part"]) > 0
    ax = rapopt.plot_causes(result, Figure().subplots())
    assert len(ax.get_legend().get_texts()) == 5
    assert sum(bar.get_width() for bar in ax.patches) == pytest.approx(100)
    result.report(tmp_path / "best.html")
    page = (tmp_path / "best.html").read_text("utf-8")
    assert all(words in page for words in ("common causes for 2%", "a lead time of 1,400 hours"))


@pytest.mark.parametrize(
    ("components", "keys", "is_warned"),
    [(3, {}, True), (1, {}, False), (3, {"common_cause": 0}, False), (2, {"mttr": 500}, False)],
)
def test_a_figure_that_rests_on_redundancy_is_set_beside_a_common_cause(
    components, keys, is_warned
):
    result = rapopt.evaluate(System(subsystems=[PUMP | keys]), [components], [1])
    notes = [note for note in result.notes if "common cause" in note]
    assert len(notes) == is_warned
    # 0.02 · 0.01 of the time, and 5.5e-6 from the chain beneath, are 1.8 hours a year.
    assert all("1.8 hours a year" in note for note in notes)


def test_a_pool_with_stock_is_said_to_be_approximate():
    result = rapopt.solve(case("behaviour/station-pooled.toml"), what_next=False)
    assert any("pooled crew are approximate" in note for note in result.notes)


@pytest.mark.parametrize("stock", ["4,2", "4,2,0"])
def test_stock_is_given_for_all_subsystems_or_for_those_that_keep_one(stock, capsys):
    line = f"evaluate station --components 4,3,2 --repairmen 1,1,2 --stock {stock} --json"
    with pytest.raises(SystemExit):
        main(line.split())
    data = json.loads(capsys.readouterr().out)
    assert data["unavailability"] == pytest.approx(0.0011155018090300858, rel=1e-9)
    assert [row["stock"] for row in data["design"]] == [4, 2, None]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"common_cause": 1}, "common_cause is 1; it must be 0 or more, and below 1"),
        ({"start_failure": 0.1}, 'start_failure is given, but standby is "active"'),
        ({"stock_cost": 3}, "stock_cost is given, but lead_time is not"),
        ({"max_stock": 0}, "max_stock is given, but lead_time is not"),
        ({"common_cause_mttr": 3}, "common_cause_mttr is given, but common_cause is not"),
        ({"lead_time": 5}, "nothing bounds its stock"),
        ({"lead_time": 5, "min_stock": 2, "max_stock": 1}, "at least min_stock"),
        ({"lead_time": 5, "stock_uses": {"shelf": 1}}, "unknown resource 'shelf'"),
        ({"k": 2, "maintenance_time": 5000}, "does not fit in the maintenance_interval of 8760"),
        ({"mttf": None, "mttr": None, "availability": 0.9, "lead_time": 5}, "no time scale"),
        (
            {
                "mttf": None,
                "mttr": None,
                "cost": 0,
                "lead_time": 5,
                "type": [PUMP, PUMP | {"name": "B"}],
            },
            "lead_time cannot be used with mixed types",
        ),
    ],
)
def test_bad_input_exits_2_with_the_place_and_the_cause(keys, cause, tmp_path, capsys):
    data = {"mixing": True, "limits": {"cost": 9}, "subsystem": [PUMP | keys]}
    (tmp_path / "plant.json").write_text(json.dumps(data))
    with pytest.raises(SystemExit) as end:
        main(["solve", str(tmp_path / "plant.json")])
    message = " ".join(capsys.readouterr().err.split())
    assert end.value.code == 2 and "subsystem 1 (Pump)" in message and cause in message


@pytest.mark.parametrize(
    ("keys", "design", "cause"),
    [
        ({"maintenance_time": 3000}, {"components": [3]}, "stops of only 2 fit"),
        ({}, {"components": [1], "stock": [2]}, "it has no lead_time"),
        ({"lead_time": 5}, {"components": [300], "stock": [2]}, "at most 200 components"),
    ],
)
def test_a_given_design_that_cannot_be_is_refused(keys, design, cause):
    with pytest.raises(InputError, match=cause):
        rapopt.evaluate(System(subsystems=[PUMP | keys]), **design)
