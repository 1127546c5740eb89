"""Groups in sheets: their rows, their columns, and the old sheets that only look as if."""

import pytest

import rapopt
from rapopt import InputWarning, load
from tests.rapopt.reading.sheets import BOOKS, workbook

TABLE = """\
Name,{},MTBF,MTTR
Pump A,{},90,10
Filter A,{},90,10
Pump B,{},90,10
Pump C,{},90,10
Control,{},90,10
"""
# Two of three trains, which are up 0.81, 0.9 and 0.9 of the time, in series with the control.
TWO_OF_THREE = (0.81 * 0.9 * 2 + 0.9 * 0.9 - 2 * 0.81 * 0.9 * 0.9) * 0.9


def table(header="Train", cells=("A", "A", "B", "C", "")):
    return TABLE.format(header, *cells)


def groups(system):
    return {group.name: (group.k, *group.members) for group in system.groups}


def availability(path):
    return rapopt.evaluate(path, [1] * 5).availability


@pytest.mark.parametrize("vote", ["2", "2 of 3", "2oo3", "2/3", "2-out-of-3", "k = 2"])
def test_a_column_gives_the_trains_and_a_row_their_vote(saved, vote):
    path = saved(f"Group,Trains,{vote},A,B,C\n" + table())
    assert availability(path) == pytest.approx(TWO_OF_THREE)


@pytest.mark.parametrize("header", ["Line", "GROUP", "Member of", "Train no."])
def test_a_column_that_is_used_is_named_in_a_note(saved, header):
    result = rapopt.evaluate(saved("group,Trains,2,A,B,C\n" + table(header)), [1] * 5)
    assert any(f"takes column B ({header!r}) as the groups" in note for note in result.notes)


@pytest.mark.parametrize("suffix", BOOKS)
def test_numbered_trains_in_a_workbook_with_a_sheet_of_settings(saved, suffix):
    trains = {"Pump A": 1, "Filter A": 1, "Pump B": 2, "Pump C": 3, "Control": None}
    rows = [["Name", "Train", "MTBF", "MTTR"], *([*pair, 90, 10] for pair in trains.items())]
    book = workbook(suffix, {"Plant": rows, "Settings": [["group", "Trains", 2, 1, 2, 3]]})
    assert availability(saved(book, f"a{suffix}")) == pytest.approx(TWO_OF_THREE)


def test_rows_alone_nest_groups_in_any_order(saved):
    rows = "group,Trains,2,A,Pump B,Pump C\ngroup,A,Pump A,Filter A\n"
    assert availability(saved(rows + table(cells=[""] * 5))) == pytest.approx(TWO_OF_THREE)


@pytest.mark.parametrize("both", ['"A, B"', "A;B", "a + b", "A and B", "A/B"])
def test_a_shared_member_lists_its_groups(saved, both):
    system = load(saved("group,Trains,any,A,B\n" + table(cells=["A", both, "B", "-", "n/a"])))
    assert groups(system) == {
        "A": (None, "Pump A", "Filter A"),
        "B": (None, "Filter A", "Pump B"),
        "Trains": (1, "A", "B"),
    }


def test_a_row_may_give_only_the_vote_of_a_group_in_the_column(saved):
    system = load(saved("group,Pumps,2\n" + table("Group", ["Pumps", "", "Pumps", "Pumps", ""])))
    assert groups(system) == {"Pumps": (2, "Pump A", "Pump B", "Pump C")}


@pytest.mark.parametrize(
    "rows",
    [
        "path,A,Control\npath,B,Control\n",
        "edge,In,A\nedge,in,B\nedge,A,Control\nedge,B,Control\nedge,Control,out\n",
    ],
)
def test_paths_and_edges_name_the_groups_of_a_column(saved, rows):
    path = saved(rows + table(cells=["A", "A", "B", "B", ""]))
    assert availability(path) == pytest.approx((1 - 0.19**2) * 0.9)


def test_a_problem_file_gives_the_vote_over_the_trains_of_its_table(saved):
    saved(table(cells=["Train\u00a0A", "Train A", "B", "C", ""]))
    toml = 'table = "plant.csv"\n[[group]]\nname = "T"\nk = 2\nmembers = ["Train\u00a0A", "B", "C"]'
    assert availability(saved(toml, "a.toml")) == pytest.approx(TWO_OF_THREE)


