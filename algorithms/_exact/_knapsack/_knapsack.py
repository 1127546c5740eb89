"""The problem that a series system poses: one option for each subsystem, within a few limits."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rap_problems._core import Bools, Floats, Ints

from .._search._table import Table

Number = TypeVar("Number", np.float64, np.int64)

# A few times the relative error of a double. Bounds give this much away, so that they stay true.
ROUNDING = 1e-15


@dataclass(frozen=True)
class Knapsack:
    """A multiple-choice knapsack, whose classes are the subsystems.

    It asks for the least sum of `values`, with `usage` (one row for each limit) within `room`.
    Options are sorted by `subsystem`, and `rows` says where each stands in the solver's table.
    Among equal sums, the lower sum of `costs` wins.
    """

    rows: Ints
    subsystem: Ints
    values: Floats
    costs: Floats
    usage: Floats
    room: Floats

    @classmethod
    def of(cls, table: Table, values: Floats, limits: Floats) -> "Knapsack":
        """The knapsack of a table's options, with those of the limits that are finite."""
        limited, options = np.isfinite(limits), table.options
        usage = np.ascontiguousarray(options.usage.T[limited])
        rows = np.arange(len(options))
        return cls(rows, options.subsystem, values, table.costs, usage, limits[limited])

    @cached_property
    def starts(self) -> Ints:
        """Where each subsystem's options begin."""
        return np.flatnonzero(np.diff(self.subsystem, prepend=-1))

    @cached_property
    def sizes(self) -> Ints:
        """How many options each subsystem has."""
        return np.diff(self.starts, append=len(self.subsystem))

    def least(self, scores: Floats) -> Floats:
        """The least score in each subsystem."""
        return np.minimum.reduceat(scores, self.starts, axis=-1)

    def spread(self, by_subsystem: NDArray[Number]) -> NDArray[Number]:
        """Each subsystem's entry, repeated for each of its options."""
        return np.repeat(by_subsystem, self.sizes, axis=-1)

    def argmin(self, scores: Floats) -> Ints:
        """The first option with the least score in each subsystem."""
        least = np.flatnonzero(scores == self.spread(self.least(scores)))
        return least[np.searchsorted(least, self.starts)]

    def take(self, options: Ints | Bools) -> "Knapsack":
        """The knapsack with only these options."""
        return Knapsack(
            self.rows[options],
            self.subsystem[options],
            self.values[options],
            self.costs[options],
            self.usage[:, options],
            self.room,
        )

    def fits(self, choice: Ints) -> bool:
        return bool((self.usage[:, choice].sum(axis=1) <= self.room).all())

    def summary(self, choice: Ints) -> tuple[Ints, float, float]:
        """The table rows, value and cost of a choice."""
        return self.rows[choice], float(self.values[choice].sum()), float(self.costs[choice].sum())

    def option_bounds(self, multipliers: Floats, margin: float) -> Floats:
        """For each option, the Lagrangian bound on all the choices that take it.

        A bound gives away the share `margin` of the terms that it sums, for their rounding.
        """
        priced, price_of_room = self.values + multipliers @ self.usage, multipliers @ self.room
        least = self.least(priced)
        bounds: Floats = priced - self.spread(least) + (least.sum() - price_of_room)
        bounds -= margin * (priced + least.sum() + price_of_room)
        return bounds

    def twins(self) -> list[list[int]]:
        """The subsystems, gathered into sets whose options are all alike."""
        figures = np.column_stack([self.values, self.costs, self.usage.T])
        alike = defaultdict(list)
        for subsystem, options in enumerate(np.split(figures, self.starts[1:])):
            alike[options.tobytes()].append(subsystem)
        return list(alike.values())

    def tightened(self, size: int) -> "Knapsack | None":
        """Without the options that cannot fit or the limits that cannot bind; None if none fits.

        `size` is the number of subsystems. Usage is then counted from each one's least.
        """
        if len(self.starts) < size:
            return None
        least = self.least(self.usage)
        usage, room = self.usage - self.spread(least), self.room - least.sum(axis=1)
        binds = np.maximum.reduceat(usage, self.starts, axis=1).sum(axis=1) > room
        result = Knapsack(
            self.rows, self.subsystem, self.values, self.costs, usage[binds], room[binds]
        )
        fitting = (result.usage <= result.room[:, None]).all(axis=0)
        return result if fitting.all() else result.take(np.flatnonzero(fitting)).tightened(size)
