"""The opening of an annealing run: one design, many small moves at once, and priced limits.

Within tight limits a design improves only by trades, and good trades are rare among all pairs.
With a Lagrange multiplier as the price of each limit, every single change can be judged alone. A
multiplier rises while the wanted changes would overrun its limit, and falls while they would not.
"""

import numpy as np

from rap_problems._inner import Bools, Floats, Ints

from .._operators._moves import Moves

# The least and the most that the logarithm of a multiplier moves in one step.
_LEAST_STEP, _MOST_STEP = 0.045, 0.5
# A step grows while its direction holds, and shrinks when that turns.
_STEP_GROWTH, _STEP_SHRINKAGE = 1.2, 0.6
# Multipliers stay in this range, so that one that has long been idle can soon matter again.
_LEAST_MULTIPLIER, _MOST_MULTIPLIER = 1e-3, 1e3
# The chain may overrun a limit by this much of an average subsystem's share of it, so that
# one half of a trade can come before the other.
_OVERSHOOT = 0.2
# The rows of a proposal: the design itself, the same within the limits, and then the changes.
_CURRENT, _SETTLED, _FIRST_CHANGE = 0, 1, 2


class PricedChain:
    """One design that anneals under a Lagrange multiplier for each constraint."""

    def __init__(self, moves: Moves, design: Ints, count: int, targeted: bool) -> None:
        """There are `count` constraints, of which the last is the target's if `targeted`."""
        self._moves, self.design, self._targeted = moves, design, targeted
        self._multipliers = np.full(count, 1.0)
        self._steps = np.full(count, _MOST_STEP)
        self._rising = np.zeros(count, dtype=bool)
        self._leeway = np.full(count, _OVERSHOOT / moves.space.size)
        if self._targeted:
            # Only its multiplier holds the chain to a target, or it could never give anything up.
            self._leeway[-1] = np.inf
        self._changed_subsystems = np.zeros(0, dtype=np.int64)

    def propose(self, count: int, bias: Floats | float) -> Ints:
        """The design, the same brought within the limits, and designs one change from it."""
        moves, copies = self._moves, np.tile(self.design, (count, 1))
        designs, variables = moves.nudge(copies, moves.priorities(count, bias))
        designs[_CURRENT], self._changed_subsystems = self.design, moves.space.subsystem[variables]
        designs[_SETTLED] = moves.settle(copies[:1], moves.priorities(1))
        return designs

    def learn(
        self, designs: Ints, energies: Floats, constraints: Floats, thresholds: Floats
    ) -> None:
        """Accept, by Metropolis's rule, at most one change in each subsystem."""
        if self._targeted:
            # The constraint is ln(loss / target). The effects of changes add up in the loss itself.
            constraints = np.column_stack([constraints[:, :-1], np.expm1(constraints[:, -1])])
        effects = constraints - constraints[_CURRENT]
        energy_changes = energies - energies[_CURRENT]
        if self._targeted:
            # In units of the loss, so that the limits' multipliers need not chase the target's.
            penalties = effects[:, :-1] @ self._multipliers[:-1]
            energy_changes = energy_changes / self._multipliers[-1] + effects[:, -1]
        else:
            penalties = effects @ self._multipliers
        # A change is wanted if it raises the Lagrangian by less than its random threshold.
        margins = energy_changes + penalties - thresholds
        margins[:_FIRST_CHANGE] = np.inf
        wanted = np.argsort(margins)[: np.count_nonzero(margins < 0)]
        wanted = wanted[(designs[wanted] != self.design).any(axis=1)]
        _, best_of_each = np.unique(self._changed_subsystems[wanted], return_index=True)
        wanted = wanted[np.sort(best_of_each)]
        self._adjust_multipliers(constraints[_CURRENT] + effects[wanted].sum(axis=0) > 0)
        current = constraints[_CURRENT]
        # Changes that free resources go first, to make room for the others.
        for row in wanted[np.argsort(penalties[wanted] > 0, kind="stable")]:
            after = current + effects[row]
            if (after <= np.maximum(current, self._leeway)).all():
                current, self.design = after, self.design + designs[row] - designs[_CURRENT]

    def _adjust_multipliers(self, rising: Bools) -> None:
        steady = rising == self._rising
        steps = self._steps * np.where(steady, _STEP_GROWTH, _STEP_SHRINKAGE)
        self._steps = np.clip(steps, _LEAST_STEP, _MOST_STEP)
        factors = np.exp(np.where(rising, self._steps, -self._steps))
        self._multipliers = np.clip(
            self._multipliers * factors, _LEAST_MULTIPLIER, _MOST_MULTIPLIER
        )
        self._rising = rising
