"""A particle swarm for fronts.

pymoo's own move real vectors. With our repair its CMOPSO still finds less, and more slowly; see
benchmarks/several_objectives.py.
"""

from typing import Annotated, Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.population import Population
from pymoo.util.display.multi import MultiObjectiveOutput

from rap_problems._core import Floats, Ints

from .._core import declare, unbeaten
from .._operators._flight import fly
from .._operators._moves import Moves
from .._operators._steps import Steps
from ._base import checked_arguments, designs_in, population_of
from ._sampling import first_designs
from ._termination import ending_after, within_budget

# Crowding is counted in a grid over the objectives that has about so many cells along the front.
_CELLS = 400


class MOPSO(Algorithm):
    """A swarm for frontiers: each particle follows a leader from the designs that none beats.

    Leaders are drawn evenly from the cells of a grid over the front, however crowded each is.
    A particle flies as in `PSO`, and is then repaired into the limits.
    """

    particles: int
    inertia: float
    cognitive: float
    social: float
    turbulence: float
    opt: Population

    def __init__(
        self,
        particles: Annotated[int, declare("size of the swarm", 2, 10_000, (20, 200), "log")] = 100,
        inertia: Annotated[float, declare("share of velocity kept", 0, 1, (0, 0.6))] = 0.05,
        cognitive: Annotated[
            float, declare("pull to a particle's best", 0, 10, (0.1, 5), "log")
        ] = 1.0,
        social: Annotated[float, declare("pull to its leader", 0, 10, (0.1, 5), "log")] = 3.0,
        turbulence: Annotated[float, declare("chance of a random step", 0, 1, (0, 1))] = 0.3,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(MOPSO, locals()))
        options.setdefault("output", MultiObjectiveOutput())
        options.setdefault("termination", ending_after())
        self.given_sampling = options.pop("sampling", None)
        super().__init__(**options)

    def _initialize_infill(self) -> Population:
        problem, random = self.problem, self.random_state
        self._moves = Moves(problem, random)
        self._steps = Steps(self._moves.space, random)
        here = first_designs(
            problem, self.given_sampling, self._moves.sample(self.particles), random
        )
        self._steps.memory.add(here)
        return within_budget(self, population_of(problem, here))

    def _initialize_advance(self, infills: Population, **options: Any) -> None:
        self._positions = designs_in(self.problem, infills.get("X"))
        self._velocities: Floats = np.zeros(self._positions.shape)
        self._bests, self._best_scores = self._positions.copy(), _scores(infills)
        self._leaders, self._leader_scores = self._positions[:0], self._best_scores[:0]
        self.opt = infills[:0]
        self._admit(infills, self._positions, self._best_scores)

    def _infill(self) -> Population:
        moves, random, count = self._moves, self.random_state, len(self._positions)
        pulls = (self.cognitive, self._bests), (self.social, self._leaders[self._chosen_leaders()])
        landed, self._velocities = fly(
            moves.space, self._positions, self.inertia * self._velocities, *pulls, random
        )
        stepped = self._steps.to_new(landed, random.random(count) < self.turbulence)
        designs = moves.settle(stepped, moves.priorities(count))
        return within_budget(self, population_of(self.problem, designs))

    def _advance(self, infills: Population, **options: Any) -> None:
        self.pop, designs, new = (
            infills,
            designs_in(self.problem, infills.get("X")),
            _scores(infills),
        )
        self._admit(infills, designs, new)
        if len(designs) == len(self._positions):
            self._positions, old = designs, self._best_scores
            # A particle keeps its best only if that is nearer to feasible, or better in every way.
            stays = (old[:, 0] < new[:, 0]) | (old <= new).all(axis=1)
            self._bests[~stays], old[~stays] = designs[~stays], new[~stays]

    def _set_optimum(self) -> None:
        """`_admit` keeps `opt` at the leaders."""

    def _admit(self, infills: Population, designs: Ints, scores: Floats) -> None:
        """Keep as leaders those that none beats, among the designs that are nearest to feasible."""
        scores = np.vstack([self._leader_scores, scores])
        rows = np.flatnonzero(scores[:, 0] == scores[:, 0].min())
        rows = rows[unbeaten(scores[rows, 1], scores[rows, 2:])]
        self._leaders, self._leader_scores = np.vstack([self._leaders, designs])[rows], scores[rows]
        self.opt = Population.merge(self.opt, infills)[rows]

    def _chosen_leaders(self) -> Ints:
        objectives = self._leader_scores[:, 1:]
        spans = np.ptp(objectives, axis=0)
        places = (objectives - objectives.min(axis=0)) / np.where(spans > 0, spans, 1)
        side = round(_CELLS ** (1 / max(objectives.shape[1] - 1, 1)))
        cells = (places * side).astype(np.int64) @ (side + 1) ** np.arange(objectives.shape[1])
        _, cell, crowds = np.unique(cells, return_inverse=True, return_counts=True)
        chances = 1 / crowds[cell] / len(crowds)
        chosen: Ints = self.random_state.choice(len(places), len(self._positions), p=chances)
        return chosen


def _scores(evaluated: Population) -> Floats:
    """How far each design (row) is from feasible, and then its objectives."""
    return np.column_stack([evaluated.get("CV"), evaluated.get("F")])
