"""Registers as people keep them. Expected values are closed forms of the birth-death chain."""

import datetime

import pytest

import rapopt
from tests.rapopt.reading.sheets import saved_bytes, xlsx_book

pytestmark = pytest.mark.filterwarnings("ignore::rapopt.InputWarning")
TIMES = "MTBF (h),MTTR (h)"


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    """Here the notes are looked at, which hold the warnings."""


@pytest.fixture
def book(saved):
    def save(rows, merged=(), formats=None):
        book = xlsx_book({"A": rows})
        for cells in merged:
            book["A"].merge_cells(cells)
        for cell, code in (formats or {}).items():
            book["A"][cell].number_format = code
        return saved(saved_bytes(book), "plant.xlsx")

    return save


def two_of_three(load):
    """U with one repairman, where nothing fails while the subsystem is down."""
    return 6 * load**2 / (1 + 3 * load + 6 * load**2)


def said(path, **keywords):
    return "\n".join(rapopt.check(path, **keywords).notes)


def down(path):
    return rapopt.evaluate(path).unavailability


def tags(installed=3, last_life=4000):
    header = ["Tag", "Installed", "Required", "MTBF (h)", "MTTR (h)"]
    lives = zip("ABC", (4000, 4000, last_life), strict=True)
    return [header, *([f"P-101{letter}", installed, 2, life, 48] for letter, life in lives)]


@pytest.mark.parametrize(
    ("installed", "merged"), [(3, ["B2:B4", "C2:C4", "D2:D4"]), (3, ["B2:B4"]), (1, ["C2:C4"])]
)
def test_tags_under_one_merged_count_are_one_subsystem(book, installed, merged):
    result = rapopt.evaluate(book(tags(installed), merged))
    assert [each.name for each in result.system.subsystems] == ["P-101A/B/C"]
    assert result.unavailability == pytest.approx(two_of_three(0.012))


def test_such_tags_must_have_the_same_figures(book, refusal):
    assert "figures differ in mtbf" in refusal(book(tags(last_life=9000), ["B2:B4"]))


def test_a_cell_merged_over_other_machines_counts_in_each(book):
    rows = [tags()[0], ["Pump", 2, 1, 900, 8], ["Fan", 2, 1, 700, 8], ["Belt", 2, 1, 500, 8]]
    assert len(rapopt.load(book(rows, ["B2:B4", "C2:C4"])).subsystems) == 3


@pytest.mark.parametrize(
    ("above", "header", "cell", "below"),
    [
        ("Failure rates per million hours", "Failure rate", 0.05, ""),
        ("All failure rates in FIT", "Lambda", 50, ""),
        ("Relays (FPMH)", "Failure rate", 0.05, ""),
        ("Rates per 10⁶ h", "Failure rate", 0.05, ""),
        ("", "Failure rate", 0.05, "Note: failures per 1e6 hours"),
        (",,x 10^-6,", "Failure rate (/h)", 0.05, ""),
        (",,×10⁻⁹,", "Failure rate", 50, ""),
        (",,x 1000,", "MTBF (h)", 20000, ""),
    ],
)
def test_a_unit_outside_the_header_counts_with_a_note(saved, above, header, cell, below):
    path = saved(f"{above}\nEquipment,Installed,{header},MTTR (h)\nRelay,1,{cell},4\n{below}\n")
    assert down(path) == pytest.approx(2e-7, rel=1e-6)
    assert "is read in the unit" in said(path)


@pytest.mark.parametrize("title", ["Failure data of FIT-101", "Fit-out of hall 2", "Cost per year"])
def test_other_titles_give_no_unit(saved, title):
    path = saved(f"{title}\nName,Failure rate,MTTR (h)\nRelay,0.001,4\n")
    assert rapopt.load(path).subsystems[0].failure_rate == 0.001


def test_a_title_does_not_overrule_a_header(saved):
    path = saved("Rates per million hours\nName,Failure rate (per year),MTTR (h)\nRelay,8.76,4\n")
    assert rapopt.load(path).subsystems[0].failure_rate == pytest.approx(0.001)
    assert "is not read so" in said(path)


def test_a_multiplier_in_a_format_counts(book):
    rows = [["Equipment", "Installed", "Failure rate (/h)", "MTTR (h)"], ["Relay", 1, 0.05, 4]]
    assert down(book(rows, formats={"C2": '0.00"E-6"'})) == pytest.approx(2e-7, rel=1e-6)


def with_last_row(row):
    return (
        f"Equipment,Installed,Failure rate (FPMH),MTTR (h)\nPump,1,100,10\nMotor,1,50,10\n{row}\n"
    )


