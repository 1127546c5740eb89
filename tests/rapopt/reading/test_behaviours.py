"""Columns for common causes, failed starts, maintenance and stock: when they count, and how."""

import pytest

import rapopt
from rap_problems import SubsystemModel, register_model
from rapopt import InputWarning, load
from tests.rapopt.reading.sheets import BOOKS, workbook
from tests.rapopt.reading.test_number_formats import formatted

PUMP = "Name,MTBF (h),MTTR (h),Cost,Standby"
NEW_KEYS = {
    *("common_cause", "common_cause_mttr", "start_failure", "maintenance_time"),
    *("maintenance_interval", "lead_time", "stock_cost", "stock_uses", "min_stock", "max_stock"),
}


def pump(headers, cells, standby="cold", limit="100"):
    rest = "," * (headers.count(",") + 2)
    return f"{PUMP},{headers}\nPump,950,50,10,{standby},{cells}\nLimits,,,{limit}{rest}\n"


def new_keys(subsystem):
    return subsystem.model_dump(include=NEW_KEYS, exclude_defaults=True)


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Beta factor", "0.05", {"common_cause": 0.05}),
        ("β-factor", "5%", {"common_cause": 0.05}),
        ("Beta (CCF)", "0.05", {"common_cause": 0.05}),
        ("CCF (%)", "5", {"common_cause": 0.05}),
        ("CCF %,CCF MTTR (days)", "1,2", {"common_cause": 0.01, "common_cause_mttr": 48}),
        ("Fail to start (per demand)", "0.03", {"start_failure": 0.03}),
        ("Fail to start (%)", "0.5%", {"start_failure": 0.005}),
        ("Planned outage (h per year)", "438", {"maintenance_time": 438}),
        ("Planned outage days/yr", "4", {"maintenance_time": 96}),
        ("Planned outage", "2 weeks per year", {"maintenance_time": 336}),
        ("Planned outage (h/month)", "8", {"maintenance_time": 8, "maintenance_interval": 730}),
        (
            "Planned outage (h per year),PM interval",
            "96,3 months",
            {"maintenance_time": 24, "maintenance_interval": 2190},
        ),
        (
            "PM duration,PM interval",
            "8,2190",
            {"maintenance_time": 8, "maintenance_interval": 2190},
        ),
        ("PM duration (h),PM interval", "8,", {"maintenance_time": 8}),
        ("Lead time (weeks),Spare part cost", "2,$3", {"lead_time": 336, "stock_cost": 3}),
        ("lead_time,max_stock", "6,0", {"lead_time": 6, "max_stock": 0}),
        (
            "Lead time,Min stock,Max stock,Spare part weight",
            "3 days,1,4,2.5",
            {"lead_time": 72, "min_stock": 1, "max_stock": 4, "stock_uses": {"weight": 2.5}},
        ),
    ],
)
def test_peoples_headers_give_the_keys(saved, headers, cells, expected):
    assert new_keys(load(saved(pump(headers, cells))).subsystems[0]) == expected


@pytest.mark.parametrize("nothing", ["-", "n/a", "N.A.", "0", "0.0"])
def test_a_dash_or_a_zero_turns_a_behaviour_off(saved, nothing):
    headers = "CCF,Fail to start,PM duration (h),PM interval,Lead time,Spare part cost"
    cells = f"{nothing},{nothing},8,{nothing},{nothing},3"
    text = pump(headers, cells) + "Fan,950,50,10,cold,2%,1%,8,1 year,2 weeks,3\n"
    without, with_all = load(saved(text)).subsystems
    assert new_keys(without) == {}
    assert len(new_keys(with_all)) == 6


def test_planned_outages_weigh_the_figure_with_one_engine_short(saved):
    text = "Name,Required,MTBF (h),MTTR (h),Planned outage (h per year)\nEngines,2,950,50,438\n"
    result = rapopt.evaluate(saved(text), [3], [2])
    assert result.unavailability == pytest.approx(0.0203427214116, rel=1e-10)
    note = "column E ('Planned outage (h per year)') as maintenance_time"
    assert any(note in each for each in result.notes)


