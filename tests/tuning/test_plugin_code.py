"""An installed plug-in is a package among libraries, and only its own code is sent."""

import importlib
import subprocess
import sys

import pytest

from tuning._runs import _plugin_code, code_digest
from tuning._runs._plugin_code import pickled, plugin_modules

FILES = {
    "shipped/__init__.py": "",
    "shipped/parts.py": "def double(x): return 2 * x",
    "shipped/main.py": "import neighbour\nfrom .parts import double\ndef make(): return double(21)",
    "neighbour.py": "",
}


@pytest.fixture
def make(tmp_path, monkeypatch):
    (tmp_path / "shipped").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(_plugin_code, "_library_folders", lambda: {tmp_path.resolve()})
    yield importlib.import_module("shipped.main").make
    for name in ("shipped", "shipped.main", "shipped.parts", "neighbour"):
        del sys.modules[name]


def test_it_runs_where_the_package_is_not_installed(make):
    assert [module.__name__ for module in plugin_modules(make)] == ["shipped.main", "shipped.parts"]
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer)())"
    output = subprocess.check_output([sys.executable, "-c", code], input=pickled(make, [make]))
    assert output.strip() == b"42"


def test_its_digest_follows_its_own_files_alone(make, tmp_path):
    before = code_digest(make)
    (tmp_path / "neighbour.py").write_text("# upgraded")
    assert code_digest(make) == before
    (tmp_path / "shipped/parts.py").write_text("def double(x): return x + x")
    assert code_digest(make) != before


def test_code_with_no_file_has_a_digest_that_follows_it():
    def digest(body):
        cell = {"__name__": "nowhere"}
        exec(f"class Vote:\n    def up(self, a): return {body}", cell)
        return code_digest(cell["Vote"])

    assert digest("a[0]") == digest("a[0]") != digest("a[1]")
