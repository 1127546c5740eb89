"""The design that reaches a target availability with the least of one resource."""

import numpy as np

from .._core import TINY, Figures, Floats, decimal
from ._base import Objective, Question

# Rounding must not turn away a design that meets its target exactly.
_TARGET_SLACK = 1e-12


class LeastUse(Objective):
    """Minimises the use of a resource, under the constraint ln(loss / target's loss) <= 0."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.name = self.resource = self.value_name = question.objective
        if self.target is None:
            raise ValueError(
                f"target is missing; the least {self.resource} needs an availability to reach."
            )
        self.target_loss = -float(decimal(self.target).ln()) * (1 + _TARGET_SLACK)

    def value(self, figures: Figures, used: Floats) -> Floats:
        return used

    def constraints(self, figures: Figures) -> Floats:
        miss: Floats = np.log(np.maximum(figures.loss, TINY) / self.target_loss)
        return miss[:, None]

    def best_design_in_words(self, found: str) -> str:
        measure = "a production availability" if self.counts_output else "an availability"
        return f"The design{found} with the least {self.resource} for {measure} of {self.target}"
