"""A user's structure may have taken any name for a purpose of its own."""

import itertools
import math

import pytest

import rapopt
from rap_problems import RedundancyProblem, System, register_structure

DOWN = (0.2, 0.1)
BEST = max(
    math.prod(1 - q**count for q, count in zip(DOWN, counts, strict=True))
    for counts in itertools.product(range(1, 7), repeat=2)
    if sum(counts) <= 7
)


def refuse(self, *_):
    raise AssertionError("this is the user's own")


def system_with(**members):
    members["system_availability"] = lambda self, a: a[0] * a[1]
    register_structure("mine")(type("Mine", (RedundancyProblem,), members))
    rows = [{"availability": 1 - q, "cost": 1} for q in DOWN]
    rules = {"crews": "ample", "shutoff": "none", "limits": {"cost": 7}}
    return System(structure="mine", subsystems=rows, **rules)


@pytest.mark.parametrize(
    "name",
    ["encode", "decode", "vars", "_scorer", "_meter", "_grouping", "_look_at", "_make_structure"],
)
def test_no_command_goes_through_it(name, tmp_path):
    system = system_with(**{name: refuse})
    result = rapopt.solve(system, what_next=True)
    assert (result.status, result.availability) == ("optimal", pytest.approx(BEST))
    result.report(tmp_path / "report.html")
    assert rapopt.evaluate(system, design=result.design).availability == pytest.approx(BEST)
    assert rapopt.compare(system, "ga", runs=1, evaluations=200).rows[0].hits == 1
    assert rapopt.frontier(system).points[-1].availability == pytest.approx(BEST)


@pytest.mark.parametrize(
    "constraints",
    [
        lambda self: [1],
        lambda self, verbose=False: [1],
        lambda self, x, out: [1],
        lambda self, x: [x[0] - 1],
        lambda self, a: {"cost": 7},
    ],
)
def test_constraints_that_judge_no_design_are_left_alone_with_a_note(constraints):
    result = rapopt.solve(system_with(constraints=constraints))
    assert (result.status, result.availability) == ("optimal", pytest.approx(BEST))
    assert any(
        "`constraints` of structure 'mine' were not applied" in each for each in result.notes
    )


@pytest.mark.parametrize(
    "constraints",
    [lambda self, design: [design.components[0] - 2], lambda self, d: [d.components[0] - 2]],
)
def test_every_result_says_that_constraints_were_applied(constraints):
    system = system_with(constraints=constraints)
    solved = rapopt.solve(system)
    assert solved.design.components == (2, 5)
    for result in (
        solved,
        rapopt.evaluate(system, design=solved.design),
        rapopt.frontier(system),
        rapopt.compare(system, "sa", runs=1, evaluations=50),
    ):
        assert "`constraints` of structure 'mine' were applied" in str(result.to_dict()["notes"])
