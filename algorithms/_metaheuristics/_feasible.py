"""What `PSO` and `SA` share: designs kept within the limits, and a priced opening."""

from dataclasses import dataclass

import numpy as np

from rap_problems._inner import Bools, Floats, Ints, scorer_of

from .._operators._memory import Memory
from .._operators._moves import Moves
from ._base import ArrayAlgorithm
from ._opening import Opening

# Any design over a limit ranks behind every design within them.
_OVER_LIMIT = 1e4
# One change moves a cost by a smaller share than it moves the loss.
_COST_SCALE = 0.1
# The price of a missed target moves by this factor, until this share of the members miss it.
_PRICE_STEP, _MISSING_SHARE = 1.2, 0.4


@dataclass
class Members:
    """Evaluated designs. Lower `energy` is better."""

    designs: Ints
    energy: Floats
    # How far each falls short of the target, if the problem has one.
    miss: Floats

    def take(self, places: Bools | Ints, source: "Members", rows: Bools | Ints) -> None:
        self.designs[places] = source.designs[rows]
        self.energy[places], self.miss[places] = source.energy[rows], source.miss[rows]

    def admit_best(self, source: "Members") -> None:
        """Put the best of `source` in place of the worst member, if it is better and new."""
        best, worst = source.energy.argmin(), self.energy.argmax()
        if source.energy[best] < self.energy[worst] and source.energy[best] not in self.energy:
            self.take(np.array([worst]), source, np.array([best]))


class FeasibleSearch(ArrayAlgorithm):
    """Keeps `_members`: the chains of an annealer, or the best design of each particle."""

    opening: float

    def _move(self) -> Ints:
        """Propose one design for each member."""
        raise NotImplementedError

    def _accept(self, proposed: Members) -> None:
        raise NotImplementedError

    def _populate(self, count: int) -> Ints:
        self._moves = Moves(self.problem, self.random_state)
        self._memory = Memory(self.problem.n_var)
        designs = self._first_designs(self._moves.sample(count))
        self._memory.add(designs)
        self._members = Members(
            designs.copy(), np.full(len(designs), np.inf), np.zeros(len(designs))
        )
        self._miss_price = 0.5
        objective, self._size = scorer_of(self.problem).objective, self._moves.space.size
        self._has_target = objective.target is not None
        # About what one change does to the energy.
        self._scale = (_COST_SCALE if objective.charges else 1) / self._size
        self._opening = Opening(self, self.opening)
        return designs

    def _propose(self) -> Ints:
        if self._opening.goes_on():
            return self._opening.propose(self._members.designs[self._members.energy.argmin()])
        return self._move()

    def _learn(self, designs: Ints, values: Floats, constraints: Floats) -> None:
        proposed = self._ranked(designs, np.log(np.maximum(values, 1e-300)), constraints)
        if self._opening.awaits_scores:
            self._opening.learn(values, constraints)
            self._members.admit_best(proposed)
        else:
            self._accept(proposed)
        if self._has_target:
            self._reprice_misses()

    def _ranked(self, designs: Ints, logs: Floats, constraints: Floats) -> Members:
        excess, miss = np.maximum(constraints, 0), np.zeros(len(designs))
        if self._has_target:
            excess, miss = excess[:, :-1], excess[:, -1]
        over = excess.sum(axis=1)
        energy = np.where(over > 0, _OVER_LIMIT + 10 * np.log1p(over), logs)
        return Members(designs, energy + self._miss_price * miss, miss)

    def _reprice_misses(self) -> None:
        """Keep some members just short of the target, as stepping stones along its edge."""
        members = self._members
        rises = np.count_nonzero(members.miss) > _MISSING_SHARE * len(members.miss)
        price = min(max(self._miss_price * _PRICE_STEP ** (1 if rises else -1), 1e-3), 30)
        members.energy += (price - self._miss_price) * members.miss
        self._miss_price = price
