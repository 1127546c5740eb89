"""What `PSO` and `SA` share: designs kept within the limits, and a priced opening."""

import numpy as np

from rap_problems._arrays import Floats, Ints

from .._operators._memory import Memory
from .._operators._moves import Moves
from ._base import ArrayAlgorithm
from ._pricing import PricedChain

# Any design over a limit ranks behind every design within them.
_OVER_LIMIT = 1e4
# With fewer variables than this, trades are found soon enough without prices.
_FEW_VARIABLES, _MANY_VARIABLES = 16, 50
OB = 40
OT = 0.05
PEN = 0.5
PEN0 = 0.01


class FeasibleSearch(ArrayAlgorithm):
    """Keeps `_designs`, one for each member, and their `_energy`: lower is better."""

    opening: float
    guidance: float

    def _move(self) -> Ints:
        """Propose one design for each member."""
        raise NotImplementedError

    def _accept(self, designs: Ints, energy: Floats) -> None:
        raise NotImplementedError

    def _populate(self, members: int) -> Ints:
        self._moves = Moves(self.problem, self.random_state)
        self._memory = Memory(self.problem.n_var)
        self._designs = self._moves.sample(members)
        self._memory.add(self._designs)
        self._energy = np.full(members, np.inf)
        self._chain: PricedChain | None = None
        sizes = (_FEW_VARIABLES, _MANY_VARIABLES)
        self._opening_end = float(np.interp(self.problem.n_var, sizes, (0, self.opening)))
        return self._designs.copy()

    def _propose(self) -> Ints:
        if self.progress >= self._opening_end:
            self._chain = None
            return self._move()
        if self._chain is None:
            best = self._designs[self._energy.argmin()].copy()
            self._chain = PricedChain(self._moves, best, self.problem.n_ieq_constr)
        return self._chain.propose(OB)

    def _learn(self, designs: Ints, values: Floats, constraints: Floats) -> None:
        logs = np.log(np.maximum(values, 1e-300))
        energy = self._penalised(logs, constraints)
        if self._chain is None:
            self._accept(designs, energy)
            return
        temperature = OT * (1 - self.progress / self._opening_end) / self.problem._layout.size
        luck = temperature * self.random_state.standard_exponential(len(designs))
        self._chain.learn(designs, logs, constraints, luck)
        best, worst = energy.argmin(), self._energy.argmax()
        if energy[best] < self._energy[worst] and energy[best] not in self._energy:
            self._designs[worst], self._energy[worst] = designs[best], energy[best]

    def _penalised(self, logs: Floats, constraints: Floats) -> Floats:
        excess = np.maximum(constraints, 0)
        if self.problem.system.target is not None:
            # Designs just short of the target stay close, as stepping stones along its edge.
            logs = logs + excess[:, -1] * PEN + PEN0 * (excess[:, -1] > 0)
            excess = excess[:, :-1]
        over = excess.sum(axis=1)
        return np.where(over > 0, _OVER_LIMIT + 10 * np.log1p(over), logs)

    def _lean(self) -> Floats:
        """Which way each member's moves lean. Its design has been evaluated, so this is free."""
        return self.guidance * self._moves.space.need(self.problem._lookup(self._designs)[1])
