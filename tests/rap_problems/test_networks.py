"""Networks against their truth tables, and the networks that are refused."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from rap_problems import InputError, System, make_problem
from rap_problems._problem import scorer_of

PART = {"mttf": 100, "mttr": 1, "max_components": 3}


def network(names, **keys):
    return make_problem(System(subsystems=[{"name": name, **PART} for name in names], **keys))


def check_against_truth_table(problem, names, works, rng):
    low, high = rng.choice([(-9, -5), (-2, -0.1), (-1e-5, -1e-6)])
    down = [Fraction(10 ** rng.uniform(low, high)) for _ in names]
    chances = [0, 0]
    for state in itertools.product((False, True), repeat=len(names)):
        chance = math.prod(1 - u if up else u for up, u in zip(state, down, strict=True))
        chances[works(set(itertools.compress(names, state)))] += chance
    u = np.array(down, dtype=float)[:, None]
    found = scorer_of(problem).structure.combine(1 - u, u)
    assert found.unavailability[0] == pytest.approx(float(chances[0]), rel=1e-12, abs=0)
    assert found.availability[0] == pytest.approx(float(chances[1]), rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(30))
def test_paths_match_the_truth_table(seed):
    rng = random.Random(seed)
    paths = [rng.sample("ABCDEFG", rng.randint(1, 4)) for _ in range(rng.randint(1, 6))]
    names = sorted({name for path in paths for name in path})
    problem = network(names, paths=paths)
    check_against_truth_table(problem, names, lambda up: any(up >= set(p) for p in paths), rng)


@pytest.mark.parametrize("seed", range(30))
def test_edges_with_loops_match_the_truth_table(seed):
    rng, names = random.Random(seed), "ABCDEFG"
    order, cut = rng.sample(names, 7), rng.randint(1, 6)
    edges = [
        e for line in (order[:cut], order[cut:]) for e in itertools.pairwise(["in", *line, "out"])
    ]
    edges += [(rng.choice(names), rng.choice(names)) for _ in range(rng.randint(0, 9))]

    def works(up):
        reached = {"in"}
        for _ in range(8):
            reached |= {head for tail, head in edges if tail in reached and head in {*up, "out"}}
        return "out" in reached

    check_against_truth_table(network(names, edges=edges), names, works, rng)


def test_a_ladder_of_400_subsystems_is_a_line_of_pairs():
    rungs = [["in"], *([f"A{i}", f"B{i}"] for i in range(200)), ["out"]]
    edges = [edge for pair in itertools.pairwise(rungs) for edge in itertools.product(*pair)]
    problem = network([name for rung in rungs[1:-1] for name in rung], edges=edges)
    u = np.full((400, 1), 1e-8)
    assert scorer_of(problem).structure.combine(1 - u, u).unavailability[0] == pytest.approx(
        2e-14, rel=1e-11, abs=0
    )


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"paths": [["Pump", "Vlave"]]}, "unknown subsystem 'Vlave'; did you mean 'Valve'"),
        ({"paths": [["Pump"]]}, r"subsystem 2 \(Valve\): it is on no path"),
        ({"paths": []}, "no path"),
        ({"structure": "network"}, "no path"),
        ({"paths": [["Pump", "Valve"], []]}, "entry 2: it is empty"),
        ({"edges": [["in", "Pump"], ["Valve", "out"]]}, "no path from 'in' to 'out'"),
        ({"edges": [["in", "Pump"], ["Pump", "out"], ["Pump", "Valve"]]}, r"\(Valve\).*no path"),
        ({"edges": [["in", "Pump", "Valve"]]}, "entry 1: it must be two names"),
        ({"edges": [["in", "out"]]}, "past all subsystems"),
        ({"edges": [["out", "Pump"]]}, "cannot leave 'out'"),
        ({"paths": [["Pump", "Valve"]], "shutoff": "system"}, 'shutoff = "system" is for series'),
        ({"paths": [["Pump", "Valve"]], "structure": "series"}, "paths is given"),
    ],
)
def test_a_faulty_network_is_refused_by_name(keys, said):
    with pytest.raises(InputError, match=said):
        network(["Pump", "Valve"], **keys)


def test_a_subsystem_cannot_share_its_name_with_an_end():
    with pytest.raises(InputError, match="'out' is an end"):
        network(["out"], edges=[["in", "out"]])


def test_too_large_a_network_is_refused():
    names = [f"S{i}" for i in range(401)]
    with pytest.raises(InputError, match="401 subsystems; the most is 400"):
        network(names, paths=[names])
