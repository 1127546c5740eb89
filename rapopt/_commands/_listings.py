"""`examples` and `algorithms`: what there is to choose from."""

import os
import tomllib
from pathlib import Path
from typing import Any

from algorithms._core import Keyword
from algorithms._running import Method, algorithm_names, method_named
from rap_problems import InputError
from rap_problems._core import unknown
from rap_problems._examples import example_names
from rap_problems._suites import SUITES, packaged_names, packaged_text

from .._plugins import load_installed_plugins
from .._result_data._strict_json import strict
from .._warning import warn
from .._writing import write_example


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


def algorithms() -> dict[str, dict[str, Any]]:
    """Each registered algorithm's `summary` and `parameters`, by its name."""
    load_installed_plugins()
    return {
        method.name: {
            "summary": method.summary,
            "parameters": {
                name: _described(method, keyword) for name, keyword in method.keywords.items()
            },
        }
        for method in map(method_named, algorithm_names())
    }


def _described(method: Method, keyword: Keyword) -> dict[str, Any]:
    """A faulty range is left out with a warning, so that one plug-in cannot spoil the list."""
    from tuning._settings import search_ends

    declared, valid, search = keyword.declared, None, None
    try:
        valid = keyword.describe_range() or None
        if declared and declared.search is not None:
            search_ends(keyword)  # Refuses a range that tuning could not try.
            search = strict(list(declared.search))
    except InputError as error:
        warn(f"algorithm {method.name!r}: {error}")
    return {
        "type": keyword.kind.__name__ if keyword.kind else None,
        "default": strict(keyword.default),
        "valid": valid,
        "search": search,
        "help": str(declared.help or "") if declared else "",
    }
