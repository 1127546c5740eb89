"""The warning for input that was read, but perhaps not as its author meant."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_heard: ContextVar[list[str]] = ContextVar("heard")


class InputWarning(UserWarning):
    """A warning that some of a file was left out or guessed at, and what to do about it."""


def warn(message: str) -> None:
    """Warn in the name of the code that asked for the file, not of the reader's own."""
    _heard.get([]).append(message)
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("rapopt."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def warnings_given() -> Iterator[list[str]]:
    """Collect the messages as well, whatever the warning filters do with them."""
    token = _heard.set([])
    try:
        yield _heard.get()
    finally:
        _heard.reset(token)
