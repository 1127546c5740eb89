"""A design's availability, against full Markov chains and published values."""

import math
from fractions import Fraction

import numpy as np
import pytest

from rap_problems import Design, InputError, System
from rap_problems._problem import problem_class, scorer_of
from tests.cases import case, read_json
from tests.rap_problems.markov import line_availability

SHUTOFFS = ["subsystem", "none", "system"]
STANDBYS = [{}, {"standby": "cold"}, {"standby": "warm", "dormancy": 0.25}]
MIXED = [
    {"k": 2, "type": [{"mttf": 90, "mttr": 4}, {"mttf": 300, "mttr": 70}, {"mttf": 9, "mttr": 11}]},
    {"type": [{"mttf": 50, "mttr": 20}, {"mttf": 4000, "mttr": 3}]},
]


def problem_of(system):
    return problem_class(system)(system)


def figures(system, design):
    problem = problem_of(system)
    vector = problem.encode(design) if isinstance(design, Design) else np.array(design)
    up, down, _ = scorer_of(problem).figures(vector[None])
    return up[0], down[0]


def closely(expected):
    return pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize("ratio", [1e-6, 0.05, 3])
@pytest.mark.parametrize("crews", [(1, 1), (3, 2), None])
@pytest.mark.parametrize("standby", STANDBYS)
@pytest.mark.parametrize("shutoff", SHUTOFFS)
def test_a_line_matches_its_generator_matrix(shutoff, standby, crews, ratio):
    parts = [
        {"k": 2, "mttf": 100, "mttr": 100 * ratio, **standby},
        {"mttf": 7, "mttr": 3 * ratio, **standby},
    ]
    system = System(subsystems=parts, shutoff=shutoff, crews="dedicated" if crews else "ample")
    expected = line_availability(parts, [[5], [3]], crews or (5, 3), shutoff)
    assert figures(system, Design((5, 3), crews)) == closely(expected[:2])


@pytest.mark.parametrize("crews", [(1, 1), (2, 3), None])
@pytest.mark.parametrize("shutoff", SHUTOFFS)
def test_mixed_types_match_the_chain_of_each_types_failures(shutoff, crews):
    rule = "dedicated" if crews else "ample"
    system = System(subsystems=MIXED, shutoff=shutoff, crews=rule, mixing=True)
    expected = line_availability(MIXED, [[2, 1, 1], [1, 2]], crews or (4, 3), shutoff)
    assert figures(system, [2, 1, 1, 1, 2, *(crews or ())]) == closely(expected[:2])


@pytest.mark.parametrize("scale", [1e-5, 1, 30])
@pytest.mark.parametrize("pool", [1, 2, 9])
@pytest.mark.parametrize("standby", STANDBYS)
@pytest.mark.parametrize("shutoff", ["subsystem", "none"])
def test_a_pooled_crew_matches_the_joint_chain(shutoff, standby, pool, scale):
    parts = [
        {"k": 2, "mttf": 100, "mttr": 10 * scale, **standby},
        {"mttf": 50, "mttr": 2 * scale},
        {"mttf": 400, "mttr": 60 * scale, **standby},
    ]
    system = System(subsystems=parts, shutoff=shutoff, crews="pooled")
    up, down, each = line_availability(parts, [[4], [2], [3]], pool, shutoff)
    design = np.array([4, 2, 3, pool])
    assert figures(system, design) == closely((up, down))
    scorer = scorer_of(problem_of(system))
    assert scorer.structure.subsystem_figures(scorer.space, design)[1] == closely(each)


@pytest.mark.parametrize("shutoff", ["subsystem", "none"])
def test_a_pooled_crew_with_mixed_types_matches_the_joint_chain(shutoff):
    system = System(subsystems=MIXED, shutoff=shutoff, crews="pooled", mixing=True)
    expected = line_availability(MIXED, [[2, 0, 1], [1, 2]], 2, shutoff)
    assert figures(system, [2, 0, 1, 1, 2, 2]) == closely(expected[:2])


