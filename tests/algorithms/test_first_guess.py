"""`auto` starts a user's formula from the optimum of a network that seems to be the same."""

import numpy as np
import pytest

from algorithms._core import Deadline
from algorithms._running import method_named, run_method
from algorithms._running._first_guess import first_guess
from benchmarks.plants import as_formula, tied_lines
from rap_problems import RedundancyProblem, make_problem

LINES = tied_lines(3, 6, 7)


def test_a_network_written_as_a_formula_gets_its_optimum_but_no_proof():
    proved = run_method(make_problem(LINES), method_named("exact"), 0)
    run = run_method(as_formula(LINES), method_named("auto"), 0, evaluations=100)
    assert run.value == pytest.approx(proved.value, rel=1e-9)
    assert (run.algorithm, run.status, run.bound) == ("ils", "feasible", None)


@pytest.mark.parametrize(
    "formula",
    [
        lambda a: a.min(axis=0),
        lambda a: a.mean(axis=0),
        lambda a: a[0] * (1 - a[1]),
        lambda a: np.exp(np.log(1 - a).sum(axis=0) * 0) * a.prod(axis=0),
    ],
    ids=["no probability", "partly up", "not coherent", "undefined at a corner"],
)
def test_a_formula_that_is_no_network_gets_no_guess(formula):
    class Odd(RedundancyProblem):
        def system_availability(self, a):
            return formula(a)

    assert first_guess(Odd(LINES), Deadline()) is None


def test_a_guess_that_breaks_the_structures_constraints_is_dropped():
    class Free(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0)

    class Small(Free):
        def constraints(self, design):
            return [max(design.components) - 1]

    assert first_guess(Free(LINES), Deadline()) is not None
    assert first_guess(Small(LINES), Deadline()) is None
