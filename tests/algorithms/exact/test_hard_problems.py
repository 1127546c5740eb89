"""Problems too large to enumerate, whose answers follow from their symmetry or a recurrence."""

import itertools
import math
import random

import numpy as np
import pytest

from algorithms._exact._knapsack import _tuned as knapsack_tuned
from algorithms._exact._network import _tuned as network_tuned
from rap_problems import InputError, RedundancyProblem, make_problem
from tests.algorithms.exact.checks import problem_of, solved
from tests.cases import case

RULES = {"crews": "ample", "shutoff": "none"}


def loss_with(availability, components):
    return -math.log1p(-((1 - availability) ** components))


def least_loss_by_recurrence(parts, limits):
    """The least loss for each amount of each resource, subsystem by subsystem."""
    table = np.zeros([limit + 1 for limit in limits.values()])
    for part in parts:
        grown = np.full(table.shape, np.inf)
        for n in range(1, part["max_components"] + 1):
            uses = [n * part[name] for name in limits]
            after = tuple(slice(use, None) for use in uses)
            before = tuple(slice(size - use) for size, use in zip(table.shape, uses, strict=True))
            reached = table[before] + loss_with(part["availability"], n)
            grown[after] = np.minimum(grown[after], reached)
        table = grown
    return table.flat[-1]


def correlated_line(seed, size):
    rng, parts = random.Random(seed), []
    for _ in range(size):
        cost = rng.randint(1, 4)
        uses = {"cost": cost, "weight": max(1, cost + rng.randint(-1, 1))}
        parts.append({"availability": rng.uniform(0.8, 0.95), "max_components": 5, **uses})
    limits = {name: int(2.4 * sum(part[name] for part in parts)) for name in uses}
    return {**RULES, "subsystem": parts, "limits": limits}


@pytest.mark.parametrize("first_width", [2, 512])
@pytest.mark.parametrize("seed", range(4))
def test_correlated_resources_match_a_recurrence(monkeypatch, seed, first_width):
    monkeypatch.setattr(knapsack_tuned, "FIRST_WIDTH", first_width)
    monkeypatch.setattr(knapsack_tuned, "FIRST_CORE", 4)
    data = correlated_line(seed, 60)
    run = solved(problem_of(data))
    assert run.status == "optimal"
    assert run.value == pytest.approx(least_loss_by_recurrence(data["subsystem"], data["limits"]))


@pytest.mark.parametrize("size", [50, 10_000])
def test_identical_subsystems_share_the_budget_evenly(size):
    part = {"availability": 0.9, "cost": 3, "max_components": 6}
    thirds = size // 3
    limits = {"cost": 3 * (3 * size + thirds) + 2}
    run = solved(problem_of({**RULES, "subsystem": [part] * size, "limits": limits}))
    assert run.status == "optimal"
    expected = thirds * loss_with(0.9, 4) + (size - thirds) * loss_with(0.9, 3)
    assert run.value == pytest.approx(expected, rel=1e-9)


def test_two_kinds_of_twins_match_a_recurrence():
    kinds = [
        {"availability": 0.9, "cost": 3, "weight": 1, "max_components": 4},
        {"availability": 0.8, "cost": 1, "weight": 2, "max_components": 4},
    ]
    data = {**RULES, "subsystem": kinds * 40, "limits": {"cost": 401, "weight": 331}}
    run = solved(problem_of(data))
    assert run.status == "optimal"
    assert run.value == pytest.approx(least_loss_by_recurrence(data["subsystem"], data["limits"]))


@pytest.mark.parametrize("cost", [1, 2, 5])
def test_a_small_subsystem_is_not_crowded_out_of_the_core_by_tied_twins(cost):
    twin = {"availability": 0.7, "cost": 7, "max_components": 4}
    small = {"availability": 0.9999, "cost": cost, "max_components": 2}
    data = {**RULES, "subsystem": [twin] * 200 + [small], "limits": {"cost": 3_510}}
    run = solved(problem_of(data))
    assert run.status == "optimal"
    assert run.value == pytest.approx(least_loss_by_recurrence(data["subsystem"], data["limits"]))


def test_twins_that_miss_a_limit_by_a_hair_do_without():
    # 75 components cost 50.0000000000000025.
    part = {"availability": 0.9, "cost": 0.6666666666666667, "max_components": 3}
    run = solved(problem_of({**RULES, "subsystem": [part] * 30, "limits": {"cost": 50}}))
    assert (run.status, run.outcome.design.sum()) == ("optimal", 74)


def test_a_design_that_is_over_by_a_hair_does_not_hide_the_next_best():
    # The last of 60 components would bring the cost to 40.000000000000002.
    part = {"availability": 0.1, "cost": 0.6666666666666667, "max_components": 60}
    run = solved(problem_of({**RULES, "subsystem": [part], "limits": {"cost": 40}}))
    assert (run.status, run.outcome.design.tolist()) == ("optimal", [59])


