import re

import pytest

from tests.cases import ROOT


@pytest.fixture
def manual(tmp_path, monkeypatch):
    """Saves the named files of docs/extending.md in an empty folder, and registers its models."""
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/extending.md").read_text("utf-8")
    files = dict(re.findall(r"^```\w+\n# ([\w-]+\.\w+)\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
        if "@register_model" in text:
            exec(compile(text, name, "exec"), {"__name__": __name__})
    return files
