"""The notes on keys that have no effect, on common causes between subsystems, and on stops."""

import re

import pytest

import rapopt
from rap_problems import Group, Subsystem, SubsystemModel, System, register_model

STANDBY = """\
group,Source,any,Utility,Generator
Name,Installed,MTBF (h),MTTR (h),Standby,Fail to start (%),Cost,Max components
Utility,1,5100,2.7,,,1,1
Generator,{0},5950,54,cold,50%,1,{0}
"""
COMMANDS = {
    "evaluate": rapopt.evaluate,
    "solve": rapopt.solve,
    "simulate": lambda problem: rapopt.simulate(problem, time_limit=0.1),
    "sensitivity": lambda problem: rapopt.sensitivity(problem, samples=2),
    "frontier": rapopt.frontier,
}
EITHER = [Group(name="Either", k=1, members=["A", "B"])]


def about(result, words):
    return [note for note in result.notes if words in note]


def unit(name, **keys):
    return Subsystem(name=name, **{"mttf": 9000, "mttr": 10, "cost": 1} | keys)


def hours_after(words, note):
    number, unit = re.search(rf"{words} ([\d.,]+) (\w+)", note).groups()
    return float(number.replace(",", "")) * {"minutes": 1 / 60, "hours": 1, "days": 24}[unit]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_column_without_effect_is_not_called_used(tmp_path, command):
    path = tmp_path / "plant.csv"
    path.write_text(STANDBY.format(1))
    (note,) = about(COMMANDS[command](path), "start_failure")
    assert note.startswith("start_failure has no effect on Generator: the design has no spare")
    assert "column F ('Fail to start (%)')" in note
    path.write_text(STANDBY.format(2))
    (note,) = about(COMMANDS[command](path), "start_failure")
    assert "takes column F ('Fail to start (%)') as start_failure" in note


def test_a_column_with_an_effect_on_some_rows_is_used_and_names_the_others(tmp_path):
    path = tmp_path / "plant.csv"
    rows = "".join(f"P{row},{1 + row % 2},900,10,5%\n" for row in range(400))
    path.write_text("Name,Installed,MTBF (h),MTTR (h),CCF (%)\n" + rows)
    used, idle = about(rapopt.evaluate(path), "common_cause")
    assert "as common_cause" in used
    assert idle.startswith("common_cause has no effect on P0, P2, P4 and 197 more")


def test_a_frontier_notes_only_what_has_no_effect_on_any_of_its_designs():
    subsystems = [unit("A", common_cause=0.1), unit("B", common_cause=0.1, max_components=1)]
    front = rapopt.frontier(System(subsystems=subsystems, limits={"cost": 4}, crews="ample"))
    (note,) = about(front, "no effect")
    assert "on B:" in note


def test_without_a_design_only_what_holds_for_all_is_noted():
    subsystem = unit("A", common_cause=0.1, repairman_cost=2)
    result = rapopt.solve(System(subsystems=[subsystem], limits={"cost": 0.5}, crews="ample"))
    (note,) = about(result, "no effect")
    assert note.startswith("repairman_cost has no effect on A: crews are ample")


@pytest.mark.parametrize(
    ("keys", "key", "command"),
    [
        ({"mttf_error_factor": 3}, "mttf_error_factor", "sensitivity"),
        ({"repair_distribution": "fixed"}, "repair_distribution", "simulate"),
    ],
)
def test_some_keys_have_an_effect_in_one_command_only(keys, key, command):
    system = System(subsystems=[unit("A", installed=2, max_components=2, **keys)])
    for name, run in COMMANDS.items():
        assert bool(about(run(system), f"{key} has no effect on A")) == (name != command), name


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"mixing": True}, "mixing has no effect"),
        ({"shutoff": "system"}, "shutoff has no effect"),
        ({"groups": [Group(name="Line", members=["A"])]}, "group has no effect"),
        ({"horizon": 10}, "horizon has no effect"),
    ],
)
def test_a_top_level_key_without_effect(keys, words):
    assert not about(rapopt.evaluate(System(subsystems=[unit("A")]), [1]), "no effect")
    assert about(rapopt.evaluate(System(subsystems=[unit("A")], **keys), [1]), words)


