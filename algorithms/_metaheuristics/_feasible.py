"""What `PSO` and `SA` share: designs kept within the limits, and a priced opening."""

from dataclasses import dataclass

import numpy as np

from rap_problems._arrays import Bools, Floats, Ints

from .._operators._memory import Memory
from .._operators._moves import Moves
from ._base import ArrayAlgorithm
from ._pricing import PricedChain

# Any design over a limit ranks behind every design within them.
_OVER_LIMIT = 1e4
# With fewer variables than this, trades are found soon enough without prices.
_FEW_VARIABLES, _MANY_VARIABLES = 16, 50
_OPENING_BATCH, _OPENING_HEAT, _OPENING_LEAN = 68, 0.27, 0.3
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
    guidance: float

    def _move(self) -> Ints:
        """Propose one design for each member."""
        raise NotImplementedError

    def _accept(self, proposed: Members) -> None:
        raise NotImplementedError

    def _populate(self, count: int) -> Ints:
        self._moves = Moves(self.problem, self.random_state)
        self._memory = Memory(self.problem.n_var)
        designs = self._moves.sample(count)
        self._memory.add(designs)
        self._members = Members(designs.copy(), np.full(count, np.inf), np.zeros(count))
        self._miss_price = 0.5
        # About what one change does to the energy.
        self._scale = (
            1 if self.problem._minimised is None else _COST_SCALE
        ) / self.problem._layout.size
        self._chain: PricedChain | None = None
        sizes = (_FEW_VARIABLES, _MANY_VARIABLES)
        self._opening_end = float(np.interp(self.problem.n_var, sizes, (0, self.opening)))
        return designs

    def _propose(self) -> Ints:
        if self._progress >= self._opening_end:
            self._chain = None
            return self._move()
        if self._chain is None:
            best = self._members.designs[self._members.energy.argmin()].copy()
            self._chain = PricedChain(self.problem, self._moves, best)
        # Leaning pays once there are too many variables to try each in one batch.
        leans = self.problem.n_var > _MANY_VARIABLES
        lean = _OPENING_LEAN * self._lean(self._chain.design[None]) if leans else 0.0
        return self._chain.propose(_OPENING_BATCH, lean)

    def _learn(self, designs: Ints, values: Floats, constraints: Floats) -> None:
        logs = np.log(np.maximum(values, 1e-300))
        proposed = self._ranked(designs, logs, constraints)
        if self._chain is None:
            self._accept(proposed)
        else:
            heat = _OPENING_HEAT * (1 - self._progress / self._opening_end)
            # With a target, the chain reckons in the loss, not in the cost.
            heat *= 1 / self.problem._layout.size if self.problem.system.target else self._scale
            luck = self.random_state.exponential(heat, len(designs))
            self._chain.learn(designs, logs, constraints, luck)
            self._members.admit_best(proposed)
        if self.problem.system.target is not None:
            self._reprice_misses()

    def _ranked(self, designs: Ints, logs: Floats, constraints: Floats) -> Members:
        excess, miss = np.maximum(constraints, 0), np.zeros(len(designs))
        if self.problem.system.target is not None:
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

    def _lean(self, designs: Ints) -> Floats:
        """Which way the steps from each design lean, by its subsystems' own unavailabilities.

        Each of `designs` is counted as an evaluation, in an earlier batch or in the next one.
        """
        return self.guidance * self._moves.space.need(self.problem._lookup(designs)[1])
