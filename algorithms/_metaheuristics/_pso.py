"""A particle swarm on the integer lattice."""

from functools import lru_cache
from typing import Annotated, Any

import numpy as np

from rap_problems._inner import Ints

from .._parameters import declare
from ._base import checked_arguments
from ._feasible import FeasibleSearch, Members
from ._shared import Guidance, OpeningShare

# The chance of a random step from a new design too, and the share of the swarm on a final ring.
_TURBULENCE, _WIDEST_RING = 0.5, 0.35
# On a wide ring a particle looks at only this many neighbours, evenly spread.
_MOST_NEIGHBOURS = 9


@lru_cache(maxsize=1)
def _ring(particles: int, reach: int) -> Ints:
    """The neighbours of each particle (row), which are up to `reach` places away."""
    offsets = np.linspace(-reach, reach, min(2 * reach + 1, _MOST_NEIGHBOURS)).astype(np.int64)
    return (np.arange(particles)[:, None] + offsets) % particles


class PSO(FeasibleSearch):
    """A swarm whose particles round their flight at random and are repaired into the limits.

    Each is drawn to its own best design and to the best among its neighbours on a ring, which
    widens as the run goes on. One that lands on a design seen before takes a random step from it.
    """

    particles: int
    inertia: float
    cognitive: float
    social: float
    patience: int

    def __init__(
        self,
        particles: Annotated[int, declare("size of the swarm", 2, 10_000, (10, 150), "log")] = 100,
        inertia: Annotated[float, declare("share of velocity kept", 0, 1, (0, 0.8))] = 0.33,
        cognitive: Annotated[float, declare("pull to a particle's best", 0, 10, (0.2, 2))] = 0.5,
        social: Annotated[float, declare("pull to its neighbours' best", 0, 10, (0.2, 2))] = 0.75,
        patience: Annotated[
            int, declare("idle steps before a best is forgotten", 1, 1e9, (3, 200), "log")
        ] = 50,
        guidance: Guidance = 0.0,
        opening: OpeningShare = 0.9,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(PSO, locals()))
        super().__init__(**options)

    def _start(self) -> Ints:
        self._positions = self._populate(self.particles)
        self.particles = len(self._positions)
        self._velocities = np.zeros(self._positions.shape)
        self._stalled = np.zeros(self.particles, dtype=np.int64)
        return self._positions

    def _move(self) -> Ints:
        moves, here, bests = self._moves, self._positions, self._members.designs
        # One draw for each subsystem, so that its components and its crew fly together.
        shape = (3, self.particles, self._size)
        draws = self.random_state.random(shape)[..., moves.space.subsystem]
        self._velocities *= self.inertia
        self._velocities += self.cognitive * draws[0] * (bests - here)
        self._velocities += self.social * draws[1] * (bests[self._leaders()] - here)
        designs = moves.box.nearest(here + np.floor(self._velocities + draws[2]).astype(np.int64))
        priorities = moves.priorities(self.particles)
        restless = ~self._memory.are_new(designs) | (
            self.random_state.random(self.particles) < _TURBULENCE
        )
        designs = moves.step(designs, priorities, restless)
        self._memory.add(designs)
        return designs

    def _leaders(self) -> Ints:
        """The best of each particle's neighbours."""
        reach = 1 + int(_WIDEST_RING * self._progress**2 * self.particles / 2)
        ring = _ring(self.particles, reach)
        leaders: Ints = ring[np.arange(self.particles), self._members.energy[ring].argmin(axis=1)]
        return leaders

    def _accept(self, proposed: Members) -> None:
        self._positions = proposed.designs
        self._stalled += 1
        better = (proposed.energy < self._members.energy) | (self._stalled > self.patience)
        self._members.take(better, proposed, better)
        self._stalled[better] = 0
