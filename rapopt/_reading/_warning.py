"""The warning for input that was read, but perhaps not as its author meant."""

import warnings


class InputWarning(UserWarning):
    """Part of a file was left out or guessed at. The message says which, and what to do."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
