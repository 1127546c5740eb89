"""The steps of sa, pso and ga, on random problems."""

import numpy as np
import pytest

from algorithms._operators._steps import Steps
from rap_problems import make_problem
from rap_problems._problem import space_of
from tests.algorithms.test_metaheuristics import random_system


@pytest.mark.parametrize("seed", range(24))
def test_a_walk_stays_among_valid_designs_and_changes_few_subsystems(seed):
    space = space_of(make_problem(random_system(seed)))
    steps, box = Steps(space, np.random.default_rng(seed)), space.box
    designs = np.tile(space.smallest_design(), (20, 1))
    for _ in range(30):
        before, designs = designs, steps.to_new(designs)
        assert (space.normalise(designs) == designs).all()
        assert ((box.low <= designs) & (designs <= np.maximum(box.high, box.low))).all()
        assert max(len(set(space.subsystem[row])) for row in designs != before) <= 3
