"""All that the command line prints: results on standard output, the rest on standard error."""

import json
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TextIO

import typer

from tuning._inner import without_password

from .._rendering import Document
from .._rendering._printable import printable
from .._rendering._terminal import WIDTH, lines
from .._results._reportable import Reportable
from .._systems import Progress

# Exit statuses.
BAD_INPUT, NO_DESIGN = 2, 3

# The true standard output. While a command runs, whatever else prints goes to standard error.
result_stream: ContextVar[TextIO] = ContextVar("result_stream")


def write(text: str) -> None:
    stream = result_stream.get(sys.stdout)
    stream.write(text)
    stream.flush()


def emit(result: Reportable, as_json: bool) -> None:
    if as_json:
        emit_json(result.to_dict())
    else:
        show(result._document())


def emit_json(data: object) -> None:
    write(json.dumps(data, indent=2, allow_nan=False) + "\n")


def show(document: Document) -> None:
    terminal = result_stream.get(sys.stdout).isatty()
    width = min(shutil.get_terminal_size().columns, WIDTH) if terminal else WIDTH
    styled = (
        typer.style(text, bold=True) if bold else text for text, bold in lines(document, width)
    )
    typer.echo("\n".join(styled), file=result_stream.get(sys.stdout))


def tell(heading: str, message: object) -> None:
    """Print an error, a warning or the like, with nothing in it that a terminal would obey."""
    text = "\n".join(without_password(printable(line)) for line in str(message).split("\n"))
    print(f"{heading}: {text}", file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar on standard error. Where that is a file or a pipe, it is drawn once, at the end."""
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
    )
    bar = progress.Progress(*columns, console=Console(stderr=True))
    task = bar.add_task(label, total=1)

    def advance(share: float) -> None:
        # Not before there is work to show, so that a refusal stands alone.
        bar.start()
        bar.update(task, completed=share)

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
