"""The examples keep the optima, the figures and the seeded classic runs that release 1.0.0 gave."""

import pytest

import rapopt
from tests.cases import read_json

RECORDED = read_json("examples-1.0.json")


def closely(value, share):
    return None if value is None else pytest.approx(value, rel=share, abs=0)


def listed(values):
    return None if values is None else list(values)


@pytest.mark.parametrize("name", RECORDED)
def test_an_example_keeps_its_optimum_and_its_figures(name):
    result = rapopt.solve(name, what_next=False)
    design, expected = result.design, RECORDED[name]
    assert result.status == "optimal"
    assert expected["design"] == {
        "components": listed(design.components),
        "repairmen": listed(design.repairmen),
        "types": listed(design.types),
        "pool": design.pool,
    }
    figures = rapopt.evaluate(name, design=result, at=[10, 1000]).to_dict()
    for key, value in expected["figures"].items():
        assert figures[key] == closely(value, 1e-9), key


@pytest.mark.parametrize("algorithm", ["pso-classic", "sa-classic"])
@pytest.mark.parametrize("name", RECORDED)
def test_a_seeded_classic_run_ends_as_it_did(name, algorithm):
    result = rapopt.solve(name, algorithm, seed=7, evaluations=1500)
    expected = RECORDED[name]["runs"][algorithm]
    assert result.value == closely(expected["value"], 1e-12)
    if result.design:
        assert listed(result.design.components) == expected["components"]
        assert listed(result.design.repairmen) == expected["repairmen"]
