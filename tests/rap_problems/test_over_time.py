"""The time figures, against closed forms and a chain that follows every component by itself."""

import itertools
import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.special import bdtrc, gammaincc

from rap_problems import Design, InputError, RedundancyProblem, System
from rap_problems._over_time import plot_times, time_figures
from rap_problems._problem import problem_class
from tests.cases import case, read_json

PUMPS = {"k": 2, "mttf": 100, "mttr": 10}
FANS = {"mttf": 50, "mttr": 2}
VALVES = {"mttf": 300, "mttr": 40}
TYPED = {"k": 2, "type": [{"mttf": 80, "mttr": 3}, {"mttf": 400, "mttr": 50}]}
MIX = {"T1": 2, "T2": 2}
STIFF = {"mttf": 1e6, "mttr": 1}
EITHER = [["S1", "S2"], ["S3"]]


class TwoOfThree(RedundancyProblem):
    def system_availability(self, a):
        return a[0] * a[1] + a[0] * a[2] + a[1] * a[2] - 2 * a[0] * a[1] * a[2]


class AllNeeded(RedundancyProblem):
    def system_availability(self, a):
        return a.prod(axis=0)


class Weakest(RedundancyProblem):
    def system_availability(self, a):
        return a.min(axis=0)


def prepared(system, design, structure=None):
    problem = (structure or problem_class(system))(system)
    return problem, problem.encode(design)


def figures_of(system, design, at=(), structure=None):
    return time_figures(*prepared(system, design, structure), at)


def close(expected, rel=1e-8):
    return pytest.approx(expected, rel=rel, abs=0)


def solve(matrix, right):
    """Gauss-Jordan elimination, on arrays of decimals."""
    rows = np.column_stack([matrix, right])
    for i in range(len(rows)):
        pivot = i + np.argmax(abs(rows[i:, i]))
        rows[[i, pivot]] = rows[[pivot, i]]
        row = rows[i] / rows[i, i]
        rows -= np.outer(rows[:, i], row)
        rows[i] = row
    return rows[:, -1]


def component_chain(system, design):
    """The number failed in each subsystem of each state, and the generator, in decimals."""
    parts = system.subsystems
    units = []
    for j, part in enumerate(parts):
        chosen = design.types[j] if part.types else None
        for place, kind in enumerate(part.types or [part], 1):
            count = chosen.get(f"T{place}", 0) if chosen else design.components[j]
            units += [(j, 1 / Decimal(kind.mttf), 1 / Decimal(kind.mttr))] * count
    states, moves, counts = [frozenset()], {}, []
    for state in states:
        failed = [sum(units[c][0] == j for c in state) for j in range(len(parts))]
        good = [n - i for n, i in zip(design.components, failed, strict=True)]
        down = [g < part.k for g, part in zip(good, parts, strict=True)]
        counts.append(failed)
        for c, (j, failure, repair) in enumerate(units):
            if system.shutoff == "system" and any(down) and not down[j]:
                continue
            if c in state:
                queue = len(state) if design.pool else failed[j]
                crew = design.pool or (design.repairmen[j] if design.repairmen else queue)
                rate = repair * min(queue, crew) / queue
            elif down[j] and system.shutoff != "none":
                continue
            else:
                ageing = Decimal(1 if parts[j].standby == "active" else parts[j].dormancy or 0)
                working = min(good[j], parts[j].k)
                rate = failure * (working + ageing * (good[j] - working)) / good[j]
            if state ^ {c} not in states:
                states.append(state ^ {c})
            moves[states.index(state), states.index(state ^ {c})] = rate
    generator = np.full((len(states), len(states)), Decimal(0))
    for (source, target), rate in moves.items():
        generator[source, target] = rate
        generator[source, source] -= rate
    return np.array(counts), generator


def assert_matches_component_chain(system, design, works=all, structure=None, at=(3, 0, 40)):

    found = figures_of(system, design, [*at, 1e300], structure)
    with localcontext(prec=90):
        failed, generator = component_chain(system, design)
        parts_up = np.array(design.components) - failed >= [part.k for part in system.subsystems]
        up = np.array([works(row) for row in parts_up])
        balance = generator.T.copy()
        balance[0] = Decimal(1)
        steady = solve(balance, [Decimal(1)] + [Decimal(0)] * (len(up) - 1))
        frequency = steady[up] @ generator[up][:, ~up].sum(axis=1)
        first = solve(generator[up][:, up], [Decimal(-1)] * up.sum())[0]
    assert found.notes == ()
    assert found.failure_frequency == close(float(frequency))
    assert found.mean_up_time == close(float(steady[up].sum() / frequency))
    assert found.mean_down_time == close(float(steady[~up].sum() / frequency))
    assert found.mean_time_to_first_failure == close(float(first))
    steady = steady.astype(float)
    for counts, chances in zip(failed.T, found.state_probabilities, strict=True):
        assert chances == close(np.bincount(counts, steady))
    chances = np.array([*(expm(generator.astype(float) * t)[0] for t in at), steady])
    assert found.point_availability == close(chances @ up)
    assert found.point_unavailability == close(chances @ ~up)
    assert np.array(found.subsystem_point_availability) == close((chances @ parts_up).T)


