"""Failure modes, tests, replacements and yearly costs under the headers that people use."""

import math

import pytest

import rapopt
from rap_problems import SubsystemModel, register_model
from rap_problems._description import to_data

TIMES = "MTBF (h),MTTR (h)"


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    """`check` gives none, and its notes are looked at."""


@pytest.fixture
def read(saved):
    """The keys of the first subsystem, and the notes."""

    def first(text, **keywords):
        result = rapopt.check(saved(text + "\n"), **keywords)
        assert result.error is None
        return to_data(result.system)["subsystem"][0], " ".join(result.notes)

    return first


@pytest.mark.filterwarnings("ignore::rapopt.InputWarning")
@pytest.mark.parametrize("second", ["2,Pump,Bearing,2,1", "2,,Bearing,,"])
def test_rows_of_one_subsystem_are_its_modes(saved, second):
    header = f"Item,Equipment,Failure mode,Installed,Required,{TIMES}"
    result = rapopt.evaluate(saved(f"{header}\n1,Pump,Seal,2,1,8000,24\n{second},8000,24\n"))
    load = 2 * 24 / 8000
    assert result.unavailability == pytest.approx(2 * load**2 / (1 + 2 * load + 2 * load**2))
    assert '--column "Failure mode=unused"' in " ".join(result.notes)


def test_each_mode_has_its_own_figures(read):
    pump, _ = read(
        f"Tag,Failure mode,{TIMES},Mobilisation (h),Cost per repair,Needs part,Hidden,"
        "Proof test interval (months),OPEX\n"
        "P-1,Seal,9000,28,12,15,no,evident,,20\nP-1,Stuck,5e4,8,,6,yes,hidden,6,20"
    )
    seal, stuck = pump["mode"]
    assert seal == {
        "name": "Seal",
        "mtbf": 9000,
        "mttr": 28,
        "delay": 12,
        "repair_cost": 15,
        "needs_part": False,
    }
    assert stuck == {"name": "Stuck", "mtbf": 5e4, "mttr": 8, "repair_cost": 6, "hidden": True}
    assert (pump["test_interval"], pump["yearly_cost"]) == (4380, 20)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1,P-1,Pump,Seal,2\n2,P-2,Pump,Shaft,2", "no subsystem has several"),
        ("1,P-1,Pump,Seal,2\n2,P-1,Pump,Shaft,3", "differ in column E"),
    ],
)
def test_rows_that_are_no_sure_modes_stay_subsystems(read, rows, words):
    rows = rows.replace("\n", ",900,8\n") + ",900,8"
    pump, notes = read(f"Item,Tag,Equipment,Failure mode,Installed,{TIMES}\n{rows}")
    assert "mode" not in pump and words in notes


@pytest.mark.parametrize(
    ("cell", "times"),
    [
        ("8760", 8760),
        ('"8,760"', 8760),
        ("168; 730; 2190", (168, 730, 2190)),
        ('"168,730,2190"', (168, 730, 2190)),
        ('"1, 3, 6 months"', (730, 2190, 4380)),
        ("weekly / 1 year or never", (168, 8760, math.inf)),
        ("never", math.inf),
        ("Best", "best"),
    ],
)
def test_a_list_in_a_cell_is_a_choice(read, cell, times):
    valve, _ = read(
        f"Name,{TIMES},λDU (FIT),Proof test interval (h),Test cost\nValve,9e4,8,500,{cell},2"
    )
    assert (valve["hidden_failure_rate"], valve["test_interval"]) == (5e-7, times)
    assert valve["test_cost"] == 2


def test_hidden_failures_may_be_the_only_ones(read):
    valve, _ = read("Rates in FIT\nName,MTTR (h),Lambda DU,Test interval (years)\nValve,8,500,1")
    assert valve == {"name": "Valve", "mttr": 8, "hidden_failure_rate": 5e-7, "test_interval": 8760}


WEIBULL = "Failure distribution,Failure shape"


