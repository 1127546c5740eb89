"""The size of a pooled crew, as a variable."""

from collections.abc import Iterator

import numpy as np

from .._core import Floats, Ints
from .._description._pool import Pool, pool_uses
from .._description._system import System
from .._keys._declarations import REPAIRMEN
from .._keys._sizes import MAX_COMPONENTS
from .._models._counts import outside_bounds
from .._models._resources import UsageColumns, affordable
from .._models._variables import REPAIRMEN_BLOCK, Box, LinearVariables, Scope


class PoolVariable(LinearVariables):
    """The number of repairmen in the pool. Operators count it with the first subsystem."""

    most_repeats = MAX_COMPONENTS

    def __init__(self, system: System) -> None:
        self._pool = pool = system.pool or Pool()
        self.subsystem, self.block = np.array([0]), np.array([REPAIRMEN_BLOCK])
        self.amounts = UsageColumns(system).amounts_of([pool_uses(pool)])

    def normalise(self, designs: Ints) -> None:
        np.clip(designs, self._pool.min_repairmen, self._pool.max_repairmen, out=designs)

    def least_usage(self) -> Floats:
        least: Floats = self._pool.min_repairmen * self.units[0]
        return least

    def smallest(self, column: int | None) -> Ints:
        return np.array([self._pool.min_repairmen])

    def largest(self, slack: Floats) -> int:
        """The largest pool that the limits and the file allow."""
        extra = max(0, int(affordable(slack, self.units[0])))
        return min(self._pool.min_repairmen + extra, self._pool.max_repairmen or MAX_COMPONENTS)

    def box(self, scope: Scope) -> Box:
        low = self.smallest(None)
        return _PoolBox(low, np.maximum(low, scope.largest_pool or 0), self)

    def broken_bounds(self, design: Ints) -> Iterator[str]:
        return outside_bounds("The pool", self._pool, REPAIRMEN, int(design[0]))


class _PoolBox(Box):
    """The range of the pool's size."""

    def __init__(self, low: Ints, high: Ints, variable: PoolVariable) -> None:
        super().__init__(low, high, variable.units)
        self._variable = variable

    def normalise(self, designs: Ints) -> None:
        self._variable.normalise(designs)
