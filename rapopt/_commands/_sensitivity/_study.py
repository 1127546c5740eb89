"""What all the steps of one sensitivity study work on."""

from dataclasses import dataclass, field

import numpy as np

from algorithms._core import Deadline
from rap_problems import RedundancyProblem
from rap_problems._core import Floats, Ints
from rap_problems._problem import unavailabilities_in
from rap_problems._uncertainty import Uncertainty, Worlds


@dataclass(frozen=True)
class Study:
    """A design, its problem and the samples. The steps add their `notes`."""

    problem: RedundancyProblem
    design: Ints
    uncertainty: Uncertainty
    worlds: Worlds
    seed: int
    deadline: Deadline
    notes: list[str] = field(default_factory=list)

    def unavailabilities(self, worlds: Worlds, designs: Ints) -> Floats:
        """U in each world (row) of each design (column), for as many worlds as time allows."""
        found = [np.zeros((0, len(designs)))]
        with self.deadline.guard():
            self.deadline.check()
            for some in unavailabilities_in(self.problem, self.uncertainty, worlds, designs):
                found.append(some)
                self.deadline.check()
        return np.concatenate(found)
