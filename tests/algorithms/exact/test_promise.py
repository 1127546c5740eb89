"""Only what is proved is called optimal."""

import pytest

import rapopt
from algorithms._core import Outcome
from algorithms._exhaustive import _search as _exhaustive
from algorithms._running import _builtin
from rap_problems import RedundancyProblem, register_structure
from rap_problems._problem import scorer_of, space_of
from tests.cases import case

BUSY = "pooled/busy-pool.toml"


def test_spares_must_outlast_the_queue_of_a_busy_pool():
    result = rapopt.solve(case(BUSY))
    assert result.status == "optimal"
    assert result.unavailability == pytest.approx(2.51749872e-9, rel=1e-8)


def test_a_busy_pool_reaches_its_target_and_its_frontier_goes_on():
    result = rapopt.solve(case(BUSY, objective="cost", target=0.999999))
    assert result.status == "optimal" and result.unavailability <= 1e-6
    front = rapopt.frontier(case(BUSY))
    assert front.exact and front.points[-1].unavailability == pytest.approx(2.51749872e-9, rel=1e-8)


def test_a_cut_range_proves_nothing_with_a_pool(monkeypatch):
    monkeypatch.setattr(_exhaustive, "_uncut_enumeration", lambda *arguments: None)

    # As a formula it has no exact solver, which leaves the enumeration.
    @register_structure("line")
    class Line(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0)

    formula = case(BUSY, structure="line")
    result, front = rapopt.solve(formula), rapopt.frontier(formula)
    assert (result.status, result.bound, front.exact) == ("feasible", None, False)
    assert "a proof must cover every count" in result.notes[0]


@pytest.mark.parametrize(("factor", "status"), [(1 + 1e-13, "optimal"), (1 + 1e-7, "feasible")])
def test_a_bound_above_the_value_is_no_proof(monkeypatch, factor, status):
    def overreach(problem, deadline):
        design = space_of(problem).smallest_design()
        return Outcome(design, scorer_of(problem).score(design[None]).value[0] * factor)

    monkeypatch.setattr(_builtin, "solve_exactly", overreach)
    result = rapopt.solve("plant", what_next=False)
    assert result.status == status
    assert (result.bound is None) == (status == "feasible")
