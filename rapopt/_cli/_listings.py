"""The commands that list what there is to choose from."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from rap_problems._suites import SUITES, packaged_text

from .. import _commands
from .._rendering import Document, Section, Table
from ._console import emit_json, show, tell, write
from ._options import Json, Plugins, load_plugins

_LISTING_FORMAT = 1


def examples(
    name: Annotated[
        str | None, Argument(metavar="[NAME]", help="The one to give, or a suite to list.")
    ] = None,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Save it as .toml, .json, .csv or .xlsx.")
    ] = None,
    plugins: Plugins = None,
    as_json: Json = False,
) -> None:
    """List the packaged examples and suites, or give one as a file to start from."""
    load_plugins(plugins)
    titles = _commands.examples(name, output)
    suites = {
        key: {"title": suite.title, "problems": list(suite.problems)}
        for key, suite in SUITES.items()
        if name in (None, key)
    }
    hint = "Solve one by its name, or copy it with `rapopt examples NAME --output FILE`."
    if as_json:
        emit_json({"format": _LISTING_FORMAT, "examples": titles, "suites": suites})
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


def algorithms(plugins: Plugins = None, as_json: Json = False) -> None:
    """List the algorithms, with their parameters and defaults."""
    load_plugins(plugins)
    listed = _commands.algorithms()
    if as_json:
        emit_json({"format": _LISTING_FORMAT, "algorithms": listed})
    else:
        sections = [_section(name, entry) for name, entry in listed.items()]
        hint = "Choose one with -a NAME, and set its parameters with --set KEY=VALUE."
        show(Document("Algorithms", hint, sections=sections))


def _section(name: str, entry: dict[str, Any]) -> Section:
    rows = [
        [
            key,
            "none" if about["default"] is None else str(about["default"]),
            about["valid"] or "",
            "{:g} to {:g}".format(*about["search"]) if about["search"] else "",
            about["help"],
        ]
        for key, about in entry["parameters"].items()
    ]
    header = ["Parameter", "Default", "Valid", "Tuned over", "Meaning"]
    table = Table(header, rows, f"The parameters of {name}.", labels=5)
    summary = entry["summary"] or "A plug-in."
    return Section(name, [summary, table] if rows else [summary])
