"""What a higher limit would buy, in sentences."""

from collections.abc import Sequence

from rap_problems import System
from rap_problems._inner import objective_of

from .. import _words as words
from .._rendering import Bullets, Section
from .._result_data._rating import Rating, limits_of
from .._result_data._result import RaisedLimit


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
    saved = max(rating._measured(system.measure)[1] - step.unavailability, 0)
    reached = words.availability(step.availability, step.unavailability)
    return (
        f"{lead} would raise the {words.measure_name(system)} to {at_least}{reached}, "
        f"and save {words.yearly_loss(system, saved)} of {words.loss_name(system)} a year."
    )
