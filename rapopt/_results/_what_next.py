"""What a higher limit would buy."""

from collections.abc import Sequence
from dataclasses import dataclass

from rap_problems import System
from rap_problems._inner import objective_of

from .._documents import Bullets, Section
from . import _words as words
from ._rating import Rating, limits_of


@dataclass(frozen=True)
class RaisedLimit:
    """The best design's figures with one limit, alone, raised by 10%.

    A limit `binds` if that `helps`, or if nothing more that uses it would fit. Unless the figures
    are `proved`, the true gain may be larger.
    """

    resource: str
    raised_limit: float
    binds: bool
    helps: bool
    proved: bool
    availability: float
    unavailability: float
    value: float


def what_next_section(
    system: System, rating: Rating, steps: Sequence[RaisedLimit] | None
) -> list[Section]:
    if steps:
        return [Section("What next", [Bullets([_advice(system, rating, step) for step in steps])])]
    if steps is None and any(limits_of(system).values()):
        hint = "Solve with --what-next to see which limits bind, and what 10% more would buy."
        return [Section("What next", [hint])]
    return []


def _advice(system: System, rating: Rating, step: RaisedLimit) -> str:
    lead = (
        f"The limit on {step.resource} {'binds' if step.binds else 'does not bind'}. "
        f"10% more ({words.amount(step.raised_limit)})"
    )
    if not step.helps:
        alone = ", by itself," if step.binds else ""
        return (
            lead
            + alone
            + (" would buy nothing." if step.proved else " bought nothing in a search.")
        )
    at_least = "" if step.proved else "at least "
    if what := objective_of(system).value_name:
        return f"{lead} would cut the {what} by {at_least}{words.cost(rating.value - step.value)}."
    saved = max(rating.unavailability - step.unavailability, 0)
    reached = words.availability(step.availability, step.unavailability)
    return (
        f"{lead} would raise the availability to {at_least}{reached}, "
        f"and save {words.downtime(saved)} of downtime a year."
    )
