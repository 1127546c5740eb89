"""The command line. Each command is a thin call of the function of its name."""

import io
import sys
import warnings
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib import import_module
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from rap_problems import InputError

from . import __version__
from ._console import BAD_INPUT, result_stream, tell, tell_warning, warnings_told, write
from ._flags import with_shared_flags
from ._rendering._origin import arguments
from ._warning import InputWarning

# In the order of the help. Each is the function `command` in _commands/NAME/_command_line.py.
COMMANDS = (
    "ui",
    "check",
    "solve",
    "evaluate",
    "simulate",
    "concepts",
    "frontier",
    "sensitivity",
    "compare",
    "tune",
    "reproduce",
    "examples",
    "algorithms",
)


def app_for(given: Sequence[str]) -> typer.Typer:
    """The application. It has only the command that is given, if any, so as to start quickly."""
    app = typer.Typer(
        cls=_Group,
        callback=_start,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in [name for name in given[:1] if name in COMMANDS] or COMMANDS:
        module = import_module(f"._commands.{name}._command_line", __package__)
        app.command(name, cls=_Command)(with_shared_flags(module.command))
    return app


def main(given: Sequence[str] | None = None) -> None:
    """Run a command, and exit with its status."""
    given = tuple(sys.argv[1:] if given is None else given)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    stream_token, arguments_token = result_stream.set(sys.stdout), arguments.set(given)
    told_token = warnings_told.set(set())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_: tell_warning(message)
            app_for(given)(given, prog_name="rapopt")
    except InputError as error:
        tell("error", error)
        sys.exit(BAD_INPUT)
    finally:
        result_stream.reset(stream_token)
        warnings_told.reset(told_token)
        arguments.reset(arguments_token)


def _print_version(wanted: bool) -> None:
    if wanted:
        write(f"rapopt {__version__}\n")
        raise typer.Exit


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


class _Command(TyperCommand):
    """A command whose help shows no type beside a switch, since a switch takes no value."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _with_plain_switches(super().get_params(ctx))


class _Group(TyperGroup):
    """The same for the `rapopt` command itself."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _with_plain_switches(super().get_params(ctx))


def _with_plain_switches(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    return parameters
