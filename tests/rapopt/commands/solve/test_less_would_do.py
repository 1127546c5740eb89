"""The cheapest design with at most 10% more downtime."""

import pytest

import rapopt
from rap_problems import System
from rap_problems._description import parse_system
from tests.algorithms.exact.enumerated import Space, random_problem


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("structure", ["series", "network", "pool"])
def test_it_equals_enumeration(structure, seed):
    data = random_problem(seed, structure, "availability", most_designs=300)
    space, result = Space(data), rapopt.solve(parse_system(data, "test"), what_next=True)
    cheaper = result.to_dict()["cheaper"]
    if result.design is None or result.unavailability > 0.9:
        assert cheaper is None or cheaper["saving"] > 0
        return
    least = space.amount("cost")[space.fits & (space.down <= 1.1 * result.unavailability)].min()
    assert (cheaper["saving"] if cheaper else 0) == pytest.approx(result.usage["cost"] - least)


def test_it_names_the_repairman_who_buys_almost_nothing_even_among_many_nines():
    fans = {"name": "Fans", "mttf": 1e11, "mttr": 1, "max_components": 2, "repairman_cost": 40}
    pumps = {"mttf": 1e10, "mttr": 1, "max_components": 2, "max_repairmen": 1, "cost": 5}
    result = rapopt.solve(System(subsystems=[fans, pumps]))
    # U is 2e-20 + 1e-22 with both of the fans' repairmen, and 2e-20 + 2e-22 with one.
    text = " ".join(str(result).split())
    assert "40 of the cost of 90 can be saved for 0.5% more downtime" in text
    assert "That design has 1 fewer repairman for Fans." in text
    assert rapopt.solve(result.system, what_next=False).to_dict()["cheaper"] is None
