"""Simulated annealing over designs within the limits."""

from typing import Annotated, Any

from rap_problems import InputError
from rap_problems._inner import Ints

from .._operators._memory import new_neighbours
from .._parameters import declare
from ._base import checked_arguments
from ._feasible import FeasibleSearch, Members
from ._shared import Guidance, OpeningShare


class SA(FeasibleSearch):
    """Annealing of several chains side by side, with moves that keep within the limits.

    A move that worsens the value by the share d is accepted with probability exp(-d / T), where T
    is the temperature over the number of subsystems. As it falls, chains that lag are restarted
    from those that lead.
    """

    chains: int
    t_start: float
    t_end: float
    selection: float

    def __init__(
        self,
        chains: Annotated[
            int, declare("designs annealed side by side", 1, 10_000, (8, 150), "log")
        ] = 100,
        t_start: Annotated[float, declare("first temperature", 1e-9, 1e9, (0.05, 2), "log")] = 0.3,
        t_end: Annotated[float, declare("last temperature", 1e-9, 1e9, (1e-3, 0.03), "log")] = 0.02,
        selection: Annotated[
            float, declare("chance that a chain meets a rival", 0, 1, (0.01, 1), "log")
        ] = 0.2,
        guidance: Guidance = 0.0,
        opening: OpeningShare = 0.9,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(SA, locals()))
        if self.t_end > self.t_start:
            raise InputError(f"SA: t_end ({t_end}) is above t_start ({t_start}); lower it.")
        super().__init__(**options)

    def _start(self) -> Ints:
        designs = self._populate(self.chains)
        self.chains = len(designs)
        return designs

    def _move(self) -> Ints:
        return new_neighbours(self._moves, self._memory, self._members.designs)

    def _accept(self, proposed: Members) -> None:
        random, chains = self.random_state, self._members
        temperature = self.t_start * (self.t_end / self.t_start) ** self._progress
        # An exponential draw with mean T exceeds d with probability exp(-d / T).
        thresholds = random.exponential(temperature * self._scale, (2, self.chains))
        accepted = proposed.energy <= chains.energy + thresholds[0]
        chains.take(accepted, proposed, accepted)

        rivals = random.integers(self.chains, size=self.chains)
        behind = random.random(self.chains) < self.selection
        behind &= chains.energy[rivals] + thresholds[1] < chains.energy
        chains.take(behind, chains, rivals[behind])
