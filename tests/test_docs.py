"""The manual's examples run, page by page, in an empty folder.

A block whose first line is `# name.ext` is saved as that file. Any other Python block is run, and
so is each `rapopt` line of a shell block.
"""

import re
import shlex
import subprocess
import sys

import pytest

import rapopt
from tests.cases import ROOT
from tests.quick_start import run_command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def commands(language, text):
    lines = text.replace("\\\n", " ").splitlines() if language == "sh" else []
    return [shlex.split(line, comments=True) for line in lines if line.startswith("rapopt ")]


def has_examples(page):
    return any(language == "python" or commands(language, text) for language, text in blocks(page))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path):
    script = ""
    for language, text in blocks(page):
        if named := re.match(r"# ([\w-]+\.\w+)\n", text):
            (tmp_path / named[1]).write_text(text, "utf-8")
        elif language == "python":
            script += text
        for command in commands(language, text):
            status, printed = run_command(command[1:], tmp_path)
            assert status == 0, (command, printed)
    if script:
        (tmp_path / "page_script.py").write_text(script, "utf-8")
        done = subprocess.run([sys.executable, "page_script.py"], cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()


def test_each_link_leads_to_a_file_and_a_heading():
    for page in PAGES:
        links = re.findall(r"\]\((?!http)([^)#]*)(?:#([^)]+))?\)", page.read_text("utf-8"))
        for name, anchor in links:
            target = page.parent / name if name else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (
                page.name,
                name,
                anchor,
            )


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_each_public_name_exists_and_is_in_the_manual():
    import algorithms
    import rap_problems
    import tuning

    manual = (ROOT / "docs/python.md").read_text("utf-8")
    for package in (rapopt, rap_problems, algorithms, tuning):
        for name in package.__all__:
            assert getattr(package, name) and f"`{name}" in manual, name
