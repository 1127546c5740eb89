"""The opening of an annealing run: one design, many small moves at once, and priced limits.

Within tight limits a design improves only by trades, and good trades are rare among all pairs.
With a price on each limit, every single change can be judged alone. A price rises while the
accepted changes would overrun its limit, and falls while they would not.
"""

import numpy as np

from rap_problems._arrays import Floats, Ints

from .._operators._moves import Moves


class PricedChain:
    def __init__(self, moves: Moves, design: Ints, constraints: int) -> None:
        self._moves, self.design = moves, design
        self._prices = np.full(constraints, 1.0)
        self._strides = np.full(constraints, 0.5)
        self._rising = np.zeros(constraints, dtype=bool)
        self._changed = np.zeros(0, dtype=np.int64)

    def propose(self, count: int) -> Ints:
        """The design itself, and then designs that differ from it in one subsystem."""
        copies = np.tile(self.design, (count, 1))
        designs, variables = self._moves.nudge(copies, self._moves.keys(count))
        designs[0], self._changed = self.design, self._moves.space.subsystem[variables]
        return designs

    def learn(self, designs: Ints, energies: Floats, constraints: Floats, luck: Floats) -> None:
        """Accept, by Metropolis's rule, at most one change in each subsystem."""
        effects = constraints - constraints[0]
        worth = energies - energies[0] + effects @ self._prices - luck
        wanted = np.argsort(worth)[: np.count_nonzero(worth < 0)]
        wanted = wanted[(designs[wanted] != self.design).any(axis=1)]
        wanted = wanted[np.sort(np.unique(self._changed[wanted], return_index=True)[1])]
        self._adjust_prices(constraints[0] + effects[wanted].sum(axis=0) > 0)
        standing = constraints[0]
        # Changes that free resources go first, to make room for the others.
        for row in wanted[np.argsort(effects[wanted] @ self._prices > 0, kind="stable")]:
            after = standing + effects[row]
            if (after <= np.maximum(standing, 0)).all():
                standing, self.design = after, self.design + designs[row] - designs[0]

    def _adjust_prices(self, rising: np.ndarray) -> None:
        steady = rising == self._rising
        self._strides = np.clip(self._strides * np.where(steady, 1.2, 0.6), MINS, 0.5)
        self._prices = np.clip(
            self._prices * np.exp(np.where(rising, 1, -1) * self._strides), 1e-3, 1e6
        )
        self._rising = rising


MINS = 0.03
