import math

import pytest

from rapopt._reading import InputWarning, load
from tests.cases import DATA
from tests.rapopt.reading.sheets import CSV, is_the_plant

POWERED = "name,mttf,mttr,cost,Power (kW)\nPump,48,12,5,7.5\nlimits,,,100,\n"


def test_a_limit_replaces_only_its_own():
    system = load("plant", limits={"power": math.inf, "volume": 3})
    assert system.limits == {"cost": 900, "weight": 40, "power": math.inf, "volume": 3}


def test_a_limit_on_no_resource_is_refused(refusal):
    assert "'powr'; did you mean 'power'?" in refusal("plant", limits={"powr": 1})
    assert "unknown resource 'noise'" in refusal("plant", limits={"noise": 1})


def test_a_bad_override_is_not_blamed_on_the_file(refusal):
    message = refusal("plant", limits={"cost": -1})
    assert message == "the limit given for 'cost' is -1; it must be 0 or more."
    assert refusal("plant", target=99).startswith("the target given is 99;")


def test_a_target_alone_asks_for_the_least_cost():
    for problem in ("plant", DATA / "objectives/total-cost.toml"):
        system = load(problem, target=0.99)
        assert (system.objective, system.target) == ("cost", 0.99)
    assert load("plant", objective="weight", target=0.9).objective == "weight"


def test_an_objective_without_a_target_drops_the_files(refusal):
    assert load(DATA / "objectives/cheapest.toml", objective="availability").target is None
    assert "target cannot be used" in refusal("plant", objective="availability", target=0.9)


def test_an_override_makes_a_column_a_resource(saved):
    path = saved(POWERED)
    with pytest.warns(InputWarning, match=r"column E \('Power \(kW\)'\) is not used"):
        assert load(path).subsystems[0].uses == {}
    assert load(path, limits={"power": 30}).subsystems[0].uses == {"power": 7.5}
    assert load(path, objective="power", target=0.9).limits == {"cost": 100, "power": math.inf}


def test_a_limit_by_a_columns_synonym_is_refused(saved, refusal):
    path = saved(CSV.replace("weight", "Mass"))
    assert "cell F1: this column is read as weight" in refusal(path, limits={"mass": 5})


@pytest.mark.parametrize(
    ("name", "text"), [("p.toml", 'table = "plant.csv"'), ("p.json", '{"table": "plant.csv"}')]
)
def test_a_table_beside_the_file_gives_the_subsystems(saved, name, text):
    saved(CSV)
    assert is_the_plant(load(saved(text, name)))


def test_the_files_limits_win_over_the_tables(saved):
    saved(POWERED)
    path = saved('table = "plant.csv"\n[limits]\ncost = 80\npower = 30', "p.toml")
    with pytest.warns(InputWarning, match="limit on cost is 80 here and 100 in plant.csv"):
        system = load(path)
    assert system.limits == {"cost": 80, "power": 30}
    assert system.subsystems[0].uses == {"power": 7.5}


def test_a_tables_times_are_converted_to_the_files_unit(saved):
    saved("name,failure_rate (per hour),mttr\nPump,0.01,12\n")
    with pytest.warns(InputWarning, match="mttr has no unit, so it is read in hours, not days"):
        system = load(saved('table = "plant.csv"\ntime_unit = "days"', "p.toml"))
    pump = system.subsystems[0]
    assert (system.time_unit, pump.failure_rate, pump.mttr) == ("days", 0.24, 0.5)


def test_a_tables_horizon_and_downtime_cost_are_converted_too(saved):
    saved("time_unit,days\nhorizon,10\ndowntime_cost,48\nname,mttf,mttr\nPump,50,1\n")
    system = load(saved('table = "plant.csv"', "p.toml"))
    assert (system.horizon, system.downtime_cost, system.subsystems[0].mttf) == (240, 2, 1200)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('table = "plant.csv"\n[[subsystem]]\nk = 1', "table and [[subsystem]] are both given"),
        ('table = "p.toml"', "it must name a sheet"),
        ("table = 3", "table is 3"),
        ('table = "other.csv"', "other.csv: there is no such file"),
        ('table = "plant.csv"\nlimits = 3', "limits is 3"),
        ('table = "plant.csv"\ntime_unit = "moons"', "unknown time_unit 'moons'"),
        ('table = "plant.csv"\ncrew = "ample"', "p.toml: unknown key 'crew'"),
    ],
)
def test_a_bad_table_is_refused(saved, refusal, text, said):
    saved(CSV)
    assert said in refusal(saved(text, "p.toml"))


def test_crews_and_shutoff_replace_the_files(saved):
    system = load(saved("crews,pooled\npool_cost,5\n" + CSV), crews="Ample", shutoff="system")
    assert (system.crews, system.shutoff, system.pool) == ("ample", "system", None)
    assert load("pooled-plant", crews="pooled") == load("pooled-plant")


def test_bad_rules_are_not_blamed_on_the_file(refusal):
    assert refusal("plant", crews="ampel").startswith("the crews given has an unknown value")
    assert "did you mean 'none'" in refusal("plant", shutoff="non")
