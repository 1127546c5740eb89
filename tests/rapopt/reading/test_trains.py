"""Copies and events in sheets: as they are typed, refused, shown by `check` and written back."""

import csv

import pytest

import rapopt
from rap_problems import Event
from rap_problems._description import parse_system
from rapopt import InputWarning, load
from rapopt._reading._provenance import provenance_of
from rapopt._writing import write_problem
from tests.rap_problems.trains import SHAPES, random_plant
from tests.rapopt.reading.sheets import workbook

TABLE = "Name,Train,MTBF (h),MTTR (h)\nUPS,,15900,25\nSwitchboard,,490000,28\nChillers,,11000,72\n"
SIDE = "group,Side,UPS,Switchboard"
YEAR = 8760


@pytest.mark.parametrize(
    ("cells", "needed", "copies"),
    [
        ("2 copies", 1, 2),
        ("2 of 3 copies", 2, 3),
        ("2oo3 Copies", 2, 3),
        ("copies,3", 1, 3),
        ("Copies: 3,copies needed = 2", 2, 3),
        ("copies,2 of 4", 2, 4),
        ("x3", 1, 3),
        ("2N", 1, 2),
    ],
)
def test_a_group_row_gives_its_copies(saved, cells, needed, copies):
    (group,) = load(saved(f"{SIDE},{cells}\n{TABLE}")).groups
    assert (group.members, group.k) == (("UPS", "Switchboard"), None)
    assert (group.copies_needed, group.copies) == (needed, copies)


def test_a_column_gives_the_members_of_a_copied_group(saved):
    table = TABLE.replace("UPS,", "UPS,Side").replace("board,", "board,Side")
    (group,) = load(saved(f"Group,Side,2 copies\n{table}")).groups
    assert (group.members, group.copies) == (("UPS", "Switchboard"), 2)


def test_a_member_is_never_taken_for_a_label(saved):
    rows = "group,Pair,any,X2,Every\nevent,Trip,Every,X2,share,1%,mttr,4\n"
    system = load(saved(rows + "name,mttf,mttr\nX2,90,1\nEvery,90,1\n"))
    assert (system.groups[0].members, system.groups[0].copies) == (("X2", "Every"), 1)
    assert system.events[0].members == ("Every", "X2")


@pytest.mark.parametrize(
    ("row", "keys"),
    [
        ("event,E,every 3 years,for 14 days", {"interval": 3 * YEAR, "duration": 336}),
        ("Event,E,whole plant,every year,lasts 8 h", {"interval": YEAR, "duration": 8}),
        ("event,E,Interval (years),3,Duration,336", {"interval": 3 * YEAR, "duration": 336}),
        ("event,E,mttf,9000,mttr,4", {"mttf": 9000, "mttr": 4}),
        ("Events,E,MTBF = 10 years,duration 2 days", {"mttf": 10 * YEAR, "mttr": 48}),
        ("event,E,Failures per year,2,MTTR (h),4", {"failure_rate": 2 / YEAR, "mttr": 4}),
        ("event,E,UPS,beta: 1%,mttr: 4", {"members": ("UPS",), "share": 0.01, "mttr": 4}),
        (
            "event,E,members,side + Chillers,share 0.1,mttr 4 h",
            {"members": ("Side", "Chillers"), "share": 0.1, "mttr": 4},
        ),
    ],
)
def test_an_event_row_gives_its_members_and_figures(saved, row, keys):
    assert load(saved(f"{SIDE}\n{row}\n{TABLE}")).events == (Event(name="E", **keys),)


