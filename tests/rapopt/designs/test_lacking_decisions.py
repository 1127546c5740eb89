"""A decision that a given design lacks takes its smallest value, and a note says so."""

import json

import pytest

import rapopt
from rap_problems import Design, Subsystem, SubsystemModel, System, register_model

PUMPS = Subsystem(name="Pumps", mttf=90, mttr=10, lead_time=20, min_stock=1, max_stock=3, cost=1)
FANS = Subsystem(name="Fans", mttf=90, mttr=10, min_repairmen=2, cost=1)
COMMANDS = {
    "evaluate": lambda system, design: rapopt.evaluate(system, design=design),
    "simulate": lambda system, design: rapopt.simulate(system, design=design, precision=0.5),
    "sensitivity": lambda system, design: rapopt.sensitivity(system, design=design, samples=2),
    "solve": lambda system, design: rapopt.solve(system, start=design, what_next=False),
}


class Radio(SubsystemModel):
    def decisions(self):
        return {"make": ["plain", "best"], "watts": [50, 10, 20]}

    def unavailability(self, make, watts):
        return (1 if make == "plain" else 0.5) / watts


@pytest.mark.parametrize("command", COMMANDS)
def test_a_result_without_a_stock_serves_every_command(tmp_path, command):
    path = tmp_path / "earlier.json"
    entries = [{"name": name, "components": 2, "repairmen": 2} for name in ("Pumps", "Fans")]
    path.write_text(json.dumps({"format": 1, "design": entries}))
    result = COMMANDS[command](System(subsystems=[PUMPS, FANS], limits={"cost": 4}), path)
    assert "No stock was given, so each is the smallest that the problem allows." in result.notes
    assert command == "solve" or result.design.stock == (1, None)


def test_the_note_names_the_subsystems_where_only_some_lack_it():
    design = Design((1, 3), repairmen=(1, None), stock=(2, None))
    result = rapopt.evaluate(System(subsystems=[PUMPS, FANS]), design=design)
    assert result.design.repairmen == (1, 2)
    (note,) = (note for note in result.notes if "smallest" in note)
    assert note.startswith("No repairmen were given for Fans")


def test_a_pool_that_is_not_given_is_the_smallest():
    system = System(subsystems=[FANS], crews="pooled", pool={"min_repairmen": 2})
    result = rapopt.evaluate(system, design=Design((3,)))
    assert result.design.pool == 2 and any("the pool is the smallest" in n for n in result.notes)


def test_a_models_decision_takes_its_least_number_or_its_first_word():
    register_model("radio")(Radio)
    system = System(subsystems=[Subsystem(name="Radio", model="radio")])
    result = rapopt.evaluate(system, [1])
    assert result.unavailability == pytest.approx(1 / 10)
    assert any("no make for Radio" in note for note in result.notes)
    result = rapopt.evaluate(system, design=Design((1,), choices=({"make": "best"},)))
    assert result.unavailability == pytest.approx(0.5 / 10)
    assert [note for note in result.notes if "smallest" in note] == [
        "The design gives no watts for Radio, so that takes its smallest value, or the first that "
        "the model lists."
    ]
