"""The options of a pooled line, and some of them as a table that the series solver can search."""

from collections import defaultdict
from contextlib import suppress

import numpy as np

from rap_problems._core import Bools, Floats, Ints, TooLargeError
from rap_problems._models import MAX_OPTIONS, Options, joined_options
from rap_problems._space import Space

from ..._core import Deadline, StopSearch
from .._independent._table import SHARE_FOR_FIRST_TABLE, Table
from ._loads import OptionLoads, least_terms, losses_after_one_change

# The depths to list at first, each with the most rows at which that depth is still cheap.
_FIRST_DEPTHS = ((8, 30_000), (4, 300_000), (2, MAX_OPTIONS))
# An availability of exp(-this) is still a double.
_LARGEST_TERM = 600


class NoOptionError(Exception):
    """Some subsystem has no option that leaves the others their least use."""


class PoolTable:
    """Each subsystem's options down to its depth, with their loads. Any stand-in comes last.

    A set of options is given as its rows in this table, in rising order.
    """

    def __init__(
        self, space: Space, depths: Ints, deadline: Deadline, most_rows: int = MAX_OPTIONS
    ) -> None:
        self.space, self._depths, self._deadline = space, depths, deadline
        listed = space.pooled_shortlist(depths, most_rows, deadline.check)
        if not listed:
            raise NoOptionError
        self.options, _ = joined_options([own.options for own in listed])
        self.loads = [OptionLoads(own) for own in listed]
        sizes = np.array([len(own.options) for own in listed])
        self.starts: Ints = np.cumsum(sizes) - sizes
        self.stand_in: Bools = np.zeros(len(self.options), dtype=bool)
        self.stand_in[self.starts + sizes - 1] = [own.floor is not None for own in listed]
        self.mean_loads: Floats = np.concatenate([own.means for own in self.loads])
        alike = defaultdict(list)
        for subsystem, own in enumerate(listed):
            figures = (own.options.usage, *own.load)
            alike[own.floor, *(array.tobytes() for array in figures)].append(subsystem)
        self._twins = [np.array(own) for own in alike.values() if len(own) > 1]

    @classmethod
    def first(cls, space: Space, deadline: Deadline) -> "PoolTable":
        """The table at the greatest of the first depths that is still cheap, and quick."""
        with suppress(StopSearch), deadline.share_of_rest(SHARE_FOR_FIRST_TABLE):
            for depth, most_rows in _FIRST_DEPTHS[:-1]:
                with suppress(TooLargeError):
                    return cls(space, np.full(space.size, depth), deadline, most_rows)
        deadline.check()
        return cls(space, np.full(space.size, _FIRST_DEPTHS[-1][0]), deadline)

    def deepened(self, subsystems: Bools) -> "PoolTable":
        """The table with these subsystems listed twice as deep."""
        return PoolTable(self.space, self._depths * (1 + subsystems), self._deadline)

    def by_subsystem(self, rows: Ints) -> list[Ints]:
        """Each subsystem's options among the rows, counted from its first."""
        places = rows - self.starts[self.options.subsystem[rows]]
        return np.split(places, rows.searchsorted(self.starts[1:]))

    def covers_all(self, rows: Ints) -> bool:
        """Whether every subsystem has an option among the rows."""
        return bool(np.bincount(self.options.subsystem[rows], minlength=self.space.size).all())

    def least_terms(self, rows: Ints, pool: int) -> Floats:
        return least_terms(self.loads, self.by_subsystem(rows), pool, self._deadline)

    def losses_after_one_change(self, rows: Ints, choice: Ints, pool: int) -> Floats:
        options, chosen = self.by_subsystem(rows), self.by_subsystem(choice)
        return losses_after_one_change(self.loads, options, chosen, pool, self._deadline)

    def in_twins_order(self, rows: Ints) -> Ints:
        """The rows that are left if no subsystem takes a later option than its next twin does.

        Twins can swap their options, so one order of those will do.
        """
        subsystem = self.options.subsystem[rows]
        places, starts = rows - self.starts[subsystem], rows.searchsorted(self.starts)
        first, last = np.minimum.reduceat(places, starts), np.maximum.reduceat(places, starts)
        for twins in self._twins:
            first[twins] = np.maximum.accumulate(first[twins])
            last[twins[::-1]] = np.minimum.accumulate(last[twins[::-1]])
        return rows[(first[subsystem] <= places) & (places <= last[subsystem])]

    def usage_of_pool(self, pool: int) -> Floats:
        assert self.space.pool is not None
        usage: Floats = self.space.pool.usage(np.array([[pool]]))[0]
        return usage

    def design(self, choice: Ints, pool: int) -> Ints:
        design = self.space.assemble(self.options.values[choice])
        design[self.space.pool_column] = pool
        return design


class TermTable(Table):
    """Some rows of a pool's table, as if each had a crew of its own and its term were its loss.

    The first subsystem bears what the `pool` uses.
    """

    def __init__(self, table: PoolTable, rows: Ints, terms: Floats, pool: int) -> None:
        self._whole, self._pool, self.rows = table, pool, rows
        self.resources = table.space.resources
        subsystem = table.options.subsystem[rows]
        usage = table.options.usage[rows] + (subsystem == 0)[:, None] * table.usage_of_pool(pool)
        self.options = Options(subsystem, table.options.values[rows], usage)
        terms = np.minimum(terms, _LARGEST_TERM)
        self.up, self.down, self.loss = np.exp(-terms), -np.expm1(-terms), terms
        self.costs = usage[:, 0] / self.resources.scale[0]
        self.starts = rows.searchsorted(table.starts)
        # The series solver takes stand-ins for real options. Its caller deepens the table.
        self.stand_in = np.zeros(len(rows), dtype=bool)

    def allows(self, choice: Ints) -> bool:
        whole, rows, resources = self._whole, self.rows[choice], self.resources
        if resources.whole[resources.limited].all() or whole.stand_in[rows].any():
            return True
        return whole.space.fits(whole.design(rows, self._pool))