def test_the_plant_gives_its_known_figures():
    known = read_json("over-time.json")
    design = Design(tuple(known.pop("components")), tuple(known.pop("repairmen")))
    found = figures_of(case(known.pop("problem")), design, known.pop("at"))
    del known["availability"]
    for name, value in known.items():
        assert getattr(found, name) == close(value, 1e-9)


RULES = [
    *itertools.product(["subsystem", "none", "system"], ["dedicated", "ample"]),
    ("subsystem", "pooled"),
    ("none", "pooled"),
]


def staffed(components, crews, types=None):
    repairmen = (1, 5)[: len(components)] if crews == "dedicated" else None
    return Design(components, repairmen, types, 1 if crews == "pooled" else None)


@pytest.mark.parametrize(("shutoff", "crews"), RULES)
@pytest.mark.parametrize(
    "standby", [{}, {"standby": "cold"}, {"standby": "warm", "dormancy": 0.25}]
)
def test_series_under_every_rule(shutoff, crews, standby):
    system = System(subsystems=[PUMPS | standby, FANS | standby], shutoff=shutoff, crews=crews)
    assert_matches_component_chain(system, staffed((3, 2), crews))


@pytest.mark.parametrize(("shutoff", "crews"), RULES)
def test_mixed_types_under_every_rule(shutoff, crews):
    system = System(subsystems=[TYPED, FANS], shutoff=shutoff, crews=crews, mixing=True)
    assert_matches_component_chain(system, staffed((4, 2), crews, (MIX, None)))


@pytest.mark.parametrize(("shutoff", "crews"), RULES)
def test_designs_without_spares(shutoff, crews):
    system = System(subsystems=[TYPED, FANS], shutoff=shutoff, crews=crews, mixing=True)
    assert_matches_component_chain(system, staffed((2, 1), crews, ({"T1": 1, "T2": 1}, None)))


@pytest.mark.parametrize("crews", ["dedicated", "ample", "pooled"])
def test_one_subsystem_of_a_chosen_type(crews):
    system = System(subsystems=[TYPED], crews=crews)
    assert_matches_component_chain(system, staffed((5,), crews, ({"T2": 5},)))


@pytest.mark.parametrize("shutoff", ["subsystem", "none"])
def test_a_network(shutoff):
    system = System(subsystems=[PUMPS, FANS, VALVES], paths=EITHER, shutoff=shutoff)
    design = Design((3, 1, 2), (1, 1, 1))
    assert_matches_component_chain(system, design, lambda up: up[0] & up[1] | up[2])


@pytest.mark.parametrize(("part", "at"), [(FANS, (3, 40)), (STIFF, ())])
def test_a_users_structure_keeps_its_digits(part, at):
    system = System(subsystems=[part] * 3)
    design = Design((2, 2, 2), (1, 2, 1))
    assert_matches_component_chain(system, design, lambda up: sum(up) >= 2, TwoOfThree, at)


@pytest.mark.parametrize(("shutoff", "crews"), RULES)
def test_stiff_rates_keep_their_digits(shutoff, crews):
    """U is about 1e-18, and the repair times differ a million times over."""
    slow = {"mttf": 1e12, "mttr": 1e6 if crews != "pooled" else 1e3}
    system = System(subsystems=[STIFF, slow], shutoff=shutoff, crews=crews)
    assert_matches_component_chain(system, staffed((3, 3), crews), at=())


def test_a_stiff_network_keeps_its_digits():
    system = System(subsystems=[STIFF, {"mttf": 1e9, "mttr": 1e4}, STIFF], paths=EITHER)
    design = Design((2, 2, 2), (1, 1, 1))
    assert_matches_component_chain(system, design, lambda up: up[0] & up[1] | up[2], at=())


def down_at(time, mttf, mttr):
    """The chance that a component with its own repairman is down."""
    return mttr / (mttf + mttr) * -math.expm1(-time * (1 / mttf + 1 / mttr))


TIMES = [1e-6, 0.01, 1, 7.3, 1e3, 2.5e6, 1e17]


def test_tiny_point_unavailabilities_keep_their_digits():
    system = System(subsystems=[STIFF], crews="ample", shutoff="none")
    found = figures_of(system, Design((5,)), TIMES)
    assert found.point_unavailability == close([down_at(t, 1e6, 1) ** 5 for t in TIMES])


