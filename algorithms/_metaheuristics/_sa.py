"""Simulated annealing over designs within the limits."""

from typing import Annotated, Any

import numpy as np

from rap_problems import InputError
from rap_problems._arrays import Floats, Ints

from .._operators._memory import Memory, new_neighbours
from .._operators._moves import Moves
from ._pricing import PricedChain
from .._parameters import Parameter
from ._base import checked_arguments
from ._feasible import FeasibleSearch
from ._shared import Guidance, Opening


class SA(FeasibleSearch):
    """Annealing of several chains side by side, with moves that keep within the limits.

    A move that worsens the value by the share d is accepted with probability exp(-d / T). As the
    temperature falls, chains that lag are restarted from those that lead.
    """

    def __init__(
        self,
        chains: Annotated[
            int,
            Parameter(
                help="designs annealed side by side", low=1, high=10_000, search=(8, 100), log=True
            ),
        ] = 100,
        t_start: Annotated[
            float,
            Parameter(
                help="first temperature, as a share of the value per subsystem",
                low=1e-9,
                search=(0.03, 3),
                log=True,
            ),
        ] = 0.5,
        t_end: Annotated[
            float,
            Parameter(help="last temperature, likewise", low=1e-9, search=(1e-3, 0.1), log=True),
        ] = 0.02,
        selection: Annotated[
            float,
            Parameter(
                help="chance, each step, that a chain is challenged by another",
                low=0,
                high=1,
                search=(0.01, 1),
                log=True,
            ),
        ] = 0.1,
        guidance: Guidance = 2.0,
        opening: Opening = 0.5,
        **options: Any,
    ) -> None:
        vars(self).update(checked_arguments(SA, locals()))
        if self.t_end > self.t_start:
            raise InputError(f"SA: t_end ({t_end}) is above t_start ({t_start}); lower it.")
        super().__init__(**options)

    def _start(self) -> Ints:
        return self._populate(self.chains)

    def _move(self) -> Ints:
        return new_neighbours(self._moves, self._memory, self._designs, self._lean())

    def _accept(self, designs: Ints, energy: Floats) -> None:
        random = self.random_state
        temperature = self.t_start * (self.t_end / self.t_start) ** self.progress
        luck = random.exponential(temperature / self.problem._layout.size, (2, self.chains))
        accepted = energy <= self._energy + luck[0]
        self._designs[accepted], self._energy[accepted] = designs[accepted], energy[accepted]

        rivals = random.integers(self.chains, size=self.chains)
        behind = random.random(self.chains) < self.selection
        behind &= self._energy[rivals] + luck[1] < self._energy
        rivals = rivals[behind]
        self._designs[behind], self._energy[behind] = self._designs[rivals], self._energy[rivals]
