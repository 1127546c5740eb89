"""Every exact method agrees with a plain enumeration, on small random problems under every rule."""

import pytest

from algorithms._exact import _branching, _core, _neighbourhoods, _network, _table
from rap_problems._models._k_out_of_n import _listing
from tests.algorithms.exact.checks import check_front, check_optimum
from tests.algorithms.exact.enumerated import random_problem

each_structure = pytest.mark.parametrize("structure", ["series", "network"])
each_objective = pytest.mark.parametrize("objective", ["availability", "target", "total-cost"])


@pytest.mark.parametrize("seed", range(80))
@each_objective
@each_structure
def test_exact_finds_the_optimum_and_breaks_ties(structure, objective, seed):
    check_optimum(random_problem(seed, structure, objective))


@pytest.mark.parametrize("seed", range(100, 115))
@each_objective
@each_structure
def test_exhaustive_finds_the_optimum_and_breaks_ties(structure, objective, seed):
    check_optimum(random_problem(seed, structure, objective), "exhaustive")


@pytest.mark.parametrize("seed", range(12))
@each_objective
@pytest.mark.parametrize("structure", ["pool", "overloaded pool"])
def test_auto_finds_the_optimum_with_a_pool(structure, objective, seed):
    check_optimum(random_problem(seed, structure, objective, most_designs=150), "auto")


@pytest.mark.parametrize("seed", range(20, 26))
@pytest.mark.parametrize("structure", ["pool", "overloaded pool"])
def test_no_design_beats_the_frontier_with_a_pool(structure, seed):
    check_front(random_problem(seed, structure, "availability", most_designs=150))


@pytest.mark.parametrize("seed", range(200, 215))
@pytest.mark.parametrize("resource", ["cost", "power"])
@each_structure
def test_no_design_beats_the_frontier(structure, resource, seed):
    check_front(random_problem(seed, structure, "availability", most_designs=400), resource)


@pytest.mark.parametrize("seed", range(300, 320))
@each_objective
@each_structure
def test_a_table_that_starts_shallow_is_deepened_to_the_optimum(
    monkeypatch, structure, objective, seed
):
    monkeypatch.setattr(_table, "_FIRST_DEPTHS", ((1, 1_000_000),))
    monkeypatch.setattr(_listing, "_SHALLOW", 0)
    check_optimum(random_problem(seed, structure, objective))


@pytest.mark.parametrize("seed", range(400, 430))
@each_objective
def test_highs_alone_finds_the_optimum(monkeypatch, objective, seed):
    monkeypatch.setattr(_core, "_MOST_WIDTH", 0)
    check_optimum(random_problem(seed, "series", objective))


@pytest.mark.parametrize("seed", range(500, 520))
@each_objective
def test_the_depth_first_search_finishes_what_the_beams_leave(monkeypatch, objective, seed):
    monkeypatch.setattr(_network, "_FIRST_BEAM", 1)
    monkeypatch.setattr(_branching, "_MOST_CELLS", 1)
    check_optimum(random_problem(seed, "network", objective))


@pytest.mark.parametrize("seed", range(600, 620))
@each_objective
def test_the_stages_for_hard_networks_keep_the_optimum(monkeypatch, objective, seed):
    for name, value in (("_FIRST_BEAM", 1), ("_WIDENING", 2), ("_RACING_BEAM", 2)):
        monkeypatch.setattr(_network, name, value)
    monkeypatch.setattr(_neighbourhoods, "_FEWEST_SUBSYSTEMS", 1)
    monkeypatch.setattr(_neighbourhoods, "_FREE", 2)
    check_optimum(random_problem(seed, "network", objective))
