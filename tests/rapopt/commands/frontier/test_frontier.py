"""`rapopt frontier`."""

from itertools import pairwise

import pytest

import rapopt
from rap_problems import System
from tests.cases import DATA

KNOWN = DATA / "objectives/frontier.toml"


def test_lists_the_known_number_of_designs_by_rising_cost(run):
    data = run("frontier", KNOWN, "--json").json
    assert (data["exact"], data["thinned"], len(data["points"])) == (True, False, 78)
    for cheaper, dearer in pairwise(data["points"]):
        assert cheaper["usage"]["cost"] < dearer["usage"]["cost"]
        assert cheaper["unavailability"] > dearer["unavailability"]


def test_a_thinned_frontier_keeps_its_ends_and_says_so():
    whole, thin = rapopt.frontier(KNOWN), rapopt.frontier(KNOWN, points=5)
    assert thin.thinned and len(thin.points) == 5 and "thinned" in thin.notes[-1]
    assert (thin.points[0], thin.points[-1]) == (whole.points[0], whole.points[-1])


def test_follows_any_resource():
    part = {"availability": 0.9, "uses": {"power": 2}}
    system = System(subsystems=[part], crews="ample", limits={"power": 7})
    points = rapopt.frontier(system, "power").points
    assert [point.usage["power"] for point in points] == [2, 4, 6]
    assert [point.unavailability for point in points] == pytest.approx([0.1, 0.01, 0.001])


def test_nsga2_does_not_claim_to_be_exact(run):
    data = run("frontier", KNOWN, "-a", "nsga2", "--evaluations", 1000, "--json").json
    assert not data["exact"] and data["points"] and "NSGA-II" in data["notes"][0]


def test_an_infeasible_problem_has_no_frontier(run):
    done = run("frontier", "plant", "--limit", "cost=100")
    assert done.status == 3 and "378.5" in done.out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--resource", "wieght"], "did you mean 'weight'"),
        (["--resource", "volume"], "nothing uses volume"),
        (["--points", 0], "points is 0"),
        (["-a", "nsga"], "did you mean 'nsga2'"),
    ],
)
def test_a_bad_flag_is_refused(run, flags, message):
    done = run("frontier", "plant", *flags)
    assert done.status == 2 and message in done.err


def test_a_point_can_be_evaluated():
    point = rapopt.frontier("pooled-plant").points[3]
    assert rapopt.evaluate("pooled-plant", design=point).availability == point.availability


def test_nsga2_takes_over_where_proofs_run_out_of_time(monkeypatch):
    monkeypatch.setattr("algorithms._running._frontier._PROVING_SHARE", 0)
    found = rapopt.frontier(KNOWN, evaluations=1000)
    assert (found.algorithm, found.exact) == ("nsga2", False) and len(found.points) > 10
