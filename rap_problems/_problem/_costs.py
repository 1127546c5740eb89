"""Split a design's yearly cost, and its total cost, into their parts."""

import math
from collections.abc import Mapping

from .._core import Ints
from .._description._system import has_yearly_costs
from .._keys._declarations import YEARLY_COST
from .._objectives import Objective, TotalCost
from .._space import Space


def yearly_cost_by_part(space: Space, design: Ints) -> dict[str, float]:
    """What is paid in a year: whatever happens, and at some rate. It is empty without such keys."""
    if not has_yearly_costs(space.system):
        return {}
    at_a_rate = {
        name: math.fsum(amounts)
        for batch, columns in space.placed
        for name, amounts in batch.yearly_parts(design[columns]).items()
    }
    whole = float(space.exact_usage(design)[YEARLY_COST])
    fixed = whole - sum(at_a_rate.values())
    # The parts are rounded to twelve digits in the whole.
    return {"fixed": float(f"{fixed:.10g}") if fixed > 1e-10 * whole else 0.0, **at_a_rate}


def yearly_costs_by_subsystem(space: Space, design: Ints) -> list[dict[str, float]]:
    """What each subsystem pays in a year at some rate, by part."""
    found: list[dict[str, float]] = [{} for _ in range(space.size)]
    for batch, columns in space.placed if has_yearly_costs(space.system) else ():
        for name, amounts in batch.yearly_parts(design[columns]).items():
            for position, amount in zip(batch.positions.tolist(), amounts.tolist(), strict=True):
                found[position][name] = amount
    return found


def total_cost_by_part(
    objective: Objective, cost: float, yearly: Mapping[str, float], unavailability: float
) -> dict[str, float]:
    """The present value of each part. It is empty unless the objective is the total cost."""
    if not isinstance(objective, TotalCost):
        return {}
    present = {name: objective.yearly_weight * amount for name, amount in yearly.items()}
    return {"purchase": cost, **present, "downtime": objective.downtime_price * unavailability}
