"""The columns that count what is there: "Installed", and a register's "Qty"."""

import warnings

import pytest

import rapopt
from rapopt import InputError, InputWarning, load
from tests.rapopt.reading.sheets import BOOKS, workbook

REGISTER = "Item,Qty,MTBF (h),MTTR (h)\nFan,{},2000,20\nDrive,2,8000,8\n"
TYPES = "Name,Type,{},MTBF,MTTR\nPumps,old,{},90,10\n,new,{},190,10\n"


@pytest.fixture
def unwarned():
    """A quantity is always warned of, which one test below checks."""
    warnings.filterwarnings("ignore", ".*column . .'(Qty|Quantity)'. is not used", InputWarning)


def fan(headers, cells):
    return f"Name,MTBF,MTTR,{headers}\nFan,950,50,{cells}\n"


@pytest.mark.parametrize(
    ("header", "cell", "count"),
    [
        ("Installed", "3", 3),
        ("EXISTING", "3.0", 3),
        ("No. installed", "3 pcs", 3),
        ("Installed (qty)", "3x", 3),
        ("Qty installed", "120", 120),
        ("Installed", "-", 0),
    ],
)
def test_peoples_headers_give_installed(saved, header, cell, count):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*of which one is enough")
        assert load(saved(fan(header, cell))).subsystems[0].installed == count


@pytest.mark.parametrize("suffix", BOOKS)
def test_each_type_has_its_own_count(saved, suffix):
    rows = [
        ["Name", "Type", "Existing", "MTBF", "MTTR"],
        ["P", "a", None, 9, 1],
        [None, "b", 2, 9, 1],
    ]
    path = saved(workbook(suffix, {"A": rows}), f"a{suffix}")
    assert [kind.installed for kind in load(path).subsystems[0].types] == [0, 2]
    assert any("('Existing') as installed" in note for note in rapopt.evaluate(path).notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (fan("installed", "2015"), "may be a year"),
        (fan("Installed", "98"), "may be a year"),
        (fan("Installed", "2015-03-01"), "cell D2: installed is '2015-03-01'"),
        (fan("Installed", "yes"), "must be a number"),
        (fan("Installed", "7.5"), "whole number"),
        (fan("Installed", "5 kW"), "without 'kW'"),
        (fan("Installed (kW)", "5"), "is not used"),
        (fan("Installer", "5"), "is not used"),
        (fan("Installed,Qty", "1,4"), "1 may stand for yes"),
        (fan("Installed,Existing", "1,2"), "both give installed"),
        (fan("Installed,Max units", "3,2"), "max_components is 2"),
        (TYPES.format("Installed", 1, 1), "needs mixing = true"),
    ],
)
def test_a_doubtful_installed_stays_unused(saved, text, words):
    with pytest.warns(InputWarning) as caught:
        (subsystem,) = load(saved(text)).subsystems
    assert any(words in str(each.message) for each in caught)
    assert not any(kind.installed for kind in (subsystem, *subsystem.types))


def test_with_a_limit_each_stays_a_resource(saved):
    system = load(saved(fan("Installed,Qty,Line", "2,3,4") + "Limits,,,9,9,9\n"))
    assert system.subsystems[0].uses == {"installed": 2, "qty": 3, "line": 4}


def all_down(components, ratio):
    """The chance that all are down, with one repairman: a chain of births and deaths."""
    weights = [1.0]
    for good in range(components, 0, -1):
        weights.append(weights[-1] * good * ratio)
    return weights[-1] / sum(weights)


@pytest.mark.usefixtures("unwarned")
def test_a_register_is_rated_from_its_quantities_without_costs_or_limits(saved):
    path = saved(REGISTER.format(4))
    result = rapopt.evaluate(path)
    expected = (1 - all_down(4, 0.01)) * (1 - all_down(2, 0.001))
    assert result.availability == pytest.approx(expected, rel=1e-13)
    assert any("one of each is taken to be enough" in note for note in result.notes)
    assert rapopt.simulate(path, precision=0.9, time_limit=1).design.components == (4, 2)
    assert rapopt.evaluate(path, [1, 1]).design.components == (1, 1)


def test_solve_pays_no_heed_to_a_quantity_and_says_what_to_rename(saved):
    with pytest.warns(InputWarning, match="name it Installed.*name it Required"):
        result = rapopt.solve(saved(fan("Qty,Cost", "4,5") + "Limits,,,,10\n"))
    assert result.design.components == (2,)


@pytest.mark.usefixtures("unwarned")
def test_with_types_each_quantity_is_that_types(saved):
    result = rapopt.evaluate(saved("mixing,true\n" + TYPES.format("Quantity", 2, 1)))
    assert result.design.types == ({"old": 2, "new": 1},)
    assert rapopt.evaluate(saved(TYPES.format("Qty", "", 1))).availability == pytest.approx(0.95)


@pytest.mark.usefixtures("unwarned")
def test_installed_goes_before_a_quantity(saved):
    assert rapopt.evaluate(saved(fan("Qty,Installed", "4,2"))).design.components == (2,)


@pytest.mark.usefixtures("unwarned")
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (REGISTER.format(""), r"row 2 \(Fan\), cell B2: the quantity is empty"),
        (REGISTER.format("lot"), "cell B2: the quantity is 'lot'"),
        (fan("Required,Qty", "3,2"), "it must be at least 3"),
        (TYPES.format("Qty", 1, 1), "add the setting mixing"),
    ],
)
def test_a_bad_quantity_is_refused_only_where_it_is_needed(saved, text, words):
    system = load(saved(text))
    with pytest.raises(InputError, match=words):
        rapopt.evaluate(system)