def test_events_on_the_settings_sheet_join_those_of_a_problem_file_in_its_unit(saved):
    settings = [["event", "Turnaround", "interval", 26_280, "duration", 336]]
    saved(
        workbook(".xlsx", {"plant": [*csv.reader(TABLE.splitlines())], "settings": settings}),
        "p.xlsx",
    )
    flood = '[[event]]\nname = "Flood"\nmttf = 900\nmttr = 2\n'
    flood, turnaround = load(
        saved(f'table = "p.xlsx"\ntime_unit = "days"\n{flood}', "p.toml")
    ).events
    assert (flood.mttr, turnaround.interval, turnaround.duration) == (2, 1095, 14)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (f"{SIDE},3 of 2 copies", r"row 1 (Side): copies_needed is 3"),
        (f"{SIDE},copies,many", "row 1 (Side): copies is 'many'"),
        (f"{SIDE},2 copies,x3", "row 1: copies is repeated"),
        (f"{SIDE},2 copies\ngroup,Other,any,UPS,Chillers", "row 1 (Side): it has copies"),
        (f"{SIDE}\nevent,E,every 3,for 14 days", "row 2 (E): duration is 336; it must be shorter"),
        ("event,E,UPZ,mttf,9000,mttr,4", "row 1 (E): unknown member 'UPZ'"),
        ("event,E,mttf,9000,mttr,soon", "row 1, cell F1: mttr is 'soon'"),
        ("event,E,every 3 shifts,for 1 h", "row 1, cell C1: interval has an unknown time unit"),
        ("event,E,UPS", "row 1 (E): it does not say how often"),
    ],
)
@pytest.mark.filterwarnings("ignore::rapopt.InputWarning")
def test_a_fault_is_refused_with_its_row(saved, refusal, rows, words):
    assert words in refusal(saved(f"{rows}\n{TABLE}"))


def test_a_demand_does_not_give_way_to_copies_that_do_not_suit_it(saved, refusal):
    sheet = "demand,100\ngroup,Train,Pump,2 of 3 copies\nName,Capacity,MTBF,MTTR\nPump,50,900,9\n"
    assert "row 2 (Train): copies_needed is 2" in refusal(saved(sheet))


@pytest.mark.parametrize("row", ["Event,Annual review,2024", "Events,Outage,duration 14 days"])
def test_a_row_that_only_begins_with_the_word_is_a_title(saved, row):
    with pytest.warns(InputWarning, match="taken as a title"):
        assert load(saved(f"{row}\n{TABLE}")).events == ()


def test_a_header_may_begin_with_the_word(saved):
    assert load(saved("Event,MTBF (1000 h),MTTR\nTrip,9,4\n")).subsystems[0].mttr == 4


def test_an_event_whose_unit_was_forgotten_is_doubted(saved):
    with pytest.warns(InputWarning, match=r"row 1 \(E\): the event lasts for much of the time"):
        load(saved(f"event,E,mttf,10,mttr,4\n{TABLE}"))


def test_the_reading_without_events_is_a_flag_away_and_is_that_of_stored_studies(saved):
    plain, path = load(saved(TABLE, "old.csv")), saved(f"event,E,every 3 years,for 9 days\n{TABLE}")
    provenance = provenance_of(load(path))
    assert '--column "event=unused"' in " ".join(provenance.warnings)
    assert load(path, columns={"event": "unused"}) == provenance.as_released("1.1") == plain


def test_check_shows_copies_and_events(saved):
    result = rapopt.check(saved(f"{SIDE},2 copies\nevent,Firmware,UPS,share 1%,mttr 4\n{TABLE}"))
    lines = [" ".join(line.split()) for line in str(result).splitlines()]
    assert "Side UPS and Switchboard 2 of 2 1 of 2" in lines
    assert "Firmware UPS random 1,590,000 4" in lines
    assert result.to_dict()["groups"][0]["copies"] == 2
    assert result.to_dict()["events"][0]["members"] == ["UPS"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "toml", "json"])
@pytest.mark.parametrize("shape", SHAPES)
def test_random_plants_read_back_as_they_were_written(tmp_path, shape, suffix):
    for seed in range(4):
        system = parse_system(random_plant(seed, shape, "ample"), "test")
        write_problem(system, None, tmp_path / f"p.{suffix}")
        again = load(tmp_path / f"p.{suffix}")
        assert (again.groups, again.events) == (system.groups, system.events)
