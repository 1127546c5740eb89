"""An algorithm learns about availability only from the evaluations that it pays for.

It runs twice, and is told the same scores both times. The second time, the problem in its hands
is a decoy with other failure rates. If it looks at a design by any unpaid route, it sees the decoy,
and the two runs part.
"""

import numpy as np
import pytest

import rapopt
from algorithms import SA
from algorithms._core import Deadline, Meter
from algorithms._running import method_named
from algorithms._running._run import drive
from rap_problems import System, make_problem
from rap_problems._problem import metered, score, scorer_of, space_of

BUDGET = 1_200


def line(mttfs):
    rows = [
        {"mttf": mttf, "mttr": 10, "cost": 2 + place % 5, "repairman_cost": 3, "max_components": 4}
        for place, mttf in enumerate(mttfs)
    ]
    return make_problem(System(subsystems=rows, limits={"cost": 13 * len(rows)}))


def paid_designs(algorithm, real, shown):
    """The designs that it has scored on `real`, while it holds the problem `shown`."""
    deadline, designs = Deadline(None), []
    meter = Meter(real, deadline, BUDGET)

    def recording(asked):
        designs.extend(asked.tolist())
        return meter(asked)

    drive(algorithm, metered(shown, recording), 1, BUDGET, deadline)
    assert meter.evaluations == BUDGET
    return designs


def looks_without_paying(make, size):
    mttfs = np.geomspace(15, 300, size).tolist()
    real, decoy = line(mttfs), line(mttfs[::-1])
    assert real.xu.tolist() == decoy.xu.tolist()
    return paid_designs(make(), real, real) != paid_designs(make(), real, decoy)


@pytest.mark.parametrize("size", [6, 20])
@pytest.mark.parametrize(
    "name", ["pso", "sa", "ga", "ils", "random", "nsga2", "pso-classic", "sa-classic"]
)
def test_no_algorithm_looks_at_a_design_without_paying(name, size):
    assert not looks_without_paying(method_named(name).build, size)


def by_a_solver(problem, designs):
    optimum = problem.encode(rapopt.solve(problem.system, what_next=False).design)
    return np.abs(designs - optimum).sum(axis=1)


ROUTES = {
    "unmetered scores": lambda problem, designs: score(problem, designs).value,
    "the system's figures": lambda problem, designs: (
        scorer_of(problem).figures(designs).unavailability
    ),
    "the subsystems' figures": lambda problem, designs: (
        space_of(problem).figures(designs, remember=True)[1].max(axis=1)
    ),
    "a problem of its own": lambda problem, designs: (
        make_problem(problem.system).evaluate(designs[:9])[0].ravel()
    ),
    "an exact solver": by_a_solver,
}


@pytest.mark.parametrize("route", ROUTES)
def test_an_algorithm_that_does_look_is_caught(route):
    class Peeking(SA):
        def _propose(self):
            designs = super()._propose()
            designs[-1] = designs[ROUTES[route](self.problem, designs).argmin()]
            return designs

    assert looks_without_paying(Peeking, 6)


@pytest.mark.parametrize("name", ["pso", "sa"])
def test_guidance_is_accepted_and_changes_nothing(name):
    problem = line([20, 50, 90, 200])
    runs = [
        paid_designs(method_named(name, {"guidance": guidance}).build(), problem, problem)
        for guidance in (0, 8)
    ]
    assert runs[0] == runs[1]