def test_a_level_of_demand_that_never_occurs():
    demand = [{"level": 50, "share": 1}, {"level": 500, "share": 0}]
    result = rapopt.evaluate(System(subsystems=[unit("A", capacity=50)], demand=demand), [1])
    assert result.unavailability == pytest.approx(10 / 9010)
    assert about(result, "demand has no effect at a level whose share is 0")


def test_a_users_model_may_or_may_not_read_a_key():
    register_model("fixed")(
        type("Fixed", (SubsystemModel,), {"unavailability": lambda self, components: 0.1})
    )
    system = System(subsystems=[Subsystem(name="A", model="fixed", common_cause=0.1)])
    (note,) = about(rapopt.evaluate(system, [2]), "common_cause")
    assert "no effect on A" in note and "only if the model reads it" in note


@pytest.mark.parametrize(
    "structure",
    [
        {"groups": EITHER},
        {"paths": [["A"], ["B"]]},
        {"groups": EITHER, "crews": "pooled", "pool": {"min_repairmen": 2}},
        {"groups": EITHER, "demand": 50},
    ],
)
@pytest.mark.parametrize("share", [None, 0.1])
def test_like_subsystems_in_parallel_get_the_warning_on_common_causes(structure, share):
    keys = {"common_cause": share, "capacity": structure.get("demand")}
    system = System(subsystems=[unit("A", **keys), unit("B", **keys)], **structure)
    (note,) = about(rapopt.evaluate(system, [1, 1]), "2% of failures")
    ratio = 10 / 9000
    assert "A and B" in note
    expected = 8760 * (ratio**2 + 0.02 * ratio)
    assert hours_after("would be down", note) == pytest.approx(expected, rel=0.01)
    if share:
        expected = 8760 * (ratio**2 + share * ratio)
        assert hours_after("it is", note) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("a", "b", "groups"),
    [({}, {"mttf": 5000}, EITHER), ({"common_cause": 0}, {}, EITHER), ({}, {}, [])],
)
def test_no_such_warning_if_they_differ_or_it_is_ruled_out_or_both_are_needed(a, b, groups):
    system = System(subsystems=[unit("A", **a), unit("B", **b)], groups=groups)
    assert not about(rapopt.evaluate(system, [1, 1]), "2% of failures")


def test_a_common_cause_without_effect_does_not_silence_the_warning_for_others():
    system = System(subsystems=[unit("A", common_cause=0.1, mttf=1e12), unit("B")])
    assert about(rapopt.evaluate(system, [1, 2]), "2% of failures")


def test_stops_at_one_interval_are_priced_apart_and_together():
    stops = {"maintenance_time": 48, "maintenance_interval": 4380}
    price = {"objective": "total-cost", "downtime_cost": 10, "horizon": 8760}
    system = System(subsystems=[unit(name, **stops) for name in "ABC"], **price)
    (note,) = about(rapopt.evaluate(system, [1, 1, 1]), "planned stops of A, B and C")
    assert "fall apart" in note and "960 in all" in note
    assert hours_after("would cost", note) == pytest.approx(96, rel=1e-3)
    apart = 8760 * (1 - (1 - 48 / 4380) ** 3)
    assert hours_after("add up to", note) == pytest.approx(apart, rel=1e-3)
    assert about(rapopt.solve(system), "fall apart")


def test_stops_at_different_intervals_get_no_note():
    subsystems = [
        unit(name, maintenance_time=48, maintenance_interval=interval)
        for name, interval in (("A", 4380), ("B", 8760))
    ]
    assert not about(rapopt.evaluate(System(subsystems=subsystems), [1, 1]), "fall apart")


def test_the_way_to_give_one_shutdown_costs_what_the_note_says():
    shutdown = Subsystem(name="Shutdown", availability=1, maintenance_time=96, max_components=1)
    result = rapopt.solve(System(subsystems=[shutdown]))
    assert result.unavailability == pytest.approx(96 / 8760)
    assert not about(result, "no effect")
