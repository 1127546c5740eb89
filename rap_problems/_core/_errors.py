"""The errors that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the way out."""


class TooLargeError(InputError):
    """A problem past what one method can hold. Another method may still take it."""


class NoFigureError(Exception):
    """A time figure cannot be had exactly. The message says why, to follow a colon."""


def refuse_later_format(found: object, ours: int, place: object = None) -> None:
    """Refuse data whose `format` number is of a later release."""
    if isinstance(found, int) and found > ours:
        cause = f"format is {found}, but this rapopt reads up to {ours}; upgrade rapopt."
        raise InputError(cause if place is None else f"{place}: {cause}")
