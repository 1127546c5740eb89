import json
import sys

import pytest

from rapopt._cli import main

PLUGIN = """
from __future__ import annotations

import os
import time
from pathlib import Path

import {beside}
from algorithms import SA, register_algorithm
from rap_problems import RedundancyProblem, register_structure


@register_structure("vote")
class Vote(RedundancyProblem):
    def system_availability(self, a):
        return {beside}.two_of_three(a)


@register_algorithm("mine")
def mine(chains: int = 8, log: str = "", pause_after: int | None = None):
    print("a plug-in may print", flush=True)
    if chains == 13:
        raise RuntimeError("unlucky")
    if log:
        with open(log, "a") as file:
            print(os.getpid(), file=file)
        if pause_after and len(Path(log).read_text().split()) == pause_after + 1:
            time.sleep(60)
    return SA(chains=chains)
"""
BESIDE = """
def two_of_three(a):
    return a[0] * a[1] + a[0] * a[2] + a[1] * a[2] - 2 * a[0] * a[1] * a[2]
"""
VOTE = 'structure = "vote"\n[limits]\ncost = 30\n' + "".join(
    f"[[subsystem]]\nmttf = {mttf}\nmttr = 10\ncost = {cost}\nrepairman_cost = 2\n"
    for mttf, cost in [(20, 2), (30, 3), (50, 4)]
)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", [*sys.path])


@pytest.fixture
def plugin(tmp_path):
    """A plug-in that imports a file beside it, and vote.toml, a problem of its structure."""
    folder, beside = tmp_path / "code", f"beside_{abs(hash(tmp_path))}"
    folder.mkdir()
    (folder / f"{beside}.py").write_text(BESIDE)
    (folder / "mine.py").write_text(PLUGIN.format(beside=beside))
    (tmp_path / "vote.toml").write_text(VOTE)
    return folder / "mine.py"


@pytest.fixture
def command(capsys):
    """Run a command here. Gives its JSON, or its standard error if a failure is expected."""

    def run(line, status=0):
        with pytest.raises(SystemExit) as end:
            main([*line.split(), "--json"])
        out, err = capsys.readouterr()
        assert end.value.code == status, err
        return err if status else json.loads(out, parse_constant=pytest.fail)

    return run
