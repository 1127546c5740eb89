"""A particle swarm on the integer lattice."""

from typing import Annotated, Any

import numpy as np

from rap_problems._arrays import Floats, Ints

from .._operators._memory import Memory, new_neighbours
from .._operators._moves import Moves
from .._parameters import Parameter
from ._base import checked_arguments
from ._feasible import FeasibleSearch
from ._shared import Guidance, Opening


class PSO(FeasibleSearch):
    """A swarm whose particles round their flight at random and are repaired into the limits.

    Each is drawn to its own best design and to the best among its neighbours on a ring, which
    widens as the run goes on. One that lands on a design seen before takes a random step from it.
    """

    def __init__(
        self,
        particles: Annotated[
            int, Parameter(help="size of the swarm", low=2, high=10_000, search=(10, 120), log=True)
        ] = 100,
        inertia: Annotated[
            float,
            Parameter(
                help="share of its velocity that a particle keeps", low=0, high=1, search=(0, 0.8)
            ),
        ] = 0.2,
        cognitive: Annotated[
            float,
            Parameter(help="pull towards a particle's own best", low=0, high=10, search=(0.2, 2)),
        ] = 1.0,
        social: Annotated[
            float,
            Parameter(help="pull towards its neighbours' best", low=0, high=10, search=(0.2, 2)),
        ] = 1.0,
        patience: Annotated[
            int,
            Parameter(
                help="steps without progress before a particle forgets its best",
                low=1,
                search=(3, 200),
                log=True,
            ),
        ] = 20,
        guidance: Guidance = 2.0,
        opening: Opening = 0.5,
        **options: Any,
    ) -> None:
        vars(self).update(checked_arguments(PSO, locals()))
        super().__init__(**options)

    def _start(self) -> Ints:
        self._positions = self._populate(self.particles)
        self._velocities = np.zeros(self._positions.shape)
        self._stalled = np.zeros(self.particles, dtype=np.int64)
        return self._positions

    def _move(self) -> Ints:
        moves, here, bests = self._moves, self._positions, self._designs
        # One draw for each subsystem, so that its components and its crew fly together.
        shape = (3, self.particles, self.problem._layout.size)
        draws = self.random_state.random(shape)[..., moves.space.subsystem]
        self._velocities *= self.inertia
        self._velocities += self.cognitive * draws[0] * (bests - here)
        self._velocities += self.social * draws[1] * (bests[self._leaders()] - here)
        designs = moves.space.valid(here + np.floor(self._velocities + draws[2]).astype(np.int64))
        keys = moves.keys(self.particles, self._lean())
        restless = ~self._memory.are_new(designs) | (
            self.random_state.random(self.particles) < TURB
        )
        designs = moves.step(designs, keys, restless)
        self._memory.add(designs)
        return designs

    def _leaders(self) -> Ints:
        """The best of each particle's neighbours."""
        reach = 1 + int(REACH * self.progress**2 * self.particles / 2)
        particles = np.arange(self.particles)
        ring = (
            particles[:, None] + np.linspace(-reach, reach, min(2 * reach + 1, 9)).astype(np.int64)
        ) % self.particles
        leaders: Ints = ring[particles, self._energy[ring].argmin(axis=1)]
        return leaders

    def _accept(self, designs: Ints, energy: Floats) -> None:
        self._positions = designs
        self._stalled += 1
        better = (energy < self._energy) | (self._stalled > self.patience)
        self._designs[better], self._energy[better] = designs[better], energy[better]
        self._stalled[better] = 0


TURB = 0.1
REACH = 0.5
