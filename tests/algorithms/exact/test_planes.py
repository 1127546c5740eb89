"""The planes under a network's ln U keep the optimum, alone and at the root of a tree."""

import itertools
import math
import random

import numpy as np
import pytest

from algorithms._exact._network import _branching
from algorithms._exact._network import _tuned as network_tuned
from algorithms._exact._tree import _tuned as tree_tuned
from benchmarks.plants import tied_lines
from rap_problems import System, make_problem
from rap_problems._problem import scorer_of
from tests.algorithms.exact.checks import check_optimum, solved
from tests.algorithms.exact.enumerated import Space

BRIDGE = ["AB", "CD", "AED", "CEB"]
# The bridge: alone; with a line and a pair as members; beside a line; and before a pair.
SHAPES = [
    BRIDGE,
    ["AFB", "CD", "AFED", "CEB", "AFGD", "CGB"],
    [*BRIDGE, "FG"],
    [path + last for path in BRIDGE for last in "FG"],
]
BEHAVIOURS = [{"common_cause": 0.05}, {"lead_time": 150, "stock_cost": 2, "max_stock": 1}, {}]


@pytest.fixture
def by_planes(monkeypatch):
    """Beams and fronts so narrow that only the planes can finish a proof."""
    add_planes = _branching.Branching.add_planes
    monkeypatch.setattr(
        _branching.Branching, "add_planes", lambda search: add_planes(search) or True
    )
    monkeypatch.setattr(network_tuned, "LOOSE", 0)
    monkeypatch.setattr(network_tuned, "FIRST_BEAM", 1)
    monkeypatch.setattr(network_tuned, "WIDENING", 2)
    monkeypatch.setattr(tree_tuned, "SMALL_NETWORK", 0)
    monkeypatch.setattr(tree_tuned, "FIRST_PAIRS", 4)
    monkeypatch.setattr(tree_tuned, "FIRST_PAIRS_OF_SEVERAL", 4)


def random_network(seed):
    """Anything from an availability of a half to twenty nines, with one limit or two."""
    rng, paths = random.Random(seed), SHAPES[seed % len(SHAPES)]
    names, longest = sorted(set("".join(paths))), rng.choice([0.1, 30, 1_000])
    subsystems = [
        {"name": name, "k": (k := rng.randint(1, 2)), "standby": "active", "mttf": 1000}
        | {"max_components": k + (4 if len(names) == 5 else 2), "mttr": longest * rng.random()}
        | {"cost": rng.randint(1, 30), "weight": rng.randint(1, 50) / 10}
        for name in names
    ]
    limits = {
        name: round(sum((keys["k"] + rng.uniform(0.4, 1.4)) * keys[name] for keys in subsystems), 1)
        for name in ["cost", "weight"][: rng.randint(1, 2)]
    }
    rules = {"shutoff": "subsystem", "crews": "ample", "mixing": False}
    return rules | {"subsystem": subsystems, "paths": [*map(list, paths)], "limits": limits}


@pytest.mark.usefixtures("by_planes")
@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("objective", ["availability", "cost"])
def test_planes_keep_the_optimum(objective, seed):
    data = random_network(seed)
    if objective == "cost":
        space = Space(data)
        loss = max(2 * space.loss[space.fits].min(), 1e-9)
        data |= {"objective": "cost", "target": math.exp(-loss)}
    check_optimum(data)


@pytest.mark.usefixtures("by_planes")
@pytest.mark.parametrize("seed", range(100, 106))
def test_planes_keep_the_optimum_with_behaviours(seed):
    data, rng = random_network(seed), random.Random(seed)
    for keys in rng.sample(data["subsystem"], 3):
        keys |= rng.choice(BEHAVIOURS)
    problem = make_problem(System(**data))
    stocks = [range(2) for keys in data["subsystem"] if "lead_time" in keys]
    counts = [range(keys["k"], keys["max_components"] + 1) for keys in data["subsystem"]]
    scores = scorer_of(problem).score(np.array(list(itertools.product(*counts, *stocks))))
    run = solved(problem)
    assert run.status == "optimal"
    best = scores.value[(scores.constraints <= 0).all(axis=1)].min()
    assert run.value == pytest.approx(best, rel=1e-9, abs=1e-28)


def test_tied_lines_with_many_spares_are_proved():
    assert solved(make_problem(tied_lines(3, 6, 0)), "auto").status == "optimal"
