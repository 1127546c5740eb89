"""The variables of a design that stand for real values."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._core import Floats, Ints
from .._models._variables import Variables
from ._search_box import Columns

# No variable is larger, and any value up to it can be cast to an integer.
_LARGEST = 2.0**62


class Reals:
    """Their `columns`, of which most problems have none.

    Within rapopt each is an integer that counts in a tiny unit. pymoo sees the value itself.
    """

    def __init__(self, sets: Sequence[tuple[Variables, Columns]], n_var: int) -> None:
        units = np.zeros(n_var)
        for variables, columns in sets:
            if variables.real_units is not None:
                units[columns] = variables.real_units
        self.columns: Ints = np.flatnonzero(units)
        self._units = np.where(units > 0, units, 1)

    def __bool__(self) -> bool:
        return len(self.columns) > 0

    def for_pymoo(self, designs: Ints) -> Ints | Floats:
        """Designs as the vectors of the pymoo problem."""
        return designs * self._units if self else designs

    def from_pymoo(self, vectors: ArrayLike) -> Ints | Floats:
        """The inverse, which is still to be rounded and brought within the bounds."""
        if not self:
            return np.asarray(vectors)
        counted: Floats = np.asarray(vectors, dtype=float) / self._units
        return counted.clip(-_LARGEST, _LARGEST)
