"""`rapopt check`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from rap_problems import InputError

from ... import _flags as flags
from ..._console import emit, tell
from ..._results import PAGE_SUFFIXES
from ..._writing import PROBLEM_SUFFIXES, check_output_path
from ._run import check


def command(
    problem: flags.Problem,
    *,
    overrides: flags.Overrides,
    as_json: flags.Json = False,
    output: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="Write the problem in plain keys: .toml, .json, .csv or .xlsx."
        ),
    ] = None,
    report: Annotated[Path | None, Option(metavar="FILE.html", help="Write a report.")] = None,
) -> None:
    """Show how a sheet or a problem file is read. It solves nothing."""
    for path, suffixes in ((output, PROBLEM_SUFFIXES), (report, PAGE_SUFFIXES)):
        if path:
            check_output_path(path, suffixes)
    result = check(problem, **overrides.keywords())
    saves = [(report, result.report), (output if result.system else None, result.save)]
    try:
        for path, save in saves:
            if path:
                save(path)
    finally:
        emit(result, as_json)
    for path in filter(None, (path for path, _ in saves)):
        tell("saved", path)
    if result.error:
        raise InputError(result.error)
