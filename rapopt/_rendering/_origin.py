"""The command and the versions that made a page."""

import platform
import shlex
from contextvars import ContextVar
from importlib.metadata import version

from tuning._secrets import shown_url, without_password

# The command line sets this to its arguments.
arguments: ContextVar[tuple[str, ...] | None] = ContextVar("arguments", default=None)


def command() -> str | None:
    """The command that is running, without its secrets, or None outside the command line."""
    if (given := arguments.get()) is None:
        return None
    return shlex.join(["rapopt", *map(_shown_argument, given, ("", *given))])


def _shown_argument(argument: str, previous: str) -> str:
    """A storage is taken for a URL even if it is too malformed to be known as one."""
    if previous == "--storage":
        return shown_url(argument)
    if argument.startswith("--storage="):
        return f"--storage={shown_url(argument.removeprefix('--storage='))}"
    return without_password(argument)


def versions() -> str:
    libraries = ("rapopt", "numpy", "pymoo", "highspy", "optuna")
    listed = ", ".join(f"{name} {version(name)}" for name in libraries)
    return f"{listed}, Python {platform.python_version()}"
