"""What `simulate` says of years and outages, and its worker processes."""

import csv
import math

import pytest

import rapopt
from rap_problems import InputError, RedundancyProblem, System, register_structure
from rap_problems._simulation import _run

# It fails about twice a year, for 10 hours. So 86% of the years have up to 3 failures, and 95% 4.
PUMP = {"name": "Pump", "installed": 1, "mttf": 4380, "mttr": 10, "cost": 1}
PUMP |= {"repair_distribution": "fixed"}


def test_years_and_outages_show_in_the_json_the_words_and_a_saved_sheet(tmp_path):
    system = System(subsystems=[PUMP], objective="cost", target=1 - 25 / 8760)
    result = rapopt.simulate(system)
    data = result.to_dict()
    assert data["outage_percentiles"] == {"50": 10, "90": 10, "99": 10}
    assert data["yearly_downtime_percentiles"] == {"10": 0, "50": 20, "90": 40}
    assert data["failure_frequency"] == pytest.approx(1 / 4390, rel=0.04)
    assert data["mean_down_time"] == pytest.approx(10, rel=0.001)
    assert data["chance_of_target"] == pytest.approx(5 * math.exp(-2), abs=0.03)
    assert "In one year of ten it is down at least 40 hours." in " ".join(str(result).split())
    assert "target has no effect" not in " ".join(result.notes)
    result.save(tmp_path / "r.csv")
    row = next(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    assert float(row["yearly_downtime_percentiles 90"]) == 40


def test_under_a_demand_a_year_has_a_shortfall_too():
    system = System(subsystems=[PUMP | {"capacity": 30}], demand=30, measure="production")
    result = rapopt.simulate(system, precision=0.04)
    assert result.yearly_shortfall_percentiles == {10: 0, 50: 600, 90: 1200}
    assert result.chance_of_target is None
    assert "falls short by at least 1,200 unit-hours" in " ".join(str(result).split())


def test_a_result_says_when_it_comes_from_the_subsystems_histories(monkeypatch):
    monkeypatch.setattr(_run, "EVENTS_A_HISTORY", 20_000)
    pumps = [PUMP | {"name": name, "mttf": 99_990} for name in "AB"]
    system = System(subsystems=pumps, groups=[{"name": "Pair", "k": 1, "members": ["A", "B"]}])
    result = rapopt.simulate(system, precision=0.05)
    data = result.to_dict()
    assert data["from_subsystems"] and "their own simulated histories" in data["notes"][0]
    assert data["unavailability"] == pytest.approx(1e-8, rel=0.1)
    assert data["groups"][0]["unavailability"] == pytest.approx(data["unavailability"])
    assert "In at least 99 years of 100 it is never down." in " ".join(str(result).split())


def test_processes_give_the_result_of_one_even_with_a_users_structure(monkeypatch):
    @register_structure("either")
    class Either(RedundancyProblem):
        def system_availability(self, a):
            return 1 - (1 - a).prod(axis=0)

    monkeypatch.setattr(_run, "EVENTS_A_HISTORY", 5_000)
    pumps = [PUMP | {"name": name, "mttf": 90} for name in "AB"]
    problem = System(subsystems=pumps, structure="either")
    alone, shared = (rapopt.simulate(problem, precision=0.03, jobs=jobs) for jobs in (1, 2))
    assert alone.converged and alone.to_dict()["events"] > 4 * 5_000
    assert alone.to_dict() | {"seconds": 0} == shared.to_dict() | {"seconds": 0}


def test_a_number_of_processes_that_is_none_is_refused():
    with pytest.raises(InputError, match="jobs is 0"):
        rapopt.simulate(System(subsystems=[PUMP]), jobs=0)
