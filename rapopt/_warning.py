"""The warning for input that was read, but perhaps not as its author meant."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# The messages so far, and whether they are only collected.
_heard: ContextVar[tuple[dict[str, None], bool]] = ContextVar("heard")


class InputWarning(UserWarning):
    """A warning that some of a file was left out or guessed at, and what to do about it."""


def warn(message: str) -> None:
    """Warn once, in the name of the code that asked for the file, not of the reader's own."""
    heard, is_quiet = _heard.get(({}, False))
    is_new = message not in heard
    heard[message] = None
    if is_quiet or not is_new:
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("rapopt."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def warnings_given(*, quietly: bool = False) -> Iterator[dict[str, None]]:
    """Collect the messages in their order, whatever the warning filters do with them."""
    token = _heard.set(({}, quietly))
    try:
        yield _heard.get()[0]
    finally:
        _heard.reset(token)
