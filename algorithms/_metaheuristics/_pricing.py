"""The opening of an annealing run: one design, many small moves at once, and priced limits.

Within tight limits a design improves only by trades, and good trades are rare among all pairs.
With a price on each limit, every single change can be judged alone. A price rises while the
accepted changes would overrun its limit, and falls while they would not.
"""

import numpy as np

from rap_problems._inner import Bools, Floats, Ints

from .._operators._moves import Moves

# The least and the most that the logarithm of a price moves in one step.
_STRIDES = (0.045, 0.5)
_PRICES = (1e-3, 1e3)
# The chain may overrun a limit by this share of one subsystem's part of it.
_OVERSHOOT = 0.2


class PricedChain:
    """One design that anneals under a Lagrange multiplier, its *price*, for each constraint."""

    def __init__(self, moves: Moves, design: Ints, count: int, targeted: bool) -> None:
        """There are `count` constraints, of which the last is the target's if `targeted`."""
        self._moves, self.design, self._targeted = moves, design, targeted
        self._prices = np.full(count, 1.0)
        self._strides = np.full(count, _STRIDES[1])
        self._rising = np.zeros(count, dtype=bool)
        self._leeway = np.full(count, _OVERSHOOT / moves.space.size)
        if self._targeted:
            # Only its price holds the chain to a target, or it could never give anything up.
            self._leeway[-1] = np.inf
        self._changed = np.zeros(0, dtype=np.int64)

    def propose(self, count: int, bias: Floats | float) -> Ints:
        """The design, the same brought within the limits, and designs one change from it."""
        moves, copies = self._moves, np.tile(self.design, (count, 1))
        designs, variables = moves.nudge(copies, moves.priorities(count, bias))
        designs[0], self._changed = self.design, moves.space.subsystem[variables]
        designs[1] = moves.settle(copies[:1], moves.priorities(1))
        return designs

    def learn(
        self, designs: Ints, energies: Floats, constraints: Floats, thresholds: Floats
    ) -> None:
        """Accept, by Metropolis's rule, at most one change in each subsystem."""
        if self._targeted:
            # The constraint is ln(loss / target). The effects of changes add up in the loss itself.
            constraints = np.column_stack([constraints[:, :-1], np.expm1(constraints[:, -1])])
        effects = constraints - constraints[0]
        gains = energies - energies[0]
        if self._targeted:
            # In units of the loss, so that the limits' prices need not chase the target's.
            charges = effects[:, :-1] @ self._prices[:-1]
            gains = gains / self._prices[-1] + effects[:, -1]
        else:
            charges = effects @ self._prices
        worth = gains + charges - thresholds
        worth[:2] = np.inf
        wanted = np.argsort(worth)[: np.count_nonzero(worth < 0)]
        wanted = wanted[(designs[wanted] != self.design).any(axis=1)]
        wanted = wanted[np.sort(np.unique(self._changed[wanted], return_index=True)[1])]
        self._adjust_prices(constraints[0] + effects[wanted].sum(axis=0) > 0)
        standing = constraints[0]
        # Changes that free resources go first, to make room for the others.
        for row in wanted[np.argsort(charges[wanted] > 0, kind="stable")]:
            after = standing + effects[row]
            if (after <= np.maximum(standing, self._leeway)).all():
                standing, self.design = after, self.design + designs[row] - designs[0]

    def _adjust_prices(self, rising: Bools) -> None:
        steady = rising == self._rising
        self._strides = np.clip(self._strides * np.where(steady, 1.2, 0.6), *_STRIDES)
        factors = np.exp(np.where(rising, self._strides, -self._strides))
        self._prices = np.clip(self._prices * factors, *_PRICES)
        self._rising = rising
