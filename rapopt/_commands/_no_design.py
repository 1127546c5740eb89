"""Why a search ended with no design, and what it would take to have one."""

import math
from collections.abc import Sequence

from algorithms._outcome import Status
from algorithms._shortfall import Shortfall
from rap_problems import System

from .._results import _words as words


def why_no_design(
    system: System, status: Status, shortfalls: Sequence[Shortfall], least_loss: float | None = None
) -> str:
    proved = status == "infeasible"
    if least_loss is not None:
        best = words.availability(math.exp(-least_loss), -math.expm1(-least_loss))
        found = "" if proved else " found"
        return (
            f"No design{found} within the limits reaches the target of {system.target}. "
            f"The best availability{found or ' within them'} is {best}."
        )
    if not proved:
        return (
            "The search found no feasible design, though there may be one. "
            "Give it more evaluations or time, or try another algorithm."
        )
    needs = [
        f"The limit on {short.resource} is {words.amount(short.limit)}, and a design needs "
        f"{words.amount(short.needed)}: it is short by {words.amount(short.short_by)}."
        for short in shortfalls
    ]
    several = "Raising a single limit is not enough; two or more must be raised together."
    return " ".join(["No design fits the limits.", *(needs or [several])])
