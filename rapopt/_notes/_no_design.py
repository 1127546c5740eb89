"""Why a search ended with no design, and what it would take to have one."""

import math
from collections.abc import Sequence
from enum import Enum

from algorithms._core import Status
from algorithms._running import Run, Shortfall
from rap_problems import RedundancyProblem
from rap_problems._problem import is_constrained

from .. import _words as words

UNCOVERED = (
    "More components can help this system after fewer have not, so a proof must cover every count "
    "that the limits afford, and those are too many. Set max_components or tighter limits for one."
)


class Ending(Enum):
    """What ended a search that found no design, each with the advice that follows from it."""

    INTERRUPTED = "Let it run for longer."
    TIME = "Give it more time with --time-limit."
    EVALUATIONS = "Give it more evaluations with --evaluations, or try another algorithm."
    METHOD = "Try another algorithm."
    ELSEWHERE = "Look for one with `rapopt solve`, and give it as --design."

    @classmethod
    def of(cls, run: Run) -> "Ending":
        if run.interrupted:
            return cls.INTERRUPTED
        if run.out_of_time:
            return cls.TIME
        return cls.EVALUATIONS if run.outcome.spent_budget else cls.METHOD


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
        f"The limit on {short.resource} is {words.amount(short.limit)}, and a design needs "
        f"{words.amount(short.needed)}: it is short by {words.amount(short.short_by)}."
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
