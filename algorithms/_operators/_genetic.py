"""pymoo operators for any `RedundancyProblem`. They never evaluate a design."""

from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.repair import Repair
from pymoo.core.sampling import Sampling

from rap_problems import RedundancyProblem
from rap_problems._inner import Floats, Ints, space_of

from ._moves import Moves

Random = np.random.Generator


class FeasibleSampling(Sampling):
    """Designs grown at random from the smallest one, within the limits."""

    def _do(
        self, problem: RedundancyProblem, n_samples: int, *, random_state: Random, **context: Any
    ) -> Ints:
        return Moves(problem, random_state).sample(n_samples)


class SubsystemCrossover(Crossover):
    """Each subsystem comes whole, with its types and its crew, from one parent or the other."""

    def __init__(self, prob: float = 0.9) -> None:
        super().__init__(2, 2, prob=prob)

    def _do(
        self, problem: RedundancyProblem, X: Ints, *, random_state: Random, **context: Any
    ) -> Ints:
        swapped = random_state.random((X.shape[1], space_of(problem).size)) < 0.5
        return np.where(swapped[:, space_of(problem).subsystem], X[::-1], X)


class ExchangeMutation(Mutation):
    """Changes one decision by a small step, and lets the others make up for it."""

    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(prob=prob)

    def _do(
        self, problem: RedundancyProblem, X: Floats, *, random_state: Random, **context: Any
    ) -> Ints:
        moves = Moves(problem, random_state)
        return moves.step(moves.box.nearest(X), moves.priorities(len(X)))


class LimitRepair(Repair):
    """Rounds a vector to a design, thins it to fit the limits, and often spends what is left."""

    def _do(
        self,
        problem: RedundancyProblem,
        X: Floats,
        *,
        random_state: Random | None = None,
        **context: Any,
    ) -> Ints:
        # Some of pymoo's algorithms pass a repair no generator; they get a repeatable one.
        moves = Moves(problem, random_state or np.random.default_rng(0))
        return moves.settle(moves.box.nearest(X), moves.priorities(len(X)))
