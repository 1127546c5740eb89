"""Fronts of two and three resources agree with a plain enumeration, by either method of proof."""

import random

import numpy as np
import pytest

from algorithms._exact._series import _front
from rap_problems._core import NEGLIGIBLE
from rap_problems._problem import space_of
from tests.algorithms.exact.checks import front_of, problem_of
from tests.algorithms.exact.enumerated import RESOURCES, Space, random_problem

each_count = pytest.mark.parametrize("count", [2, 3])


def check(seed, structure, count, most_designs, algorithm="exact"):
    data = random_problem(seed, structure, "availability", most_designs)
    names = random.Random(seed).sample(RESOURCES, count)
    space, problem = Space(data), problem_of(data)
    columns = [space_of(problem).resources.names.index(name) for name in names]
    front = front_of(problem, algorithm=algorithm, column=columns)
    rows = [space.row_of(problem.decode(design)) for design in front.designs]
    assert (front.exact, front.thinned) == (True, False)
    assert space.fits[rows].all()
    used, loss = np.column_stack([space.amount(name) for name in names]), space.loss
    # Every design within the limits is matched by one of the front, which holds no needless one.
    for row in np.flatnonzero(space.fits):
        affordable = (used[rows] <= used[row] * (1 + 1e-13)).all(axis=1)
        assert loss[rows][affordable].min() <= loss[row] * (1 + 1e-9) + NEGLIGIBLE
    for row in rows:
        assert ((used[rows] <= used[row]).all(axis=1) & (loss[rows] <= loss[row])).sum() == 1


@pytest.mark.parametrize("seed", range(30))
@each_count
def test_a_lines_front_is_that_of_an_enumeration(count, seed):
    check(seed, "series", count, 500)


@pytest.mark.parametrize("seed", range(30, 36))
@each_count
def test_a_line_with_too_many_designs_to_list_is_proved_by_budgets(monkeypatch, count, seed):
    monkeypatch.setattr(_front, "_MOST_COMPARED", 0)
    check(seed, "series", count, 200)


@pytest.mark.parametrize("seed", range(36, 40))
def test_a_lines_front_is_the_same_when_it_is_compared_in_pieces(monkeypatch, seed):
    monkeypatch.setattr(_front, "_COMPARED_AT_ONCE", 1)
    check(seed, "series", 2, 500)


@pytest.mark.parametrize("seed", range(8))
@each_count
def test_a_networks_front_is_that_of_an_enumeration(count, seed):
    check(seed, "network", count, 200)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("algorithm", ["exact", "exhaustive"])
@each_count
def test_a_pooled_lines_front_is_that_of_an_enumeration(count, algorithm, seed):
    check(seed, "pool", count, 40, algorithm)
