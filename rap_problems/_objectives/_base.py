"""What every objective must say."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Protocol

import numpy as np

from .._core import Figures, Floats


class Question(Protocol):
    """The keys of a problem that say what to minimise."""

    @property
    def objective(self) -> str: ...
    @property
    def target(self) -> float | None: ...
    @property
    def downtime_cost(self) -> float | None: ...
    @property
    def horizon(self) -> float | None: ...
    @property
    def discount_rate(self) -> float | None: ...
    @property
    def time_unit(self) -> str: ...
    @property
    def measure(self) -> str: ...


class Objective(ABC):
    """The value of a design, from its figures and its use of one resource. Smaller is better."""

    name: str
    # The resource whose use the value and the ties depend on.
    resource = "cost"
    # Whether that use adds to the value. If not, whatever the limits allow is worth spending.
    charges = True
    # What a result calls the value, where it is an amount of that resource.
    value_name: str | None = None
    # The highest loss that a feasible design may have.
    target_loss = math.inf
    # What an unavailability of 1 would add to the value.
    downtime_price = 0.0
    # What a cost of 1 in each year would add to it.
    yearly_weight = 0.0

    def __init__(self, question: Question) -> None:
        self.target = question.target
        # Whether its figures are shares of a demand, and not of the time.
        self.counts_output = question.measure == "production"

    @abstractmethod
    def value(self, figures: Figures, used: Floats) -> Floats:
        """What is minimised, for each design."""

    def tie(self, figures: Figures, used: Floats) -> Floats:
        """Among designs of equal value, the one for which this is smaller wins."""
        return figures.loss

    def constraints(self, figures: Figures) -> Floats:
        """The objective's own constraints (column) for each design (row), met at 0 or below."""
        return np.empty((len(figures.loss), 0))

    def assumptions(self, time_unit: str) -> Iterator[str]:
        """What the value takes for granted, in sentences."""
        return iter(())

    @abstractmethod
    def best_design_in_words(self, found: str) -> str:
        """The subject of a sentence about the answer. `found` is " found" if it is not proved."""
