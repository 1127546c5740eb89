"""The PSO and SA of Jahromi and Arabi (2015), faithful even where they are weak.

The paper leaves the bounds, the rounding, the neighbourhood and the lengths of the loops open.
Those are ours, and their help says so.
"""

import math
from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike

from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._problem import look_at, scorer_of, space_of

from .._core import Parameter, declare
from ._base import ArrayAlgorithm, checked_arguments
from ._scored import Scored

MostComponents = Annotated[
    int | None,
    Parameter(help="ours: most components of a kind; none is what the limits afford", low=1),
]
# Ours: where these methods move a count by 1, a real decision moves by this share of its range.
_REAL_STEP = 0.05


def classic_fitness(problem: RedundancyProblem, x: ArrayLike) -> float:
    """The paper's fitness of the design `x`: A / (1 + the excesses over the limits)."""
    scores = look_at(problem, space_of(problem).designs_of(x))
    return float(_fitness(problem, scores.value, scores.constraints)[0])


def _fitness(problem: RedundancyProblem, values: Floats, constraints: Floats) -> Floats:
    scorer, excess = scorer_of(problem), np.maximum(constraints, 0)
    excess[:, : len(scorer.limit_sizes)] *= scorer.limit_sizes  # each in its own unit
    if not scorer.objective.charges:
        merit = np.exp(-values)
    else:
        # The paper has no cost objective. The least cost over this one is, like A, at most 1.
        space, column = scorer.space, scorer.cost_column
        least = space.least_usage[column] / space.resources.scale[column] or 1.0
        merit = least / np.maximum(values, least)
    fitness: Floats = merit / (1 + excess.sum(axis=1))
    return fitness


class _Classic(ArrayAlgorithm):
    """What the paper's two methods share: their bounds, and their first designs."""

    n_max: int | None

    def _setup(self, problem: Any, **options: Any) -> None:
        super()._setup(problem, **options)
        self._space = space_of(problem)
        if problem.n_ieq_constr < len(self._space.resources.limited):
            raise InputError(
                f"{type(self).__name__} has a penalty of its own, so it takes a problem from "
                "make_problem(system) with its constraints, not one wrapped to hide them."
            )

    def _random_designs(self, count: int) -> Ints:
        """n uniform on k ... n_max, then r uniform on 1 ... n - k + 1."""
        box, random = self._space.box, self.random_state
        self._low = box.low
        self._high = box.high.copy() if self.n_max is None else box.high_with(self.n_max)
        self._steps, reals = np.ones(len(box.low)), self._space.reals.columns
        self._steps[reals] = _REAL_STEP * (box.high - box.low)[reals]
        designs = random.integers(self._low, self._high + 1, (count, len(self._low)))
        designs = self._space.normalise(designs)
        if len(followers := box.followers):
            self._high[followers] = box.follower_ceilings(self._high)
            ceilings = box.follower_ceilings(designs)
            designs[:, followers] = random.integers(self._low[followers], ceilings + 1)
        return self._first_designs(designs)


