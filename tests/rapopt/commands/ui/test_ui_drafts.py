"""A draft means what its file does, and the form writes what the reader reads."""

import json

import openpyxl
import pytest

import rapopt
from rap_problems import InputError
from rapopt._commands.ui._draft import Draft, problem_in
from rapopt._commands.ui._form import Change, changed
from rapopt._commands.ui._opening import open_example, open_given, open_upload
from rapopt._commands.ui._reading import reading_of
from rapopt._commands.ui._store import open_store
from rapopt._writing import is_same_problem

HEADER = ("Name", "k", "MTBF (h)", "MTTR (h)", "Cost")
PLANT = Draft(rows=(HEADER, ("Pump", "1", "900", "10", "3"), ("Valve", "1", "4000", "5", "1")))


def system_of(draft):
    return problem_in(draft).system


def with_changes(draft, *changes):
    for change in changes:
        draft = changed(Change(draft=draft, **change))
    return draft


def uploaded(workbook, folder):
    workbook.save(path := folder / "plant.xlsx")
    return open_upload(path.name, path.read_bytes())


@pytest.mark.parametrize("name", rapopt.examples())
def test_each_example_opens_as_itself(name):
    assert is_same_problem(system_of(open_example(name).draft), rapopt.load(name))


@pytest.mark.parametrize(
    "content",
    [
        b"Name,MTBF,MTTR\nPump,1200,1.125\n",
        b'Name,MTBF,MTTR\r\nPump,"1,200",1.125\r\n',
        "Title\n\nName;MTBF;MTTR\nPump;1.200,0;1,125\n".encode("utf-16"),
    ],
)
def test_a_text_file_keeps_its_numbers(content):
    (pump,) = system_of(open_upload("a.csv", content).draft).subsystems
    assert (pump.mtbf, pump.mttr) == (1200, 1.125)


