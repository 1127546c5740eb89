"""The most available design within the limits."""

from .._core import Figures, Floats
from ._base import Objective


class Availability(Objective):
    """Minimises the loss, -ln A. Among equally available designs the cheapest wins."""

    name = "availability"
    charges = False
    downtime_price = 1.0

    def value(self, figures: Figures, used: Floats) -> Floats:
        return figures.loss

    def tie(self, figures: Figures, used: Floats) -> Floats:
        return used

    def best_design_in_words(self, found: str) -> str:
        quality = "productive" if self.counts_output else "available"
        return f"The most {quality} design{found} within the limits"
