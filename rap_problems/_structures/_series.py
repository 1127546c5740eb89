"""Subsystems in series: the system is up while all of them are."""

from collections.abc import Iterator

import numpy as np

from .._core import TINY, Figures, Floats, loss_of
from ._base import Structure
from ._diagram import Diagram
from ._gates import vote_diagram


class Series(Structure):
    """A line of subsystems. Each has a *term*, and the system's figures follow from their sum."""

    is_series = True

    def __init__(self, stops: bool = False) -> None:
        # Whether one subsystem's failure stops all the others.
        self.stops = stops

    def terms(self, up: Floats, down: Floats) -> Floats:
        """U/A when a failure stops the system, or else -ln A."""
        return down / np.maximum(up, TINY) if self.stops else loss_of(up, down)

    def from_total(self, total: Floats) -> Figures:
        """The figures, straight from the sum, which stays exact after A itself has underflowed."""
        if self.stops:
            return Figures(1 / (1 + total), total / (1 + total), np.log1p(total))
        return Figures(np.exp(-total), -np.expm1(-total), total)

    def combine(self, up: Floats, down: Floats) -> Figures:
        return self.from_total(self.terms(up, down).sum(axis=0))

    def as_diagram(self, size: int) -> Diagram:
        return vote_diagram(size, size)

    def downtime_weights(self, up: Floats, down: Floats) -> Floats:
        return self.terms(up, down) if self.stops else down

    def assumptions(self) -> Iterator[str]:
        if self.stops:
            yield "While one subsystem is down, the others stand still, and so do their repairs."