@pytest.mark.parametrize("paths", [None, [["S1", "S2", "S3"], ["S4", "S5", "S6"]]])
@pytest.mark.parametrize("resources", [5, 12])
def test_many_resources_match_enumeration(resources, paths):
    rng = np.random.default_rng(resources)
    uses, chances = rng.integers(1, 30, (6, resources)), rng.uniform(0.6, 0.9, 6)
    limits, names = (2.5 * uses.sum(axis=0)).tolist(), [f"r{i}" for i in range(resources)]
    parts = [
        {"availability": a, "max_components": 5, "uses": dict(zip(names, row, strict=True))}
        for a, row in zip(chances, uses.tolist(), strict=True)
    ]
    counts = np.array(list(itertools.product(range(1, 6), repeat=6)))
    up = 1 - (1 - chances) ** counts[(counts @ uses <= limits).all(axis=1)]
    best = (1 - (1 - up.reshape(-1, 2, 3).prod(2)).prod(1) if paths else up.prod(1)).max()
    data = {"subsystem": parts, "limits": dict(zip(names, limits, strict=True)), "paths": paths}
    assert math.exp(-solved(problem_of({**RULES, **data})).value) == pytest.approx(best, rel=1e-12)


@pytest.mark.parametrize("name", ["series/plant.toml", "jahromi-1", "bridge"])
def test_a_generous_limit_ends_where_downtime_is_negligible(name):
    problem = make_problem(case(name, limits={"cost": 1e9}))
    run = solved(problem)
    assert run.status == "optimal"
    assert run.value < 1e-29
    assert run.outcome.design.max() < 200


def test_a_generous_limit_on_mixed_types_does_not_list_every_mix():
    kinds = [{"availability": a, "cost": 1} for a in (0.5, 0.55, 0.6, 0.65)]
    data = {**RULES, "mixing": True, "subsystem": [{"type": kinds}] * 4, "limits": {"cost": 1e9}}
    run = solved(problem_of(data))
    assert run.status == "optimal"
    assert run.outcome.design.tolist() == [0, 0, 0, math.ceil(math.log(1e-30, 0.35))] * 4


def test_a_capped_crew_ends_where_downtime_levels_off():
    part = {"mttf": 10, "mttr": 10, "cost": 1, "max_repairmen": 1}
    run = solved(problem_of({"subsystem": [part], "limits": {"cost": 1e9}}))
    # U = 1 / Σ 1/i!, which tends to 1/e.
    assert -math.expm1(-run.value) == pytest.approx(1 / math.e, rel=1e-11)
    assert run.outcome.design[0] <= 18


def test_thousands_of_components_split_the_budget_with_their_crew():
    part = {"k": 2_000, "mttf": 1e5, "mttr": 100, "cost": 1}
    data = {"subsystem": [{**part, "repairman_cost": 4}], "limits": {"cost": 2_040}}
    down = {(2_040 - 4 * r, r): steady_state_of_many(part, 2_040 - 4 * r, r) for r in range(1, 9)}
    assert tuple(solved(problem_of(data)).outcome.design) == min(down, key=down.get)


def steady_state_of_many(part, components, crew):
    weights = [1.0]
    for failed in range(1, components - part["k"] + 2):
        rate = (components - failed + 1) * part["mttr"] / part["mttf"]
        weights.append(weights[-1] * rate / min(failed, crew))
    return weights[-1] / sum(weights)


@pytest.mark.parametrize("seed", range(3))
def test_a_line_stated_as_a_network_matches_a_recurrence(monkeypatch, seed):
    monkeypatch.setattr(network_tuned, "FIRST_BEAM", 1)
    monkeypatch.setattr(network_tuned, "RACING_BEAM", network_tuned.WIDENING)
    data = correlated_line(seed, 25)
    run = solved(problem_of({**data, "paths": [[f"S{j}" for j in range(1, 26)]]}))
    assert run.status == "optimal"
    assert run.value == pytest.approx(least_loss_by_recurrence(data["subsystem"], data["limits"]))


def test_a_network_that_is_hardly_ever_up_keeps_its_digits():
    parts = [{"availability": a, "cost": 1} for a in (1e-9, 2e-9, 1e-8)]
    paths = [["S1", "S2"], ["S1", "S3"]]
    run = solved(problem_of({**RULES, "subsystem": parts, "paths": paths, "limits": {"cost": 9}}))
    assert run.status == "optimal"
    assert run.outcome.design.tolist() == [4, 1, 4]


def test_exhaustive_search_says_how_large_a_space_it_refuses():
    part = {"availability": 0.9, "max_components": 10}
    with pytest.raises(InputError, match="it holds 1,000,000,000 designs"):
        solved(problem_of({**RULES, "subsystem": [part] * 9}), "exhaustive")


def test_exact_refuses_a_structure_that_it_cannot_prove():
    class Either(RedundancyProblem):
        def system_availability(self, a):
            return 1 - (1 - a[0]) * (1 - a[1])

    with pytest.raises(InputError, match="no exact solver for structure"):
        solved(Either(case("jahromi-2")))
