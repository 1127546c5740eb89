"""The one number by which `SA`, `PSO` and `GA` rank designs, whether feasible or not.

Within tight limits a design improves only by trades, and good trades are rarely met by chance.
With a price on each constraint, a step can be judged alone. The energy is an augmented Lagrangian:

    ln(value) + Σ max(0, price + stiffness · excess)² / (2 · stiffness)

A price rises while the search overruns its constraint, and falls while there is room. The stiffness
rises through the run, which draws the search to the edge of the limits.

The constants here and in the algorithms were chosen with `metaheuristic_quality.py --choosing`.
"""

import math

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats
from rap_problems._problem import scorer_of

from ._scored import Scored

# What the prices add up to at first, and the most that one can be.
_FIRST_PRICES, _HIGHEST_PRICE = 3.0, 1e6
# The rate and the stiffness are in units of the prices' sum, plus the least unit. So they suit a
# value that is much or little affected by its limits. The rate is how far a price moves in a
# generation, for an excess of 1. The stiffness is for each subsystem, and grows through the run.
_LEAST_UNIT, _PRICE_RATE = 0.3, 0.2
_FIRST_STIFFNESS, _STIFFENING = 0.02, 25.0
# A step changes the logarithm of a cost about this many times less than that of a loss.
_COST_WEIGHT = 3.0
# About what a spare in every subsystem does to ln(loss), in which a target's excess is measured.
_TARGET_SCALE = 5.0
_TINY = 1e-300


class Energy:
    """The prices of one run, and the energy that they give. Lower is better."""

    def __init__(self, problem: RedundancyProblem, first: Scored) -> None:
        scorer, count = scorer_of(problem), first.constraints.shape[1]
        self._weight = _COST_WEIGHT if scorer.objective.charges else 1.0
        self._scales = _scales_of(problem, first.constraints)
        self._prices = np.full(count, _FIRST_PRICES / max(count, 1))
        self._size = scorer.space.size
        self._stiffness = _FIRST_PRICES * _FIRST_STIFFNESS * self._size

    def of(self, scored: Scored) -> Floats:
        pressures = self._prices + scored.constraints * (self._stiffness / self._scales)
        penalties = np.square(np.maximum(pressures, 0)).sum(axis=1) / (2 * self._stiffness)
        energies: Floats = self.of_values(scored.values) + penalties
        return energies

    def of_values(self, values: Floats) -> Floats:
        """The term ln(value), but for a constant. Negative values keep their order too."""
        sizes = np.log(np.maximum(np.abs(values), _TINY)) - math.log(_TINY)
        return self._weight * np.copysign(sizes, values)

    def follow(self, held: Scored, progress: float) -> None:
        """Move the prices by the designs that the search holds now. `progress` is from 0 to 1."""
        excess = np.minimum(np.maximum(held.constraints / self._scales, -1), 1)
        unit = _LEAST_UNIT + float(self._prices.sum())
        moved = self._prices + (unit * _PRICE_RATE / len(excess)) * excess.sum(axis=0)
        self._prices = np.minimum(np.maximum(moved, 0), _HIGHEST_PRICE)
        self._stiffness = unit * _FIRST_STIFFNESS * self._size * _STIFFENING**progress

    @property
    def worth_of_a_step(self) -> float:
        """About what a large step is charged, at these prices."""
        return 2 * (_LEAST_UNIT + float(self._prices.sum())) / self._size


def _scales_of(problem: RedundancyProblem, constraints: Floats) -> Floats:
    """For each constraint, the amount that counts as an excess of 1.

    For a limit that is what it leaves for spares. For a structure's own constraint, whose unit is
    unknown, it is the most that the first designs show.
    """
    scorer = scorer_of(problem)
    scales: Floats = np.abs(constraints).max(axis=0)
    if len(scales):
        resources, limited = scorer.space.resources, scorer.space.resources.limited
        spare = (resources.limits - scorer.space.least_usage) / resources.scale
        scales[: len(limited)] = spare[limited] / scorer.limit_sizes
        if scorer.objective.target is not None:
            scales[-1] = _TARGET_SCALE
    return np.where(scales > 0, scales, 1e-3)
