"""Simulated annealing."""

from typing import Annotated, Any

import numpy as np

from rap_problems import InputError
from rap_problems._core import Ints
from rap_problems._problem import space_of

from .._core import Parameter, declare
from .._operators._steps import Steps
from ._base import ArrayAlgorithm, Guidance, OpeningShare, checked_arguments, population_size
from ._energy import Energy
from ._opening import Opens
from ._scored import Scored
from ._termination import evaluations_left

# By default, so few chains meet a rival at every step. With more they can afford to part ways, so
# the chance falls with the cube of their number, down to the least. In a short run it is higher,
# so that each chain meets a few.
_FEWEST_CHAINS, _LEAST_SELECTION, _FEWEST_MEETINGS = 6, 0.02, 5
# The temperature's unit is what a step is worth at the present prices. A hot search overruns its
# limits, which raises the prices and would heat it further. So the unit is at most this many times
# a step's mean effect on ln(value).
_MOST_EFFECTS = 2.5
# Real values settle only by steps that gain little, so with them the unit is this many times less.
_COLDER_FOR_REALS = 4
# That mean is over about so many of the latest steps. None counts for more than the largest effect.
_STEPS_AVERAGED, _LARGEST_EFFECT = 300, 2.0


class SA(Opens, ArrayAlgorithm):
    """Simulated annealing: random steps, of which worse ones pass ever more rarely.

    A step that raises the energy by d is accepted with probability exp(-d / T), and T falls
    geometrically over the run. Several chains run side by side, and one that lags behind a rival
    may go on from the rival's design.
    """

    chains: int | None
    t_start: float
    t_end: float
    selection: float | None

    def __init__(
        self,
        chains: Annotated[
            int | None,
            Parameter(
                help="designs annealed side by side; none fits the budget", low=1, high=10_000
            ),
        ] = None,
        t_start: Annotated[float, declare("first temperature", 1e-9, 1e9, (0.1, 10), "log")] = 0.5,
        t_end: Annotated[
            float, declare("last temperature", 1e-9, 1e9, (0.001, 0.1), "log")
        ] = 0.008,
        selection: Annotated[
            float | None,
            Parameter(
                help="chance that a chain meets a rival; none fits the chains", low=0, high=1
            ),
        ] = None,
        guidance: Guidance = 0.0,
        opening: OpeningShare = 0.0,
        **options: Any,
    ) -> None:
        self.__dict__.update(checked_arguments(SA, locals()))
        if self.t_end > self.t_start:
            raise InputError(f"SA: t_end ({t_end}) is above t_start ({t_start}); lower it.")
        super().__init__(**options)

    def _start(self) -> Ints:
        designs = self._sampled_designs(self.chains or population_size(self, _FEWEST_CHAINS))
        self.chains = len(designs)
        if self.selection is None:
            meetings = _FEWEST_MEETINGS * self.chains / evaluations_left(self)
            chances = (_FEWEST_CHAINS / self.chains) ** 3, _LEAST_SELECTION, meetings
            self.selection = min(max(chances), 1)
        self._steps = Steps(space_of(self.problem), self.random_state)
        self._mean_effect, self._steps_taken = 0.0, 0
        return designs

    def _propose(self) -> Ints:
        return self._steps.to_new(self._chains.designs)

    def _learn(self, proposed: Scored) -> None:
        if not self.is_initialized:
            self._chains, self._energy = proposed.copy(), Energy(self.problem, proposed)
            return
        random, chains, count = self.random_state, self._chains, len(proposed.designs)
        self._note_effects(proposed)
        # An exponential draw with mean T exceeds d with probability exp(-d / T).
        thresholds = random.exponential(self._temperature(), (2, count))
        before, after = self._energy.of(chains), self._energy.of(proposed)
        accepted = after <= before + thresholds[0]
        chains.take(accepted, proposed, accepted)

        energies, rivals = np.where(accepted, after, before), random.integers(count, size=count)
        meets = random.random(count) < self.selection
        behind = meets & (energies[rivals] + thresholds[1] < energies)
        chains.take(behind, chains, rivals[behind])
        self._energy.follow(chains, self._progress)

    def _temperature(self) -> float:
        """T, in units of the energy. The unit follows the problem, so one schedule suits any."""
        unit = min(self._energy.worth_of_a_step, _MOST_EFFECTS * self._mean_effect)
        unit /= _COLDER_FOR_REALS if space_of(self.problem).reals else 1
        return float(unit * self.t_start * (self.t_end / self.t_start) ** self._progress)

    def _note_effects(self, proposed: Scored) -> None:
        of_values, count = self._energy.of_values, len(proposed.values)
        effects = np.abs(of_values(proposed.values) - of_values(self._chains.values))
        self._steps_taken += count
        weight = count / min(self._steps_taken, max(_STEPS_AVERAGED, count))
        latest = np.minimum(effects, _LARGEST_EFFECT).sum() / count
        self._mean_effect += weight * (latest - self._mean_effect)
