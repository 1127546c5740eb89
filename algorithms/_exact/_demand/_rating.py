"""Rate designs under a demand, both by their true value and in the linear terms of a knapsack."""

import math
from collections.abc import Sequence

import numpy as np

from rap_problems._core import Floats, Ints, loss_of

from ..._core import TIE
from .._search._incumbent import Incumbent
from .._search._solver import Goal
from ._blocks import Blocks, Rows


class Rater:
    """Takes a goal as the least `prices` · usage + `downtime_price` · U, and keeps the `best`.

    With no prices, the value is the loss, which rises and falls with U.
    """

    # Whether it must be offered the designs that others beat too.
    keeps_beaten = False

    def __init__(self, blocks: Blocks, goal: Goal, best: Incumbent) -> None:
        self.goal, self.best, self.weights, table = goal, best, blocks.weights, blocks.table
        self.most_loss = math.inf if goal.target is None else goal.target
        self.prices, self.downtime_price = np.zeros(len(goal.limits)), 1.0
        if goal.resource is not None:
            self.prices[goal.resource], self.downtime_price = 1, 0.0
        elif goal.downtime_price is not None:
            self.prices[0], self.downtime_price = 1 / table.resources.scale[0], goal.downtime_price
        self._is_loss = not self.prices.any()
        # Whether every value is a whole number.
        self._is_whole = goal.resource is not None and table.resources.whole[goal.resource]

    @property
    def cutoff(self) -> float:
        """In the terms of the knapsack: above this, a choice can neither beat nor tie the best."""
        value = self.best.value
        return (-math.expm1(-value) if self._is_loss else value) * (1 + 2 * TIE)

    def from_linear(self, bound: float) -> float:
        """A bound in the terms of the knapsack, as one on the value."""
        if math.isinf(bound):
            return bound
        if self._is_loss:
            return -math.log1p(-min(bound, 1 - TIE))
        return math.ceil(bound * (1 - TIE)) if self._is_whole else bound

    def rate(self, usage: Floats, losses: Floats) -> tuple[Floats, Floats, Floats]:
        """For each design's usage and summed losses: its value, what breaks a tie, and its loss."""
        down = -np.expm1(-losses) @ self.weights
        # The weights leave out the time in which nothing is demanded.
        idle = 1 - self.weights.sum()
        loss = loss_of(np.exp(-losses) @ self.weights + (idle if idle > TIE else 0), down)
        if self._is_loss:
            return loss, usage[:, 0], loss
        return usage @ self.prices + self.downtime_price * down, loss, loss

    def feasible(self, subsystems: Sequence[Rows], picks: Ints) -> tuple[Ints, Floats, Floats]:
        """Of some designs, each a row of `picks` among the blocks' ways, those that are feasible.

        Each has its choice in the table, its value, and what breaks a tie.
        """
        pairs = list(zip(subsystems, picks.T, strict=True))
        usage = np.sum([rows.usage[pick] for rows, pick in pairs], axis=0)
        losses = sum((rows.losses[pick] for rows, pick in pairs), np.zeros(1))
        values, ties, loss = self.rate(usage, losses)
        kept = (usage <= self.goal.limits).all(axis=1) & (loss <= self.most_loss)
        choices = np.sort(np.hstack([rows.places[pick[kept]] for rows, pick in pairs]), axis=1)
        return choices, values[kept], ties[kept]

    def offer(self, subsystems: Sequence[Rows], picks: Ints) -> None:
        """Keep the best of them."""
        choices, values, ties = self.feasible(subsystems, picks)
        left = np.arange(len(values))
        while len(left):
            tied = left[values[left] <= values[left].min() * (1 + TIE)]
            design = tied[ties[tied].argmin()]
            value, tie = float(values[design]), float(ties[design])
            if not self.best.is_beaten_by(value, tie) or self.best.offer(
                choices[design], value, tie
            ):
                return
            left = left[left != design]
