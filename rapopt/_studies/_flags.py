"""The flags that only the studies have, and what their text means."""

import glob
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rap_problems import InputError

from .._console import progress_bar, tell
from .._flags import FlagGroup, Overrides
from .._reading._load import load_for_study
from .._systems import LoadedProblem, Progress
from ._folder import SubfolderOf
from ._inputs import load_suite

DEFAULT_OUT = SubfolderOf("rapopt-studies")
WHERE = "Where it runs and is kept"

Problems = Annotated[
    list[str] | None,
    Argument(metavar="[PROBLEM]...", help="Problem files, sheets, or examples' names."),
]
Suites = Annotated[
    list[str] | None,
    Option("--suite", metavar="NAME", help="A set of problems; see `rapopt examples`."),
]
Out = Annotated[
    Path | None,
    Option(
        metavar="DIR",
        help="Keep runs, tables and report.html here, and resume. "
        f"The default is in {DEFAULT_OUT.parent}/.",
        rich_help_panel=WHERE,
    ),
]


@dataclass(frozen=True)
class Workers(FlagGroup):
    """The flags that say where the runs are made. Each is passed on under its name here."""

    jobs: Annotated[
        int | None,
        Option(
            metavar="N", help="Local worker processes; -1 is one a core.", rich_help_panel=WHERE
        ),
    ] = None
    scheduler: Annotated[
        str | None,
        Option(metavar="ADDRESS", help="Run on this Dask cluster.", rich_help_panel=WHERE),
    ] = None


@contextmanager
def study_progress(label: str) -> Iterator[Progress]:
    try:
        with progress_bar(label) as progress:
            yield progress
    except KeyboardInterrupt:
        tell("stopped", "the finished runs are kept, and the same command resumes.")
        raise


def load_problems(problems: list[str] | None, overrides: Overrides) -> list[LoadedProblem]:
    names = [name for given in problems or () for name in _expanded(given)]
    for name in names:
        if re.match(r"\w+=", name) and not os.path.exists(name):  # noqa: PTH110
            raise InputError(
                f"there is no file named {name!r}. To set a parameter, put quotes around it and "
                f'its algorithm: -a "NAME {name}".'
            )
    return overrides.load_each(names, load_for_study)


def load_suites(names: list[str] | None, overrides: Overrides) -> list[LoadedProblem]:
    return [problem for name in names or () for problem in load_suite(name, overrides.load)]


def _expanded(name: str) -> list[str]:
    """The files that a pattern such as *.toml stands for. Windows's shells leave that to us."""
    is_pattern = glob.escape(name) != name and not os.path.exists(name)  # noqa: PTH110
    return (sorted(glob.glob(name)) if is_pattern else []) or [name]  # noqa: PTH207
