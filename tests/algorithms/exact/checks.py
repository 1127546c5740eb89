"""What an exact answer must satisfy, given every design of its problem."""

import math

import numpy as np
import pytest

from algorithms._core import Deadline
from algorithms._running import find_front, method_named, run_method
from rap_problems import make_problem
from rap_problems._description import parse_system
from rap_problems._problem import space_of
from tests.algorithms.exact.enumerated import Space

# Subsystems stop growing at an unavailability of 1e-30, so smaller differences do not count.
NEGLIGIBLE = 1e-28


def problem_of(data):
    return make_problem(parse_system(data, "test"))


def solved(problem, algorithm="exact", **options):
    return run_method(problem, method_named(algorithm), 0, **options)


def front_of(problem, points=10_000, algorithm="auto", column=0, deadline=None):
    deadline = deadline or Deadline()
    return find_front(
        problem,
        np.atleast_1d(column).tolist(),
        points,
        deadline,
        method=method_named(algorithm),
        seed=1,
        evaluations=2_000,
    )


def check_optimum(data, algorithm="exact"):
    space, problem = Space(data), problem_of(data)
    run = solved(problem, algorithm)
    if not space.feasible.any():
        assert run.status == "infeasible"
        if space.fits.any():
            assert run.outcome.least_loss == pytest.approx(space.loss[space.fits].min(), rel=1e-9)
        return
    assert run.status == "optimal"
    row, value = space.row_of(problem.decode(run.outcome.design)), space.value
    best = value[space.feasible].min()
    noise = NEGLIGIBLE * data.get("downtime_cost", 1)
    assert space.feasible[row]
    assert run.value == pytest.approx(value[row], rel=1e-11, abs=0)
    assert run.value == pytest.approx(best, rel=1e-9, abs=noise)
    assert run.bound <= best * (1 + 1e-11) + noise
    tied = space.feasible & (np.abs(value - value[row]) <= 1e-14 * value[row])
    second = space.loss if "objective" in data else space.amount("cost")
    assert second[row] <= second[tied].min() * (1 + 1e-9) + NEGLIGIBLE


def check_front(data, resource="cost"):
    space, problem = Space(data), problem_of(data)
    front = front_of(problem, column=space_of(problem).resources.names.index(resource))
    rows = [space.row_of(problem.decode(design)) for design in front.designs]
    assert (front.exact, front.thinned) == (True, False)
    assert space.fits[rows].all()
    used, loss = space.amount(resource), space.loss
    assert (np.diff(used[rows]) > 0).all()
    assert (np.diff(loss[rows]) < 0).all()
    # At the use of any design, the frontier is at least as available as that design.
    reached = np.searchsorted(used[rows], used[space.fits] * (1 + 1e-13), side="right")
    offered = np.append(math.inf, loss[rows])[reached]
    assert (offered <= loss[space.fits] * (1 + 1e-9) + NEGLIGIBLE).all()
