"""A genetic algorithm: pymoo's, with operators for this family of problems."""

import math
from typing import Annotated, Any

import numpy as np
from pymoo.algorithms.soo.nonconvex import ga
from pymoo.core.population import Population
from pymoo.core.selection import Selection

from rap_problems._core import Ints
from rap_problems._problem import space_of

from .._core import Parameter, declare
from .._operators._genetic import FeasibleSampling, SubsystemCrossover
from .._operators._steps import Memory, Steps
from ._base import (
    OpeningShare,
    checked_arguments,
    designs_in,
    population_of,
    population_size,
    refuse_foreign,
    scores_of,
)
from ._energy import Energy
from ._niches import are_crowded_out, has_niches
from ._opening import Opens
from ._sampling import first_designs
from ._scored import Scored
from ._termination import Progress, ending_after, within_budget

_SMALLEST_POPULATION = 20


class _RankTournament(Selection):
    """The better of two, in a population that survival has left sorted."""

    def _do(
        self, problem: Any, pop: Population, n_select: int, n_parents: int, **context: Any
    ) -> Ints:
        random: np.random.Generator = context["random_state"]
        winners: Ints = random.integers(len(pop), size=(2, n_select, n_parents)).min(axis=0)
        return winners


class GA(Opens, ga.GA):
    """A genetic algorithm: children take whole subsystems from two parents, and the best survive.

    Parents are chosen by tournament. A child mutates by a random step with some chance, and always
    if the run has made it before. Parents and children then compete on their energy.
    """

    pop: Population

    def __init__(
        self,
        pop_size: Annotated[
            int | None,
            Parameter(help="size of the population; none fits the budget", low=2, high=10_000),
        ] = None,
        crossover_chance: Annotated[
            float, declare("chance that parents are crossed", 0, 1, (0.1, 1))
        ] = 0.9,
        mutation_chance: Annotated[
            float, declare("chance that a child mutates", 0, 1, (0.05, 1))
        ] = 0.3,
        opening: OpeningShare = 0.0,
        **options: Any,
    ) -> None:
        values = checked_arguments(GA, locals())
        self.opening, self._mutation_chance = values["opening"], values["mutation_chance"]
        self.given_sampling = options.pop("sampling", None)
        super().__init__(
            pop_size=values["pop_size"],
            sampling=FeasibleSampling(),
            selection=_RankTournament(),
            crossover=SubsystemCrossover(values["crossover_chance"]),
            eliminate_duplicates=False,
            **options,
        )
        self.termination = options.get("termination") or ending_after()

    def _setup(self, problem: Any, **options: Any) -> None:
        refuse_foreign(self, problem)
        super()._setup(problem, **options)

    def _initialize_infill(self) -> Population:
        self._run_progress, self._best = Progress(self), (math.inf, math.inf)
        self.pop_size: int = self.pop_size or population_size(self, _SMALLEST_POPULATION)
        self.n_offsprings: int = self.n_offsprings or self.pop_size
        self._steps = Steps(space_of(self.problem), self.random_state)
        sampled = designs_in(self.problem, super()._initialize_infill().get("X"))
        designs = first_designs(self.problem, self.given_sampling, sampled, self.random_state)
        self._steps.memory.add(designs)
        return within_budget(self, population_of(self.problem, designs))

    def _infill(self) -> Population:
        problem, random, mating = self.problem, self.random_state, self.mating
        pairs = math.ceil(self.n_offsprings / 2)
        parents = mating.selection(problem, self.pop, pairs, 2, random_state=random)
        children = mating.crossover(problem, parents, random_state=random)[: self.n_offsprings]
        mutating = random.random(len(children)) < self._mutation_chance
        designs = self._steps.to_new(designs_in(problem, children.get("X")), mutating)
        children.set("X", space_of(problem).reals.for_pymoo(designs))
        return within_budget(self, children)

    def _initialize_advance(self, infills: Population, **options: Any) -> None:
        scored = self._noting_best(infills)
        self._energy = Energy(self.problem, scored)
        self._survive(infills, scored)

    def _advance(self, infills: Population, **options: Any) -> None:
        both = self._scored + self._noting_best(infills)
        self._survive(Population.merge(self.pop, infills), both)
        self._energy.follow(self._scored, self._run_progress.of(self))

    def _survive(self, population: Population, scored: Scored) -> None:
        """Keep those of lowest energy, and a copy of another design only if there is room."""
        is_copy = ~Memory(self.problem.n_var).add(scored.designs)
        space, energies = space_of(self.problem), self._energy.of(scored)
        if has_niches(space, self._run_progress.of(self)):
            is_copy |= are_crowded_out(space, scored.designs, energies)
        kept = np.lexsort([energies, is_copy])[: self.pop_size]
        self.pop, self._scored = population[kept], scored[kept]

    def _noting_best(self, evaluated: Population) -> Scored:
        """The scores of some designs. `opt` stays the best of the run, which need not survive."""
        scored = scores_of(self.problem, evaluated)
        leader, rank = scored.best()
        if rank < self._best:
            self._best, self.opt = rank, evaluated[[leader]]
        return scored

    def _set_optimum(self) -> None:
        """`_noting_best` has done so."""
