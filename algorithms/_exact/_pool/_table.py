"""The options of a pooled line, and some of them as a table that the series solver can search."""

from collections import defaultdict

import numpy as np

from rap_problems._core import Floats, Ints
from rap_problems._models import MAX_OPTIONS, Options, joined_options
from rap_problems._space import Space

from ..._core import Deadline
from .._independent._table import RatedTable
from .._search._table import NoOptionError, Table
from ._loads import OptionLoads, least_terms, losses_after_one_change

# An availability of exp(-this) is still a double.
_LARGEST_TERM = 600


class PoolTable(Table):
    """Each subsystem's options down to its depth, with their loads. Any stand-in comes last.

    A set of options is given as its rows in this table, in rising order.
    """

    def __init__(
        self, space: Space, depths: Ints, deadline: Deadline, most_rows: int = MAX_OPTIONS
    ) -> None:
        self.depths, self._deadline = depths, deadline
        listed = space.pooled_shortlist(depths, most_rows, deadline.check)
        if not listed:
            raise NoOptionError
        options, _ = joined_options([pooled.options for pooled in listed])
        super().__init__(space, options, np.zeros(len(options), dtype=bool), space.size)
        last_rows = self.starts + self.sizes - 1
        self.stand_in[last_rows] = [pooled.floor is not None for pooled in listed]
        self.loads = [OptionLoads(pooled) for pooled in listed]
        self.mean_loads: Floats = np.concatenate([loads.means for loads in self.loads])
        alike = defaultdict(list)
        for subsystem, pooled in enumerate(listed):
            figures = (pooled.options.usage, *pooled.load)
            alike[pooled.floor, *(array.tobytes() for array in figures)].append(subsystem)
        self._twins = [np.array(twins) for twins in alike.values() if len(twins) > 1]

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

    def design_with(self, choice: Ints, pool: int) -> Ints:
        design = self.design(choice)
        design[self.space.pool_column] = pool
        return design


class TermTable(RatedTable):
    """Some rows of a pool's table, as if each had a crew of its own and its term were its loss.

    The first subsystem bears what the `pool` uses.
    """

    def __init__(self, table: PoolTable, rows: Ints, terms: Floats, pool: int) -> None:
        self._whole, self._pool, self._rows = table, pool, rows
        subsystem = table.options.subsystem[rows]
        usage = table.options.usage[rows] + (subsystem == 0)[:, None] * table.usage_of_pool(pool)
        options = Options(subsystem, table.options.values[rows], usage)
        super().__init__(table.space, options, table.stand_in[rows], table.space.size)
        terms = np.minimum(terms, _LARGEST_TERM)
        self.up, self.down, self.loss = np.exp(-terms), -np.expm1(-terms), terms

    def design(self, choice: Ints) -> Ints:
        return self._whole.design_with(self._rows[choice], self._pool)

    def refuse_stand_ins(self, best: Ints | None) -> None:
        """Let the search go on. Only the pool's branching knows whether a stand-in matters."""
