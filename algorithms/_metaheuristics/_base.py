"""What the metaheuristics share: some parameters, and a pymoo algorithm that works on arrays."""

import inspect
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.evaluator import Evaluator
from pymoo.core.population import Population
from pymoo.util.display.single import SingleObjectiveOutput

from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Ints, unknown
from rap_problems._problem import has_own_evaluation, look_at, rearranged, space_of, takes_batches

from .._core import OPENING, Parameter, checked_values, keywords_of
from .._operators._moves import Moves
from ._sampling import first_designs
from ._scored import Scored
from ._termination import Progress, ending_after, evaluations_left, within_budget

Guidance = Annotated[
    float, Parameter(help="has no effect; older configs may set it", low=0, high=100)
]
OpeningShare = Annotated[float, OPENING.declared]

_LARGEST_POPULATION = 100
# A search of n variables needs about this many times n² generations, and no fewer than the least.
_GENERATIONS, _LEAST_GENERATIONS = 0.4, 100
_PYMOO_OPTIONS = [*(inspect.signature(Algorithm).parameters.keys() - {"kwargs"}), "sampling"]


def population_size(algorithm: Any, smallest: int) -> int:
    """As many designs as the budget allows side by side. More are quicker, and search wider."""
    generations = max(_GENERATIONS * algorithm.problem.n_var**2, _LEAST_GENERATIONS)
    size = evaluations_left(algorithm) / generations
    return int(min(max(size, smallest), _LARGEST_POPULATION))


def checked_arguments(algorithm: type, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The checked parameters of a constructor, given its `locals()`.

    pymoo's own constructors swallow a misspelt keyword; ours refuse it.
    """
    keywords = keywords_of(algorithm)
    for name in arguments["options"].keys() - _PYMOO_OPTIONS:
        known = [*keywords, *sorted(_PYMOO_OPTIONS)]
        raise InputError(f"{algorithm.__name__}: {unknown('parameter', name, known)}")
    values = {name: arguments[name] for name in keywords}
    return checked_values(algorithm.__name__, keywords, values)


def refuse_foreign(algorithm: Algorithm, problem: Any) -> None:
    """Refuse a problem that is not a choice of redundancy with one objective."""
    name = type(algorithm).__name__
    if not isinstance(problem, RedundancyProblem):
        raise InputError(f"{name} takes a problem from make_problem(system).")
    if problem.n_obj != 1:
        raise InputError(
            f"{name} takes a problem from make_problem(system) with one objective; for several, "
            "use pymoo's NSGA2, or rapopt.frontier."
        )


def designs_in(problem: RedundancyProblem, vectors: Any) -> Ints:
    """The designs of pymoo's vectors that were made from valid designs."""
    space = space_of(problem)
    return space.designs_of(vectors) if space.reals else np.asarray(vectors)


def population_of(problem: RedundancyProblem, designs: Ints) -> Population:
    return Population.new(X=space_of(problem).reals.for_pymoo(designs))


def scores_of(problem: RedundancyProblem, evaluated: Population) -> Scored:
    """A population's designs, values and constraints, with those in the order of `Scores`."""
    vectors, values, constraints = evaluated.get("X", "F", "G")
    designs = designs_in(problem, vectors)
    if _is_in_order(problem):
        return Scored(designs, values[:, 0], constraints.reshape(len(designs), -1))
    scores = rearranged(problem, designs, values, constraints, evaluated.get("H"))
    return Scored(designs, scores.value, scores.constraints)


def _is_in_order(problem: RedundancyProblem) -> bool:
    return takes_batches(problem) or not has_own_evaluation(problem)


class ArrayAlgorithm(Algorithm, ABC):
    """Subclasses propose designs and learn their scores, as arrays.

    pymoo's `Individual`s cost more to make than a design does to evaluate, so `next` makes none
    unless something looks at them. `ask` and `tell` give the same run, through populations.
    """

    problem: RedundancyProblem
    opt: Population | None

    def __init__(self, **options: Any) -> None:
        options.setdefault("output", SingleObjectiveOutput())
        options.setdefault("termination", ending_after())
        self.given_sampling = options.pop("sampling", None)
        self._shown: Population | None = None
        self._latest: Scored | None = None
        super().__init__(**options)

    @abstractmethod
    def _start(self) -> Ints:
        """Set up a run, and propose its first designs."""

    @abstractmethod
    def _propose(self) -> Ints:
        """The next designs to evaluate."""

    @abstractmethod
    def _learn(self, scored: Scored) -> None:
        """Take in the scores of a whole proposal."""

    def _setup(self, problem: Any, **options: Any) -> None:
        refuse_foreign(self, problem)

    def _first_designs(self, drawn: Ints) -> Ints:
        """The designs of `sampling=`, which may be more, in place of the first `drawn` ones."""
        return first_designs(self.problem, self.given_sampling, drawn, self.random_state)

    def _sampled_designs(self, count: int) -> Ints:
        """First designs, drawn at random within the limits."""
        return self._first_designs(Moves(self.problem, self.random_state).sample(count))

    @property
    def _progress(self) -> float:
        return self._run_progress.of(self)

    @property
    def pop(self) -> Population | None:
        """The designs evaluated last."""
        if self._shown is None and self._latest is not None:
            self._shown = _population(self.problem, self._latest)
        return self._shown

    @pop.setter
    def pop(self, population: Population | None) -> None:
        self._shown, self._latest = population, None

    def next(self) -> None:
        plain = type(self.evaluator) is Evaluator and self.evaluator.callback is None
        watched = self.archive is not None or self.problem.callback is not None
        if watched or not (self.is_initialized and plain and takes_batches(self.problem)):
            super().next()
            return
        designs = self._within_budget(self._propose())
        scores = look_at(self.problem, designs)
        self.evaluator.n_eval += len(designs)
        self.off = None
        self._take(Scored(designs, scores.value, scores.constraints))
        self._post_advance()
        if self.termination.has_terminated():
            self.finalize()

    def _initialize_infill(self) -> Population:
        self._run_progress, self._best = Progress(self), (math.inf, math.inf)
        return population_of(self.problem, self._within_budget(self._start()))

    def _infill(self) -> Population:
        return population_of(self.problem, self._within_budget(self._propose()))

    def _advance(self, infills: Population, **options: Any) -> None:
        best = self.opt
        leader = self._take(scores_of(self.problem, infills))
        if not _is_in_order(self.problem):
            # The search needs the constraints in its own order, and pymoo its own individuals.
            self.pop, self.opt = infills, best if leader is None else infills[[leader]]

    _initialize_advance = _advance

    def _set_optimum(self) -> None:
        """`_take` keeps `opt` at the best design of the whole run."""

    def _within_budget(self, designs: Ints) -> Ints:
        self._proposed = len(designs)
        return within_budget(self, designs)

    def _take(self, scored: Scored) -> int | None:
        """Take in some scores, and return the row of a new best design, if there is one."""
        leader, rank = scored.best()
        if is_best := rank < self._best:
            self._best, self.opt = rank, _population(self.problem, scored[np.array([leader])])
        self._shown, self._latest = None, scored
        if len(scored.designs) == self._proposed:
            self._learn(scored)
        return leader if is_best else None


def _population(problem: RedundancyProblem, scored: Scored) -> Population:
    vectors = space_of(problem).reals.for_pymoo(scored.designs)
    nothing = np.zeros((len(vectors), 0))
    population = Population.new(
        X=vectors, F=scored.values[:, None], G=scored.constraints, H=nothing
    )
    for individual in population:
        individual.evaluated.update("FGH")
    return population
