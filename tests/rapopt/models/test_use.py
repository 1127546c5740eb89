"""A user's model in every command, and what is refused."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

import rapopt
from rap_problems import Design, InputError, SubsystemModel, System, make_problem, register_model

PUMPS = {"name": "Pumps", "mttf": 100, "mttr": 5, "cost": 4, "repairman_cost": 1}
RADIO = {"name": "Radio", "model": "strategy", "parameters": {"makes": [[0.001, 1, 1, 1]] * 2}}
QUORUM = {"name": "Quorum", "model": "majority", "cost": 1}


def mixed(**keys):
    return System(**{"limits": {"cost": 25}, "subsystems": [QUORUM, PUMPS, RADIO], **keys})


def test_components_come_first_in_the_vector_then_crews_then_choices(manual):
    problem = make_problem(mixed())
    choices = (None, None, {"make": 2, "strategy": "cold"})
    design = Design((3, 4, 5), (None, 2, None), choices=choices)
    assert problem.encode(design).tolist() == [3, 4, 5, 2, 2, 1]
    assert problem.decode([3, 4, 5, 2, 2, 1]) == design


def test_a_result_goes_through_its_file_and_back(manual):
    result = rapopt.solve(mixed())
    rows = result.to_dict()["design"]
    assert [row["repairmen"] is None for row in rows] == [True, False, True]
    assert [sorted(row["choices"]) for row in rows] == [[], [], ["make", "strategy"]]
    for name in ("best.json", "best.csv", "best.xlsx"):
        result.save(name)
    with Path("best.csv").open(encoding="utf-8-sig") as file:
        assert "strategy = " in list(csv.DictReader(file))[2]["choices"]
    again = rapopt.evaluate(mixed(), design="best.json")
    assert (again.design, again.availability) == (result.design, result.availability)
    assert again.failure_frequency is None
    assert any("need a MarkovModel" in note for note in again.notes)
    again.save("again.xlsx")
    again.report("again.html")
    assert "come from the model" in Path("again.html").read_text("utf-8")


@pytest.mark.parametrize("algorithm", ["pso", "sa", "ga", "pso-classic", "sa-classic"])
def test_every_algorithm_searches_a_mix_of_models(manual, algorithm):
    best, found = rapopt.solve(mixed()), rapopt.solve(mixed(), algorithm, evaluations=2000)
    assert found.usage["cost"] <= 25
    worst = 100 if "classic" in algorithm else 1.5
    assert best.value * (1 - 1e-9) <= found.value <= best.value * worst


def test_the_frontier_of_a_quorum_has_only_odd_counts(manual):
    front = rapopt.frontier(System(limits={"cost": 8}, subsystems=[QUORUM]))
    assert [point.design.components[0] for point in front.points] == [1, 3, 5, 7]
    assert front.exact and "Choices" in str(rapopt.frontier(mixed()))


def test_a_count_past_the_limits_is_evaluated(manual):
    result = rapopt.evaluate(System(limits={"cost": 2}, subsystems=[QUORUM]), [3])
    assert (result.status, result.usage["cost"]) == ("over-limit", 3)
    assert result.unavailability == pytest.approx(3 * 0.01**2 * 0.99 + 0.01**3)


def test_limits_hold_for_the_decimals_as_typed(manual):
    system = System(limits={"cost": 0.3}, subsystems=[{**QUORUM, "cost": 0.1}])
    assert rapopt.solve(system).design.components == (3,)


def test_a_model_reaches_workers_and_its_edit_makes_a_new_problem(manual):
    def compare():
        line = "compare mission.toml --plugin strategy.py -a sa --runs 2 --evaluations 300"
        command = [sys.executable, "-m", "rapopt", *line.split(), "--jobs", "2", "--out", "study"]
        return subprocess.run([*command, "--json"], capture_output=True, text=True)

    assert compare().returncode == 0
    (journal,) = Path("study").glob("*.jsonl")
    runs = [json.loads(line) for line in journal.read_text().splitlines()]
    assert all("strategy" in run["design"]["choices"][0] for run in runs)
    Path("strategy.py").write_text(manual["strategy.py"].replace("0.99", "0.5"))
    done = compare()
    assert done.returncode == 2 and "have been edited" in done.stderr


@pytest.mark.parametrize(
    ("subsystem", "keys", "message"),
    [
        ({"model": "majorty"}, {}, "unknown model 'majorty'; did you mean 'majority'"),
        ({"parameters": {"node_dwn": 1}}, {}, "'node_dwn'; did you mean 'node_down'"),
        ({"parameters": {"node_down": "often"}}, {}, "parameter node_down is 'often'; it must"),
        ({"parameters": {"node_down": 2}}, {}, "with components = 1: its unavailability is nan"),
        ({"model": "strategy"}, {}, "parameter 'makes' is missing"),
        ({"cost": 0}, {}, "nothing bounds it"),
        ({}, {"crews": "pooled"}, "cannot share a pooled crew"),
        ({"model": "shock", "parameters": {"shock_rate": 1}}, {"crews": "ample"}, "its repairmen"),
        ({"model": "shock", "parameters": {"shock_rate": 1}}, {}, r"TypeError.*shock\.py, line"),
        ({"cost": 0, "types": [{"cost": 1}]}, {}, "does not choose among the subsystem's types"),
    ],
)
def test_a_fault_names_the_subsystem_and_the_cause(manual, subsystem, keys, message):
    system = System(limits={"cost": 9}, subsystems=[QUORUM | subsystem], **keys)
    with pytest.raises(InputError, match=rf"subsystem 1 \(Quorum\).*{message}"):
        rapopt.solve(system)


@pytest.mark.parametrize(
    ("methods", "message"),
    [
        ({"usage": lambda self, components: {"pwer": 1}}, "unknown resource 'pwer'"),
        ({"usage": lambda self, components: {"cost": -1}}, "its cost is -1"),
        ({"decisions": lambda self: {"mode": []}}, "'mode' has 0 values"),
        ({"decisions": lambda self: {"mode": "ab"}}, "must be a list"),
        ({"decisions": lambda self: {"components": [1.5]}}, "a count is a whole number"),
        ({"decisions": lambda self: dict.fromkeys("abc", range(1000))}, "too many to list"),
        ({"unavailability": lambda self, components: 1.5}, "its unavailability is 1.5"),
    ],
)
def test_a_faulty_model_is_refused(methods, message):
    methods = {"unavailability": lambda self, **decisions: 0.1, **methods}
    register_model("faulty")(type("Faulty", (SubsystemModel,), methods))
    system = System(limits={"power": 1}, subsystems=[{"model": "faulty", "max_components": 2}])
    with pytest.raises(InputError, match=message):
        rapopt.solve(system)


def test_what_is_no_model_is_not_registered(manual):
    with pytest.raises(InputError, match="must define unavailability"):
        register_model("empty")(type("Empty", (SubsystemModel,), {}))
    with pytest.raises(InputError, match="name 'k-out-of-n' is taken"):
        register_model("k-out-of-n")(type("Mine", (SubsystemModel,), {"unavailability": print}))


def test_simulate_is_refused_by_name(manual):
    with pytest.raises(InputError, match=r"simulate knows only .* not 'majority'"):
        rapopt.simulate("quorum.toml", [3])
