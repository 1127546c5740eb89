"""On random problems, a key is noted as having no effect just where changing it changes nothing."""

import copy
import re

import numpy as np
import pytest

import rapopt
from rap_problems import Design, System

NAMES = ("Alpha", "Beta", "Gamma")
# For each key, the value that a problem may give and the one that is tried in its place.
OF_A_TYPE = {"mttr": (20, 35), "cost": (3, 4), "mttf_error_factor": (3, 5)}
OF_A_SUBSYSTEM = {
    "dormancy": (0.3, 0.6),
    "start_failure": (0.2, 0.4),
    "common_cause": (0.1, 0.3),
    "common_cause_mttr": (15, 40),
    "maintenance_time": (10, 30),
    "maintenance_interval": (500, 900),
    "lead_time": (30, 90),
    "stock_cost": (1, 2),
    "repairman_cost": (5, 6),
    "failure_shape": (2, 3),
}
OF_THE_SYSTEM = {"downtime_cost": (7, 9), "horizon": (100, 200), "shutoff": ("none", "subsystem")}
STRUCTURES = [
    {},
    {"group": [{"name": "Either", "k": 1, "members": ["Alpha", "Beta"]}]},
    {"paths": [["Alpha", "Beta"], ["Alpha", "Gamma"]]},
    {"paths": [["Alpha"], ["Alpha", "Beta"], ["Gamma"]], "crews": "dedicated"},
    {"demand": [60, 100]},
]


def given(table, *keys):
    return {key: table[key][0] for key in keys}


def random_subsystem(random, name, has_demand, mixing):
    """Its keys, its count of each type, and its stock."""

    def sometimes(keys, chance=0.5):
        return keys if random.random() < chance else {}

    def kind(may_be_perfect):
        life = np.inf if may_be_perfect and random.random() < 0.15 else random.uniform(50, 200)
        size = {"capacity": int(random.choice([40, 50, 100]))} if has_demand else {}
        return {"mttf": life, **given(OF_A_TYPE, *OF_A_TYPE), **size}

    keys = {"name": name, **given(OF_A_SUBSYSTEM, "repairman_cost")}
    keys |= {} if has_demand else {"k": int(random.integers(1, 3))}
    # Under a demand, a subsystem that can never carry it would hide the others.
    count = int(random.integers(0, 2)) + (3 if has_demand else keys["k"])
    types, is_mix = None, mixing and count > 1
    if is_mix:
        keys["type"], types = [kind(False), kind(False)], {"T1": count - 1, "T2": 1}
    else:
        keys |= kind(not has_demand) | sometimes({"installed": count}, 0.3)
        standby = {"standby": "warm", **given(OF_A_SUBSYSTEM, "dormancy", "start_failure")}
        keys |= sometimes(standby) | sometimes(given(OF_A_SUBSYSTEM, "lead_time", "stock_cost"))
    keys |= sometimes(given(OF_A_SUBSYSTEM, "common_cause", "common_cause_mttr"))
    keys |= sometimes(given(OF_A_SUBSYSTEM, "maintenance_time", "maintenance_interval"))
    keys |= sometimes({"failure_distribution": "weibull", "failure_shape": 2}, 0.3)
    return keys, count, types, int(random.integers(2)) if "lead_time" in keys else None


def random_case(seed):
    random = np.random.default_rng(seed)
    data = {
        "crews": str(random.choice(["dedicated", "ample", "pooled"])),
        "mixing": bool(random.random() < 0.3),
        "objective": str(random.choice(["availability", "total-cost"])),
        **given(OF_THE_SYSTEM, "downtime_cost", "horizon", *["shutoff"] * (seed % 3 == 0)),
        **STRUCTURES[seed % len(STRUCTURES)],
    }
    rows = [random_subsystem(random, name, "demand" in data, data["mixing"]) for name in NAMES]
    subsystems, counts, types, stock = zip(*rows, strict=True)
    return {**data, "subsystem": list(subsystems)}, Design(counts, types=types, stock=stock)


def figures(data, design):
    """Those of the system, and then each subsystem's unavailability."""
    result = rapopt.evaluate(System.model_validate(data), design=design).to_dict()
    total = result["value"] if data["objective"] == "total-cost" else 0
    of_system = [result["unavailability"], result["usage"]["cost"], total]
    return of_system, [entry["unavailability"] for entry in result["design"]]


def changes(data):
    """Each key that the problem gives, with whose it is, and the problem with another value."""
    for key in OF_THE_SYSTEM.keys() & data.keys():
        yield key, None, data | {key: OF_THE_SYSTEM[key][1]}
    for position, name in enumerate(NAMES):
        for key, (_, other) in (OF_A_TYPE | OF_A_SUBSYSTEM).items():
            changed = copy.deepcopy(data)
            subsystem = changed["subsystem"][position]
            for table in (subsystem, *subsystem.get("type", ())):
                table |= {key: other} if key in table else {}
            if changed != data:
                yield key, name, changed


def note_on(notes, key, name):
    for note in notes:
        keys, _, rest = note.partition(" no effect ")
        if rest and key in re.findall(r"\w+", keys) and (name is None or name in rest):
            return note
    return None


@pytest.mark.parametrize("seed", range(25))
def test_a_key_is_noted_just_where_another_value_changes_nothing(seed):
    data, design = random_case(seed)
    notes = rapopt.evaluate(System.model_validate(data), design=design).notes
    of_system, of_subsystems = figures(data, design)
    for key, name, changed in changes(data):
        new_of_system, new_of_subsystems = figures(changed, design)
        note = note_on(notes, key, name)
        is_same = new_of_system == pytest.approx(of_system, rel=1e-11, abs=1e-100)
        if not (note and "on the system through" in note):
            is_same &= new_of_subsystems == pytest.approx(of_subsystems, rel=1e-11, abs=1e-100)
        # Where the system is never down, no price of downtime can show.
        if note or of_system[0] > 1e-100 or name:
            assert bool(note) == is_same, (key, name, note)
