"""The command line. Each command is a thin call of the function of its name."""

import io
import sys
import warnings
from collections.abc import Sequence
from contextlib import redirect_stdout

import typer

from rap_problems import InputError

from .. import __version__
from .._reading import InputWarning
from .._rendering._origin import arguments
from . import _designs, _help, _listings, _studies
from ._console import BAD_INPUT, result_stream, tell, write

app = typer.Typer(
    cls=_help.Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    *(
        _designs.solve,
        _designs.evaluate,
        _designs.simulate,
        _designs.frontier,
        _designs.sensitivity,
    ),
    *(_studies.compare, _studies.tune, _studies.reproduce),
    *(_listings.examples, _listings.algorithms),
):
    app.command(cls=_help.Command)(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        write(f"rapopt {__version__}\n")
        raise typer.Exit


@app.callback()
def _start(
    context: typer.Context,
    version: bool = typer.Option(False, "--version", callback=_print_version, help="Show it."),
) -> None:
    """Choose the components and repairmen that make a repairable system most available.

    Try: rapopt solve plant
    """
    if not {"-h", "--help"} & set(arguments.get() or ()):
        # So that a plug-in or a library that prints cannot spoil the result.
        context.with_resource(redirect_stdout(sys.stderr))


def main(given: Sequence[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    given = tuple(sys.argv[1:] if given is None else given)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    stream_token, arguments_token = result_stream.set(sys.stdout), arguments.set(given)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_: tell("warning", message)
            app(given, prog_name="rapopt")
    except InputError as error:
        tell("error", error)
        sys.exit(BAD_INPUT)
    finally:
        result_stream.reset(stream_token)
        arguments.reset(arguments_token)