def test_a_workbook_keeps_its_cells_with_their_formats_and_its_settings(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Name", "MTBF", "MTTR", "CCF", "Vendor"])
    workbook.active.append(["=Pump", 50, 1.125, 0.02, "Acme"])
    workbook.active["A2"].data_type = "s"
    workbook.active["B2"].number_format, workbook.active["D2"].number_format = '0 "days"', "0%"
    workbook.create_sheet("Settings").append(["crews", "ample"])
    draft = uploaded(workbook, tmp_path).draft
    assert draft.rows[-1] == ("=Pump", "50 days", "1.125", "2 %", "Acme")
    (pump,) = system_of(draft).subsystems
    assert (pump.name, pump.mtbf, pump.mttr, pump.common_cause) == ("=Pump", 1200, 1.125, 0.02)
    assert system_of(draft).crews == "ample"


def test_a_workbook_whose_merged_cells_matter_comes_in_plain_keys(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["Name", "Qty", "MTBF", "MTTR"], ["P1", 2, 900, 9], ["P2", None, 900, 9]):
        workbook.active.append(row)
    workbook.active.merge_cells("B2:B3")
    draft, notices = uploaded(workbook, tmp_path)
    assert rapopt.evaluate(problem_in(draft)).design.components == (2,)
    assert "would mean something else" in notices[0]


def test_a_file_that_is_refused_for_what_the_grid_cannot_show_says_so():
    opened = open_upload("a.csv", b"Name,MTBF,MTTR\nPump,1,200,8\nFan,900,4\nValve,800,2\n")
    assert "the row has 4 cells" in opened.notices[-1]


def test_a_key_finds_its_column_though_another_is_headed_by_its_letter():
    blanks = ("",) * 7
    rows = (("Name", "k", "MTTR", *blanks, "Life"), ("Pump", "2", "5", *blanks, "2"))
    (pump,) = system_of(Draft(rows=rows, keys=(*[""] * 10, "mttf (days)", "cost"))).subsystems
    assert (pump.k, pump.mttf) == (2, 48)


def test_the_form_sets_the_question_and_takes_back_what_contradicts_it():
    cheapest = with_changes(
        PLANT,
        {"limit": 4, "value": "20"},
        {"setting": "objective", "value": "cost"},
        {"setting": "target", "value": "99.9%"},
        {"setting": "crews", "value": "pooled"},
        {"setting": "pool_cost", "value": "7"},
        {"limit": 4, "value": "30"},
    )
    system = system_of(cheapest)
    assert (system.objective, system.target, system.limits["cost"]) == ("cost", 0.999, 30)
    assert (system.crews, system.pool.cost) == ("pooled", 7)
    assert reading_of(cheapest)["form"]["settings"]["target"] == "99.9%"
    back = with_changes(
        cheapest,
        {"setting": "objective", "value": "availability"},
        {"setting": "crews", "value": "ample"},
    )
    assert (system_of(back).target, system_of(back).pool) == (None, None)


def test_the_form_adds_changes_and_removes_a_train():
    train = {"name": "2", "members": ["Pump", "Valve"], "copies": 3, "copies_needed": 2}
    draft = with_changes(PLANT, {"train": train})
    (shown,) = reading_of(draft)["form"]["trains"]
    assert shown["keys"].items() >= {**train, "members": ("Pump", "Valve")}.items()
    draft = with_changes(
        draft,
        {"train": {"name": "Outer", "members": ["2"]}},
        {"replaced": "2", "train": {**train, "name": "Line", "k": 1}},
    )
    outer, line = system_of(draft).groups
    assert (outer.members, line.name, line.k) == (("Line",), "Line", 1)
    removals = ({"replaced": name} for name in ("Outer", "Outer", "Line"))
    assert with_changes(draft, *removals) == PLANT


@pytest.mark.parametrize(
    ("keys", "cause"), [({"members": []}, "no members"), ({"members": ["Pump"], "k": 2}, "k is 2")]
)
def test_a_train_that_would_spoil_the_sheet_is_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        with_changes(PLANT, {"train": {"name": "Line", **keys}})


def test_a_number_with_an_unclear_comma_has_a_way_out():
    draft = Draft(rows=(HEADER, ("Pump", "1", "12,000", "8", "1")))
    assert reading_of(draft)["messages"][0]["offers_points"]
    assert system_of(draft.model_copy(update={"separator": ","})).subsystems[0].mtbf == 12_000


@pytest.mark.parametrize(
    ("cells", "column", "cause"),
    [
        (("Fan (a): b", "1", "soon", "1", "1"), 2, "must be a number"),
        (("Fan", "1", "900", "#REF!", "1"), 3, "#REF!"),
        (("Pump", "1", "900", "1", "1"), None, "Pump"),
    ],
)
def test_a_fault_is_tied_to_its_row_and_its_cell(cells, column, cause):
    message = reading_of(Draft(rows=(*PLANT.rows, (), cells)))["messages"][0]
    assert (message["kind"], message["row"]) == ("error", 4) and cause in message["text"]
    assert message["column"] == column


@pytest.mark.parametrize("header", ["Vendor", 'Size ("$")', "It's $"])
def test_the_flag_in_a_warning_becomes_a_key_for_its_column(header):
    rows = ((*HEADER, header), (*PLANT.rows[1], "x"))
    (message,) = reading_of(Draft(rows=rows))["messages"]
    assert {"column": 5, "key": "unused"} in message["keys"]


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setattr("typer.get_app_dir", lambda name: tmp_path)
    return tmp_path


def test_a_changed_file_is_opened_anew_and_the_edits_can_be_had_back(home):
    (sheet := home / "a.csv").write_text("Name,MTBF,MTTR\nPump,900,10\n")
    with open_store(str(sheet), open_given(str(sheet))) as store, store.changing() as state:
        state.draft = PLANT
    sheet.write_text("Name,MTBF,MTTR\nFan,900,10\n")
    with open_store(str(sheet), open_given(str(sheet))) as store:
        assert (store.state.draft.rows[1][0], store.state.replaced) == ("Fan", PLANT)


def test_two_workbenches_never_share_a_folder(home):
    with open_store(None, None) as one, open_store(None, None) as other:
        assert one.folder != other.folder and "its own edits" in other.notices[0]


def test_damaged_edits_are_set_aside_and_those_of_a_later_release_are_refused(home):
    (folder := home / "workbench/start").mkdir(parents=True)
    (folder / "workbench.json").write_text("[")
    with open_store(None, None) as store:
        assert store.state.draft.is_empty and (folder / "workbench.damaged").read_text() == "["
    (folder / "workbench.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="upgrade rapopt"), open_store(None, None):
        pass
