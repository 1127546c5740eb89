"""The phrases that errors and notes are made of: quoted values, lists and "did you mean"."""

import difflib
import traceback
from collections.abc import Iterable, Sequence
from pathlib import Path

_LONGEST_QUOTE = 60
_MOST_CHOICES = 30
_MOST_NAMES = 4
_LARGEST_QUOTED = 1e50


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, int) and abs(value) > _LARGEST_QUOTED:
        return "far too large"
    text = "empty" if value is None else repr(value)
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."


def joined(words: Sequence[object], conjunction: str = "and") -> str:
    """One or more words as a sentence lists them: "a, b and c"."""
    *others, last = map(str, words)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def listed(names: Sequence[str]) -> str:
    """Names as a sentence lists them, with a count in place of all but the first few."""
    if len(names) > _MOST_NAMES:
        names = [*names[: _MOST_NAMES - 1], f"{len(names) - _MOST_NAMES + 1:,} more"]
    return joined(names)


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known name that `name` is most likely a slip for, if any is close."""
    folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(name[:200].casefold(), folded, n=1, cutoff=cutoff)
    return folded[matches[0]] if matches else None


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """Say that `name` is no known `kind`, with the nearest one or else the list."""
    names, name = list(known), str(name)
    if match := nearest(name, names):
        return f"unknown {kind} {name!r}; did you mean {match!r}?"
    if not names:
        return f"unknown {kind} {name!r}; there are none to choose from."
    choices = ", ".join(names[:_MOST_CHOICES]) + (", ..." if len(names) > _MOST_CHOICES else "")
    return f"unknown {kind} {name!r}; choose from {choices}."


def describe(error: BaseException) -> str:
    """An exception from a user's code, with the line where it was raised."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(frame.filename).name}, line {frame.lineno})"
