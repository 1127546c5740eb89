"""Why no design fits the limits, and what it would take."""

import math
from contextlib import suppress
from dataclasses import dataclass

from rap_problems import RedundancyProblem
from rap_problems._errors import TooLargeError
from rap_problems._fields import FrozenDict, decimal
from rap_problems._structures import SeriesProblem

from ._deadline import Deadline
from ._exact import Prover


@dataclass(frozen=True)
class Shortfall:
    resource: str
    limit: float
    needed: float

    @property
    def short_by(self) -> float:
        return float(decimal(self.needed) - decimal(self.limit))


def plain_shortfalls(problem: RedundancyProblem) -> tuple[Shortfall, ...]:
    """The limits that even the design lightest in that resource exceeds."""
    resources, found = problem._resources, []
    for column in resources.limited.tolist():
        if resources.least_total[column] > resources.limits[column] * (1 - 1e-9):
            name, limit = resources.names[column], float(resources.stated[column])
            needed = resources.usage(resources.smallest_design(column))[name]
            if needed > decimal(limit):
                found.append(Shortfall(name, limit, float(needed)))
    return tuple(found)


def joint_shortfalls(problem: RedundancyProblem, deadline: Deadline) -> tuple[Shortfall, ...]:
    """Where types trade one limit against another: each limit that, raised alone, would do."""
    system, resources, found = problem.system, problem._resources, []
    # Only resources matter here, so any structure can be taken for a line of smallest subsystems.
    parts = [
        part.model_copy(update={"max_components": part.min_components or part.k})
        for part in system.subsystems
    ]
    line = {"structure": "series", "paths": None, "edges": None, "subsystems": tuple(parts)}
    line |= {"crews": "dedicated" if problem._layout.dedicated else "ample", "pool": None}
    pool = (resources.least_total - resources.least.sum(axis=0)) / resources.scale
    left = dict(zip(resources.names, (resources.stated - pool).round(12).tolist(), strict=True))
    for column in resources.limited.tolist():
        name = resources.names[column]
        limits = FrozenDict({**left, name: math.inf})
        relaxed = SeriesProblem(system.model_copy(update={**line, "limits": limits}))
        with suppress(TooLargeError):
            design = Prover(relaxed, deadline).least_use(column, math.inf).design
            if design is not None:
                needed = relaxed._resources.usage(design)[name] + decimal(pool[column])
                found.append(Shortfall(name, float(resources.stated[column]), float(needed)))
    return tuple(found)