@pytest.mark.parametrize(
    "row",
    [
        "System total,1,150,10",
        "Overall,,170,",
        "TOTAL (plant),1,150,10",
        "Total feed skid,1,150,10",
    ],
)
def test_a_total_is_left_out(saved, row):
    path = saved(with_last_row(row))
    assert down(path) == pytest.approx(1 - 1 / (1.001 * 1.0005))
    assert "row of totals is left out" in said(path)


@pytest.mark.parametrize("name", ["Totaliser", "Total flow meter"])
def test_a_machine_named_like_a_total_stays(saved, name):
    assert rapopt.load(saved(with_last_row(f"{name},1,20,10"))).subsystems[2].name == name


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        *(("Configuration,Qty", f"{vote},3") for vote in ("3 x 50%", "N+1", "2D/1S", "2 of 3")),
        *(("Redundancy", vote) for vote in ("3x50%", "2+1", "2 duty + 1 standby", "2oo3")),
        ("Required", "2oo3"),
        ("Required,Installed", "N+1,3"),
        ("Sparing,Required", "N+1,2"),
        ("Duty,Standby", "2,1"),
        ("No. duty,No. standby,Installed", "2,1,3"),
    ],
)
def test_a_vote_gives_the_needed_and_the_number(saved, headers, cells):
    path = saved(f"Equipment,{headers},{TIMES}\nCompressors,{cells},4000,60\n")
    assert down(path) == pytest.approx(two_of_three(0.015))


@pytest.mark.parametrize(
    ("vote", "k", "count"),
    [("2x100%", 1, 2), ("1oo2", 1, 2), ("4 x 33%", 3, 4), ("Duty/Standby", 1, 2), ("3x40%", 3, 3)],
)
def test_further_votes(saved, vote, k, count):
    result = rapopt.evaluate(saved(f"Name,Configuration,{TIMES}\nFans,{vote},4000,60\n"))
    assert (result.system.subsystems[0].k, result.design.components) == (k, (count,))


@pytest.mark.parametrize("cells", ["Horizontal,3", "3 x 50%,4", "2,3", "2 x 30%,2"])
def test_a_configuration_that_is_no_sure_vote_stays_unused(saved, cells):
    path = saved(f"Name,Configuration,Qty,{TIMES}\nFans,{cells},4000,60\n")
    assert rapopt.load(path).subsystems[0].k == 1
    assert '--column "Configuration=unused"' in said(path)


def test_a_required_that_shows_a_percentage_is_refused(book, refusal):
    rows = [tags()[0], ["Pumps", 3, 1, 4000, 48]]
    assert "k is '100%'" in refusal(book(rows, formats={"C2": "0%"}))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            f"demand,100\ngroup,Trains,any,Pump A,Pump B\nName,Capacity (MW),{TIMES}\n"
            "Pump A,n/a,5000,50\nPump B,50,5000,50",
            "no capacity for Pump A",
        ),
        (f"Tag,{TIMES}\nP-101A,8000,24\nP-101B,8000,24", "P-101A and P-101B are in series"),
        (f"Equipment,Count,{TIMES}\nFiller,14,600,3", "('Count') is taken as 14 components"),
        (f"crews,ample\ninflation,high\nName,{TIMES}\nPump,900,8", "'inflation' is no known"),
        (f"Name,{TIMES}\nPump,20,8", "down 29% of the time"),
        ("Name,Availability\nPump,0.02", '--column "Availability=unavailability"'),
        (with_last_row("Feed skid,1,150,10"), "sum of the others"),
        (f"Name,{TIMES},Cost\nPump,900,8,42\nFan,700,8,88000", "a thousand times"),
        ("Name,Failure rate (/h),MTBF (h),MTTR (h)\nHeater,6.83e-5,14600,10", "within 1%"),
    ],
)
def test_an_implausible_reading_is_named(saved, text, words):
    assert words in said(saved(text + "\n"))


def test_figures_further_apart_still_disagree(saved, refusal):
    text = "Name,Failure rate (/h),MTBF (h),MTTR (h)\nHeater,6.83e-5,14900,10\n"
    assert "disagrees" in refusal(saved(text))


def total_cost(setting, cost="Cost (k$)"):
    return (
        f"objective,total-cost\n{setting}\nhorizon,9000\nName,{TIMES},{cost}\nPump,5464,24,6000\n"
    )


@pytest.mark.parametrize(
    ("setting", "cost", "value"),
    [
        ('downtime_cost,"$12,000.00"', "Cost (k$)", 12),
        ("downtime_cost (EUR),12000", "Cost (M€)", 0.012),
        ("downtime_cost (k$),12", "Cost (USD)", 12000),
        ("downtime_cost,12", "Cost ($000)", 12),
    ],
)
def test_money_is_brought_to_the_unit_of_the_costs(saved, setting, cost, value):
    assert rapopt.load(saved(total_cost(setting, cost))).downtime_cost == value


