"""`rapopt algorithms`."""

from typing import Any

from ..._console import emit_listing, show
from ..._flags import Json
from ..._rendering import Document, Section, Table
from ._run import algorithms


def command(as_json: Json = False) -> None:
    """List the algorithms, with their parameters and defaults."""
    listed = algorithms()
    if as_json:
        emit_listing({"algorithms": listed})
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
