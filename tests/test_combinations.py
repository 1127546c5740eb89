"""The manual's tables of what combines are true."""

import pytest

import rapopt
from rap_problems import (
    MarkovModel,
    RedundancyProblem,
    register_model,
    register_structure,
)
from rap_problems._description import parse_system
from tests.cases import ROOT

KIND = {"mttf": 90, "mttr": 10, "cost": 1}
MODES = [{"name": "a", "mttf": 300, "mttr": 20}, {"name": "b", "mttf": 120, "mttr": 5}]
WEARS = {"failure_distribution": "weibull", "failure_shape": 3}
# Each feature's keys: for the system, and for its first subsystem.
FEATURES = {
    "warm or cold standby": ({}, {"standby": "cold"}),
    "common causes": ({}, {"common_cause": 0.1}),
    "failed starts": ({}, {"standby": "cold", "start_failure": 0.1}),
    "stock": ({}, {"lead_time": 20, "max_stock": 1}),
    "delay": ({}, {"delay": 20}),
    "maintenance": ({}, {"maintenance_time": 50}),
    "modes": ({}, {"mode": MODES}),
    "hidden failures": ({}, {"hidden_failure_rate": 0.001, "test_interval": [50, 100]}),
    "failure on demand": ({}, {"failure_on_demand": 0.05}),
    "replacements": ({}, WEARS | {"replacement_age": 60, "replacement_time": 2}),
    "votes": ({"group": [{"name": "G", "k": 2, "members": ["B", "C", "D"]}]}, {}),
    "copies and events": (
        {
            "group": [{"name": "G", "members": ["B", "C", "D"], "copies": 2}],
            "event": [{"name": "Stop", "interval": 100, "duration": 1}],
            "limits": {"cost": 9},
        },
        {},
    ),
    "network": ({"structure": "network"}, {}),
    "demand": ({"demand": 2}, {}),
    "dedicated crew": ({"crews": "dedicated"}, {}),
    "pooled crew": ({"crews": "pooled"}, {}),
    "your own model": ({}, {"model": "lone"}),
    "your own structure": ({"structure": "own"}, {}),
    '`shutoff = "system"`': ({"shutoff": "system"}, {}),
    "mixed types": ({"mixing": True}, {"type": [KIND | {"name": "a"}, KIND | {"name": "b"}]}),
}


def cells():
    text = (ROOT / "docs/model.md").read_text("utf-8").split("## What combines")[1]
    for table in text.split("\n## ")[0].split("\n\n"):
        if table.startswith("|"):
            yield from cells_of(table.strip().splitlines())


def cells_of(lines):
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    for name, *answers in rows:
        for column, answer in zip(header[1:], answers, strict=True):
            if answer not in ("", "its own rule"):
                yield name.removeprefix("[").split("](")[0], column, answer


def system_with(*names):
    data, first = {}, {}
    for keys, of_first in (FEATURES.get(name, ({}, {})) for name in names):
        data, first = data | keys, first | of_first
    rest = {} if "type" in first else {"cost": 1} if "mode" in first else KIND
    subsystems = [rest | first, *[KIND] * 3]
    subsystems = [keys | {"name": name} for keys, name in zip(subsystems, "ABCD", strict=True)]
    subsystems[1] |= {"capacity": 1} if "demand" in data else {}
    if data.get("structure") == "network":
        data["paths"] = [["A"], ["G"] if "group" in data else ["B", "C", "D"]]
    return parse_system({"limits": {"cost": 6}} | data | {"subsystem": subsystems}, "test")


def tried(row, column):
    result = rapopt.solve(system_with(row, column), what_next=False)
    if column == "`simulate`":
        return rapopt.simulate(result.system, design=result, precision=0.5)
    return rapopt.evaluate(result.system, design=result) if column == "time figures" else result


@pytest.mark.parametrize(("row", "column", "answer"), list(cells()))
def test_each_cell(row, column, answer):
    @register_model("lone")
    class Lone(MarkovModel):
        def is_up(self, state, components):
            return state == 0

        def transitions(self, state, components):
            yield 1 - state, 9 if state else 1

    @register_structure("own")
    class Own(RedundancyProblem):
        def system_availability(self, a):
            return a.prod(axis=0)

    if answer in ("no", "`k = 1` only"):
        with pytest.raises(rapopt.InputError):
            tried(row, column)
    elif column == "time figures":
        assert (tried(row, column).failure_frequency is None) == answer.startswith("none")
    else:
        assert 0 < tried(row, column).availability < 1
