"""What single changes do to one design, as measured by evaluating each."""

from dataclasses import dataclass

import numpy as np

from rap_problems._core import Floats, Ints

from ..._operators._changes import Changes

# The most designs that are evaluated on the way from none of the wanted changes to all of them.
_MOST_STAGES = 10


@dataclass(frozen=True)
class Survey:
    """A design, its `scores`, and the `effects` on them of each of its `changes` (row).

    Scores are a value and then the constraints. `weights`, here and elsewhere in this folder, are
    1 and then the constraints' prices, so that `scores @ weights` is the Lagrangian.
    """

    design: Ints
    scores: Floats
    changes: Changes
    effects: Floats

    def __add__(self, other: "Survey") -> "Survey":
        """Both surveys of the same design."""
        effects = np.vstack([self.effects, other.effects])
        return Survey(self.design, self.scores, self.changes + other.changes, effects)

    def wanted(self, weights: Floats) -> Ints:
        """Each subsystem's best change, if it lowers the Lagrangian. The best of all is first."""
        reduced_costs = self.effects @ weights
        rows = np.argsort(reduced_costs)[: np.count_nonzero(reduced_costs < 0)]
        _, best_of_each = np.unique(self.changes.subsystem[rows], return_index=True)
        return rows[np.sort(best_of_each)]

    def stages(self, wanted: Ints) -> tuple[Ints, Ints]:
        """Designs with ever more of the wanted changes, and how many each has.

        Effects need not add up: of two subsystems that back each other, only one can be spared.
        """
        counts = np.arange(1, len(wanted) + 1)
        if len(wanted) > _MOST_STAGES:
            counts = np.unique(np.geomspace(1, len(wanted), _MOST_STAGES).round().astype(np.int64))
        chosen = np.arange(len(wanted)) < counts[:, None]
        return self.changes[wanted].made_together(self.design, chosen), counts
