"""Meshes of sites and two-way links: their diagrams, their simulation, and their refusal."""

import itertools
import random

import numpy as np
import pytest

import rapopt
from benchmarks.plants import grid_links, mesh, random_links
from rap_problems import InputError, make_problem
from rap_problems._problem import scorer_of
from rap_problems._structures import SINK, SOURCE, _small_diagram
from rap_problems._structures._elimination import eliminated
from rap_problems._structures._graph import Graph
from rap_problems._structures._narrow_order import narrow_order

# From corner to corner of 5 by 5 sites, with every site and link up 9/10 of the time.
GRID_UNAVAILABILITY = 0.28801171442143114


def is_cut(edges, is_down):
    reached, before = {SOURCE}, None
    while reached != before:
        before = set(reached)
        ahead = (head for tail, head in edges if tail in before)
        reached |= {head for head in ahead if head == SINK or not is_down[head]}
    return SINK not in reached


def random_graph(rng, size):
    order, cut = rng.sample(range(size), size), rng.randint(1, size - 1)
    lines = (order[:cut], order[cut:])
    edges = [edge for line in lines for edge in itertools.pairwise([SOURCE, *line, SINK])]
    for _ in range(rng.randint(0, 12)):
        tail, head = rng.randrange(size), rng.randrange(size)
        edges += rng.choice([[(tail, head)], [(tail, head), (head, tail)], [(SOURCE, head)]])
    return Graph(size, edges=tuple(edges))


@pytest.mark.parametrize("seed", range(40))
def test_elimination_in_any_order_gives_the_truth_table(seed):
    rng, size = random.Random(seed), 8
    graph = random_graph(rng, size)
    states = np.array(list(itertools.product((False, True), repeat=size)))
    expected = [is_cut(graph.edges, state) for state in states]
    for order in (narrow_order(graph), rng.sample(range(size), size)):
        assert sorted(order) == list(range(size))
        assert eliminated(graph, order, 10_000).ends_down(states.T).tolist() == expected


@pytest.mark.parametrize("seed", range(3))
def test_a_grid_has_the_same_small_diagram_however_its_file_is_shuffled(seed):
    network = scorer_of(make_problem(mesh(grid_links(5, 5), seed))).structure
    down = np.full((65, 1), 0.1)
    found = network.combine(1 - down, down).unavailability[0]
    assert found == pytest.approx(GRID_UNAVAILABILITY, rel=1e-12)
    assert network.diagram.size < 10_000


def test_a_grid_is_simulated():
    result = rapopt.simulate(mesh(grid_links(5, 5), 0), [1] * 65, precision=0.1)
    assert result.unavailability == pytest.approx(GRID_UNAVAILABILITY, rel=0.15)


def test_a_mesh_that_is_too_tangled_is_refused(monkeypatch):
    monkeypatch.setattr(_small_diagram, "_NARROW_STEPS", 20_000)
    monkeypatch.setattr(_small_diagram, "_NATURAL_STEPS", 5_000)
    with pytest.raises(InputError, match=r"too tangled.*Leave out the links"):
        make_problem(mesh(random_links(30, 90, 0), 0))
