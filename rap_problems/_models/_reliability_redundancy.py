"""The model of the classic reliability-redundancy problems."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field
from pymoo.core.variable import Real

from .._keys._subsystem import fewest_components
from ._base import SubsystemModel

RELIABILITY_REDUNDANCY = "reliability-redundancy"
# Without `max_components`, a subsystem may have this many more than its fewest.
_MOST_SPARES = 9


class ReliabilityRedundancy(SubsystemModel):
    """Chooses a count of components and their reliability, for a mission without repairs.

    The subsystem's `cost`, `weight` and `volume` are the coefficients of the formulas in `usage`.
    """

    mission_time: Annotated[float, Field(gt=0)] = 1000.0
    cost_exponent: Annotated[float, Field(gt=0)] = 1.5
    min_reliability: Annotated[float, Field(gt=0, lt=1)] = 0.5
    max_reliability: Annotated[float, Field(gt=0, lt=1)] = 0.999999

    _rapopt_note = (
        f"Under model {RELIABILITY_REDUNDANCY!r} nothing is repaired. Its availability is the "
        "chance of lasting the mission, and a downtime a year only restates that."
    )

    def decisions(self) -> Mapping[str, Any]:
        fewest = fewest_components(self.subsystem)
        most = self.subsystem.max_components or fewest + _MOST_SPARES
        return {
            "components": range(fewest, most + 1),
            "reliability": Real(bounds=(self.min_reliability, self.max_reliability)),
        }

    def usage(self, **decisions: Any) -> Mapping[str, float]:
        subsystem, components = self.subsystem, decisions["components"]
        mean_life = -self.mission_time / math.log(decisions["reliability"])
        # The hardware that joins the components grows with e^(n/4).
        joining = math.exp(min(components / 4, 100))
        return {
            **{name: components * amount for name, amount in subsystem.uses.items()},
            "cost": subsystem.cost * mean_life**self.cost_exponent * (components + joining),
            "weight": subsystem.weight * components * joining,
            "volume": subsystem.volume * components**2,
        }

    def unavailability(self, components: int, reliability: float) -> float:
        """The chance that fewer than k components last the mission."""
        return sum(
            math.comb(components, good)
            * reliability**good
            * (1 - reliability) ** (components - good)
            for good in range(self.subsystem.k)
        )
