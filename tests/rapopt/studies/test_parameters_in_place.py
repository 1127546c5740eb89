from pathlib import Path

import pytest

import rapopt
from algorithms import SA, register_algorithm
from rap_problems import InputError

TEXT = "sa-classic T0=50 Tf=0.5"


def test_solve_takes_them_as_it_takes_set():
    in_place = rapopt.solve("jahromi-1", TEXT, evaluations=300)
    apart = rapopt.solve(
        "jahromi-1", "sa-classic", parameters={"T0": 50, "Tf": 0.5}, evaluations=300
    )
    assert (in_place.parameters["T0"], in_place.parameters["Tf"]) == (50, 0.5)
    assert (in_place.algorithm, in_place.design) == ("sa-classic", apart.design)


def test_tune_leaves_them_fixed():
    result = rapopt.tune("jahromi-1", TEXT, trials=1, runs=1, evaluations=20).to_dict()
    assert (result["best"]["T0"], result["best"]["Tf"]) == (50, 0.5)
    assert not {"T0", "Tf"} & result["space"].keys()


def test_in_compare_the_text_is_the_label_and_names_with_spaces_stay_whole():
    @register_algorithm("sa of mine")
    def mine(log: str = ""):
        return SA()

    Path("sa T0=7.toml").write_text('algorithm = "sa-classic"\nparameters.T0 = 7')
    Path("sa two.toml").write_text('algorithm = "sa-classic"\nparameters = {T0 = 8, Tf = 2}')
    expected = {
        TEXT: {"T0": 50, "Tf": 0.5},
        "sa T0=7.toml": {"T0": 7},
        "sa two.toml": {"T0": 8},
        "sa two.toml T0=9": {"T0": 9, "Tf": 2},
        "sa of mine": {"log": ""},
        r"sa of mine log='C:\my logs/a.toml'": {"log": r"C:\my logs/a.toml"},
    }
    found = rapopt.compare("jahromi-1", expected, runs=1, evaluations=20).to_dict()["algorithms"]
    assert list(found) == list(expected)
    for label, parameters in expected.items():
        assert parameters.items() <= found[label]["parameters"].items()


@pytest.mark.parametrize("command", [rapopt.solve, rapopt.compare, rapopt.tune])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sa-clasic T0=5", "did you mean 'sa-classic'"),
        ("sa-classic TO=5", "unknown parameter 'TO'"),
        ("sa-classic T0=hot", "T0 is 'hot'"),
        ("sa-classic T0 = 0.5", "'T0 = 0.5' sets no parameter; write KEY=VALUE"),
        ("sa-classic T0=5 Tf", "'Tf' sets no parameter"),
        ("sa-classic T0=5 T0=6", "T0 is set twice"),
        ("sa-classic T0='5", "a quote is not closed"),
    ],
)
def test_a_slip_is_named(command, text, cause):
    with pytest.raises(InputError, match=cause):
        command("jahromi-1", text)


def test_a_parameter_is_given_in_one_way():
    with pytest.raises(InputError, match="T0 is also given by --set"):
        rapopt.solve("jahromi-1", TEXT, parameters={"T0": 60})


def test_forgotten_quotes_are_named(command):
    assert '-a "NAME T0=5"' in command("compare jahromi-1 -a sa-classic T0=5", status=2)