def test_a_fault_in_a_problem_files_group_is_laid_to_that_file(saved, refusal):
    saved("group,A,all\n" + table(cells=["A", "A", "", "", ""]))
    path = saved('table = "plant.csv"\n[[group]]\nname = "T"\nmembers = ["A", "Z"]', "a.toml")
    assert "a.toml, group 1 (T): unknown member 'Z'" in refusal(path)


def test_no_break_spaces_in_the_names_of_groups_in_json(saved):
    text = """{"subsystem": [{"name": "P 1", "availability": 0.9}], "paths": [["G 1"]],
    "group": [{"name": "G\\u00a01", "members": ["P\\u00a01"]}]}"""
    assert groups(load(saved(text, "a.json"))) == {"G 1": (None, "P 1")}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("group,T,4,A,B,C", "row 1 (T): k is 4; it can be at most the number of members (3)"),
        ("group,T,0,A,B,C", "row 1 (T): k is 0"),
        ("group,T,2 of 4,A,B,C", "row 1 (T): it needs 2 of 4, but has 3"),
        ("group,T,2,A,B,Contrl", "row 1 (T): unknown member 'Contrl'; did you mean 'Control'?"),
        ("group,T,A,U\ngroup,U,B,T", "row 1 (T): it is a member of itself"),
        ("group,T,A,B\ngroup,T,B,C", "row 2 (T): the name 'T' is that of another group too"),
        ("group,Control,A,B", "row 1 (Control): the name 'Control' is that of a subsystem too"),
        ("group,T,A,A", "row 1 (T): the member 'A' is listed twice"),
        ("group,T,A,U\ngroup,U", "row 2 (U): the group has no members"),
        ("group,T,2,A,B,#REF!", "row 1, cell F1: group is the error #REF!"),
    ],
)
def test_a_bad_group_is_refused_with_its_row(saved, refusal, rows, words):
    assert words in refusal(saved(f"{rows}\n{table()}"))


def test_a_number_that_could_be_a_vote_or_a_train_is_refused(saved, refusal):
    path = saved("group,Trains,1,2,3\n" + table(cells=[1, 1, 2, 3, ""]))
    assert 'write "1 of 2" in its place, or "all"' in refusal(path)


def test_the_types_of_a_subsystem_share_its_train(saved, refusal):
    text = "group,T,1,A,B\nName,Type,Train,MTBF,MTTR\nP,x,A,9,1\n,y,{},9,1\nQ,x,B,9,1\n"
    assert groups(load(saved(text.format(""))))["A"] == (None, "P")
    assert "row 4 (P), cell C4: the group differs" in refusal(saved(text.format("B")))


def test_a_misspelt_train_is_warned_of(saved):
    with pytest.warns(InputWarning, match=r"row 4 \(Filter A\), cell B4: no group.* names 'AA'"):
        load(saved("group,Trains,2,A,B,C\n" + table(cells=["A", "AA", "B", "C", ""])))


@pytest.mark.parametrize("title", ["", "Group,A\n", "Group:,A,2024\n", "Groups,North,Rev,2\n"])
def test_a_category_changes_nothing(saved, title):
    with pytest.warns(InputWarning) as caught:
        system = load(saved(title + table("Group", ["A", "A", "B", "#N/A", "Control"])))
    assert any("only a category" in str(each.message) for each in caught)
    assert system == load(saved(table(cells=[""] * 5)))


@pytest.mark.parametrize(
    "title",
    [
        "Groups,Pump A,Pump B",
        "group,Pump A,Pump B,Valves",
        "Groups,Pump A,2,Pump B,3",
        "Group,Utilities,Pump A,Site 4",
        "Groups,1,2,3,4",
        "Group,Maintenance,12/2024",
        "Group,Utilities,all,sites,2024",
        "Group,North,South\nGroup,South,East",
        "Group,North,Pump A\nGroup,North,Pump B",
        "Demand,80,90,100",
        "Demand,80,20%\nDemand,90",
        "Demand,-5",
    ],
)
def test_a_title_that_begins_like_a_setting_changes_nothing(saved, title):
    rows = table("Capacity", [50] * 5)
    with pytest.warns(InputWarning) as caught:
        system = load(saved(f"{title}\n{rows}"))
    assert any(", row " in str(each.message) for each in caught)
    assert system == load(saved(table(cells=[""] * 5)))


def test_a_title_that_lists_subsystems_is_no_group_in_a_network(saved):
    network = "path,Pump A,Filter A\npath,Pump B,Pump C,Control\n" + table(cells=[""] * 5)
    with pytest.warns(InputWarning, match="taken as a title"):
        assert load(saved("Group,Feed,Pump A,Pump B\n" + network)) == load(saved(network))
