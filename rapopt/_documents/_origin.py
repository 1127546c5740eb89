"""The command and the versions that made a page."""

import platform
import re
import shlex
from contextvars import ContextVar
from importlib.metadata import version

# The command line sets this to its arguments.
arguments: ContextVar[tuple[str, ...] | None] = ContextVar("arguments", default=None)

_PASSWORD = re.compile(r"(?<=://)([^:/]*):.*@|(password|passwd|pwd)=[^&]*", re.IGNORECASE)


def command() -> str | None:
    given = arguments.get()
    return None if given is None else shlex.join(["rapopt", *map(without_password, given)])


def without_password(text: str) -> str:
    if "://" not in text:
        return text
    return _PASSWORD.sub(lambda found: f"{found[2]}=***" if found[2] else f"{found[1]}:***@", text)


def versions() -> str:
    libraries = ("rapopt", "numpy", "pymoo", "highspy", "optuna")
    listed = ", ".join(f"{name} {version(name)}" for name in libraries)
    return f"{listed}, Python {platform.python_version()}"
