"""The design with the lowest cost once its downtime is paid for."""

import math
from collections.abc import Iterator

from .._core import Figures, Floats
from .._keys._time_units import year_in
from ._base import Objective, Question


class TotalCost(Objective):
    """Minimises cost + (the yearly cost + a year's cost of downtime) · the worth of 1 a year.

    Over Y years at the discount rate i, that is (1 - (1 + i)^-Y) / i, or Y where i is 0.
    """

    name = "total-cost"
    value_name = "total cost"

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        if question.downtime_cost is None or question.horizon is None:
            key = "downtime_cost" if question.downtime_cost is None else "horizon"
            raise ValueError(f'{key} is missing; objective = "{self.name}" needs it.')
        self._downtime_cost, self._horizon = question.downtime_cost, question.horizon
        years, self._rate = self._horizon / year_in(question.time_unit), question.discount_rate
        self.yearly_weight = years
        if self._rate:
            self.yearly_weight = -math.expm1(-years * math.log1p(self._rate)) / self._rate
        self.downtime_price = self._downtime_cost * self._horizon * (self.yearly_weight / years)

    def value(self, figures: Figures, used: Floats) -> Floats:
        return used + self.downtime_price * figures.unavailability

    def assumptions(self, time_unit: str) -> Iterator[str]:
        unit = time_unit[:-1]
        lost = f"{unit}'s mean demand that is lost" if self.counts_output else f"{unit} down"
        yield (
            f"The total cost is the design's own, and {self._downtime_cost:,.15g} for each {lost} "
            f"in {self._horizon:,.15g} {time_unit}."
        )
        if self._rate:
            yield (
                f"Costs fall due at the end of each year, and are discounted at "
                f"{100 * self._rate:g}% a year. So 1 a year counts as {self.yearly_weight:,.6g}."
            )

    def best_design_in_words(self, found: str) -> str:
        loss = "lost output" if self.counts_output else "downtime"
        return f"The design{found} with the lowest total cost, {loss} included,"
