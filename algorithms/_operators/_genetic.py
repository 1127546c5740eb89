"""pymoo operators for any `RedundancyProblem`. They never evaluate a design."""

import zlib
from typing import Any

import numpy as np
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.repair import Repair
from pymoo.core.sampling import Sampling

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._problem import space_of

from .._core import generator_of_run
from ._moves import Moves

Random = np.random.Generator


class _Seeded:
    """An operator that follows the run's seed even where its caller passes no generator."""

    def do(self, *arguments: Any, random_state: Random | None = None, **context: Any) -> Any:
        random_state = random_state or generator_of_run()
        return super().do(*arguments, random_state=random_state, **context)  # type: ignore[misc]


class FeasibleSampling(_Seeded, Sampling):
    """Designs grown at random from the smallest one, within the limits."""

    def _do(
        self, problem: RedundancyProblem, n_samples: int, *, random_state: Random, **context: Any
    ) -> Ints | Floats:
        return space_of(problem).reals.for_pymoo(Moves(problem, random_state).sample(n_samples))


class SubsystemCrossover(_Seeded, Crossover):
    """Each subsystem comes whole, with its types and its crew, from one parent or the other."""

    def __init__(self, prob: float = 0.9) -> None:
        super().__init__(2, 2, prob=prob)

    def _do(
        self, problem: RedundancyProblem, X: Ints, *, random_state: Random, **context: Any
    ) -> Ints:
        swapped = random_state.random((X.shape[1], space_of(problem).size)) < 0.5
        return np.where(swapped[:, space_of(problem).subsystem], X[::-1], X)


class ExchangeMutation(_Seeded, Mutation):
    """Changes one decision by a small step, and lets the others make up for it."""

    def __init__(self, prob: float = 1.0) -> None:
        super().__init__(prob=prob)

    def _do(
        self, problem: RedundancyProblem, X: Floats, *, random_state: Random, **context: Any
    ) -> Ints | Floats:
        moves = Moves(problem, random_state)
        return moves.space.reals.for_pymoo(moves.step(moves.nearest(X), moves.priorities(len(X))))


class LimitRepair(_Seeded, Repair):
    """Rounds a vector to a design, thins it to fit the limits, and often spends what is left."""

    def _do(
        self,
        problem: RedundancyProblem,
        X: Floats,
        *,
        random_state: Random | None = None,
        **context: Any,
    ) -> Ints | Floats:
        # Under `minimize`, pymoo's PSO and DE pass a repair no generator. The vectors themselves
        # follow the run's seed, and differ from call to call.
        random = random_state or np.random.default_rng(zlib.crc32(np.asarray(X, float).tobytes()))
        moves = Moves(problem, random)
        return moves.space.reals.for_pymoo(moves.settle(moves.nearest(X), moves.priorities(len(X))))
