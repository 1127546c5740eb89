"""Why no design fits the limits, and what it would take."""

import math
from contextlib import suppress
from dataclasses import dataclass

from rap_problems import RedundancyProblem
from rap_problems._core import TooLargeError, decimal
from rap_problems._description import without_demand
from rap_problems._keys import FrozenDict
from rap_problems._problem import problem_class, space_of, varied

from .._core import Deadline
from .._exact import Prover


@dataclass(frozen=True)
class Shortfall:
    """A limit, and the least that it would have to be for any design to fit."""

    resource: str
    limit: float
    needed: float

    @property
    def short_by(self) -> float:
        return float(decimal(self.needed) - decimal(self.limit))


def plain_shortfalls(problem: RedundancyProblem) -> tuple[Shortfall, ...]:
    """The limits that even the design lightest in that resource exceeds."""
    space, found = space_of(problem), []
    resources = space.resources
    for column in resources.limited.tolist():
        if space.least_usage[column] > resources.limits[column] * (1 - 1e-9):
            name, limit = resources.names[column], float(resources.stated[column])
            needed = space.exact_usage(space.smallest_design(column))[name]
            if needed > decimal(limit):
                found.append(Shortfall(name, limit, float(needed)))
    return tuple(found)


def joint_shortfalls(problem: RedundancyProblem, deadline: Deadline) -> tuple[Shortfall, ...]:
    """Where options trade one limit against another: each limit that, raised alone, would do."""
    system, space, found = problem.system, space_of(problem), []
    resources = space.resources
    # Only resources matter here, so any structure can be taken for a line, and a pool as smallest.
    line: dict[str, object] = {"structure": "series", "paths": None, "edges": None, "pool": None}
    if system.demand is not None:
        line |= without_demand(system)
    line["crews"] = "ample" if space.pool else system.crews
    pool = (space.pool.least_usage() if space.pool else 0) / resources.scale
    amounts = zip(resources.names, (resources.stated - pool).round(12).tolist(), strict=True)
    left = {name: amount for name, amount in amounts if name in resources.columns.resources}
    for column in resources.limited.tolist():
        name, limit = resources.names[column], float(resources.stated[column])
        limits = FrozenDict({**left, name: math.inf})
        relaxed_system = system.model_copy(update={**line, "limits": limits})
        with suppress(TooLargeError):
            relaxed = varied(problem, relaxed_system, problem_class(relaxed_system))
            design = Prover.of(relaxed, deadline).least_use(column, math.inf).design
            if design is not None:
                needed = space_of(relaxed).exact_usage(design)[name] + decimal(pool[column])
                if needed > decimal(limit):
                    found.append(Shortfall(name, limit, float(needed)))
    return tuple(found)
