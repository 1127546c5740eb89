"""`examples`: the packaged problems and suites."""

import os
import tomllib
from pathlib import Path

from rap_problems import InputError
from rap_problems._core import unknown
from rap_problems._examples import example_names
from rap_problems._suites import SUITES, packaged_names, packaged_text

from ..._writing import write_example


def examples(
    name: str | None = None, output: str | os.PathLike[str] | None = None
) -> dict[str, str]:
    """The title of each packaged example, or of the one named, which is saved to `output` if given.

    `output` ends in .toml, .json, .csv or .xlsx. The name may be the label of a suite's problem.
    A suite's own name gives the title of each of its problems, by label.
    """
    names = example_names() if name is None else [name]
    if isinstance(name, str) and name in SUITES:
        names = list(SUITES[name].problems)
        name = None
    if name is not None and name not in packaged_names():
        raise InputError(unknown("example", name, [*packaged_names(), *SUITES]))
    if output is not None:
        if name is None:
            raise InputError(f"name the example to save, one of {', '.join(names)}.")
        write_example(name, Path(output))
    return {entry: tomllib.loads(packaged_text(entry))["name"] for entry in names}
