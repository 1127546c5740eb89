"""What a search under a demand minimises, and the best choice that it has found."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rap_problems._core import Floats, Ints, loss_of

from ..._core import TIE
from .._search._solver import SEARCH_GAP
from ._table import REAL, Rows


@dataclass(frozen=True)
class Goal:
    """The least `prices` · usage + `downtime_price` · U within the limits and the target loss.

    With no prices, its value is the loss, which rises and falls with U.
    """

    limits: Floats
    prices: Floats
    downtime_price: float
    target: float = math.inf
    # Whether every value is a whole number.
    is_whole: bool = False

    @property
    def is_loss(self) -> bool:
        return not self.prices.any()

    def as_linear(self, value: float) -> float:
        """A value in the terms of the knapsack, in which the loss is U."""
        return -math.expm1(-value) if self.is_loss else value

    def from_linear(self, bound: float) -> float:
        """A bound in the terms of the knapsack, as one on the value."""
        if math.isinf(bound):
            return bound
        if self.is_loss:
            return -math.log1p(-min(bound, 1 - TIE))
        return math.ceil(bound * (1 - TIE)) if self.is_whole else bound

    def rate(self, usage: Floats, losses: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """For each design's usage and summed losses: its value, what breaks a tie, and its loss."""
        down = -np.expm1(-losses) @ weights
        # The weights leave out the time in which nothing is demanded.
        idle = 1 - weights.sum()
        loss = loss_of(np.exp(-losses) @ weights + (idle if idle > TIE else 0), down)
        if self.is_loss:
            return loss, usage[:, 0], loss
        return usage @ self.prices + self.downtime_price * down, loss, loss


@dataclass(frozen=True)
class Choice:
    """One option for each subsystem: their values, and which of them are stand-ins."""

    values: Ints
    stand_in: Ints

    @property
    def is_real(self) -> bool:
        return bool((self.stand_in == REAL).all())


@dataclass
class Best:
    """The best choice so far. `fits` is the exact check of a real choice's values."""

    goal: Goal
    fits: Callable[[Ints], bool]
    choice: Choice | None = None
    value: float = math.inf
    tie: float = math.inf

    @property
    def cutoff(self) -> float:
        """In the terms of the knapsack: above this, a choice can neither beat nor tie with it."""
        return self.goal.as_linear(self.value) * (1 + 2 * TIE)

    def is_proved_by(self, bound: float) -> bool:
        return bound >= self.value * (1 - SEARCH_GAP)

    def offer(self, rows: Sequence[Rows], picks: Ints, weights: Floats) -> None:
        """Keep the best of some designs, each a row of `picks` among the subsystems' `rows`."""
        pairs = list(zip(rows, picks.T, strict=True))
        usage = np.sum([own.usage[pick] for own, pick in pairs], axis=0)
        losses = sum((own.losses[pick] for own, pick in pairs), np.zeros(1))
        values, ties, loss = self.goal.rate(usage, losses, weights)
        left = np.flatnonzero((usage <= self.goal.limits).all(axis=1) & (loss <= self.goal.target))
        while len(left):
            tied = left[values[left] <= values[left].min() * (1 + TIE)]
            row = tied[ties[tied].argmin()]
            is_tie = abs(values[row] - self.value) <= TIE * values[row]
            if not (ties[row] < self.tie if is_tie else values[row] < self.value):
                return
            choice = Choice(
                np.array([own.values[pick[row]] for own, pick in pairs]),
                np.array([own.stand_in[pick[row]] for own, pick in pairs]),
            )
            if not choice.is_real or self.fits(choice.values):
                self.choice, self.value, self.tie = choice, float(values[row]), float(ties[row])
                return
            left = left[left != row]
