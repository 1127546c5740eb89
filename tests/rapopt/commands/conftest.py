import json
from dataclasses import dataclass

import pytest

from algorithms import _registry as algorithm_registry
from rap_problems import _registry as structure_registry
from rapopt._cli import main


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command in an empty folder. What a plug-in registers ends with the test."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(algorithm_registry, "_factories", dict(algorithm_registry._factories))
    monkeypatch.setattr(structure_registry, "_structures", dict(structure_registry._structures))

    def command(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Finished(ended.value.code, *capsys.readouterr())

    return command
