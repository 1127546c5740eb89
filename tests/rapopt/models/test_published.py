"""The manual's models, and two benchmarks whose inputs are credited in their files."""

import math

import pytest

import rapopt
from rap_problems import SubsystemModel, System, register_model
from tests.cases import read_json

COIT, PRASAD_KUO = read_json("models/coit.json"), read_json("models/prasad-kuo.json")
RESOURCES = ("squares", "exponentials", "counts", "roots")


class Nonlinear(SubsystemModel):
    row: tuple[float, float, float, float, float]

    def unavailability(self, components):
        return self.row[0] ** components

    def usage(self, components):
        n = components
        sizes = (n**2, math.exp(n / 2), n, math.sqrt(n))
        return {r: c * size for r, c, size in zip(RESOURCES, self.row[1:], sizes, strict=True)}


def coit(strategies):
    rows = [
        {"parameters": {"makes": makes, "strategies": strategies}} for makes in COIT["subsystems"]
    ]
    return System(model="strategy", limits=COIT["limits"], subsystems=rows)


def prasad_kuo(instance):
    register_model("nonlinear")(Nonlinear)
    rows = [{"parameters": {"row": row}} for row in PRASAD_KUO["rows"][: instance["m"]]]
    limits = dict(zip(RESOURCES, instance["limits"], strict=True))
    return System(model="nonlinear", limits=limits, subsystems=rows)


def test_each_model_of_the_manual_is_under_30_lines(manual):
    lengths = [text.count("\n") for text in manual.values() if "@register_model" in text]
    assert len(lengths) == 4 and max(lengths) < 30


def test_a_quorum_takes_five_nodes_though_four_are_worse_than_three(manual):
    result = rapopt.solve("quorum.toml")
    assert (result.status, result.design.components, result.value) == ("optimal", (5,), 15)
    q = 0.01
    assert result.unavailability == pytest.approx(10 * q**3 * 0.99**2 + 5 * q**4 * 0.99 + q**5)
    three, four = (rapopt.evaluate("quorum.toml", [n]).unavailability for n in (3, 4))
    assert three < four


@pytest.mark.parametrize(
    ("strategies", "key"),
    [(["cold"], "optimum_cold_only"), (["active", "cold"], "optimum_with_choice")],
)
def test_exact_proves_coits_optima(manual, strategies, key):
    result = rapopt.solve(coit(strategies), "exact", what_next=False)
    assert result.status == "optimal"
    assert result.availability == pytest.approx(COIT[key], rel=1e-9)
    assert {row["choices"]["strategy"] for row in result.to_dict()["design"]} == set(strategies)


@pytest.mark.parametrize(
    "instance", PRASAD_KUO["instances"], ids=lambda instance: str(instance["m"])
)
def test_exact_proves_prasad_and_kuos_optima(instance):
    result = rapopt.solve(prasad_kuo(instance), "exact", what_next=False)
    assert result.status == "optimal"
    assert result.availability == pytest.approx(instance["optimum"], rel=1e-9)


@pytest.mark.parametrize("algorithm", ["pso", "sa", "ga"])
def test_the_metaheuristics_come_near_both(manual, algorithm):
    instance = PRASAD_KUO["instances"][0]
    for system, best in (
        (coit(["active", "cold"]), COIT["optimum_with_choice"]),
        (prasad_kuo(instance), instance["optimum"]),
    ):
        result = rapopt.solve(system, algorithm, seed=1, evaluations=6000)
        assert result.status == "feasible"
        assert best * 0.985 < result.availability <= best * (1 + 1e-9)
