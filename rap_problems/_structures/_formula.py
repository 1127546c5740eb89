"""A user's structure, which is a formula in the subsystems' availabilities."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from .._core import Figures, Floats, InputError, loss_of
from ._base import Structure
from ._diagram import Diagram
from ._truth_table import tabulated

# Below this, 1 - A has fewer than six good digits.
_FEW_DIGITS = 1e-10


class Formula(Structure):
    """A plug-in's two methods, with their answers checked. The second may be missing."""

    def __init__(
        self,
        name: str,
        availability: Callable[[Floats], ArrayLike],
        unavailability: Callable[[Floats, Floats], ArrayLike] | None,
    ) -> None:
        self._name, self._availability, self._unavailability = name, availability, unavailability

    def combine(self, up: Floats, down: Floats) -> Figures:
        structure = f"structure {self._name!r}"
        try:
            a = np.asarray(self._availability(up), dtype=float)
            u = 1 - a
            if self._unavailability:
                u = np.asarray(self._unavailability(up, down), dtype=float)
        except Exception as error:
            raise InputError(
                f"{structure} failed on a system of {len(up)} subsystems: "
                f"{type(error).__name__}: {error}"
            ) from error
        for values in (a, u):
            if values.shape != up.shape[1:] or not (np.abs(values - 0.5) <= 0.5 + 1e-9).all():
                raise InputError(f"{structure} must give one value from 0 to 1 for each design.")
        if (np.abs(a + u - 1) > 1e-6).any():
            raise InputError(f"{structure}: its availability and unavailability must add up to 1.")
        a, u = np.clip(a, 0, 1), np.clip(u, 0, 1)
        return Figures(a, u, loss_of(a, u))

    def as_diagram(self, size: int) -> Diagram | None:
        return tabulated(self, size)

    def precision_notes(self, unavailability: float) -> Iterator[str]:
        if self._unavailability is None and unavailability < _FEW_DIGITS:
            yield (
                f"Structure {self._name!r} gives the unavailability as 1 - A, which has "
                "run out of digits here, so close designs cannot be told apart. "
                "Define system_unavailability(a, u) for full precision."
            )
