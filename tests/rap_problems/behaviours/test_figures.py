"""Each behaviour, alone and combined, gives the figure of its whole chain."""

import itertools
import json
import math
import random

import numpy as np
import pytest
from scipy.linalg import expm

import rapopt
from rap_problems import Design, RedundancyProblem, System, register_structure
from rap_problems._over_time._subsystems import Subsystems
from rap_problems._problem import problem_class, scorer_of, space_of
from tests.cases import case, read_json
from tests.rap_problems.behaviours.whole_chain import (
    BEHAVIOURS,
    long_run,
    moves_of,
    pooled_unavailability,
    random_subsystem,
    unavailability,
)
from tests.rap_problems.markov import stationary

EVERY_SET = [some for size in range(1, 6) for some in itertools.combinations(BEHAVIOURS, size)]


def random_option(rng, keys, mixing, most_spares=4):
    """Its count of each type, its crew and its stock."""
    total = keys["k"] + rng.randint(0, most_spares)
    first = rng.randint(0, total) if mixing else rng.choice([0, total])
    counts = [first, total - first] if "type" in keys else [total]
    return counts, rng.randint(1, total - keys["k"] + 1), rng.randint(0, 4) * ("lead_time" in keys)


def design_of(options, **fields):
    types = [
        dict(zip("ab", counts, strict=True)) if len(counts) > 1 else None for counts, *_ in options
    ]
    totals, stocks = [sum(counts) for counts, *_ in options], [stock for *_, stock in options]
    return Design(totals, types=types, stock=stocks, **fields)


@pytest.mark.parametrize("behaviours", EVERY_SET, ids=" ".join)
def test_a_subsystem_has_the_figure_of_its_whole_chain(behaviours):
    smallest = 1.0
    for seed in range(14):
        rng = random.Random(f"{behaviours} {seed}")
        mixing, shutoff = rng.random() < 0.3, rng.choice(["subsystem", "none"])
        keys = random_subsystem(rng, behaviours, mixing, lowest_ratio=1e-9)
        option = random_option(rng, keys, mixing)
        system = System(subsystems=[keys], mixing=mixing, shutoff=shutoff)
        problem = problem_class(system)(system)
        vector = problem.encode(design_of([option], repairmen=[option[1]]))
        expected = pytest.approx(unavailability(keys, *option, shutoff), rel=1e-10, abs=0)
        found = scorer_of(problem).figures(vector[None]).unavailability[0]
        assert found == expected
        # The model's own chain, which the figures over time come from, says the same.
        assert Subsystems(space_of(problem), vector).long_run(0).figures()[1] == expected
        smallest = min(smallest, found)
    assert smallest < (1e-8 if "common_cause" in behaviours else 1e-18)


@pytest.mark.parametrize("entry", read_json("behaviour/subsystems.json"))
def test_the_known_subsystems(entry, tmp_path):
    (tmp_path / "design.json").write_text(json.dumps({"design": entry["design"]}))
    result = rapopt.evaluate(System(**entry["problem"]), design=tmp_path / "design.json")
    assert result.unavailability == pytest.approx(entry["unavailability"], rel=1e-9, abs=0)


@pytest.mark.parametrize(("name", "known"), read_json("behaviour/expected.json").items())
def test_the_known_optima(name, known):
    system = case("station" if name == "station.toml" else f"behaviour/{name}")
    data = rapopt.solve(system, what_next=False).to_dict()
    assert (data["status"], data["pool"]) == ("optimal", known.get("pool"))
    assert data["unavailability"] == pytest.approx(known["unavailability"], rel=1e-9, abs=0)
    assert data["usage"]["cost"] == known["cost"]
    for row, expected in zip(data["design"], known["design"], strict=True):
        assert row | expected == row and row["stock"] == expected.get("stock")


def test_a_lone_component_with_no_stock_waits_out_each_lead_time():
    system = System(subsystems=[{"mttf": 900, "mttr": 10, "lead_time": 90, "common_cause": 0.5}])
    result = rapopt.evaluate(system, [1], stock=0)
    assert result.unavailability == pytest.approx(100 / 1000)
    assert result.mean_down_time == pytest.approx(100)


def test_a_large_stock_with_instant_repairs_follows_erlangs_loss_formula():
    # One running component loses its demand when all 201 parts are on order.
    keys = {"mttf": 1, "mttr": 1e-12, "lead_time": 170}
    loss = 1.0
    for servers in range(1, 202):
        loss = 170 * loss / (servers + 170 * loss)
    result = rapopt.evaluate(System(subsystems=[keys]), [1], stock=200)
    assert result.unavailability == pytest.approx(loss, rel=1e-8)


