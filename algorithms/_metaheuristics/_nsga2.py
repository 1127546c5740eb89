"""pymoo's NSGA-II, set up with the operators for this family of problems."""

from typing import Annotated, Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.operators.survival.rank_and_crowding import RankAndCrowding

from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints

from .._core import declare
from .._operators._genetic import (
    ExchangeMutation,
    FeasibleSampling,
    LimitRepair,
    SubsystemCrossover,
)
from .._operators._moves import Moves
from .._operators._steps import Memory

_STEPS_TO_NEW = 2

PopulationSize = Annotated[int, declare("size of the population", 2, 10_000, (20, 200), "log")]
CrossoverChance = Annotated[float, declare("chance that parents are crossed", 0, 1, (0.3, 1))]
MutationChance = Annotated[float, declare("chance that a child mutates", 0, 1, (0.05, 1))]


class _RepairToNew(LimitRepair):
    """After the repair, steps each child that this run has made before on to a new design.

    That is far quicker than pymoo's way, which drops duplicates and mates again.
    """

    def __init__(self) -> None:
        super().__init__()
        self._memory: Memory | None = None

    def _do(
        self,
        problem: RedundancyProblem,
        X: Floats,
        *,
        random_state: np.random.Generator | None = None,
        **context: Any,
    ) -> Ints | Floats:
        assert random_state is not None  # pymoo's genetic algorithms always pass it.
        moves = Moves(problem, random_state)
        designs = moves.settle(moves.nearest(X), moves.priorities(len(X)))
        self._memory = self._memory or Memory(problem.n_var)
        old = np.flatnonzero(~self._memory.add(designs))
        for _ in range(_STEPS_TO_NEW):
            if len(old):
                designs[old] = moves.step(designs[old], moves.priorities(len(old)))
                old = old[~self._memory.add(designs[old])]
        return moves.space.reals.for_pymoo(designs)


class _NSGA2(NSGA2):
    def _setup(self, problem: Any, **options: Any) -> None:
        super()._setup(problem, **options)
        if problem.n_obj > 2:
            # The usual crowding distance spreads designs badly there. pymoo advises this one.
            self.survival = RankAndCrowding(crowding_func="mnn")


def nsga2(
    pop_size: PopulationSize = 100,
    crossover_chance: CrossoverChance = 0.9,
    mutation_chance: MutationChance = 0.5,
) -> NSGA2:
    """pymoo's NSGA-II with operators that keep within the limits; it traces frontiers."""
    return _NSGA2(
        pop_size=pop_size,
        sampling=FeasibleSampling(),
        crossover=SubsystemCrossover(crossover_chance),
        mutation=ExchangeMutation(mutation_chance),
        repair=_RepairToNew(),
        eliminate_duplicates=False,
    )