def test_two_currencies_are_refused_with_both_cells(saved, refusal):
    message = refusal(saved(total_cost("downtime_cost,€12")))
    assert "cell B2" in message and "cell D4" in message


def test_a_limit_and_a_repairman_are_converted_too(saved):
    text = f'Name,{TIMES},Cost (k$),Repairman cost ($)\nPump,900,8,6,2000\nLimits,,,"$50,000",\n'
    system = rapopt.load(saved(text))
    assert (system.limits["cost"], system.subsystems[0].repairman_cost) == (50, 2)


def test_a_stock_is_rated_without_a_bound(saved):
    path = saved(f"Equipment,Installed,{TIMES},Lead time (weeks),Min stock\nPump,1,4000,20,12,1\n")
    assert down(path) == pytest.approx(0.0814, abs=5e-5)
    assert rapopt.evaluate(path, stock=3).status == "feasible"


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("MTBF (h),MDT (h)", "4000,20"),
        ("MTBF (h),Active repair time", "4000,20"),
        ("MTBF (h),MTTR (h),MDT (h)", "4000,20,70"),
        ("MTBF (h),MTTR (h:mm)", "4000,20:00"),
        ("MTBF (h),MTTR,Standby", '"4,000",20,Hot'),
        ("Unit failure rate,MTTR", "0.00025,20"),
        ("Failure rate (occ/yr),MTTR (h)", "2.19,20"),
        ("occ/yr,MTTR (h)", "2.19,20"),
        ("FOR,MTTR (h)", f"{20 / 4020},20"),
        ("EFOR (%)", f"{2000 / 4020}"),
        ("Unavailability", f"{20 / 4020}"),
        ("SLA", f"{400000 / 4020}%"),
    ],
)
def test_other_ways_to_give_the_two_figures(saved, headers, cells):
    result = rapopt.evaluate(saved(f"Service,Installed,{headers}\nWeb,1,{cells}\n"))
    assert result.unavailability == pytest.approx(20 / 4020)
    assert result.system.subsystems[0].name == "Web"


@pytest.mark.parametrize("time", [datetime.time(4, 30), datetime.timedelta(hours=4.5)])
def test_a_workbooks_duration_is_a_time(book, time):
    assert (
        rapopt.load(book([["Name", "MTBF", "MTTR"], ["Fan", 900, time]])).subsystems[0].mttr == 4.5
    )


@pytest.mark.parametrize(
    "header",
    [
        "Equipment,Failure rate (FPMH),,,MTTR (h)\n,Lower,Mean,Upper,",
        ",Failure rate (FPMH),,,\nEquipment,Lower,Mean,Upper,MTTR (h)",
    ],
)
def test_the_mean_of_three_estimates_is_read(saved, header):
    (pump,) = rapopt.load(saved(f"{header}\nPump,10,250,900,20\n")).subsystems
    assert (pump.name, pump.failure_rate, pump.mttr) == ("Pump", 250e-6, 20)


def test_a_header_of_two_rows(saved):
    text = (
        f"Equipment,Quantity,,Reliability data,\n,Installed,Required,{TIMES}\nPumps,3,2,4000,48\n"
    )
    result = rapopt.evaluate(saved(text))
    assert result.system.subsystems[0].name == "Pumps"
    assert result.unavailability == pytest.approx(two_of_three(0.012))


def test_a_header_that_is_not_understood_is_shown(saved, refusal):
    message = refusal(saved("Site 4\nWhat;Life;Fix\nPump;900;8\n"))
    assert "row 2" in message and "'What', 'Life', 'Fix'" in message and "mttf" in message


def test_rows_without_data_are_refused_or_left_out(saved, refusal):
    path = saved("GEN UID,FOR,MTTF Hr,MTTR Hr\nCT1,0.1,450,50\nPV1,0,0,0\nWind1,NA,NA,NA\n")
    assert "--skip-incomplete" in refusal(path)
    assert [each.name for each in rapopt.load(path, skip_incomplete=True).subsystems] == ["CT1"]
    assert "3 (PV1), 4 (Wind1)" in said(path, skip_incomplete=True)


def test_other_faults_are_not_skipped(saved, refusal):
    assert "-5" in refusal(saved(f"Name,{TIMES}\nA,900,8\nB,-5,8\n"), skip_incomplete=True)


@pytest.mark.parametrize(("cell", "words"), [("", "empty"), ("n/a", "'n/a'")])
def test_an_installed_that_says_nothing_is_named(saved, cell, words):
    path = saved(f"Name,Installed,{TIMES}\nPump,2,900,8\nFan,{cell},700,8\n")
    with pytest.raises(rapopt.InputError, match=rf"\(Fan\), cell B3: installed is {words}"):
        rapopt.evaluate(path)
