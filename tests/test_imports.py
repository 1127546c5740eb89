"""The modules of the four packages import each other one way only, and quick jobs import little."""

import subprocess
import sys
from graphlib import CycleError, TopologicalSorter

import grimp
import pytest


def import_circle(*packages):
    """The modules of one circle of imports, if any. Those for types and in functions count."""
    graph = grimp.build_graph(*packages, cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_no_modules_import_each_other_in_a_circle():
    assert import_circle("rapopt", "tuning", "algorithms", "rap_problems") == []


def test_a_circle_through_a_type_and_a_function_is_found(tmp_path, monkeypatch):
    package = tmp_path / "circular"
    package.mkdir()
    (package / "__init__.py").write_text("")
    (package / "a.py").write_text("import typing\nif typing.TYPE_CHECKING:\n    from .b import B\n")
    (package / "b.py").write_text("def later():\n    from . import a\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert set(import_circle("circular")) == {"circular.a", "circular.b"}


@pytest.mark.parametrize(
    ("arguments", "also_unused"), [(["solve", "plant"], ["tuning._runs"]), (["--help"], [])]
)
def test_a_quick_job_imports_no_slow_library(arguments, also_unused):
    command = [sys.executable, "-X", "importtime", "-m", "rapopt", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "numpy" in imported
    assert not imported & {"optuna", "scipy", "joblib", "matplotlib", *also_unused}
