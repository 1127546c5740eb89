"""Steps between designs, for any structure and any model, on many designs at once.

They look at resources alone, never at availability, so they spend no evaluations. The chances here
were chosen with benchmarks/metaheuristic_quality.py.
"""

import numpy as np

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints

from ._repair import COMPANION_CHANCE, Repair, limits_of
from ._shifts import with_shifts

# A priority so high that its variable shrinks only after all others.
_PROTECTED = 1e6
# The chances that a nudge shrinks a variable, and that it makes a switch.
_SHRINK_CHANCE, _SWITCH_CHANCE = 0.2, 0.3
# Where no limit forces a trade, the chances that a step gives up a first and a second thing.
_TRADE_CHANCES = (0.6, 0.2)
# The chance that what is left is spent, and the most things that are added to spend it.
_FILL_CHANCE, _FILLS_TO_SETTLE, _FILLS_TO_STEP = 0.5, 6, 2
# A sample adds a Poisson number to each variable. Its mean is small where filling will follow, and
# is otherwise up to this many doublings larger, since the right size may be anything.
_SMALL_MEAN, _MOST_DOUBLINGS = 0.5, 7


class Moves:
    """The random moves of a search. `_repair.py` says what `priorities` are."""

    def __init__(self, problem: RedundancyProblem, random: np.random.Generator) -> None:
        self.limits, self._random = limits_of(problem), random
        self.space, self.box = self.limits.space, self.limits.space.box
        self._repair = Repair(self.limits, random)

    def nearest(self, vectors: Floats | Ints) -> Ints:
        """The nearest designs within the box to some vectors of the pymoo problem."""
        return self.box.nearest(self.space.reals.from_pymoo(vectors))

    def priorities(self, count: int) -> Floats:
        """Gumbel draws: a random order of the variables for each of `count` designs."""
        # The first column is unused. Stored runs of any algorithm with these operators drew it.
        draws = self._random.random((count, self.space.n_var + 1))[:, 1:]
        return -np.log(-np.log(draws + 1e-300))

    def sample(self, count: int) -> Ints:
        """Designs grown at random from the smallest, evenly across the subsystems."""
        designs, may_grow = self.box.random_starts(count, self._random)
        means: Floats | float = _SMALL_MEAN
        if not self.limits.worth_spending:
            means = _SMALL_MEAN * 2 ** (_MOST_DOUBLINGS * self._random.random((count, 1)) ** 2)
        designs = self.box.nearest(designs + may_grow * self._random.poisson(means, designs.shape))
        return self.settle(designs, self.priorities(count), fill_chance=1)

    def settle(self, designs: Ints, priorities: Floats, fill_chance: float = _FILL_CHANCE) -> Ints:
        """Bring valid designs within the limits and, with some chance, spend the rest."""
        repair = self._repair
        with repair.easing_reals(designs):
            designs[:] = repair.shrink_in_bulk(designs)
            repair.shrink(designs, priorities)
            if self.box.switchable:
                repair.reset_subsystems(designs)
        if self.limits.worth_spending:
            filled = self._random.random(len(designs)) < fill_chance
            designs = repair.grow_in_bulk(designs, filled)
            repair.fill(designs, priorities, filled, _FILLS_TO_SETTLE)
        return designs

    def nudge(self, designs: Ints, priorities: Floats) -> tuple[Ints, Ints]:
        """Grow, shrink or switch one variable in each design, whatever the limits say.

        Also returns the variable that each change was made in.
        """
        box, rows, designs = self.box, np.arange(len(designs)), designs.copy()
        kind_draw, companion_draw = self._random.random((2, len(designs)))
        can_grow, can_shrink = box.can_grow(designs), box.can_shrink(designs)
        grows = can_grow.any(axis=1) & ((kind_draw > _SHRINK_CHANCE) | ~can_shrink.any(axis=1))
        allowed, direction = np.where(grows[:, None], can_grow, can_shrink), np.where(grows, 1, -1)
        variables = np.where(allowed, priorities * direction[:, None], -np.inf).argmax(axis=1)
        changes = direction * allowed[rows, variables]
        if box.switchable:
            switching = np.flatnonzero((kind_draw > 1 - _SWITCH_CHANCE) | (changes == 0))
            switched = designs[switching]
            variables[switching], changes[switching] = box.switch(switched, self._random), 0
            designs[switching] = switched
        designs[rows, variables] += changes
        if len(box.followers):
            together = companion_draw < COMPANION_CHANCE
            self._repair.move_companions(designs, variables, changes * together)
        return designs, variables

    def step(self, designs: Ints, priorities: Floats) -> Ints:
        """Nudge each design, and let its other variables make up for that."""
        repair, count = self._repair, len(designs)
        nudged, variables = self.nudge(designs, priorities)
        designs = (
            with_shifts(self.space, designs, nudged, self._random) if self.space.reals else nudged
        )
        priorities, moved = priorities.copy(), (np.arange(count), variables)
        # What has just changed is neither the first to be taken back, nor the first to grow again.
        priorities[moved] = _PROTECTED
        if not self.limits.worth_spending:
            for chance in _TRADE_CHANCES:
                trades = self._random.random((count, 1)) < chance
                repair.remove_one(designs, priorities, trades & (priorities < _PROTECTED))
        with repair.easing_reals(designs):
            repair.shrink(designs, priorities)
        if self.limits.worth_spending:
            priorities[moved] = -np.inf
            filled = self._random.random(count) < _FILL_CHANCE
            repair.fill(designs, priorities, filled, _FILLS_TO_STEP)
        return designs
