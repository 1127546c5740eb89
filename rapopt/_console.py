"""All that the command line prints: results on standard output, the rest on standard error."""

import json
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import TextIO

import typer

from algorithms._core import Standing, watching
from tuning._secrets import without_password

from ._rendering import Document
from ._rendering._printable import printable
from ._rendering._terminal import WIDTH, lines
from ._results import Reportable
from ._systems import Progress
from ._words import counted

# Exit statuses.
BAD_INPUT, NO_DESIGN = 2, 3
_LISTING_FORMAT = 1

# Where standard error is a file or a pipe, progress gets a line this often.
_SECONDS_A_LINE = 5.0
# A bar's first line comes after so many seconds. In a long study, lines are a share of it apart.
_SECONDS_TO_FIRST_LINE, _SHARE_A_LINE = 2.0, 0.1

# The true standard output. While a command runs, whatever else prints goes to standard error.
result_stream: ContextVar[TextIO] = ContextVar("result_stream")
# The warnings that the running command has printed.
warnings_told: ContextVar[set[str]] = ContextVar("warnings_told")


def write(text: str) -> None:
    stream = result_stream.get(sys.stdout)
    stream.write(text)
    stream.flush()


def emit(result: Reportable, as_json: bool) -> None:
    if as_json:
        _emit_json(result.to_dict())
    else:
        show(result._document())


def emit_listing(listing: dict[str, object]) -> None:
    _emit_json({"format": _LISTING_FORMAT, **listing})


def _emit_json(data: object) -> None:
    write(json.dumps(data, indent=2, allow_nan=False) + "\n")


def show(document: Document) -> None:
    told = warnings_told.get(set())
    document = replace(document, notes=[note for note in document.notes if note not in told])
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


def tell_warning(message: object) -> None:
    """Print a warning once. The notes of a result then leave it out."""
    if str(message) not in (told := warnings_told.get(set())):
        told.add(str(message))
        tell("warning", message)


@contextmanager
def search_progress() -> Iterator[None]:
    """A line on standard error that says how a long search stands. A terminal redraws it."""
    drawn, last_line, latest = "", 0.0, 0.0

    def redraw(text: str) -> None:
        nonlocal drawn
        text = text[: shutil.get_terminal_size().columns - 1]
        print(f"\r{' ' * len(drawn)}\r{text}", end="", file=sys.stderr, flush=True)
        drawn = text

    def watch(search: Standing) -> None:
        nonlocal last_line, latest
        # A further search counts its seconds afresh.
        last_line, latest = (0.0 if search.seconds < latest else last_line), search.seconds
        if sys.stderr.isatty():
            redraw(progress_line(search))
        elif search.seconds >= last_line + min(_SECONDS_A_LINE, search.limit / 3):
            print(progress_line(search), file=sys.stderr, flush=True)
            last_line = search.seconds

    try:
        with watching(watch):
            yield
    finally:
        if drawn:
            redraw("")


def progress_line(search: Standing) -> str:
    found = counted(search.designs, "design") if search.designs else "no design yet"
    if search.best is not None:
        found = f"best {printable(search.name)} {search.best:,.6g}"
    gap = "" if search.gap is None else f", gap {100 * search.gap:.3g}%"
    return f"searching for {search.seconds:.0f} s: {found}{gap}"


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar on standard error. Where that is a file or a pipe, lines stand in until the end."""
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
    started, due = time.monotonic(), _SECONDS_TO_FIRST_LINE

    def advance(share: float) -> None:
        nonlocal due
        # Not before there is work to show, so that a refusal stands alone.
        bar.start()
        bar.update(task, completed=share)
        if (
            not bar.console.is_terminal
            and share < 1
            and (seconds := time.monotonic() - started) >= due
        ):
            print(f"{label} for {seconds:.0f} s: {share:.0%}", file=sys.stderr, flush=True)
            due = seconds + max(_SECONDS_A_LINE, _SHARE_A_LINE * seconds)

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
