"""What the exponential model expects of a run. It sets the start and guards the interval."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Ints
from .._problem._scorer import Scorer
from ._plan import Plan, SubsystemPlan

# The share of the model's variance that is counted on where the distributions differ from its own.
_TRUSTED_SHARE = 0.25


@dataclass(frozen=True)
class Forecast:
    """The exponential model's figures for the design that is simulated."""

    # The likeliest number of failed spares in each subsystem, or 0 if they would form no queue.
    backlogs: list[int]
    unavailability: float
    # A low guess of the run's length times the variance of its estimate.
    variance: float
    # About the longest that the system stays down, and up.
    outage: float
    uptime: float


def make_forecast(scorer: Scorer, design: Ints, plan: Plan) -> Forecast:
    """The forecast for `design`, of which `plan` is the description."""
    structure, size = scorer.structure, len(plan.subsystems)
    up, down = (values[0] for values in scorer.space.figures(design[None]))
    figures = structure.combine(up[:, None], down[:, None])
    # For each subsystem: a long repair, a short outage, and a long spell of being up.
    repairs, outages, lives = np.empty((3, size))
    for position, subsystem in enumerate(plan.subsystems):
        busy = min(subsystem.crew, subsystem.spares + 1)
        means = [kind.repair.mean for kind in subsystem.types]
        residuals = [kind.repair.mean_residual for kind in subsystem.types]
        repairs[position] = max(*means, *residuals)
        # Of several repairs under way the first ends the outage, so a long tail matters little.
        outages[position] = min(residuals if busy == 1 else means) / busy
        if not _follows_model(subsystem):
            outages[position] *= _TRUSTED_SHARE
        longest_life = max(kind.life.mean_residual for kind in subsystem.types)
        lives[position] = (subsystem.spares + 1) * longest_life

    # A subsystem of importance I, whose outages last d, adds 2·(I·A)²·U·d to the variance.
    series = structure.is_series
    if series:
        effects = np.full(size, figures.availability[0])
        if plan.shutoff == "system":
            effects *= np.sqrt(effects / up)
    else:
        weights = structure.downtime_weights(up, down)
        effects = weights / np.maximum(down, np.finfo(float).tiny) * up
    return Forecast(
        backlogs=list(map(_backlog, plan.subsystems)),
        unavailability=float(figures.unavailability[0]),
        variance=float(2 * effects**2 @ (down * outages)),
        outage=float(repairs.max()),
        uptime=float(lives.min() if series else lives.max()),
    )


def _follows_model(subsystem: SubsystemPlan) -> bool:
    """Whether its outages come as often as the exponential model says, and as randomly."""
    life, repair = subsystem.types[0].life, subsystem.types[0].repair
    return life.distribution == "exponential" and (
        repair.distribution == "exponential" or not subsystem.spares
    )


def _backlog(subsystem: SubsystemPlan) -> int:
    """The number failed up to which failures come faster than the crew can mend them."""
    load = sum(kind.count * kind.repair.mean / kind.life.mean for kind in subsystem.types)
    ageing_spares = np.arange(subsystem.spares, -1, -1) * subsystem.ageing
    # The repairmen that it takes to keep up, with 0, 1, 2 ... failed.
    needed = load * (subsystem.k + ageing_spares) / (subsystem.k + subsystem.spares)
    likeliest = int((needed > subsystem.crew).sum())
    return min(likeliest, subsystem.spares) if likeliest > subsystem.crew else 0
