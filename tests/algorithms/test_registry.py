"""Registering algorithms, checking their parameters, and holding them to one budget."""

from typing import Annotated, Literal

import pytest
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.core.callback import Callback

import rapopt
from algorithms import SA, Parameter, register_algorithm
from rap_problems import InputError


@pytest.fixture
def calls():
    seen = []

    @register_algorithm("mine")
    def mine(
        size: Annotated[int, Parameter(low=4, high=99, search=(10, 50))] = 30,
        rate: float = 0.5,
        variant: Literal["DE/rand/1/bin", "DE/best/1/bin"] = "DE/rand/1/bin",
        loud: bool = False,
    ):
        seen.append((size, rate, variant, loud))
        return DE(pop_size=size, CR=rate, variant=variant)

    return seen


def test_typed_text_reaches_the_function_as_its_declared_types(calls):
    given = {"size": "12", "rate": "1", "variant": "DE/best/1/bin", "loud": "True"}
    rapopt.solve("plant", "mine", parameters=given, evaluations=50)
    assert calls[-1] == (12, 1.0, "DE/best/1/bin", True)
    assert [type(value) for value in calls[-1]] == [int, float, str, bool]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"sise": 5}, "did you mean 'size'"),
        ({"size": 2}, "nearest valid value is 4"),
        ({"size": 1000}, "nearest valid value is 99"),
        ({"size": 7.4}, "nearest valid value is 7"),
        ({"rate": "fast"}, "rate is 'fast'; it must be a number"),
        ({"rate": "nan"}, "it must be a number"),
        ({"variant": "DE/bst/1/bin"}, "did you mean 'DE/best/1/bin'"),
        ({"loud": 3}, "true or false"),
    ],
)
def test_a_wrong_name_or_value_is_refused_with_the_nearest_valid_one(calls, given, message):
    with pytest.raises(InputError, match=message):
        rapopt.solve("plant", "mine", parameters=given)
    assert not calls


def test_one_declaration_feeds_the_listing(calls):
    size = rapopt.algorithms()["mine"]["parameters"]["size"]
    assert (size["default"], size["valid"], size["search"]) == (30, "from 4 to 99", [10, 50])


def test_a_plug_in_that_would_overshoot_is_held_to_the_budget(calls):
    assert rapopt.solve("plant", "mine", evaluations=100).evaluations == 100


def test_a_wrong_algorithm_is_refused_with_the_nearest():
    with pytest.raises(InputError, match="did you mean 'pso-classic'"):
        rapopt.solve("plant", "pso_clasic")


def test_a_built_in_name_cannot_be_taken():
    with pytest.raises(InputError, match="taken"):
        register_algorithm("sa")(lambda: SA())


def test_a_plug_ins_failure_is_reported_with_its_line():
    register_algorithm("broken")(lambda: 1 / 0)
    with pytest.raises(InputError, match=r"ZeroDivisionError.*test_registry\.py, line"):
        rapopt.solve("plant", "broken")


def test_ctrl_c_ends_a_search_with_its_best_so_far():
    class Interrupt(Callback):
        def notify(self, algorithm):
            if algorithm.n_gen == 3:
                raise KeyboardInterrupt

    register_algorithm("interrupted")(lambda: SA(chains=10, callback=Interrupt()))
    result = rapopt.solve("plant", "interrupted", what_next=True)
    assert (result.status, result.evaluations) == ("feasible", 30)
    assert "interrupted" in result.notes[0] and result.to_dict()["what_next"] is None


@pytest.mark.parametrize("algorithm", ["pso", "sa", "ga"])
def test_a_time_limit_ends_a_search_with_its_best_so_far(algorithm):
    result = rapopt.solve("plant", algorithm, evaluations=10**12, time_limit=0.1)
    assert result.status == "feasible"
    assert "time limit" in result.notes[0]
