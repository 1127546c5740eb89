"""A multiple-choice knapsack with a few rows: pick one option from each group."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rap_problems._inner import Bools, Floats, Ints

Number = TypeVar("Number", np.float64, np.int64)


@dataclass(frozen=True)
class Knapsack:
    """Minimise the sum of `values`, with `usage` (one row for each limit) within `room`.

    Options are sorted by `group`, and `rows` says where each stands in the solver's table.
    Among equal sums, the lower sum of `costs` wins.
    """

    rows: Ints
    group: Ints
    values: Floats
    costs: Floats
    usage: Floats
    room: Floats

    @cached_property
    def starts(self) -> Ints:
        return np.flatnonzero(np.diff(self.group, prepend=-1))

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.starts, append=len(self.group))

    def least(self, scores: Floats) -> Floats:
        """The least score in each group."""
        return np.minimum.reduceat(scores, self.starts, axis=-1)

    def spread(self, by_group: NDArray[Number]) -> NDArray[Number]:
        return np.repeat(by_group, self.sizes, axis=-1)

    def argmin(self, scores: Floats) -> Ints:
        """The first option with the least score in each group."""
        least = np.flatnonzero(scores == self.spread(self.least(scores)))
        return least[np.searchsorted(least, self.starts)]

    def take(self, options: Ints | Bools) -> "Knapsack":
        return Knapsack(
            self.rows[options],
            self.group[options],
            self.values[options],
            self.costs[options],
            self.usage[:, options],
            self.room,
        )

    def fits(self, picks: Ints) -> bool:
        return bool((self.usage[:, picks].sum(axis=1) <= self.room).all())

    def summary(self, picks: Ints) -> tuple[Ints, float, float]:
        """The table rows, value and cost of one option from each group."""
        return self.rows[picks], float(self.values[picks].sum()), float(self.costs[picks].sum())

    def twins(self) -> list[list[int]]:
        """The groups, gathered into sets whose options are all alike."""
        figures = np.column_stack([self.values, self.costs, self.usage.T])
        alike = defaultdict(list)
        for group, options in enumerate(np.split(figures, self.starts[1:])):
            alike[options.tobytes()].append(group)
        return list(alike.values())

    def tightened(self, groups: int) -> "Knapsack | None":
        """Without the options that cannot fit or the limits that cannot bind; None if none fits.

        Usage is then counted from each group's least.
        """
        if len(self.starts) < groups:
            return None
        least = self.least(self.usage)
        usage, room = self.usage - self.spread(least), self.room - least.sum(axis=1)
        binds = np.maximum.reduceat(usage, self.starts, axis=1).sum(axis=1) > room
        result = Knapsack(self.rows, self.group, self.values, self.costs, usage[binds], room[binds])
        fitting = (result.usage <= result.room[:, None]).all(axis=0)
        return result if fitting.all() else result.take(np.flatnonzero(fitting)).tightened(groups)
