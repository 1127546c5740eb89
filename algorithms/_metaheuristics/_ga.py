"""pymoo's genetic algorithms, set up with the operators for this family of problems."""

from typing import Annotated, Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex import ga
from pymoo.core.population import Population
from pymoo.core.selection import Selection
from pymoo.core.survival import Survival

from rap_problems import RedundancyProblem
from rap_problems._inner import Floats, Ints

from .._operators._genetic import (
    ExchangeMutation,
    FeasibleSampling,
    LimitRepair,
    SubsystemCrossover,
)
from .._operators._memory import Memory
from .._operators._moves import Moves
from .._parameters import declare
from ._base import checked_arguments, refuse_foreign, scores_of
from ._opening import Opening
from ._sampling import first_designs
from ._shared import OpeningShare
from ._termination import default_termination, within_budget

_STEPS_TO_NEW = 2

PopulationSize = Annotated[int, declare("size of the population", 2, 10_000, (20, 200), "log")]
CrossoverChance = Annotated[float, declare("chance that parents are crossed", 0, 1, (0.3, 1))]
MutationChance = Annotated[float, declare("chance that a child mutates", 0, 1, (0.05, 1))]


class _RankTournament(Selection):
    """The better of two, in a population that survival has left sorted."""

    def _do(
        self, problem: Any, pop: Population, n_select: int, n_parents: int, **context: Any
    ) -> Ints:
        random: np.random.Generator = context["random_state"]
        winners: Ints = random.integers(len(pop), size=(2, n_select, n_parents)).min(axis=0)
        return winners


class _DistinctSurvival(Survival):
    """The best survive, feasible ones first; a copy of another design only if there is room."""

    def __init__(self) -> None:
        super().__init__(filter_infeasible=False)

    def _do(self, problem: Any, pop: Population, n_survive: int, **context: Any) -> Population:
        values = np.array([individual.F[0] for individual in pop])
        violations = np.maximum([individual.G for individual in pop], 0).sum(axis=1)
        if problem.n_eq_constr:
            violations = pop.get("CV")[:, 0]
        distinct = Memory(problem.n_var).add(np.array([individual.X for individual in pop]))
        return pop[np.lexsort([values, violations, ~distinct])[:n_survive]]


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
    ) -> Ints:
        assert random_state is not None  # pymoo's genetic algorithms always pass it.
        designs = super()._do(problem, X, random_state=random_state)
        moves = Moves(problem, random_state)
        self._memory = self._memory or Memory(problem.n_var)
        old = np.flatnonzero(~self._memory.add(designs))
        for _ in range(_STEPS_TO_NEW):
            if len(old):
                designs[old] = moves.step(designs[old], moves.priorities(len(old)))
                old = old[~self._memory.add(designs[old])]
        return designs


def _operators(crossover_chance: float, mutation_chance: float) -> dict[str, Any]:
    return {
        "sampling": FeasibleSampling(),
        "crossover": SubsystemCrossover(crossover_chance),
        "mutation": ExchangeMutation(mutation_chance),
        "repair": _RepairToNew(),
        "eliminate_duplicates": False,
    }


class GA(ga.GA):
    """pymoo's GA, with sampling, crossover, mutation and repair that know about limits."""

    def __init__(
        self,
        pop_size: PopulationSize = 100,
        crossover_chance: CrossoverChance = 0.9,
        mutation_chance: MutationChance = 0.3,
        opening: OpeningShare = 0.9,
        **options: Any,
    ) -> None:
        values = checked_arguments(GA, locals())
        self.opening = values["opening"]
        self.given_sampling = options.pop("sampling", None)
        super().__init__(
            pop_size=values["pop_size"],
            selection=_RankTournament(),
            survival=_DistinctSurvival(),
            advance_after_initial_infill=True,
            **_operators(values["crossover_chance"], values["mutation_chance"]),
            **options,
        )
        self.termination = options.get("termination") or default_termination()

    def _setup(self, problem: Any, **options: Any) -> None:
        refuse_foreign(self, problem)
        super()._setup(problem, **options)

    def _initialize_infill(self) -> Population:
        self._opening = Opening(self, self.opening)
        population = super()._initialize_infill()
        if self.given_sampling is not None:
            # Given designs go in as they are, past the repair that would change them.
            own = population.get("X")
            designs = first_designs(self.problem, self.given_sampling, own, self.random_state)
            population = Population.new(X=designs)
        return within_budget(self, population)

    def _infill(self) -> Population:
        if self._opening.goes_on():
            return within_budget(self, Population.new(X=self._opening.propose(self.pop[0].X)))
        return within_budget(self, super()._infill())

    def _advance(self, infills: Population | None = None, **options: Any) -> None:
        if infills is not None and self._opening.awaits_scores:
            _, values, constraints = scores_of(self.problem, infills)
            self._opening.learn(values, constraints)
            # Only the best of a proposal may join, or near copies would fill the population.
            infills = infills[np.lexsort([values, np.maximum(constraints, 0).sum(axis=1)])[:1]]
        super()._advance(infills=infills, **options)

    def _set_optimum(self) -> None:
        self.opt = self.pop[:1]


def nsga2(
    pop_size: PopulationSize = 100,
    crossover_chance: CrossoverChance = 0.9,
    mutation_chance: MutationChance = 0.5,
) -> NSGA2:
    """pymoo's NSGA-II with the operators of ga; it traces frontiers."""
    return NSGA2(pop_size=pop_size, **_operators(crossover_chance, mutation_chance))