class ClassicPSO(_Classic):
    """The paper's particle swarm, with its penalised fitness and published parameters."""

    particles: int
    w_max: float
    w_min: float
    c1: float
    c2: float
    v0: float
    v_max: float
    iterations: int | None

    def __init__(
        self,
        particles: Annotated[int, declare("size of the swarm", 1, 10_000, (10, 100), "log")] = 25,
        w_max: Annotated[float, declare("inertia at the start", 0, 1e6, (0.2, 1.5))] = 0.5,
        w_min: Annotated[float, declare("inertia at the end", 0, 1e6, (0, 1.2))] = 0.1,
        c1: Annotated[float, declare("pull to a particle's best", 0, 1e6, (0.3, 10), "log")] = 2.0,
        c2: Annotated[float, declare("pull to the swarm's best", 0, 1e6, (0.3, 10), "log")] = 2.0,
        v0: Annotated[float, declare("first velocity", 0, 1e6, (0.02, 20), "log")] = 0.02,
        v_max: Annotated[float, declare("ours: top speed", 1e-9, 1e6, (0.5, 10), "log")] = 4.0,
        iterations: Annotated[
            int | None, Parameter(help="ours: length of the run; none fills the budget", low=1)
        ] = None,
        n_max: MostComponents = None,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(ClassicPSO, locals()))
        super().__init__(**options)

    def _start(self) -> Ints:
        designs = self._random_designs(self.particles)
        self._positions = designs.astype(float)
        self._velocities = np.full(designs.shape, float(self.v0)) * self._steps
        self._bests, self._fitness = self._positions.copy(), np.full(len(designs), -np.inf)
        return designs

    def _propose(self) -> Ints:
        done = (self.n_iter - 1) / self.iterations if self.iterations else self._progress
        here, draws = self._positions, self.random_state.random((2, *self._positions.shape))
        velocities = (self.w_max - (self.w_max - self.w_min) * done) * self._velocities
        velocities += self.c1 * draws[0] * (self._bests - here)
        velocities += self.c2 * draws[1] * (self._bests[self._fitness.argmax()] - here)
        self._velocities = np.clip(velocities, -self.v_max * self._steps, self.v_max * self._steps)
        self._positions = np.clip(here + self._velocities, self._low, self._high)
        return self._space.normalise(self._positions)

    def _learn(self, scored: Scored) -> None:
        fitness = _fitness(self.problem, scored.values, scored.constraints)
        better = fitness > self._fitness
        self._bests[better], self._fitness[better] = self._positions[better], fitness[better]
        if self.iterations and self.n_iter > self.iterations:
            self.termination.terminate()


class ClassicSA(_Classic):
    """The paper's annealer, with its penalised fitness and published parameters."""

    T0: float
    Tf: float
    phi: float
    chains: int
    moves: int | None

    def __init__(
        self,
        T0: Annotated[float, declare("first temperature", 1e-30, 1e30, (1e-4, 1e3), "log")] = 100.0,
        Tf: Annotated[float, declare("last temperature", 1e-30, 1e30, (1e-9, 1), "log")] = 0.001,
        phi: Annotated[float, declare("cooling factor", 1e-6, 0.999999, (0.45, 0.99))] = 0.95,
        chains: Annotated[
            int, declare("ours: designs annealed side by side", 1, 10_000, (5, 50), "log")
        ] = 25,
        moves: Annotated[
            int | None,
            Parameter(help="ours: moves at each temperature; none fills the budget", low=1),
        ] = None,
        n_max: MostComponents = None,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(ClassicSA, locals()))
        if self.Tf >= self.T0:
            raise InputError(f"Tf is {self.Tf:g}; it must be below T0, which is {self.T0:g}.")
        super().__init__(**options)

    def _start(self) -> Ints:
        self._temperatures = math.ceil(math.log(self.Tf / self.T0) / math.log(self.phi))
        self._designs = self._random_designs(self.chains)
        self.chains = len(self._designs)
        self._fitness = np.full(self.chains, -np.inf)
        return self._designs.copy()

    def _propose(self) -> Ints:
        """Our neighbourhood: one variable, chosen at random, goes up or down by one.

        A real one goes by a random share of its step.
        """
        designs = self._designs.copy()
        variables, up = np.divmod(
            self.random_state.integers(2 * self.problem.n_var, size=self.chains), 2
        )
        steps = self._steps[variables]
        if self._space.reals:
            steps = np.ceil(steps * (1 - self.random_state.random(self.chains)))
        designs[np.arange(self.chains), variables] += (2 * up - 1) * steps.astype(np.int64)
        return self._space.normalise(np.clip(designs, self._low, self._high))

    def _learn(self, scored: Scored) -> None:
        if self.moves:
            coolings = max(self.n_iter - 2, 0) // self.moves
            if self.n_iter > self.moves * self._temperatures:
                self.termination.terminate()
        else:
            coolings = int(self._progress * self._temperatures)
        fitness = _fitness(self.problem, scored.values, scored.constraints)
        # A worse design passes with probability exp(Δfitness / T).
        threshold = self.random_state.exponential(self.T0 * self.phi**coolings, self.chains)
        accepted = fitness + threshold >= self._fitness
        self._designs[accepted] = scored.designs[accepted]
        self._fitness[accepted] = fitness[accepted]
