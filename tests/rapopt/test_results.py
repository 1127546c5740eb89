"""What every result can do, whichever command made it."""

import pickle

import pytest

import rapopt

SMALL = {"runs": 1, "evaluations": 50}
COMMANDS = {
    "Result": lambda: rapopt.solve("jahromi-1"),
    "Evaluation": lambda: rapopt.evaluate("plant", design=rapopt.solve("plant"), at=10),
    "Frontier": lambda: rapopt.frontier("jahromi-1", points=3),
    "Comparison": lambda: rapopt.compare("jahromi-1", "sa-classic", **SMALL),
    "Tuning": lambda: rapopt.tune("jahromi-1", "sa-classic", method="taguchi", **SMALL),
}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_result_is_of_its_public_class_and_survives_pickling(name):
    result = COMMANDS[name]()
    copy = pickle.loads(pickle.dumps(result))
    assert type(copy) is getattr(rapopt, name)
    assert (copy.to_dict(), str(copy)) == (result.to_dict(), str(result))
