"""Checks on the counts of a design that a user gives."""

from collections.abc import Iterator
from numbers import Real

from .._core import InputError, shown
from .._description._subsystem import Subsystem
from .._keys._declarations import CountedDecision
from .._keys._sizes import MAX_COMPONENTS
from .._keys._subsystem import installed_count


def checked_count(what: str, value: object, least: int, least_in_words: str = "") -> int:
    """`value` as a plain whole number."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or value not in range(least, MAX_COMPONENTS + 1)
    ):
        raise InputError(
            f"{what} is {shown(value)}; it must be a whole number "
            f"from {least_in_words or least} to {MAX_COMPONENTS:,}."
        )
    return int(float(value))


def outside_bounds(
    name: str | None, keys: object, counted: CountedDecision, count: int
) -> Iterator[str]:
    """A sentence if `count` is outside the `min_` and `max_` of that decision among `keys`."""
    decision, (low, high) = counted.name, counted.bounds(keys)
    if low and count < low:
        yield f"{name} has {count} {decision}, and min_{decision} is {low}."
    if decision == "components" and isinstance(keys, Subsystem) and count < installed_count(keys):
        yield f"{name} has {count} components, and {installed_count(keys)} are installed."
    if high is not None and count > high:
        yield f"{name} has {count} {decision}, and max_{decision} is {high}."