def test_a_stock_that_is_never_touched_changes_nothing():
    keys = {"k": 2, "mttf": 1e9, "mttr": 10}
    plain = rapopt.evaluate(System(subsystems=[keys]), [30], [30])
    stocked = rapopt.evaluate(System(subsystems=[keys | {"lead_time": 1}]), [30], [30], stock=100)
    assert 0 < plain.unavailability < 1e-200
    assert stocked.unavailability == pytest.approx(plain.unavailability, rel=1e-9, abs=0)


class Bridge(RedundancyProblem):
    def system_availability(self, a):
        return a[0] * (1 - (1 - a[1]) * (1 - a[2]))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("structure", ["series", "network", "formula"])
def test_a_pool_weights_the_ample_crew_states(structure, seed):
    rng, names = random.Random(f"{structure} {seed}"), ["A", "B", "C"]
    mixing, shutoff, pool = rng.random() < 0.3, rng.choice(["subsystem", "none"]), rng.randint(1, 3)
    every = [random_subsystem(rng, rng.choice([(), *EVERY_SET]), mixing) for _ in names]
    options = [random_option(rng, keys, mixing, 2) for keys in every]
    runs = [
        long_run(keys, n, 99, s, shutoff) for keys, (n, _, s) in zip(every, options, strict=True)
    ]
    register_structure("formula")(Bridge)
    rule = (
        {"paths": [["A", "B"], ["A", "C"]]} if structure == "network" else {"structure": structure}
    )
    works = all if structure == "series" else lambda up: up[0] and (up[1] or up[2])
    subsystems = [keys | {"name": name} for keys, name in zip(every, names, strict=True)]
    system = System(subsystems=subsystems, mixing=mixing, shutoff=shutoff, crews="pooled", **rule)
    result = rapopt.evaluate(system, design=design_of(options, pool=pool))
    assert result.unavailability == pytest.approx(
        pooled_unavailability(runs, pool, works), rel=1e-9
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_pool_on_a_network_has_the_figures_of_its_joint_chain(seed):
    rng = random.Random(seed)
    every = [{"name": n, "mttf": rng.uniform(20, 200), "mttr": rng.uniform(5, 30)} for n in "ABC"]
    counts = [rng.randint(1, 2) for _ in every]

    def moves(state):
        for j, (keys, n, failed) in enumerate(zip(every, counts, state, strict=True)):
            yield (*state[:j], failed + 1, *state[j + 1 :]), (n - failed) / keys["mttf"]
            if failed:
                yield (*state[:j], failed - 1, *state[j + 1 :]), failed / sum(state) / keys["mttr"]

    system = System(subsystems=every, crews="pooled", paths=[["A", "B"], ["C"]])
    check_time_figures(
        rapopt.evaluate(system, counts, 1, at=[40]),
        (0, 0, 0),
        moves,
        lambda s: (s[0] < counts[0] and s[1] < counts[1]) or s[2] < counts[2],
    )


@pytest.mark.parametrize("seed", range(10))
def test_the_time_figures_follow_the_behaviours(seed):
    rng = random.Random(seed)
    keys = random_subsystem(rng, ("common_cause", "start_failure", "lead_time"), False, 0.02)
    keys |= keys.pop("type", [{}])[0] | {"common_cause": 0.1, "common_cause_mttr": 30}
    total, stock = keys["k"] + 2, rng.randint(0, 2)
    beneath = moves_of(keys, [total], [total], 1, stock, "subsystem")

    def moves(state):
        *rest, hit = state
        yield from (((*after, hit), rate) for after, rate in beneath(tuple(rest)))
        yield (*rest, 1 - hit), 1 / 30 if hit else 0.1 / keys["mttf"]

    result = rapopt.evaluate(System(subsystems=[keys]), [total], [1], stock=stock, at=[40])
    check_time_figures(result, (0, 0, 0), moves, lambda state: state[0] <= 2 and not state[2])


def check_time_figures(result, start, moves, is_up):
    chances = stationary(start, moves)
    states, steady = list(chances), np.array([*chances.values()])
    rates = np.array([[dict(moves(a)).get(b, 0) for b in states] for a in states])
    generator, up = rates - np.diag(rates.sum(axis=1)), np.array([*map(is_up, states)])
    assert result.unavailability == pytest.approx(steady[~up].sum(), rel=1e-9)
    assert result.failure_frequency == pytest.approx(steady[up] @ rates[up][:, ~up].sum(axis=1))
    first = np.linalg.solve(-generator[up][:, up], np.ones(up.sum()))[0]
    assert result.mean_time_to_first_failure == pytest.approx(first)
    assert math.isclose(result.point_availability[0], expm(generator * 40)[0, up].sum())


def test_with_maintenance_the_time_figures_are_left_out_by_name():
    result = rapopt.evaluate("station", [4, 3, 2], at=[24])
    assert result.failure_frequency is result.point_availability is None
    assert any("'Compressors' has planned maintenance" in note for note in result.notes)
    assert sum(result.to_dict()["design"][0]["state_probabilities"]) == pytest.approx(1)
