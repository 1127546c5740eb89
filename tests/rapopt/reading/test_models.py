"""Sheets that name users' models, and equipment lists in which Model means something else."""

import enum
import math
from types import SimpleNamespace
from typing import Annotated, Literal

import openpyxl
import pytest
from pydantic import Field

import rapopt
from rap_problems import SubsystemModel, register_model
from rapopt import InputWarning, _plugins, load
from rapopt._writing import xlsx_bytes


class Majority(SubsystemModel):
    node_down: Annotated[float, Field(le=1)] = 0.01

    def unavailability(self, components):
        n, q = components, self.node_down
        return sum(math.comb(n, i) * q**i * (1 - q) ** (n - i) for i in range((n + 1) // 2, n + 1))


class Grade(enum.Enum):
    LOW, HIGH = "low", "high"


class Rack(SubsystemModel):
    slots: int = 1
    rent: float | None = None
    cooled: bool = False
    site: str = ""
    strategy: Literal["active", "cold"] = "active"
    grade: Grade = Grade.LOW
    failure_rate: float = 1.0
    mttr_days: float = 1.0
    loads: tuple[float, ...] = ()

    def unavailability(self, components):
        return 0.1**components

    def usage(self, components):
        return {"cost": components, "power": components**2}


@pytest.fixture(autouse=True)
def models(own_registries):
    register_model("majority")(Majority)
    register_model("rack")(Rack)


MIXED = """\
Name,Model,Node down,Slots,MTTF,MTTR,Cost
Database,Majority,2%,,,,3
Locks,majority,,,,,1
Servers,rack,,4,,,0
Router,,,,5000,8,4
Switch,K out of n,,,900,8,4
Limits,,,,,,30
"""
PUMPS = "name,{},mttf,mttr,cost\nFeed,{},900,8,4\nDrain,{},500,8,3\nlimits,,,,20\n"
PLAIN = "name,mttf,mttr,cost\nFeed,900,8,4\nDrain,500,8,3\nlimits,,,20\n"


def models_and_parameters(system):
    return [(subsystem.model, dict(subsystem.parameters)) for subsystem in system.subsystems]


def test_rows_with_different_models_or_none_stand_in_one_sheet(saved):
    assert models_and_parameters(load(saved(MIXED))) == [
        ("majority", {"node_down": 0.02}),
        ("majority", {}),
        ("rack", {"slots": 4}),
        (None, {}),
        ("k-out-of-n", {}),
    ]


def test_a_sheet_without_rates_is_solved_and_reported(saved, tmp_path):
    """Three nodes are down 3e-4 of the time, and five 1e-5."""
    path = saved("Our cluster\nname;model;cost\nLocks;majority;1\nlimits;;9\n")
    result = rapopt.solve(load(path, target=0.9999))
    assert result.design.components == (5,)
    result.report(tmp_path / "report.html")
    assert "5 in all" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    "text",
    [
        "name,model,node_down\nA,majority,0.02\n",
        "Tag No;Subsystem model;NodeDown\nA;MAJORITY;0,02\n",
        "model,majority\nname,Node-down (%)\nA,2\n",
        "Model\tMajority\n\nEquipment\tnode down %\nA\t2\n",
        "name,model,parameters.node_down\nA,majority,2e-2\n",
    ],
)
def test_the_header_is_found_with_only_a_name_and_the_models_columns(saved, text):
    system = load(saved(text))
    assert system.subsystems[0].name == "A"
    assert models_and_parameters(system) == [("majority", {"node_down": 0.02})]


def test_the_setting_is_the_model_of_the_rows_that_name_none(saved):
    rows = [["name", "model", "availability"], ["A", None, 0.5], ["B", "k-out-of-n", 0.9]]
    book = xlsx_bytes({"plant": rows, "settings": [["model", "majority"]]})
    models = [subsystem.model for subsystem in load(saved(book, "plant.xlsx")).subsystems]
    assert models == ["majority", "k-out-of-n"]


def test_a_problem_file_gives_the_model_of_its_table(saved, refusal):
    saved("name,node down,cost\nA,0.2,1\n")
    system = load(saved('table = "plant.csv"\nmodel = "majority"', "plant.toml"))
    assert models_and_parameters(system) == [("majority", {"node_down": 0.2})]
    assert "--plugin" in refusal(saved('table = "plant.csv"\nmodel = "other"', "plant.toml"))


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Slots", "1 200", {"slots": 1200}),
        ("Rent", "1.234,50 €", {"rent": 1234.5}),
        ("Rent", "inf", {"rent": math.inf}),
        ("Cooled", "Yes", {"cooled": True}),
        ("Cooled", "0", {"cooled": False}),
        ("Site", "007", {"site": "007"}),
        ("Strategy", "Cold", {"strategy": "cold"}),
        ("Grade", "HIGH", {"grade": "high"}),
        ("Failure rate (per day)", "48", {"failure_rate": 2}),
        ("MTTR days", "3", {"mttr_days": 3}),
        ("Slots", "-", {}),
    ],
)
def test_a_cell_is_read_as_its_fields_type_asks(saved, header, cell, expected):
    system = load(saved(f"name;model;{header}\nA;rack;{cell}\n"))
    assert system.subsystems[0].parameters == expected


def test_a_workbooks_percentages_truths_and_numbers_fill_fields(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "model", "node down (%)", "cooled", "site"])
    book.active.append(["A", "majority", 0.005])
    book.active.append(["B", "rack", None, True, 101])
    book.active["C2"].number_format = "0.0%"
    book.save(tmp_path / "plant.xlsx")
    assert models_and_parameters(load(tmp_path / "plant.xlsx")) == [
        ("majority", {"node_down": 0.005}),
        ("rack", {"cooled": True, "site": "101"}),
    ]


