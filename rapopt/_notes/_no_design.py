"""Why no design was found, or none meets the demand, and what it would take to have one."""

import math
from collections.abc import Iterator, Sequence
from enum import Enum

from algorithms._core import Status
from algorithms._running import AUTO, Shortfall, method_named, run_method
from rap_problems import RedundancyProblem, System
from rap_problems._capacity import curve_of
from rap_problems._description import AVAILABILITY
from rap_problems._problem import is_constrained, problem_class

from .. import _words as words
from .._rating import Rating

UNCOVERED = (
    "More components can help this system after fewer have not, so a proof must cover every count "
    "that the limits afford, and those are too many. Set max_components or tighter limits for one."
)

# The proof may take this long, and is given a moment even when the time is up.
_MOST_SECONDS, _FEWEST_SECONDS = 2.0, 0.3


class Ending(Enum):
    """What ended a search that found no design, each with the advice that follows from it."""

    INTERRUPTED = "Let it run for longer."
    TIME = "Give it more time with --time-limit."
    EVALUATIONS = "Give it more evaluations with --evaluations, or try another algorithm."
    METHOD = "Try another algorithm."
    ELSEWHERE = "Look for one with `rapopt solve`, and give it as --design."

    @classmethod
    def of(cls, interrupted: bool, out_of_time: bool, otherwise: "Ending") -> "Ending":
        if interrupted:
            return cls.INTERRUPTED
        return cls.TIME if out_of_time else otherwise


def why_no_design(
    problem: RedundancyProblem,
    status: Status,
    shortfalls: Sequence[Shortfall],
    least_loss: float | None = None,
    ending: Ending = Ending.METHOD,
) -> str:
    system, proved = problem.system, status == "infeasible"
    if least_loss is not None:
        best = words.availability(math.exp(-least_loss), -math.expm1(-least_loss))
        found = "" if proved else " found"
        return (
            f"No design{found} within the limits reaches the target of {system.target}. "
            f"The best {words.measure_name(system)}{found or ' within them'} is {best}."
        )
    if not proved:
        return f"The search found no feasible design, though there may be one. {ending.value}"
    needs = [
        "The limit on {} is {}, and a design needs {}: it is short by {}.".format(
            short.resource, *shortfall_amounts(system, short)
        )
        for short in shortfalls
    ]
    if is_constrained(problem) and not needs:
        target = "" if system.target is None else f" and reaches the target of {system.target}"
        return (
            f"No design within the limits meets the constraints of structure "
            f"{system.structure!r}{target}."
        )
    several = "Raising a single limit is not enough; two or more must be raised together."
    return " ".join(["No design fits the limits.", *(needs or [several])])


def shortfall_amounts(system: System, short: Shortfall) -> list[str]:
    """The limit, what is needed, and the difference."""
    amounts = (short.limit, short.needed, short.short_by)
    return [words.amount_of(system, short.resource, amount) for amount in amounts]


def beyond_every_design(
    problem: RedundancyProblem, rating: Rating | None, left: float
) -> str | None:
    """The sentence, if it can be proved quickly that no design ever meets the highest level."""
    system = problem.system
    if system.demand is None or (rating and not any(too_small(problem, rating))):
        return None
    levels = curve_of(system).levels
    peak = {"demand": float(levels[-1]), "measure": AVAILABILITY}
    # Any chance at all will do, and the least cost of it is quick to find.
    asked = system.model_copy(update={**peak, "objective": "cost", "target": 1e-100})
    seconds = min(max(left, _FEWEST_SECONDS), _MOST_SECONDS)
    run = run_method(problem_class(asked)(asked), method_named(AUTO), 0, 1, seconds)
    if run.status != "infeasible" or run.outcome.least_loss is None:
        return None
    which = "the demand" if len(levels) == 1 else "the highest demand"
    level = words.amount_of(system, "capacity", levels[-1])
    return (
        f"No design within the limits can ever meet {which} of {level}, even with all its "
        "components good."
    )


def too_small(problem: RedundancyProblem, rating: Rating) -> Iterator[str]:
    if rating._delivery:
        full, highest = rating._delivery.full_capacity, curve_of(problem.system).levels[-1]
        if full < highest * (1 - 1e-15):
            has, needs = (words.amount_of(problem.system, "capacity", x) for x in (full, highest))
            yield (
                f"With all its components good, this design carries {has}, so it never meets a "
                f"demand of {needs}."
            )
