"""Trains and votes equal a sum over every state, and their proofs equal enumeration."""

import itertools
import math
import random

import numpy as np
import pytest

import rapopt
from rap_problems import InputError, System
from rap_problems._description import parse_system
from tests.algorithms.exact.enumerated import steady_state
from tests.cases import case, read_json
from tests.rap_problems.behaviours.whole_chain import long_run, pooled_unavailability


def random_tree(rng, shared):
    """A plant of four to six subsystems in nested groups, some of which may share a member."""
    subsystems = [
        {
            "name": f"S{j}",
            "k": (k := rng.choice([1, 1, 2])),
            "max_components": k + 2,
            "standby": "active",
            "mttf": 10 ** rng.uniform(2, 4),
            "mttr": rng.uniform(5, 60),
            "cost": rng.randint(1, 9),
            "weight": rng.randint(1, 5),
        }
        for j in range(rng.randint(4, 6))
    ]
    loose, groups = [keys["name"] for keys in subsystems], []
    while len(loose) > rng.randint(1, 2):
        rng.shuffle(loose)
        size = rng.randint(2, min(3, len(loose)))
        members, loose = loose[:size], loose[size:]
        if (
            shared
            and groups
            and (extra := rng.choice(rng.choice(groups)["members"])) not in members
        ):
            members.append(extra)
        groups.append({"name": f"G{len(groups)}", "members": members})
        groups[-1]["k"] = rng.randint(1, len(members))
        loose.append(groups[-1]["name"])
    limits = {
        name: sum(keys[name] * (keys["k"] + rng.uniform(0.3, 1.2)) for keys in subsystems) // 1
        for name in ["cost", "weight"][: rng.randint(1, 2)]
    }
    return {"crews": "ample", "limits": limits, "subsystem": subsystems, "group": groups}


def works(data, states, name=None):
    """Whether a group, or the whole plant, is up in these states of the subsystems."""
    up = {keys["name"]: state for keys, state in zip(data["subsystem"], states, strict=True)}
    for group in data["group"]:
        up[group["name"]] = sum(up[member] for member in group["members"]) >= group["k"]
    held = {member for group in data["group"] for member in group["members"]}
    return (
        up[name] if name else all(state for subsystem, state in up.items() if subsystem not in held)
    )


def every_design(data, name=None):
    """The counts of each design, and its U as a sum over all states."""
    subsystems = data["subsystem"]
    ranges = [range(keys["k"], keys["max_components"] + 1) for keys in subsystems]
    counts = np.array(list(itertools.product(*ranges)))
    chances = [
        np.array([steady_state(keys, [n], n, "subsystem") for n in sizes])[column - keys["k"]].T
        for keys, sizes, column in zip(subsystems, ranges, counts.T, strict=True)
    ]
    down = np.zeros(len(counts))
    for states in itertools.product([True, False], repeat=len(subsystems)):
        if not works(data, states, name):
            down += math.prod(
                figures[0 if up else 1] for figures, up in zip(chances, states, strict=True)
            )
    return counts, down


