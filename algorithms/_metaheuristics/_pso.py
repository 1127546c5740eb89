"""A particle swarm on the integer lattice."""

from typing import Annotated, Any

import numpy as np

from rap_problems._core import Ints
from rap_problems._problem import space_of

from .._core import Parameter, declare
from .._operators._flight import fly
from .._operators._steps import Steps
from ._base import ArrayAlgorithm, Guidance, OpeningShare, checked_arguments, population_size
from ._energy import Energy
from ._niches import has_niches, may_move
from ._opening import Opens
from ._scored import Scored

_FEWEST_PARTICLES = 10
# A particle's neighbours are those up to this many places away on a ring. So a small swarm has one
# leader, and a large one several.
_REACH = 4
# The chance that a flight ends with a random step, even if it has reached a new design.
_TURBULENCE = 0.5


class PSO(Opens, ArrayAlgorithm):
    """A particle swarm: each particle flies towards its own best design and its neighbours' best.

    The pulls never carry it past both of them. A flight is rounded at random, and often ends with a
    random step, without which a swarm on the integers would soon stand still.
    """

    particles: int | None
    inertia: float
    cognitive: float
    social: float
    patience: int | None

    def __init__(
        self,
        particles: Annotated[
            int | None,
            Parameter(help="size of the swarm; none fits the budget", low=2, high=10_000),
        ] = None,
        inertia: Annotated[float, declare("share of velocity kept", 0, 1, (0, 0.6))] = 0.02,
        cognitive: Annotated[
            float, declare("pull to a particle's best", 0, 10, (0.1, 5), "log")
        ] = 3.0,
        social: Annotated[
            float, declare("pull to its neighbours' best", 0, 10, (0.1, 5), "log")
        ] = 3.0,
        patience: Annotated[
            int | None,
            Parameter(
                help="idle flights before a best is forgotten; none is never", low=1, high=1e9
            ),
        ] = None,
        guidance: Guidance = 0.0,
        opening: OpeningShare = 0.0,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(PSO, locals()))
        super().__init__(**options)

    def _start(self) -> Ints:
        designs = self._sampled_designs(self.particles or population_size(self, _FEWEST_PARTICLES))
        self.particles, self._space = len(designs), space_of(self.problem)
        self._steps = Steps(self._space, self.random_state)
        self._velocities = np.zeros(designs.shape)
        self._idle_flights = np.zeros(len(designs), dtype=np.int64)
        self._ring = (np.arange(len(designs))[:, None] + np.arange(-_REACH, _REACH + 1)) % len(
            designs
        )
        return designs

    def _propose(self) -> Ints:
        random, space, here, bests = self.random_state, self._space, self._positions, self._bests
        places = self._energy.of(bests)[self._ring].argmin(axis=1)
        leaders = self._ring[np.arange(len(here)), places]
        pulls = (self.cognitive, bests.designs), (self.social, bests.designs[leaders])
        landed, self._velocities = fly(space, here, self.inertia * self._velocities, *pulls, random)
        return self._steps.to_new(landed, random.random(len(here)) < _TURBULENCE)

    def _learn(self, reached: Scored) -> None:
        self._positions = reached.designs
        if not self.is_initialized:
            self._bests, self._energy = reached.copy(), Energy(self.problem, reached)
            return
        better = self._energy.of(reached) <= self._energy.of(self._bests)
        if has_niches(self._space, self._progress):
            better &= may_move(self._space, self._bests.designs, reached.designs)
        if self.patience:
            better |= self._idle_flights >= self.patience
            self._idle_flights = np.where(better, 0, self._idle_flights + 1)
        self._bests.take(better, reached, better)
        self._energy.follow(self._bests, self._progress)
