"""The error that all bad input raises, and the hint that goes with a wrong name."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the way out."""


class TooLargeError(InputError):
    """A problem past what one method can hold. Another method may still take it."""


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
    listed = ", ".join(names[:30]) + (", ..." if len(names) > 30 else "")
    return f"unknown {kind} {name!r}; choose from {listed}."


def refuse_later_format(found: object, ours: int, place: object = None) -> None:
    """Refuse data whose `format` number is of a later release."""
    if isinstance(found, int) and found > ours:
        cause = f"format is {found}, but this rapopt reads up to {ours}; upgrade rapopt."
        raise InputError(cause if place is None else f"{place}: {cause}")
