"""What the exponential model expects of a run, which guards the interval."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .._core import Floats, Ints
from .._problem import Scorer, downtime_by_cause, shortfall_shares, structure_with_events
from .._structures import Structure, Throughput
from ._plan import Plan, SubsystemPlan


@dataclass(frozen=True)
class Forecast:
    """The exponential model's figures for the design that is simulated."""

    unavailability: float
    # A low guess of the run's length times the variance of its estimate.
    variance: float
    # The same for the estimate from the subsystems' histories.
    variance_by_parts: float
    # About the longest that the system stays down, and up.
    outage: float
    uptime: float
    # The downtime of one planned stop, which a run may have one too many or too few of.
    planned_stop: float


def make_forecast(scorer: Scorer, design: Ints, plan: Plan, measure: str) -> Forecast:
    """The forecast for `design`, of which `plan` is the description."""
    structure, subsystems = structure_with_events(scorer), plan.subsystems
    if isinstance(structure, Throughput):
        return _under_demand(scorer, structure, design, plan, measure)
    if any(subsystem.behaviours for subsystem in subsystems):
        up, down = scorer.structure.subsystem_figures(scorer.space, design)
        outages = _random_outages(plan, downtime_by_cause(scorer, design, down))
    else:
        up, down = (values[0] for values in scorer.space.figures(design[None]))
        outages = list(map(_repair_outage, subsystems))
    up, down = np.append(up, 1 - scorer.events.down), np.append(down, scorer.events.down)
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
        variance=variance if series else variance + _variance_of_overlaps(structure, plan),
        variance_by_parts=variance,
        outage=max(each.longest_outage for each in subsystems),
        uptime=max([min(lives) if series else max(lives), *at_start]),
        planned_stop=_planned_stop(plan, effects),
    )


def _under_demand(
    scorer: Scorer, structure: Throughput, design: Ints, plan: Plan, measure: str
) -> Forecast:
    """The forecast for one measure of a system with a demand."""
    space = scorer.space

    def mean_and_variance(event_downs: Floats) -> tuple[float, float]:
        plant = Throughput(space.system, structure.root, event_downs)
        (carried,) = plant.on_their_own(space, design, [plant.root])
        chances, missed = carried.chances[0, 0], plant.curve.outcome(carried.amounts, measure)[1]
        return float(chances @ missed), float(chances @ (missed - chances @ missed) ** 2)

    mean, variance = mean_and_variance(scorer.events.down)
    shares = shortfall_shares(scorer, design, measure)
    # A planned event leaves nothing to chance.
    is_random = np.array([not event.duration for event in space.system.events], dtype=bool)
    if not is_random.all():
        variance = mean_and_variance(scorer.events.down * is_random)[1]
        shares[space.size :] *= is_random
    down = structure.subsystem_figures(space, design)[1]
    outages = _random_outages(plan, downtime_by_cause(scorer, design, down))
    # What is missed varies about its mean, and keeps each value for about one outage.
    length = shares @ outages / (shares.sum() or 1)
    # A subsystem that is down for u, and costs the system w by that, adds 2·(w·(1 − u))²·d/u.
    down = np.append(down, scorer.events.down)
    by_parts = 2 * (mean * shares * (1 - down)) ** 2 / np.where(down > 0, down, np.inf) @ outages
    stops = [each.longest_stop * (not each.spares) for each in plan.subsystems]
    return Forecast(
        unavailability=mean,
        variance=0.0 if any(stops[: space.size]) else variance * float(length),
        variance_by_parts=float(by_parts),
        outage=max(each.longest_outage for each in plan.subsystems),
        uptime=max(kind.life.mean_residual for kind in plan.types),
        planned_stop=max(stops),
    )


def _repair_outage(subsystem: SubsystemPlan) -> float:
    """A low guess of the length of an outage that ends with a repair."""
    busy = min(subsystem.crew, subsystem.spares + 1)
    means = [kind.repair.mean for kind in subsystem.types]
    residuals = [kind.repair.mean_residual for kind in subsystem.types]
    # Of several repairs under way the first ends the outage, so a long tail matters little.
    return min(residuals if busy == 1 else means) / busy * subsystem.trust


def _random_outages(plan: Plan, by_cause: Mapping[str, Floats]) -> list[float]:
    """For each subsystem and event, a low guess of a random outage's length, over its causes."""
    outages, size = [], len(plan.subsystems) - plan.events
    for position, subsystem in enumerate(plan.subsystems[:size]):
        repair = _repair_outage(subsystem)
        lengths = {"failures": repair}
        for behaviour in subsystem.behaviours:
            lengths |= behaviour.outage_lengths(subsystem, lengths)
        parts = {cause: part[position] for cause, part in by_cause.items()}
        weighted = sum(part * lengths.get(cause, repair) for cause, part in parts.items())
        outages.append(weighted / whole if (whole := sum(parts.values())) else repair)
    return outages + [0 if each.stops else _repair_outage(each) for each in plan.subsystems[size:]]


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
