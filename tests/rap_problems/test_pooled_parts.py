"""Groups, subsystems and large plants under one pool, against sums over all their states."""

import itertools
import math
from fractions import Fraction

import pytest

import rapopt
from rap_problems import Design, System, make_problem
from rap_problems._structures import _pooled
from rapopt._rating import rate

RATIOS, COUNTS, POOL = (0.3, 0.05, 0.2, 1e-9, 0.1, 0.4), (2, 1, 3, 2, 1, 2), 2
NESTED = {
    "Train": (2, ["S0", "S1"]),
    "Vote": (2, ["Train", "S2", "S3"]),
    "Pair": (1, ["Vote", "S4"]),
}
OVERLAPPING = {
    "Left": (2, ["S0", "S1"]),
    "Right": (2, ["S1", "S2"]),
    "Same": (1, ["S1", "S2"]),
    "Either": (1, ["Left", "Right"]),
}


def pooled(ratios, groups=None):
    return System(
        crews="pooled",
        shutoff="none",
        subsystems=[
            {"name": f"S{j}", "mttf": 1 / ratio, "mttr": 1, "max_components": 3}
            for j, ratio in enumerate(ratios)
        ],
        groups=[
            {"name": name, "k": k, "members": members}
            for name, (k, members) in (groups or {}).items()
        ],
    )


def queueing(failed, pool):
    return Fraction(math.factorial(failed), math.prod(min(m, pool) for m in range(1, failed + 1)))


def enumerated(groups):
    """U of each subsystem and group, and of the line of those that are in no group."""
    outer = {f"S{j}" for j in range(len(COUNTS))} | set(groups)
    outer -= {name for _, members in groups.values() for name in members}
    whole, down = 0, {}
    for failed in itertools.product(*(range(count + 1) for count in COUNTS)):
        weight = queueing(sum(failed), POOL) * math.prod(
            math.comb(n, i) * ratio**i for n, i, ratio in zip(COUNTS, failed, RATIOS, strict=True)
        )
        up = {f"S{j}": i < COUNTS[j] for j, i in enumerate(failed)}
        for name, (k, members) in groups.items():
            up[name] = sum(up[member] for member in members) >= k
        up["system"] = all(up[name] for name in outer)
        whole += weight
        down = {name: down.get(name, 0) + weight * (not works) for name, works in up.items()}
    return {name: weight / whole for name, weight in down.items()}


@pytest.mark.parametrize("most_swept", [0, 500])
@pytest.mark.parametrize("groups", [{}, NESTED, OVERLAPPING])
def test_every_part_has_the_chance_of_its_states(monkeypatch, groups, most_swept):
    monkeypatch.setattr(_pooled, "_MOST_SWEPT", most_swept)
    data = rapopt.evaluate(pooled(RATIOS, groups), COUNTS, POOL).to_dict()
    found = {row["name"]: row["unavailability"] for row in data["design"] + data["groups"]}
    found["system"] = data["unavailability"]
    assert found == pytest.approx(enumerated(groups), rel=1e-11, abs=0)


@pytest.mark.parametrize("pool", [1, 2, 30])
def test_a_long_line_of_like_machines_is_the_machine_repair_model(pool):
    # With I of n machines failed, a state weighs C(n, I)·ρ^I·I!/∏ min(m, R).
    size, ratio = 700, Fraction(1, 400)
    weights = [Fraction(1)]
    for failed in range(1, size + 1):
        weights.append(weights[-1] * (size - failed + 1) * ratio / min(failed, pool))
    whole = sum(weights)
    problem = make_problem(pooled([float(ratio)] * size, {"Two": (1, ["S0", "S1"])}))
    rating = rate(problem, problem.encode(Design((1,) * size, pool=pool)))
    one = sum(i * weight for i, weight in enumerate(weights)) / size / whole
    two = sum(i * (i - 1) * weight for i, weight in enumerate(weights)) / whole
    assert rating.subsystems[-1].unavailability == pytest.approx(float(one), rel=1e-9)
    assert rating.groups[0].unavailability == pytest.approx(
        float(two) / size / (size - 1), rel=1e-9
    )
    up = (weights[0] + weights[1] * 2 / size) / whole
    assert rating.availability == pytest.approx(float(up), rel=1e-9, abs=0)
