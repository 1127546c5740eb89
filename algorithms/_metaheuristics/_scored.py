"""Evaluated designs, as arrays."""

from dataclasses import dataclass

import numpy as np

from rap_problems._core import Bools, Floats, Ints


@dataclass
class Scored:
    """Designs (rows), with their values and constraints."""

    designs: Ints
    values: Floats
    constraints: Floats

    def __getitem__(self, rows: Ints) -> "Scored":
        return Scored(self.designs[rows], self.values[rows], self.constraints[rows])

    def __add__(self, other: "Scored") -> "Scored":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Scored(*map(np.concatenate, pairs))

    def copy(self) -> "Scored":
        return Scored(self.designs.copy(), self.values.copy(), self.constraints.copy())

    def take(self, places: Bools | Ints, source: "Scored", rows: Bools | Ints) -> None:
        """Put some rows of `source` in these places."""
        self.designs[places], self.values[places] = source.designs[rows], source.values[rows]
        self.constraints[places] = source.constraints[rows]

    def best(self) -> tuple[int, tuple[float, float]]:
        """The row of the best design, and its rank: how far it is from feasible, and its value."""
        violations = np.maximum(self.constraints, 0).sum(axis=1)
        row = int(np.lexsort([self.values, violations])[0])
        return row, (violations[row], self.values[row])
