"""What the solvers of a pooled line and of a pooled tree share: they rule out sizes of the pool.

Under the least load that the others can put on the pool, each option has a least U. With those the
subsystems are independent, and the structure's own search gives a bound and a design.
"""

import copy
from abc import abstractmethod
from dataclasses import replace
from functools import partial

import numpy as np

from rap_problems._core import Bools, Ints
from rap_problems._problem import Scorer
from rap_problems._structures import Pooled

from ..._core import Deadline
from .._independent._solver import IndependentSolver, TableSearch
from .._search._incumbent import Incumbent
from .._search._solver import Goal, Shallow, Solver
from .._search._table import deepest_cheap_table, doubled
from . import _tuned as tuned
from ._rating import Rater
from ._sizes import Relaxed, Sizes, SizesInPlay, beside_pool
from ._table import ListedPoolTable, TermTable


class PoolSolver(Solver[ListedPoolTable]):
    # The solver of the same structure without a pool.
    without_pool: type[IndependentSolver]

    def __init__(self, scorer: Scorer, deadline: Deadline) -> None:
        super().__init__(scorer, deadline)
        assert isinstance(scorer.structure, Pooled)
        apart = copy.copy(scorer)
        apart.structure = scorer.structure.rule
        self._independent, self._sizes = self.without_pool(apart, deadline), SizesInPlay()
        # The search of all the latest table's options at each size of the pool. Goals share them.
        self._searches: dict[int, TableSearch] = {}

    @abstractmethod
    def _terms(self, table: ListedPoolTable, rows: Ints, pool: int) -> TermTable:
        """Some rows with their least U, if no design has other rows or a larger pool."""

    @abstractmethod
    def _prove(self, table: ListedPoolTable, in_play: list[Sizes], rater: Rater) -> Bools | None:
        """Settle these sizes, or say which subsystems' stand-ins hold that back."""

    def _finish(self, table: ListedPoolTable, rater: Rater) -> None:
        """Among the designs that tie with the best, look for a cheaper one."""
        rater.trim_pool()

    def _last_resort(self, table: ListedPoolTable, rater: Rater) -> None:
        """Find the best design that is listed, where no more can be."""
        self._finish(table, rater)

    def first_table(self, goal: Goal) -> ListedPoolTable:
        attempts, shallowest = tuned.FIRST_DEPTHS, tuned.SHALLOWEST
        return deepest_cheap_table(ListedPoolTable, self.space, attempts, shallowest, self.deadline)

    def deepened(self, table: ListedPoolTable, where: Bools) -> ListedPoolTable:
        depths = doubled(table.depths, where)
        deeper = ListedPoolTable(self.space, depths, self.deadline, earlier=table)
        self._searches = {}
        return deeper

    def search(self, table: ListedPoolTable, goal: Goal, best: Incumbent) -> Shallow | None:
        rater = Rater(self.scorer, goal, best)
        in_play, where = self._sizes.after(partial(self._relaxed_at, table, goal), rater)
        if where is None:
            with self.deadline.guard(), self.deadline.at_most(self.deadline.patience):
                where = self._prove(table, in_play, rater) if in_play else None
                if where is None:
                    self._finish(table, rater)
        return None if where is None else Shallow(where, partial(self._last_resort, table, rater))

    def _relaxed_at(
        self, table: ListedPoolTable, goal: Goal, smallest: int, largest: int
    ) -> Relaxed:
        if largest not in self._searches:
            terms = self._terms(table, np.arange(len(table.options)), largest)
            self._searches[largest] = self._independent.search_of(terms)
        return self._relaxed(self._searches[largest], goal, smallest)

    def _relaxed(self, search: TableSearch, goal: Goal, pool: int) -> Relaxed:
        """The answer of a search of independent subsystems, beside a pool of this size."""
        (goal, cost), table = beside_pool(goal, self.space, pool), search.table
        choice, bound = search.minimise(replace(goal, effort=tuned.EFFORT_FOR_SIZES))
        search.so_far = None
        if choice is None:
            return Relaxed(bound + cost)
        shallow = table.stand_in[choice] if table.stand_in[choice].any() else None
        if (real := table.trimmed(choice, None)) is None:
            return Relaxed(bound + cost, shallow=shallow)
        if goal.downtime_price is None:
            real, _ = self._independent.cheapest_tie(search, real, goal.limits)
        assert isinstance(table, TermTable)
        load = float(table.mean_loads[real] @ self.space.copies)
        return Relaxed(bound + cost, table.design(real), shallow, load)
