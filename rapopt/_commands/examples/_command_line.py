"""`rapopt examples`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rap_problems._suites import SUITES, packaged_text

from ..._console import emit_listing, show, tell, write
from ..._flags import Json
from ..._rendering import Document, Section, Table
from ._run import examples


def command(
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="The one to give, or a suite to list.")
    ] = None,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Save it as .toml, .json, .csv or .xlsx.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List the packaged examples and suites, or give one as a file to start from."""
    titles = examples(name, output)
    suites = {
        key: {"title": suite.title, "problems": list(suite.problems)}
        for key, suite in SUITES.items()
        if name in (None, key)
    }
    hint = "Solve one by its name, or copy it with `rapopt examples NAME --output FILE`."
    if as_json:
        emit_listing({"examples": titles, "suites": suites})
    elif output:
        tell("saved", output)
    elif name in SUITES:
        show(Document(f"The suite {name}", hint, list(titles.items())))
    elif name:
        write(packaged_text(name))
    else:
        show(Document("Examples", hint, list(titles.items()), [_suites_section()]))


def _suites_section() -> Section:
    rows = [[name, suite.title, str(len(suite.problems))] for name, suite in SUITES.items()]
    table = Table(["Suite", "Holds", "Problems"], rows, "The suites.", labels=2)
    hint = "Give one to compare or tune as --suite NAME; `rapopt examples NAME` lists its problems."
    return Section("Suites", [table, hint])
