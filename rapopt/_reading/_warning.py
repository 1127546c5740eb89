"""The warning for input that was read, but perhaps not as its author meant."""

import inspect
import warnings


class InputWarning(UserWarning):
    """Part of a file was left out or guessed at. The message says which, and what to do."""


def warn(message: str) -> None:
    """Warn in the name of the code that asked for the file, not of the reader's own."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("rapopt."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