def test_a_subsystem_with_a_fast_and_a_slow_type_keeps_its_digits():
    part = {"type": [STIFF, {"mttf": 1e12, "mttr": 1e6}]}
    system = System(subsystems=[part], crews="ample", shutoff="none", mixing=True)
    found = figures_of(system, Design((4,), types=(MIX,)), TIMES)
    expected = [(down_at(t, 1e6, 1) * down_at(t, 1e12, 1e6)) ** 2 for t in TIMES]
    assert found.point_unavailability == close(expected)


def test_a_thousand_components_follow_the_binomial_law():

    system = System(subsystems=[{"k": 900, "mttf": 2e3, "mttr": 40}], crews="ample", shutoff="none")
    found = figures_of(system, Design((968,)), [10, 100, 1e9])
    expected = [bdtrc(68, 968, down_at(t, 2e3, 40)) for t in (10, 100, 1e9)]
    assert found.point_unavailability == close(expected)


def test_a_sharply_timed_first_failure_is_integrated_closely():
    """With repairs as good as never, 400 cold spares last an Erlang time: R is nearly a step."""

    part = {"mttf": 1, "mttr": 1e14, "standby": "cold"}
    found = figures_of(System(subsystems=[part, part]), Design((400, 410), (1, 1)))
    expected = 200 + quad(lambda t: gammaincc(400, t) * gammaincc(410, t), 200, 600)[0]
    assert found.mean_time_to_first_failure == close(expected)


def test_hundreds_of_subsystems_without_spares_fail_at_the_sum_of_their_rates():
    system = case("scale/series-300.toml", shutoff="system")
    parts = system.subsystems
    found = figures_of(system, Design(tuple(part.k for part in parts), (1,) * 300), [1e9])
    assert found.mean_time_to_first_failure == close(1 / sum(p.k / p.mttf for p in parts))
    assert found.mean_up_time == close(found.mean_time_to_first_failure)
    assert found.point_availability == close([1 / (1 + sum(p.k * p.mttr / p.mttf for p in parts))])


def test_a_users_structure_too_large_to_tabulate_still_gives_its_frequency():
    system = System(subsystems=[FANS] * 20)
    found = figures_of(system, Design((1,) * 20, (1,) * 20), [5], AllNeeded)
    assert found.mean_up_time == close(50 / 20)
    assert found.point_availability == close([(1 - down_at(5, 50, 2)) ** 20])
    assert found.mean_time_to_first_failure is None
    assert "over 50,000 states" in found.notes[0]


@pytest.mark.parametrize("size", [2, 20])
def test_a_formula_that_is_no_structure_gives_only_point_availabilities(size):
    system = System(subsystems=[FANS] * size)
    found = figures_of(system, Design((1,) * size, (1,) * size), [5], Weakest)
    assert found.failure_frequency is found.mean_time_to_first_failure is None
    assert found.point_unavailability == close([down_at(5, 50, 2)])
    assert "either up or down" in found.notes[0]


def test_an_availability_alone_gives_no_times():
    system = System(subsystems=[FANS, {"name": "Link", "availability": 0.9}], crews="ample")
    found = figures_of(system, Design((1, 2)), [1])
    assert found.mean_up_time is found.point_availability is None
    assert found.state_probabilities[1] == close([0.81, 0.18, 0.01])
    assert "'Link' gives only an availability" in found.notes[0]
    assert len(plot_times(*prepared(system, Design((1, 2))))) == 0


def test_a_joint_chain_that_is_too_large_leaves_out_only_what_needs_it():
    system = System(subsystems=[FANS] * 12, crews="pooled")
    found = figures_of(system, Design((4,) * 12, pool=2), [1])
    assert found.point_availability is found.mean_time_to_first_failure is None
    assert found.failure_frequency > 0
    assert len(found.notes) == 1


def test_figures_past_double_precision_are_left_out():
    found = figures_of(System(subsystems=[STIFF] * 2, crews="ample"), Design((80, 80)), [5])
    assert found.mean_up_time is found.mean_time_to_first_failure is None
    assert found.point_availability == (1,)
    assert "double precision" in found.notes[0]


def test_plot_times_end_soon_after_the_curve_has_settled():
    times = plot_times(*prepared(System(subsystems=[FANS]), Design((1,), (1,))))
    assert times[0] == 0 and (np.diff(times) > 0).all()
    assert 0.99 < down_at(times[-1], 50, 2) / down_at(math.inf, 50, 2) < 0.9999


@pytest.mark.parametrize("time", [-1, math.nan])
def test_a_time_must_not_be_negative(time):
    with pytest.raises(InputError, match="0 or more"):
        figures_of(System(subsystems=[FANS]), Design((1,), (1,)), [time])
