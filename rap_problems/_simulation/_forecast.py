"""What the exponential model expects of a run, which guards the interval."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .._core import Floats, Ints
from .._problem import Scorer, downtime_by_cause, shortfall_shares
from .._structures import Structure, Throughput
from ._plan import Plan, SubsystemPlan


@dataclass(frozen=True)
class Forecast:
    """The exponential model's figures for the design that is simulated."""

    unavailability: float
    # A low guess of the run's length times the variance of its estimate.
    variance: float
    # About the longest that the system stays down, and up.
    outage: float
    uptime: float
    # The downtime of one planned stop, which a run may have one too many or too few of.
    planned_stop: float
    # What the variance gains where the system is down only while two calendars overlap.
    overlaps: float = 0.0


def make_forecast(scorer: Scorer, design: Ints, plan: Plan, measure: str) -> Forecast:
    """The forecast for `design`, of which `plan` is the description."""
    structure, subsystems = scorer.structure, plan.subsystems
    if isinstance(structure, Throughput):
        return _under_demand(scorer, design, plan, measure)
    if any(subsystem.behaviours for subsystem in subsystems):
        up, down = structure.subsystem_figures(scorer.space, design)
        outages = _random_outages(plan, downtime_by_cause(scorer, design, down))
    else:
        up, down = (values[0] for values in scorer.space.figures(design[None]))
        outages = list(map(_repair_outage, subsystems))
    figures = structure.combine(up[:, None], down[:, None])
    # For each subsystem, a long spell of being up.
    lives = [
        (subsystem.spares + 1) * max(kind.life.mean_residual for kind in subsystem.types)
        for subsystem in subsystems
    ]

    # A subsystem of importance I, whose outages last d, adds 2·(I·A)²·U·d to the variance.
    series = structure.is_series
    if series:
        effects = np.full(len(subsystems), figures.availability[0])
        if plan.shutoff == "system":
            effects *= np.sqrt(effects / up)
    else:
        weights = structure.downtime_weights(up, down)
        effects = weights / np.maximum(down, np.finfo(float).tiny) * up
    variance = float(2 * effects**2 @ (down * np.array(outages)))
    # A run may begin during a behaviour's own outage, and says little until it has outlasted that.
    at_start = [each.longest_outage for each in subsystems if any(b.rate for b in each.behaviours)]
    return Forecast(
        unavailability=float(figures.unavailability[0]),
        variance=variance,
        outage=max(each.longest_outage for each in subsystems),
        uptime=max([min(lives) if series else max(lives), *at_start]),
        planned_stop=_planned_stop(plan, effects),
        overlaps=0.0 if series else _variance_of_overlaps(structure, plan),
    )


def _under_demand(scorer: Scorer, design: Ints, plan: Plan, measure: str) -> Forecast:
    """The forecast for one measure of a system with a demand."""
    structure, space = scorer.structure, scorer.space
    assert isinstance(structure, Throughput)
    (carried,) = structure.on_their_own(space, design, [structure.root])
    chances, missed = carried.chances[0, 0], structure.curve.outcome(carried.amounts, measure)[1]
    mean = float(chances @ missed)
    down = structure.subsystem_figures(space, design)[1]
    outages = _random_outages(plan, downtime_by_cause(scorer, design, down))
    # What is missed varies about its mean, and keeps each value for about one outage.
    length = shortfall_shares(scorer, design, measure) @ outages
    stops = [each.longest_stop for each in plan.subsystems if each.stops and not each.spares]
    return Forecast(
        unavailability=mean,
        variance=0.0 if stops else float(chances @ (missed - mean) ** 2 * length),
        outage=max(each.longest_outage for each in plan.subsystems),
        uptime=max(kind.life.mean_residual for kind in plan.types),
        planned_stop=max(stops, default=0.0),
    )


def _repair_outage(subsystem: SubsystemPlan) -> float:
    """A low guess of the length of an outage that ends with a repair."""
    busy = min(subsystem.crew, subsystem.spares + 1)
    means = [kind.repair.mean for kind in subsystem.types]
    residuals = [kind.repair.mean_residual for kind in subsystem.types]
    # Of several repairs under way the first ends the outage, so a long tail matters little.
    return min(residuals if busy == 1 else means) / busy * subsystem.trust


def _random_outages(plan: Plan, by_cause: Mapping[str, Floats]) -> list[float]:
    """For each subsystem, a low guess of an outage's length, as a mean over its causes."""
    outages = []
    for position, subsystem in enumerate(plan.subsystems):
        repair = _repair_outage(subsystem)
        lengths = {"failures": repair}
        for behaviour in subsystem.behaviours:
            lengths |= behaviour.outage_lengths(subsystem, lengths)
        parts = {cause: part[position] for cause, part in by_cause.items()}
        weighted = sum(part * lengths.get(cause, repair) for cause, part in parts.items())
        outages.append(weighted / whole if (whole := sum(parts.values())) else repair)
    return outages


def _planned_stop(plan: Plan, effects: Floats) -> float:
    """The most downtime that one stop costs the system, on average."""
    costs = [
        effect * subsystem.longest_stop
        for subsystem, effect in zip(plan.subsystems, effects.tolist(), strict=True)
        if subsystem.stops and not subsystem.spares
    ]
    return max(costs, default=0.0)


def _variance_of_overlaps(structure: Structure, plan: Plan) -> float:
    """What is added by stops that take the system down only where they overlap.

    Two calendars seldom clash, but then do so in every interval until one of them is moved.
    """
    size = len(plan.subsystems)
    planned, clashes = np.zeros((size, 1)), []
    stopped = [j for j, each in enumerate(plan.subsystems) if each.stops and not each.spares]
    # In each column, one of those is down alone.
    alone = np.arange(size)[:, None] == np.array(stopped, dtype=np.int64)
    for position, down in zip(stopped, structure.down_in(alone) if stopped else (), strict=True):
        subsystem = plan.subsystems[position]
        for calendar in subsystem.stops if down < 1 else ():
            share = subsystem.total * calendar.length / calendar.interval
            planned[position] = np.minimum(planned[position] + share, 1)
            if calendar.kept_for:
                clashes.append(calendar.length * calendar.kept_for / calendar.interval)
    if not clashes:
        return 0.0
    # On average, two stops that clash overlap for half of the shorter.
    return float(structure.combine(1 - planned, planned).unavailability[0]) * min(clashes) / 2