def test_a_prefix_keeps_a_field_apart_from_the_standard_key_of_its_name(saved):
    path = saved("name,model,failure_rate,parameters.failure_rate\nA,rack,0.1,0.3\n")
    (subsystem,) = load(path).subsystems
    assert (subsystem.failure_rate, subsystem.parameters) == (0.1, {"failure_rate": 0.3})


def test_a_field_in_another_time_unit_is_warned_of(saved):
    with pytest.warns(InputWarning, match="cell C1: a model's field is not converted"):
        system = load(saved("name,model,rent (per year)\nA,rack,5\n"))
    assert system.subsystems[0].parameters == {"rent": 5}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,model,node down\nA,majority,1.5", "cell C2: node_down is '1.5'; it must be less"),
        ("name,model,node down\nA,majority,often", "node_down is 'often'; it must be a number."),
        ("name,model,node down\nA,majority,#REF!", "node_down is the error #REF!"),
        ("name,model,slots\nA,rack,2.5", "slots is '2.5'; it must be a valid integer"),
        ("name,model,rent\nA,rack,3 days", "without 'days'"),
        ("name,model,cooled\nA,rack,maybe", "cooled is 'maybe'; it must be true or false."),
        ("name,model,strategy\nA,rack,hot", "it must be 'active' or 'cold'"),
        ("name,model,loads\nA,rack,1", "use a TOML file"),
        ("name,model,node dwon\nA,majority,0.1", "did you mean 'node_down'?"),
        ("name,model,slots,Slots\nA,rack,1,1", "cell D1: an earlier column gives the field"),
        ("name,model,slots\nA,rack,1\nB,majority,1", "'majority' has no such field"),
        ("name,model,slots,availability\nA,rack,1,\nB,,1,0.9", "'k-out-of-n' has no such field"),
        ("name,model,cost\nA,rack,1\nB,,1", "row 3 (B): mttf is missing"),
        ("name,type,model,slots\nA,x,rack,1\nA,y,rack,2", "a subsystem's types share it"),
    ],
)
def test_a_bad_cell_is_refused_with_its_place(saved, refusal, text, message):
    assert message in refusal(saved(text))


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("name,model,node_down,cost\nA,majorty,0.1,1", "B2"),
        ("name,model,node_down\nA,majorty,0.1", "B2"),
        ("name,model,cost\nA,majority,1\nB,majorty,1", "B3"),
        ("name,model,mttf,mttr,cost\nA,,9,1,1\nB,majorty,,,1", "B3"),
        ("name,model,mttf,mttr\nA,majorty,9,", "B2"),
        ("model,majorty\nname,cost\nA,1", "B1"),
        ("model,majorty\nname,node_down\nA,0.1", "B1"),
    ],
)
def test_an_unknown_model_that_the_sheet_needs_is_refused(saved, refusal, text, cell):
    last = refusal(saved(text)).splitlines()[-1]
    assert f"cell {cell}:" in last
    assert last.endswith("did you mean 'majority'? A plug-in's model needs --plugin.")


@pytest.mark.parametrize(
    "cells",
    [
        ("Model", "XR-200", "Grundfos CR 5"),
        ("Model", "Rack", "XR-200"),
        ("Model", "#N/A", "200"),
        ("Model", "", ""),
        ("Parameters", "see the data sheet", "5 bar"),
        ("Node down", "0.1", "0.2"),
    ],
)
def test_a_manufacturers_model_stays_unused(saved, cells):
    with pytest.warns(InputWarning, match=rf"column B \('{cells[0]}'\) is not used") as warned:
        system = load(saved(PUMPS.format(*cells)))
    assert system == load(saved(PLAIN))
    assert ("--plugin" in str(warned[0].message)) == (cells[0] == "Model")


def test_a_model_column_with_a_limit_stays_a_resource(saved):
    system = load(saved(PUMPS.format("Model", 1, 2).replace("limits,", "limits,7")))
    assert system.limits["model"] == 7 and system.subsystems[1].uses == {"model": 2}


def test_the_manufacturers_model_may_stand_beside_the_subsystems(saved):
    with pytest.warns(InputWarning, match="column B"):
        system = load(saved("name,Model,Subsystem model\nA,XR-200,majority\n"))
    assert system.subsystems[0].model == "majority"


def test_a_title_about_a_model_is_no_setting(saved):
    plain = load(saved(PLAIN))
    assert load(saved("Mode,normal\nModel: XR-200\n" + PLAIN)) == plain
    with pytest.warns(InputWarning, match="--plugin. The row is taken as a title"):
        assert load(saved("Model,XR-200,2019\n" + PLAIN)) == plain


def test_installed_plug_ins_are_loaded_before_a_sheet_is_read(saved, monkeypatch):
    entry = SimpleNamespace(load=lambda: register_model("installed")(Majority))
    monkeypatch.setattr(_plugins, "entry_points", lambda group: [entry])
    _plugins.load_installed_plugins.cache_clear()
    assert load(saved("name,model\nA,installed\n")).subsystems[0].model == "installed"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("plant.csv", "name,model\nA,rack\n"),
        ("plant.toml", '[[subsystem]]\nmodel = "rack"'),
        ("plant.toml", 'model = "rack"\n[[subsystem]]\nname = "A"'),
    ],
)
def test_a_limit_may_be_on_a_resource_that_only_a_model_uses(saved, name, text):
    """The power is the square of the components."""
    result = rapopt.solve(load(saved(text, name), limits={"power": 10}))
    assert result.design.components == (3,) and result.usage["power"] == 9