@pytest.mark.parametrize("suffix", BOOKS)
def test_a_workbook_with_types_and_a_row_of_units(saved, suffix):
    rows = [
        ["Name", "Type", "MTBF", "MTTR", "CCF", "Lead time", "Max stock"],
        [None, None, None, None, "%", "weeks", None],
        ["Pumps", "electric", 9000, 20, 0.5, None, 3],
        [None, "diesel", 3000, 30, None, 2, 3],
        ["Fans", "axial", 3000, 30, 2, None, None],
    ]
    pumps, fans = load(saved(workbook(suffix, {"A": rows}), f"a{suffix}")).subsystems
    assert new_keys(pumps) == {"common_cause": 0.005, "lead_time": 336, "max_stock": 3}
    assert new_keys(fans) == {"common_cause": 0.02}


def test_a_first_row_whose_figures_all_have_units_is_no_row_of_units(saved):
    text = "Name,MTBF,MTTR,Planned outage\nPump,950 h,50 h,10 days\nFan,950,50,\n"
    assert [each.maintenance_time for each in load(saved(text)).subsystems] == [240, None]


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_number_formats_count_as_units(saved, suffix):
    rows = [
        ["Name", "MTBF", "MTTR", "CCF (%)", "Planned outage", "Lead time", "Max stock"],
        ["Pump", 950, 50, 0.005, 2, 3, 1],
    ]
    codes = {(1, 3): "0.0%", (1, 4): '0" days/month"', (1, 5): '0" weeks"'}
    assert new_keys(load(saved(formatted(suffix, rows, codes), f"a{suffix}")).subsystems[0]) == {
        "common_cause": 0.005,
        "maintenance_time": 48,
        "maintenance_interval": 730,
        "lead_time": 504,
        "max_stock": 1,
    }


def test_a_problem_file_converts_the_times_and_bounds_the_stock(saved):
    headers = "Planned outage (h per year),Lead time (weeks),Spare part cost"
    saved(pump(headers, "48,2,3", limit=""))
    path = saved('table = "plant.csv"\ntime_unit = "days"\n[limits]\ncost = 50\n', "a.toml")
    expected = {"maintenance_time": 2, "lead_time": 14, "stock_cost": 3}
    assert new_keys(load(path).subsystems[0]) == expected
    assert any("as lead_time" in note for note in rapopt.solve(path).notes)


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("Beta", "0.8", "Weibull's shape. If it gives common_cause, rename it"),
        ("Beta factor", "5", "cell F2: common_cause is 5, but a share must be below 1"),
        ("Beta factor", "120%", "common_cause is 1.2"),
        ("CCF (%)", "0.5", "could be 0.5% or 50%"),
        ("CCF (per year)", "0.01", "is a share"),
        ("CCF,Beta factor", "0.1,0.2", "both give common_cause"),
        ("common_cause", "flood", "must be a number"),
        ("comon_cause", "0.1", "looks like common_cause"),
        ("Fail to start", "0.03", 'standby is "active"'),
        ("PM interval", "6 months", "no effect without maintenance_time"),
        ("PM duration (days),PM interval (days)", "8,7", "does not fit"),
        ("PM duration (h),PM interval", "4,6", "may not be in hours"),
        ("Lead time (weeks)", "6", "nothing bounds the stock"),
        ("lead_time", "6", "nothing bounds the stock"),
        ("lead_time,max_stock", "-6,2", "must be above 0"),
        ("lead_time,stock_cost", "6,#N/A", "is the error #N/A"),
        ("Lead time (weeks),Spare part cost", "TBD,3", "must be a number"),
        ("Lead time (shifts),Spare part cost", "2,3", "unknown time unit"),
        ("Spare part cost", "3", "no effect without lead_time"),
        ("stock_cost", "3", "no effect without lead_time"),
    ],
)
def test_a_doubtful_column_stays_unused_and_a_warning_says_why(saved, headers, cells, words):
    with pytest.warns(InputWarning) as caught:
        system = load(saved(pump(headers, cells, standby="active")))
    assert any(words in str(each.message) for each in caught)
    assert system == load(saved("name,mtbf,mttr,cost\nPump,950,50,10\nlimits,,,100\n"))


@pytest.mark.parametrize(
    ("top", "rows", "words"),
    [
        ("", "Pumps,a,,,0.99,$1,2,3", "availability alone"),
        ("mixing,true\n", "Pumps,a,900,8,,$1,2,3\n,b,800,8,,$1,2,3", "mixed types"),
        ("", "Pumps,a,900,8,,$1,2,3\n,b,800,8,,$1,4,3", "differs from that in row 2"),
        ("", "Pumps,a,900,8,,$1,2,€3", "use one currency"),
    ],
)
def test_a_stock_that_does_not_suit_its_row_stays_unused(saved, top, rows, words):
    header = "Name,Type,MTBF,MTTR,Availability,Cost,Lead time (weeks),Spare part cost"
    with pytest.warns(InputWarning, match=words):
        system = load(saved(f"{top}{header}\n{rows}\n"), limits={"cost": 9})
    assert new_keys(system.subsystems[0]) == {}


