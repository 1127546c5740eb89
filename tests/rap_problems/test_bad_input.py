"""Each fault in a problem is refused with its place and its cause."""

import math

import pytest
from pydantic import ValidationError

from rap_problems import InputError, Subsystem, make_problem
from rap_problems._description import parse_system, to_data
from rap_problems._examples import example_names
from tests.cases import case

FANS = {"name": "Fans", "mttf": 900, "mttr": 5, "cost": 2}
PUMPS = {"name": "Pumps", "mttf": 100, "mttr": 10, "cost": 3}
TYPES = {"mttf": None, "mttr": None, "cost": 0}
SMALL = {"name": "small", "mttf": 50, "mttr": 5, "cost": 1}


def refusal(pumps=(), **keys):
    data = {"limits": {"cost": 40}, "subsystem": [FANS, {**PUMPS, **dict(pumps)}], **keys}
    with pytest.raises(InputError) as caught:
        make_problem(parse_system(data, "plant.toml"))
    return str(caught.value)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"mtff": 5}, "unknown key 'mtff'; did you mean"),
        ({"power": 5}, "If it is a resource, name it in [limits]"),
        ({"mttr": 0}, "mttr is 0; it must be above 0"),
        ({"mttf": math.nan}, "mttf is nan"),
        ({"mttr": math.inf}, "mttr is inf"),
        ({"mttf": 1e-200}, "mttf is 1e-200; it must be between"),
        ({"mttf": 10**400}, "mttf is far too large"),
        ({"mttf": "100"}, "it must be a number, without quotes"),
        ({"cost": True}, "cost is true"),
        ({"cost": -1}, "cost is -1; it must be 0 or more"),
        ({"failure_rate": 0.01}, "mttf and failure_rate are both given"),
        ({"availability": 0.9}, "availability and mttf are both given"),
        ({**TYPES, "availability": 1.5}, "availability is 1.5; it must be above 0"),
        ({"mttr": None}, "mttr is missing"),
        ({"k": 1.5}, "k is 1.5; it must be a whole number"),
        ({"k": 0}, "k is 0"),
        ({"max_components": 10_001}, "from 1 to 10,000"),
        ({"k": 3, "max_components": 2}, "max_components is 2; it must be at least k (3)"),
        ({"k": 3, "min_components": 2}, "min_components is 2"),
        ({"min_repairmen": 3, "max_repairmen": 2}, "max_repairmen is 2"),
        ({"standby": "hot"}, "standby has an unknown value 'hot'"),
        ({"standby": "warm"}, "dormancy is missing"),
        ({"dormancy": 0.5}, "dormancy is given"),
        ({"failure_distribution": "weibull"}, "failure_shape is missing"),
        ({"repair_shape": 2}, "has no shape"),
        ({"uses": {"power": 1}}, "unknown resource 'power'"),
        ({"uses": {"cost": 1}}, "cost is under uses"),
        ({"uses": 3}, "uses is 3; it must be a table"),
        ({"cost": 0}, "nothing bounds it"),
        ({"type": [SMALL]}, "mttf is given beside the types"),
        ({**TYPES, "type": [SMALL, SMALL]}, "two types are named 'small'"),
        ({**TYPES, "type": [{**SMALL, "mttr": -1}]}, "type 1 (small): mttr is -1"),
        ({**TYPES, "type": [{**SMALL, "cost": 0}]}, "nothing bounds type 'small'"),
        ({**TYPES, "type": [{**SMALL, "name": None}] * 101}, "101 types; the most is 100"),
    ],
)
def test_a_fault_in_a_subsystem_names_the_subsystem(change, said):
    message = refusal(change)
    assert "subsystem 2 (Pumps)" in message
    assert said in message


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"subsystem": []}, "there is no subsystem"),
        ({"subsystem": FANS}, "write [[subsystem]]"),
        ({"subsystem": [FANS, FANS]}, "subsystem 2 (Fans): the name 'Fans' is repeated"),
        ({"subsystem": [FANS, 7]}, "subsystem 2: the content is 7"),
        ({"subsystem": [FANS] * 10_001}, "10,001 subsystems; the most is 10,000"),
        ({"limit": {}}, "did you mean 'limits'"),
        ({"limits": {"cost": -1}}, "limits.cost is -1"),
        ({"limits": {"cost": math.nan}}, "limits.cost is nan"),
        ({"limits": {"cots": 40}}, "nothing uses 'cots'; did you mean 'cost'"),
        ({"limits": {f"r{i}": 1 for i in range(98)}}, "101 resources; the most is 100"),
        ({"format": 2}, "upgrade rapopt"),
        ({"time_unit": "fortnights"}, "unknown time_unit 'fortnights'"),
        ({"mixing": "yes"}, "mixing is 'yes'; it must be true or false"),
        ({"crews": "poled"}, "did you mean 'pooled'"),
        ({"pool": {"cost": 1}}, "[pool] is given"),
        ({"crews": "pooled", "shutoff": "system"}, "cannot be used with"),
        ({"crews": "pooled", "pool": {"cots": 1}}, "[pool]: unknown key 'cots'"),
        ({"paths": [["Fans"]], "edges": []}, "paths and edges are both given"),
        ({"objective": "cost"}, "target is missing"),
        ({"target": 0.9}, "target cannot be used"),
        ({"objective": "cost", "target": 99}, "target is 99"),
        ({"objective": "total-cost", "horizon": 1}, "downtime_cost is missing"),
        ({"objective": "weihgt"}, "did you mean 'weight'"),
    ],
)
def test_a_fault_in_the_system_names_the_file(keys, said):
    message = refusal(**keys)
    assert message.startswith("plant.toml")
    assert said in message


def test_an_unknown_structure_points_to_plug_ins():
    assert "unknown structure 'ring'" in refusal(structure="ring")


def test_mixed_types_need_active_standby():
    pumps = {**TYPES, "standby": "cold", "type": [SMALL, {**SMALL, "name": "large"}]}
    assert "(Pumps): mixing = true needs active standby" in refusal(pumps, mixing=True)


def test_many_faults_are_counted_rather_than_listed():
    assert refusal(subsystem=[{"mttf": 0}] * 50).splitlines()[5:] == ["... and 45 more."]


def test_a_subsystem_built_in_code_is_checked_too():
    with pytest.raises(ValueError, match="it must be above 0"):
        Subsystem(mttf=0, mttr=1)


def test_a_system_is_frozen_all_the_way_down():
    system = case("plant")
    with pytest.raises(ValidationError, match="frozen"):
        system.subsystems[0].k = 2
    with pytest.raises(TypeError, match="cannot be changed"):
        system.limits["cost"] = 1


@pytest.mark.parametrize("name", example_names())
def test_a_system_turns_back_into_the_keys_of_its_file(name):
    system = case(name)
    assert parse_system(to_data(system), name) == system
