"""A packaged example, or a suite's problem, as a file to start from."""

import re
import tomllib
from pathlib import Path

from rap_problems import InputError
from rap_problems._core import unknown
from rap_problems._description import FORMAT
from rap_problems._suites import packaged_names, packaged_text

from ._output import check_output_path, write_atomically
from ._problem import PROBLEM_SUFFIXES, problem_bytes


def write_example(name: str, path: Path) -> None:
    """Write the example as TOML, JSON, CSV or XLSX, by the suffix of `path`."""
    if name not in packaged_names():
        raise InputError(unknown("example", name, packaged_names()))
    check_output_path(path, PROBLEM_SUFFIXES)
    text, suffix = _with_format(packaged_text(name)), path.suffix.lower()
    content = text.encode() if suffix == ".toml" else problem_bytes(tomllib.loads(text), suffix)
    # An example is there to be edited, so a file of this name may hold someone's work.
    if path.exists() and path.read_bytes() not in (b"", content):
        raise InputError(f"{path}: the file exists; remove it, or choose another name.")
    write_atomically(path, content)


def _with_format(text: str) -> str:
    """The TOML text with `format` as its first key, below the opening comment."""
    if "format" in tomllib.loads(text):
        return text
    return re.sub(r"^(?!#)", f"format = {FORMAT}\n", text, count=1, flags=re.MULTILINE)