def test_an_unused_column_does_not_decide_the_decimal_mark(saved):
    with pytest.warns(InputWarning, match="nothing bounds"):
        system = load(saved("Name;MTBF;MTTR;Lead time (days)\nPump;1.200;2,5;1.5\n"))
    assert system.subsystems[0].mtbf == 1200


def test_a_limit_or_a_target_of_the_caller_bounds_a_stock(saved):
    path = saved(pump("Lead time (weeks),Spare part cost", "2,3", limit=""))
    with pytest.warns(InputWarning, match="nothing bounds the stock"):
        assert load(path).subsystems[0].lead_time is None
    assert load(path, limits={"cost": 50}).subsystems[0].lead_time == 336
    assert load(path, target=0.99).subsystems[0].lead_time == 336


def test_a_column_with_a_limit_stays_a_resource(saved):
    system = load(saved("name,mttf,mttr,lead_time,Spare part cost\nA,900,8,2,3\nlimits,,,9,20\n"))
    assert system.subsystems[0].uses == {"lead_time": 2, "spare_part_cost": 3}
    assert new_keys(system.subsystems[0]) == {}


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("common_cause", "1", "row 2 (Pump), cell F2: common_cause is 1"),
        ("start_failure", "0.1", 'row 2 (Pump): start_failure is given, but standby is "active"'),
        ("maintenance_time", "9000", "does not fit"),
    ],
)
def test_a_bad_figure_under_the_key_itself_is_left_out_too(saved, headers, cells, words):
    with pytest.warns(InputWarning, match="not used, and the figures leave out") as caught:
        system = load(saved(pump(headers, cells, standby="active")))
    assert words in str(caught[0].message)
    assert new_keys(system.subsystems[0]) == {}


@pytest.mark.parametrize("top", ["", "time_unit,hours\n"])
def test_a_bare_maintenance_time_may_be_a_repair_time(saved, top):
    with pytest.warns(InputWarning, match="time that a repair takes.*leave out planned"):
        assert new_keys(load(saved(top + pump("Maintenance time", "8"))).subsystems[0]) == {}
    for headers, cells in [("maintenance_time", "8"), ("Maintenance time,PM interval", "8,2190")]:
        assert load(saved(top + pump(headers, cells))).subsystems[0].maintenance_time == 8


def test_a_limit_may_name_a_resource_that_only_the_stock_uses(saved):
    sheet = saved("name,mttf,mttr,lead_time,Stock shelf\nA,900,8,500,2\n")
    toml = "[[subsystem]]\nmttf = 900\nmttr = 8\nlead_time = 500\nstock_uses = { shelf = 2 }\n"
    for path in (sheet, saved(toml, "a.toml")):
        system = load(path, limits={"shelf": 6})
        assert (system.subsystems[0].stock_uses, system.limits) == ({"shelf": 2}, {"shelf": 6})


class Depot(SubsystemModel):
    lead_time: float

    def unavailability(self, components):
        return 0.1**components


@pytest.mark.usefixtures("own_registries")
def test_a_lead_time_fills_a_models_field_beside_built_in_rows(saved):
    register_model("depot")(Depot)
    text = "name,model,mttf,mttr,Lead time (days),max_stock\nA,depot,,,2,\nB,,900,8,3,1\n"
    first, second = load(saved(text)).subsystems
    assert (first.parameters, second.lead_time) == ({"lead_time": 48}, 72)


@pytest.mark.usefixtures("own_registries")
def test_a_required_field_is_asked_for_as_a_column_or_a_cell(saved, refusal):
    register_model("depot")(Depot)
    assert refusal(saved("name,model,cost\nA,depot,1\n")).endswith(
        "row 2 (A): model 'depot' needs lead_time; add a column named 'lead_time'."
    )
    assert refusal(saved("name,model,lead_time,cost\nA,depot,,1\n")).endswith(
        "cell C2: model 'depot' needs lead_time; fill in this cell."
    )