@pytest.mark.parametrize("name", read_json("groups/expected.json"))
def test_a_known_case_gives_its_answer(name):
    expected = read_json("groups/expected.json")[name]
    result = rapopt.solve(case(f"groups/{name}"), what_next=False)
    assert result.status == "optimal"
    assert result.unavailability == pytest.approx(expected["unavailability"], rel=1e-9)
    if before := expected.get("installed_unavailability"):
        assert result.installed_unavailability == pytest.approx(before, rel=1e-9)


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("objective", ["availability", "cost", "total-cost"])
def test_a_proof_equals_enumeration(monkeypatch, objective, shared, seed):
    rng = random.Random(f"{objective} {shared} {seed}")
    if seed % 2:
        # So that lists are thinned, and only the bounds can complete the proof.
        monkeypatch.setattr("algorithms._exact._tree._FIRST_PAIRS", 4)
        monkeypatch.setattr("algorithms._exact._tree._FIRST_PAIRS_OF_SEVERAL", 4)
    data = random_tree(rng, shared)
    counts, down = every_design(data)
    used = {
        name: counts @ [keys[name] for keys in data["subsystem"]] for name in ("cost", "weight")
    }
    fits = np.all([used[name] <= limit for name, limit in data["limits"].items()], axis=0)
    if objective == "cost":
        target = 1 - 1.01 * max(float(np.median(down[fits])), 1e-7)
        data |= {"objective": "cost", "target": target}
        best = used["cost"][fits & (1 - down >= target)].min()
    elif objective == "total-cost":
        data |= {"objective": "total-cost", "downtime_cost": 10 ** rng.uniform(2, 6), "horizon": 1}
        best = (used["cost"] + data["downtime_cost"] * down)[fits].min()
    else:
        best = -math.log1p(-down[fits].min())
    result = rapopt.solve(System(**data), "exact", what_next=False)
    assert result.status == "optimal"
    assert result.value == pytest.approx(best, rel=1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_each_group_has_its_own_figure(seed):
    data = random_tree(random.Random(seed), shared=True)
    counts = every_design(data)[0][-5].tolist()
    for group in rapopt.evaluate(System(**data), counts).to_dict()["groups"]:
        expected = every_design(data, group["name"])[1][-5]
        assert group["unavailability"] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("seed", range(6))
def test_a_pool_serves_groups(seed):
    data = random_tree(random.Random(seed), shared=seed % 2) | {"crews": "pooled"}
    counts = [keys["k"] + 1 for keys in data["subsystem"]]
    pairs = zip(data["subsystem"], counts, strict=True)
    runs = [long_run(keys, [n], n, 0, "subsystem") for keys, n in pairs]
    expected = pooled_unavailability(runs, 1, lambda states: works(data, states))
    result = rapopt.evaluate(System(**data), counts, 1)
    assert result.unavailability == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("seed", range(10))
def test_a_tree_spelt_out_as_paths_has_the_same_optimum(seed):
    data = random_tree(random.Random(seed), shared=False)
    names, (counts, down) = [keys["name"] for keys in data["subsystem"]], every_design(data)
    paths = [
        list(itertools.compress(names, states))
        for states in itertools.product([True, False], repeat=len(names))
        if works(data, states)
    ]
    budget = data["limits"]["cost"]
    network = System(**{**data, "group": [], "paths": paths, "limits": {"cost": budget}})
    fits = counts @ [keys["cost"] for keys in data["subsystem"]] <= budget
    assert rapopt.solve(network).unavailability == pytest.approx(down[fits].min(), rel=1e-9)


def test_the_simulator_covers_a_vote_of_trains():
    system = case("groups/two-of-three-trains.toml")
    counts = [subsystem.k for subsystem in system.subsystems]
    result = rapopt.simulate(system, counts, seed=1, precision=0.05)
    low, high = result.interval
    assert low < rapopt.evaluate(system, counts).availability < high


@pytest.mark.parametrize(
    ("groups", "said"),
    [
        ([("A", ["B", "S1"]), ("B", ["A"])], "cycle"),
        ([("A", ["S1", "S3"])], "unknown member 'S3'"),
        ([("A", ["S1", "S2"], 3)], "k is 3"),
        ([("A", ["S1"]), ("A", ["S2"])], "'A' is that of another group"),
        ([("S1", ["S2"])], "'S1' is that of a subsystem"),
        ([("A", ["S1", "S1"])], "listed twice"),
    ],
)
def test_a_bad_group_is_refused_by_name(groups, said):
    data = {
        "subsystem": [{"mttf": 100, "mttr": 1}] * 2,
        "group": [dict(zip(["name", "members", "k"], group, strict=False)) for group in groups],
    }
    with pytest.raises(InputError, match=rf"group \d \(\w+\).*{said}"):
        parse_system(data, "plant.toml")