@pytest.mark.parametrize("printed", read_json("paper.json")["printed_designs"])
def test_the_papers_designs_have_their_printed_availability(printed):
    design = Design(tuple(printed["components"]), tuple(printed["repairmen"]))
    up, _ = figures(case(f"jahromi-{printed['instance']}"), design)
    assert up == pytest.approx(printed["availability"], abs=1e-9)


@pytest.mark.parametrize(
    ("k", "components", "repairmen", "availability"),
    [(2, 3, 1, 0.9516837481698389), (4, 7, 2, 0.9938015269475613)],
)
def test_dedicated_queues_agree_with_repyability(k, components, repairmen, availability):
    part = {"k": k, "failure_rate": 0.01, "repair_rate": 0.1}
    system = System(subsystems=[part], shutoff="none")
    assert figures(system, [components, repairmen])[0] == closely(availability)


@pytest.mark.parametrize(
    ("repair_rate", "pool", "availability"),
    [(0.1, 1, 0.8534224881224706), (0.1, 2, 0.9417365207492497), (0.5, 1, 0.940870133566662)],
)
def test_pooled_queues_agree_with_outside_values(repair_rate, pool, availability):
    parts = [
        {"k": 2, "failure_rate": 0.01, "repair_rate": 0.1},
        {"failure_rate": 0.02, "repair_rate": repair_rate},
    ]
    system = System(subsystems=parts, shutoff="none", crews="pooled")
    assert figures(system, [3, 2, pool])[0] == closely(availability)


@pytest.mark.parametrize("pool", [1, 12, 30, 500])
def test_a_pool_for_500_components_does_not_overflow(pool):
    """50 subsystems of 7 out of 10, against the same sums in whole numbers."""
    system = System(
        subsystems=[{"k": 7, "mttf": 20, "mttr": 1}] * 50, shutoff="none", crews="pooled"
    )
    working = np.ones(1, dtype=object)
    for _ in range(50):
        working = np.convolve(working, np.array([math.comb(10, i) for i in range(4)], object))
    weights = [Fraction(1)]
    for failed in range(1, 501):
        weights.append(weights[-1] * Fraction(failed, 20 * min(failed, pool)))
    whole = sum(math.comb(500, failed) * weight for failed, weight in enumerate(weights))
    up = sum(ways * weight for ways, weight in zip(working, weights, strict=False)) / whole
    expected = pytest.approx((float(up), float(1 - up)), rel=1e-9, abs=1e-250)
    assert figures(system, [10] * 50 + [pool]) == expected


@pytest.mark.parametrize("k", [4_500, 4_750, 4_900])
def test_thousands_of_components_follow_the_binomial_law(k):
    system = System(subsystems=[{"k": k, "mttf": 19, "mttr": 1}], shutoff="none", crews="ample")
    ways, up = 1, 0
    for failed in range(5_000 - k + 1):
        up += ways * 19 ** (5_000 - failed)
        ways = ways * (5_000 - failed) // (failed + 1)
    whole = 20**5_000
    assert figures(system, [5_000]) == closely((up / whole, (whole - up) / whole))


def test_an_availability_of_many_nines_leaves_its_exact_complement():
    system = System(subsystems=[{"availability": 0.999999999}], shutoff="none", crews="ample")
    assert figures(system, [2])[1] == closely(1e-18)


def test_one_more_component_can_overload_a_pool():
    parts = [{"mttf": 1, "mttr": 2}, {"mttf": 100, "mttr": 10}]
    system = System(subsystems=parts, crews="pooled")
    assert figures(system, [7, 1, 1])[0] < figures(system, [6, 1, 1])[0]


def test_a_pooled_design_past_the_size_limit_is_refused():
    system = System(subsystems=[{"mttf": 100, "mttr": 1}] * 3, crews="pooled")
    with pytest.raises(InputError, match="21,000 components"):
        figures(system, [7_000] * 3 + [5])
