"""The design with the lowest cost once its downtime is paid for."""

from collections.abc import Iterator

from .._core import Figures, Floats
from ._base import Objective, Question


class TotalCost(Objective):
    """Minimises cost + downtime_cost · horizon · U."""

    name = "total-cost"
    value_name = "total cost"

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        if question.downtime_cost is None or question.horizon is None:
            key = "downtime_cost" if question.downtime_cost is None else "horizon"
            raise ValueError(f'{key} is missing; objective = "{self.name}" needs it.')
        self._downtime_cost, self._horizon = question.downtime_cost, question.horizon
        self.downtime_price = self._downtime_cost * self._horizon

    def value(self, figures: Figures, used: Floats) -> Floats:
        return used + self.downtime_price * figures.unavailability

    def assumptions(self, time_unit: str) -> Iterator[str]:
        unit = time_unit[:-1]
        lost = f"{unit}'s mean demand that is lost" if self.counts_output else f"{unit} down"
        yield (
            f"The total cost is the design's own, and {self._downtime_cost:,.15g} for each {lost} "
            f"in {self._horizon:,.15g} {time_unit}."
        )

    def best_design_in_words(self, found: str) -> str:
        loss = "lost output" if self.counts_output else "downtime"
        return f"The design{found} with the lowest total cost, {loss} included,"
