"""The options of a pooled line, and some of them as a table that the series solver can search."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rap_problems._core import Bools, Floats, Ints
from rap_problems._models import MAX_OPTIONS, Options, PooledOptions, joined_options
from rap_problems._space import Space

from ..._core import Deadline
from .._independent._table import RatedTable
from .._search._table import NoOptionError, Table
from ._loads import OptionLoads, Places, least_terms, losses_after_one_change

# An availability of exp(-this) is still a double.
_LARGEST_TERM = 600


class PoolTable(Table):
    """Each subsystem's `listed` options, with their loads. Any stand-in comes last.

    A set of options is given as its rows in this table, in rising order.
    """

    def __init__(
        self,
        space: Space,
        listed: Sequence[PooledOptions],
        deadline: Deadline,
        loads: Sequence[OptionLoads] | None = None,
    ) -> None:
        """Their `loads` may be given, if they are at hand."""
        self.listed, self._deadline = listed, deadline
        options, _ = joined_options([pooled.options for pooled in listed])
        super().__init__(space, options, np.zeros(len(options), dtype=bool), len(listed))
        last_rows = self.starts + self.sizes - 1
        self.stand_in[last_rows] = [pooled.floor is not None for pooled in listed]
        self.loads = loads or [OptionLoads(pooled) for pooled in listed]
        self.mean_loads: Floats = np.concatenate([loads.means for loads in self.loads])

    @cached_property
    def _twins(self) -> list[Ints]:
        alike = defaultdict(list)
        for subsystem, pooled in enumerate(self.listed):
            figures = (pooled.options.usage, *pooled.load)
            alike[pooled.floor, *(array.tobytes() for array in figures)].append(subsystem)
        return [np.array(twins) for twins in alike.values() if len(twins) > 1]

    def by_subsystem(self, rows: Ints) -> list[Ints]:
        """Each subsystem's options among the rows, counted from its first."""
        places = rows - self.starts[self.options.subsystem[rows]]
        return np.split(places, rows.searchsorted(self.starts[1:]))

    def covers_all(self, rows: Ints) -> bool:
        """Whether every subsystem has an option among the rows."""
        return bool(np.bincount(self.options.subsystem[rows], minlength=len(self.starts)).all())

    def least_loads(self, rows: Ints) -> Floats:
        """Each subsystem's least mean number in repair, among the rows."""
        return np.minimum.reduceat(self.mean_loads[rows], rows.searchsorted(self.starts))

    def least_terms(
        self, rows: Ints, pool: int, in_line: Bools | None = None, copies: Ints | None = None
    ) -> Floats:
        """By default the subsystems are all `in_line`, and built once."""
        once = np.ones(len(self.starts), dtype=np.int64)
        places = Places(
            once > 0 if in_line is None else in_line, once if copies is None else copies
        )
        return least_terms(self.loads, self.by_subsystem(rows), places, pool, self._deadline)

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


class ListedPoolTable(PoolTable):
    """Each subsystem's options down to its depth, as its model lists them."""

    def __init__(
        self,
        space: Space,
        depths: Ints,
        deadline: Deadline,
        most_rows: int = MAX_OPTIONS,
        earlier: "ListedPoolTable | None" = None,
    ) -> None:
        """What an `earlier` table has at the same depths is taken over."""
        self.depths = depths
        is_new = depths != earlier.depths if earlier else np.ones(len(depths), dtype=bool)
        new = space.pooled_shortlist(depths, np.flatnonzero(is_new), most_rows, deadline.check)
        if not new:
            raise NoOptionError
        known = dict(enumerate(zip(earlier.listed, earlier.loads, strict=True))) if earlier else {}
        known |= {subsystem: (pooled, OptionLoads(pooled)) for subsystem, pooled in new.items()}
        listed, loads = zip(*map(known.__getitem__, range(len(depths))), strict=True)
        super().__init__(space, listed, deadline, loads)


class TermTable(RatedTable):
    """Some rows of a pool's table, as if each had a crew of its own and its term were its loss.

    The first subsystem bears what the `pool` uses. With a pool of 0, the limits are checked later.
    """

    def __init__(self, table: PoolTable, rows: Ints, terms: Floats, pool: int) -> None:
        self._whole, self._pool, self._rows = table, pool, rows
        subsystem = table.options.subsystem[rows]
        usage = table.options.usage[rows] + (subsystem == 0)[:, None] * table.usage_of_pool(pool)
        options = Options(subsystem, table.options.values[rows], usage)
        super().__init__(table.space, options, table.stand_in[rows], len(table.starts))
        self.mean_loads = table.mean_loads[rows]
        terms = np.minimum(terms, _LARGEST_TERM)
        self.up, self.down, self.loss = np.exp(-terms), -np.expm1(-terms), terms

    def design(self, choice: Ints) -> Ints:
        return self._whole.design_with(self._rows[choice], self._pool)

    def allows(self, choice: Ints) -> bool:
        return not self._pool or super().allows(choice)

    def refuse_stand_ins(self, best: Ints | None) -> None:
        """Let the search go on. Only the pool's branching knows whether a stand-in matters."""
