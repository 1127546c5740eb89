"""What a higher limit would buy, and how much less would do, in sentences."""

from rap_problems import System
from rap_problems._description import objective_of
from rap_problems._objectives import TotalCost

from .. import _words as words
from .._rendering import Bullets, Section
from .._result_data._rating import Rating, limits_of
from .._result_data._result import CheaperDesign, RaisedLimit, ResultData
from ._changes import changes_in_words


def what_next_section(result: ResultData, rating: Rating) -> list[Section]:
    system, steps = result.system, result._what_next
    advice = [_advice(system, rating, step) for step in steps or ()]
    if result._cheaper:
        advice.append(_less_would_do(system, rating, result._cheaper))
    if advice:
        return [Section("What next", [Bullets(advice)])]
    if steps is None and any(limits_of(system).values()):
        hint = (
            "Solve with --what-next to see what 10% more of each limit buys, and if less would do."
        )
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


def _less_would_do(system: System, rating: Rating, cheaper: CheaperDesign) -> str:
    other, name = cheaper.rating, cheaper.resource
    before, after = (own._measured(system.measure)[1] for own in (rating, other))
    rise = after / before - 1
    more = "under 0.1%" if rise < 0.001 else words.percent(rise)
    sentences = [
        f"Less would do: {'' if cheaper.proved else 'at least '}"
        f"{words.cost(rating.usage[name] - other.usage[name])} of the {name} of "
        f"{words.cost(rating.usage[name])} can be saved for {more} more {words.loss_name(system)}, "
        f"which is then {words.yearly_loss(system, after)} a year.",
        f"That design has {changes_in_words(rating, other)}.",
    ]
    if system.target is not None and after > 1 - system.target:
        sentences.append("It misses the target.")
    if isinstance(objective_of(system), TotalCost):
        sentences.append(f"Its total cost is {words.cost(other.value)}.")
    return " ".join(sentences)
