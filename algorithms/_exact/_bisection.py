"""The least use of a resource that reaches a target, by bisection on that resource's limit."""

import math
from typing import Protocol

from rap_problems._core import Floats, Ints
from rap_problems._space import Space

from .._core import Deadline, Outcome
from ._answer import Answer

# The share by which a use may miss its limit through rounding alone.
_USE_ROUNDING = 1e-13


class _Decider(Protocol):
    """A prover that can decide whether a target loss can be reached within some limits."""

    space: Space
    deadline: Deadline

    def least_loss(self, limits: Floats, target: float | None = None) -> Answer: ...


def least_use(prover: _Decider, column: int, target: float) -> Answer:
    """The design that uses least of a resource while its loss is at most `target`."""
    space, deadline, resources = prover.space, prover.deadline, prover.space.resources
    limits, low = resources.limits.copy(), space.least_usage[column]
    design: Ints | None = None
    with deadline.showing(lambda: Outcome(design, low / resources.scale[column])):
        if (design := prover.least_loss(limits, target).design) is None:
            return Answer(None, math.inf, low if deadline.passed else math.inf)
        high = space.used(design, column)
        while low <= resources.just_below(column, high) and not deadline.passed:
            middle = (low + resources.just_below(column, high)) / 2
            limits[column] = math.floor(middle) if resources.whole[column] else middle
            if (cheaper := prover.least_loss(limits, target).design) is not None:
                design, high = cheaper, space.used(cheaper, column)
            elif not deadline.passed:
                low = resources.just_above(column, limits[column])
        limits[column] = high if resources.whole[column] else high * (1 + _USE_ROUNDING)
        most_available = prover.least_loss(limits)
    if most_available.design is not None and most_available.value <= target:
        design = most_available.design
    return Answer(design, high, low if low <= resources.just_below(column, high) else high)
