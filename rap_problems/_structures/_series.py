"""Subsystems in series: the system is up while all of them are."""

import numpy as np

from .._arrays import Floats
from .._chain import loss_of
from .._errors import InputError
from .._problem import Figures, RedundancyProblem
from .._registry import is_built_in, register_structure


@register_structure("series")
class SeriesProblem(RedundancyProblem):
    def system_availability(self, a: Floats) -> Floats:
        return self._from_total(self._terms(a, 1 - a).sum(axis=0)).availability

    def system_unavailability(self, a: Floats, u: Floats) -> Floats:
        return self._from_total(self._terms(a, u).sum(axis=0)).unavailability

    def _terms(self, a: Floats, u: Floats) -> Floats:
        """What adds up along the line: U/A when a failure stops the system, or else -ln A."""
        return u / a if self.system.shutoff == "system" else loss_of(a, u)

    def _from_total(self, total: Floats) -> Figures:
        if self.system.shutoff == "system":
            return Figures(1 / (1 + total), total / (1 + total), np.log1p(total))
        return Figures(np.exp(-total), -np.expm1(-total), total)

    def _combine(self, a: Floats, u: Floats) -> Figures:
        if not is_built_in(type(self)):
            return super()._combine(a, u)
        # Straight from the sum, which stays exact after A itself has underflowed.
        return self._from_total(self._terms(a, u).sum(axis=0))

    def _downtime_weights(self, up: Floats, down: Floats) -> Floats:
        return down / up if self.system.shutoff == "system" else down

    def _check_rules(self) -> None:
        for key in ("paths", "edges"):
            if getattr(self.system, key) is not None:
                raise InputError(
                    f"{key} is given, but structure is {self.system.structure!r}, not 'network'."
                )
