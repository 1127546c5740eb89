"""Say so when a design, or every design within the limits, is too small for the demand."""

from collections.abc import Iterator

from algorithms._running import AUTO, method_named, run_method
from rap_problems import RedundancyProblem
from rap_problems._capacity import curve_of
from rap_problems._description import AVAILABILITY
from rap_problems._problem import problem_class

from .. import _words as words
from .._rating import Rating

# The proof may take this long, and is given a moment even when the time is up.
_MOST_SECONDS, _FEWEST_SECONDS = 2.0, 0.3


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
    return (
        f"No design within the limits can ever meet {which} of {words.amount(levels[-1])}, even "
        "with all its components good."
    )


def too_small(problem: RedundancyProblem, rating: Rating) -> Iterator[str]:
    if rating._delivery:
        full, highest = rating._delivery.full_capacity, curve_of(problem.system).levels[-1]
        if full < highest * (1 - 1e-15):
            yield (
                f"With all its components good, this design carries {words.amount(full)}, so it "
                f"never meets a demand of {words.amount(highest)}."
            )