@pytest.mark.parametrize(
    ("headers", "cells", "keys"),
    [
        ("PFD on start", "1%", {"failure_on_demand": 0.01}),
        ("OPEX (k$/yr),Repairman OPEX", "3,90", {"yearly_cost": 3, "repairman_yearly_cost": 90}),
        (
            f"{WEIBULL},Replacement age,Replacement time (days),Replacement cost",
            "weibull,3,8000; never,3,90",
            {"replacement_age": (8000, math.inf), "replacement_time": 72, "replacement_cost": 90},
        ),
    ],
)
def test_a_column_that_is_now_used_is_named_with_the_way_back(read, headers, cells, keys):
    pump, notes = read(f"Name,{TIMES},Cost (k$),{headers}\nPump,29000,400,5,{cells}")
    assert pump.items() >= keys.items()
    assert f'--column "{headers.split(",")[-1]}=unused"' in notes


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("λDU", "1e-6", "no test_interval"),
        ("λDU,Test interval", "1e-6,12", "may not be in hours"),
        ("λDU,Test interval", "1e-6,1; 3; 6", "may not be in hours"),
        ("λDU,Test interval (h)", "500,8760", "may not be in hours"),
        ("λDU,Test interval (h)", '1e-6,"168,730"', "one time or two"),
        ("Test interval (h)", "8760", "no effect without"),
        ("Replacement age (years)", "15", "do not wear out"),
        ("Replacement cost", "15", "no effect without"),
        ("PFD", "0.01", "it may be"),
        ("OPEX", "TBD", "must be a number"),
        ("OPEX (% of capex)", "4", "paid a year"),
        ("OPEX (k$/month)", "4", "paid a year"),
        ("Cost per repair", "$400", "use one unit"),
        ("Hidden", "yes", "for failure modes"),
    ],
)
def test_an_older_sheets_column_stays_unused(read, headers, cells, words):
    pump, notes = read(f"Name,{TIMES},Cost (k$),{headers}\nPump,900,8,5,{cells}")
    assert pump == {"name": "Pump", "mtbf": 900, "mttr": 8, "cost": 5} and words in notes


def test_a_resource_or_a_field_of_such_a_name_keeps_its_meaning(read):
    pump, _ = read(f"Name,{TIMES},OPEX,Yearly cost\nPump,900,8,3,4\nLimits,,,10,20")
    assert pump["uses"] == {"opex": 3, "yearly_cost": 4} and "yearly_cost" not in pump

    @register_model("tested")
    class Tested(SubsystemModel):
        test_interval: float = 1

        def unavailability(self, components):
            return 0.1**components

    valve, _ = read("Name,Model,Test interval,Cost\nValve,tested,12,1")
    assert valve["parameters"] == {"test_interval": 12} and "test_interval" not in valve


def test_the_yearly_cost_can_be_limited_by_a_flag(read):
    pump, _ = read(f"Name,{TIMES},OPEX\nPump,900,8,3", limits={"yearly_cost": 9})
    assert pump["yearly_cost"] == 3


@pytest.mark.parametrize(("life", "is_told"), [("weibull,3", True), (",", False)])
def test_an_overhaul_stays_a_stop(read, life, is_told):
    headers = f"{WEIBULL},Overhaul interval (years),Overhaul duration (h)"
    pump, notes = read(f"Name,{TIMES},{headers}\nPump,29000,400,{life},2,72")
    assert pump["maintenance_interval"] == 17520 and "replacement_age" not in pump
    assert ("Replacement age" in notes) == is_told


@pytest.mark.parametrize(
    ("row", "columns", "rate"),
    [
        ("discount rate,10%", {}, 0.1),
        ("Discount rate (%),8", {}, 0.08),
        ("discount rate,8", {}, None),
        ("discount rate,10%", {"discount rate": "unused"}, None),
    ],
)
def test_the_discount_rate(saved, row, columns, rate):
    settings = f"objective,total-cost\ndowntime_cost,12\nhorizon,20 years\n{row}"
    result = rapopt.check(
        saved(f"{settings}\nName,{TIMES},Cost\nPump,5464,24,6000\n"), columns=columns
    )
    assert result.system.discount_rate == rate
    assert bool(result.left_out) == (rate is None)


def test_the_pools_yearly_cost(saved):
    text = f"crews,pooled\npool OPEX,120\nName,{TIMES},Cost\nPump,900,8,5\n"
    assert rapopt.load(saved(text)).pool.yearly_cost == 120


UPKEEP = """\
crews = "pooled"
discount_rate = 0.05
limits = { yearly_cost = 900, cost = 500 }
pool = { yearly_cost = 80 }

[[subsystem]]
name = "Pumps"
delay = 10
repair_cost = 4
yearly_cost = 2
test_interval = [0.125, 730, inf]
mode = [
  { name = "seal", mttf = 9000, mttr = 28, delay = 0, needs_part = false },
  { name = "stuck", failure_rate = 1e-5, mttr = 8, hidden = true, repair_cost = 7 },
]

[[subsystem]]
name = "Valve"
hidden_failure_rate = 1e-6
mttr = 8
test_interval = [8760]

[[subsystem]]
name = "Fans"
yearly_cost = 3
failure_distribution = "weibull"
failure_shape = 2
replacement_age = "best"
type = [{ name = "a", mttf = 900, mttr = 8, yearly_cost = 1 }, { name = "b", mttf = 700, mttr = 8 }]
"""


@pytest.mark.parametrize("suffix", [".toml", ".json", ".csv", ".xlsx"])
def test_the_upkeep_is_written_whole(saved, tmp_path, recwarn, suffix):
    first = rapopt.check(saved(UPKEEP, "first.toml"))
    first.save(tmp_path / f"plain{suffix}")
    assert rapopt.load(tmp_path / f"plain{suffix}") == first.system and not recwarn.list
