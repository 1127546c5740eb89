"""A Markov model's steady state and time figures all come from its one chain."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy.linalg import expm

import rapopt
from rap_problems import InputError, MarkovModel, System, make_problem, register_model
from rap_problems._models._states import long_run_of
from rap_problems._problem import space_of
from tests.rap_problems.markov import stationary


class Given(MarkovModel):
    moves: list[tuple[int, int, float]]
    down: list[int]

    def transitions(self, state, components):
        return [(to, rate) for source, to, rate in self.moves if source == state]

    def is_up(self, state, components):
        return state not in self.down


def system_of(*chains, **keys):
    register_model("given")(Given)
    rows = [{"parameters": {"moves": m, "down": d}, "max_components": 1} for m, d in chains]
    return System(model="given", subsystems=rows, **keys)


def random_chain(rng):
    size = rng.randint(2, 5)
    pairs = {(i, (i + 1) % size) for i in range(size)}
    pairs |= {tuple(rng.sample(range(size), 2)) for _ in range(size)}
    moves = [(*pair, 10 ** rng.uniform(-2, 0)) for pair in sorted(pairs)]
    return moves, rng.sample(range(1, size), rng.randint(1, size - 1))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("rule", [{}, {"shutoff": "system"}, {"paths": [["S1"], ["S2"]]}])
def test_every_figure_equals_that_of_the_joint_generator(rule, seed):
    rng = random.Random(seed)
    chains = [random_chain(rng), random_chain(rng)]

    def down_in(state):
        return [local in down for local, (_, down) in zip(state, chains, strict=True)]

    def moves(state):
        for j, (transitions, _) in enumerate(chains):
            if "shutoff" not in rule or not down_in(state)[1 - j]:
                for source, to, rate in transitions:
                    if source == state[j]:
                        yield (*state[:j], to, *state[j + 1 :]), rate

    chances = stationary((0, 0), moves)
    states, steady = list(chances), np.array([*chances.values()])
    rates = np.array([[dict(moves(a)).get(b, 0) for b in states] for a in states])
    generator = rates - np.diag(rates.sum(axis=1))
    up = np.array([not (all if "paths" in rule else any)(down_in(state)) for state in states])

    result = rapopt.evaluate(system_of(*chains, **rule), [1, 1], at=[0.5, 30])
    assert result.unavailability == pytest.approx(steady[~up].sum(), rel=1e-9)
    assert result.failure_frequency == pytest.approx(steady[up] @ rates[up][:, ~up].sum(axis=1))
    first = np.linalg.solve(-generator[up][:, up], np.ones(up.sum()))[0]
    assert result.mean_time_to_first_failure == pytest.approx(first, rel=1e-7)
    expected = [expm(generator * time)[0, up].sum() for time in (0.5, 30)]
    assert result.point_availability == pytest.approx(expected, rel=1e-8)
    of_first = np.bincount([state[0] for state in states], steady)
    assert result.to_dict()["design"][0]["state_probabilities"] == pytest.approx(of_first)


def test_a_shock_shows_in_the_steady_state_and_in_time_alike(manual):
    result = rapopt.evaluate("servers.toml", [1], [1], at=[1e7])
    rate = 1 / 2000 + 1e-5
    assert result.unavailability == pytest.approx(rate / (rate + 1 / 12))
    assert result.point_availability[0] == pytest.approx(result.availability)
    assert result.mean_time_to_first_failure == pytest.approx(1 / rate)


def test_a_long_ring_keeps_the_digits_of_a_tiny_chance():
    # Each state but the last steps on at 0.1, and all fall back to the start at 1.
    moves = [(i, i + 1, 0.1) for i in range(200)] + [(i, 0, 1.0) for i in range(1, 201)]
    result = rapopt.evaluate(system_of((moves, [200])), [1])
    assert result.unavailability == pytest.approx((0.1 / 1.1) ** 200, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("moves", "down", "unavailability"),
    [
        ([(0, 1, 5.0), (1, 2, 1.0), (2, 1, 3.0)], [2], 0.25),
        ([(0, 1, 1.0)], [1], 1),
        ([], [], 0),
        ([(0, 1, 1.0), (1, 0, 3.0)], [0], 0.75),
    ],
    ids=["burn-in", "no repair", "no moves", "starts down"],
)
def test_unusual_chains_have_their_steady_state(moves, down, unavailability):
    result = rapopt.evaluate(system_of((moves, down)), [1], at=[1])
    assert result.unavailability == pytest.approx(unavailability)
    assert str(result)


@pytest.mark.parametrize(
    ("moves", "cause"),
    [([(0, 1, 1.0), (0, 2, 1.0)], "no one steady state"), ([(0, 1, -1.0)], "from state 0 to 1")],
)
def test_a_chain_without_one_steady_state_is_refused(moves, cause):
    with pytest.raises(InputError, match=rf"model 'given', with components = 1.*{cause}"):
        rapopt.evaluate(system_of((moves, [1])), [1])


@pytest.mark.parametrize("seed", range(40))
def test_the_built_in_fast_path_equals_its_own_chain(seed):
    rng = random.Random(seed)
    mixing = rng.random() < 0.5
    standby = rng.choice([{}, {"standby": "cold"}, {"standby": "warm", "dormancy": 0.4}])
    types = [{"mttf": 10 ** rng.uniform(0, 5), "mttr": rng.uniform(1, 9)} for _ in range(3)]
    subsystem = {"k": rng.randint(1, 3), "max_components": 6, "types": types}
    system = System(
        mixing=mixing,
        shutoff=rng.choice(["subsystem", "none"]),
        crews=rng.choice(["dedicated", "ample"]),
        subsystems=[subsystem if mixing else subsystem | standby],
    )
    problem = make_problem(system)
    space = space_of(problem)
    designs = space.normalise(np.random.default_rng(seed).integers(0, 5, (6, problem.n_var)))
    for design, down in zip(designs, itertools.chain(*space.figures(designs)[1]), strict=True):
        chain = space.batches[0].over_time.chain(0, space.decisions(design)[0])
        assert math.isclose(down, long_run_of(chain).figures()[1], rel_tol=1e-11)
