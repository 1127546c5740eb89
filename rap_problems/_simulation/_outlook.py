"""What the exponential model expects of a run. It sets the start and guards the interval."""

from dataclasses import dataclass

import numpy as np

from .._arrays import Ints
from .._chain import design_availabilities, state_weights
from .._problem import RedundancyProblem
from ._plan import Part, Plan
from ._tally import is_series

# The share of the model's variance that is counted on where the distributions differ from its own.
_DOUBT = 0.25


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


def make_outlook(problem: RedundancyProblem, design: Ints, plan: Plan) -> Outlook:
    layout = problem._layout
    a, u = (values[0] for values in design_availabilities(layout, design[None]))
    figures = problem._combine(a[:, None], u[:, None])
    repairs, outages, lives = np.empty((3, layout.size))
    for j, part in enumerate(plan.parts):
        busy = min(part.crew, part.spares + 1)
        means = [stock.repair.mean for stock in part.stocks]
        residuals = [stock.repair.mean_residual for stock in part.stocks]
        repairs[j] = max(*means, *residuals)
        # Of several repairs under way the first ends the outage, so a long tail matters little.
        outages[j] = min(residuals if busy == 1 else means) / busy
        if not _follows_model(part):
            outages[j] *= _DOUBT
        lives[j] = (part.spares + 1) * max(stock.life.mean_residual for stock in part.stocks)

    # A subsystem of importance I, whose outages last d, adds 2·(I·A)²·U·d to the variance.
    series = is_series(problem)
    if series:
        effects = np.full(layout.size, figures.availability[0])
        if plan.shutoff == "system":
            effects *= np.sqrt(effects / a)
    else:
        effects = problem._downtime_weights(a, u) / np.maximum(u, np.finfo(float).tiny) * a
    return Outlook(
        backlogs=[_backlog(problem, design, plan, j) for j in range(layout.size)],
        unavailability=float(figures.unavailability[0]),
        variance=float(2 * effects**2 @ (u * outages)),
        outage=float(repairs.max()),
        uptime=float(lives.min() if series else lives.max()),
    )


def _follows_model(part: Part) -> bool:
    """Whether its outages come as often as the exponential model says, and as randomly."""
    life, repair = part.stocks[0].life, part.stocks[0].repair
    return life.distribution == "exponential" and (
        repair.distribution == "exponential" or not part.spares
    )


def _backlog(problem: RedundancyProblem, design: Ints, plan: Plan, j: int) -> int:
    part, layout = plan.parts[j], problem._layout
    if sum(stock.count * stock.repair.mean / stock.life.mean for stock in part.stocks) < part.crew:
        return 0
    counts = np.zeros((1, layout.ratios.shape[1]), dtype=np.int64)
    counts[0, : layout.n_types[j]] = design[layout.starts[j] :][: layout.n_types[j]]
    likeliest = int(state_weights(layout, np.array([j]), counts, np.array([part.crew])).argmax())
    return min(likeliest, part.spares) if likeliest > part.crew else 0
