"""What the exponential model expects of a run. It sets the start and guards the interval."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Ints
from .._problem._scorer import Scorer
from ._plan import Plan, SubsystemPlan

# The share of the model's variance that is counted on where the distributions differ from its own.
_TRUSTED_SHARE = 0.25


@dataclass(frozen=True)
class Outlook:
    # The likeliest number of failed spares in each subsystem, where that is a queue.
    backlogs: list[int]
    unavailability: float
    # A low guess of the run's length times the variance of its estimate.
    variance: float
    # About the longest that the system stays down, and up.
    outage: float
    uptime: float


def make_outlook(scorer: Scorer, design: Ints, plan: Plan) -> Outlook:
    structure, size = scorer.structure, len(plan.subsystems)
    a, u = (values[0] for values in scorer.space.figures(design[None]))
    figures = structure.combine(a[:, None], u[:, None])
    repairs, outages, lives = np.empty((3, size))
    for j, own in enumerate(plan.subsystems):
        busy = min(own.crew, own.spares + 1)
        means = [kind.repair.mean for kind in own.types]
        residuals = [kind.repair.mean_residual for kind in own.types]
        repairs[j] = max(*means, *residuals)
        # Of several repairs under way the first ends the outage, so a long tail matters little.
        outages[j] = min(residuals if busy == 1 else means) / busy
        if not _follows_model(own):
            outages[j] *= _TRUSTED_SHARE
        lives[j] = (own.spares + 1) * max(kind.life.mean_residual for kind in own.types)

    # A subsystem of importance I, whose outages last d, adds 2·(I·A)²·U·d to the variance.
    series = structure.is_series
    if series:
        effects = np.full(size, figures.availability[0])
        if plan.shutoff == "system":
            effects *= np.sqrt(effects / a)
    else:
        effects = structure.downtime_weights(a, u) / np.maximum(u, np.finfo(float).tiny) * a
    return Outlook(
        backlogs=list(map(_backlog, plan.subsystems)),
        unavailability=float(figures.unavailability[0]),
        variance=float(2 * effects**2 @ (u * outages)),
        outage=float(repairs.max()),
        uptime=float(lives.min() if series else lives.max()),
    )


def _follows_model(own: SubsystemPlan) -> bool:
    """Whether its outages come as often as the exponential model says, and as randomly."""
    life, repair = own.types[0].life, own.types[0].repair
    return life.distribution == "exponential" and (
        repair.distribution == "exponential" or not own.spares
    )


def _backlog(own: SubsystemPlan) -> int:
    """The number failed up to which failures come faster than the crew can mend them."""
    load = sum(kind.count * kind.repair.mean / kind.life.mean for kind in own.types)
    ageing_spares = np.arange(own.spares, -1, -1) * own.ageing
    overloaded = load * (own.k + ageing_spares) / (own.k + own.spares) > own.crew
    likeliest = int(overloaded.sum())
    return min(likeliest, own.spares) if likeliest > own.crew else 0
