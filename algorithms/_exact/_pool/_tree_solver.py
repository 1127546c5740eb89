"""The exact solver for groups or a network whose subsystems share one crew.

Under the least load that the others can put on the pool, each option has a least U. With those the
subsystems are independent, and the tree's or the network's own search gives a bound and a design.
That is done for each size of the pool that is not ruled out. Options that the bound rules out are
dropped, which raises the least load, and so the bound.

What is left for a proof is a line of modules. Each is listed in all the ways that can still be
built, with their true loads, and is then one subsystem to the search of a pooled line.
"""

import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from rap_problems._core import Bools, Ints, TooLargeError
from rap_problems._problem import Scorer
from rap_problems._structures import Gate, Network, Pooled, Tree, decomposed

from ..._core import Deadline
from .._independent._solver import TableSearch
from .._search._incumbent import Incumbent
from .._search._solver import Goal, Shallow
from .._tree._reshaping import in_pairs
from .._tree._solver import TreeSearch, TreeSolver
from . import _tuned as tuned
from ._branching import Branching
from ._modules import ModulesTable
from ._rating import Rater
from ._sizes import Relaxed, Sizes, beside_pool, sizes_in_play
from ._solver import PoolSolver
from ._table import ListedPoolTable, TermTable


class PooledTreeSolver(PoolSolver):
    def __init__(self, scorer: Scorer, deadline: Deadline) -> None:
        super().__init__(scorer, deadline)
        assert isinstance(scorer.structure, Pooled)
        apart = copy.copy(scorer)
        apart.structure = scorer.structure.rule
        self._independent = TreeSolver(apart, deadline)
        # The search of all the latest table's options at each size of the pool. Goals share them.
        self._searches: dict[int, TableSearch] = {}

    @staticmethod
    def takes(scorer: Scorer) -> bool:
        structure = scorer.structure
        return isinstance(structure, Pooled) and isinstance(structure.rule, Tree | Network)

    @cached_property
    def _line(self) -> Tree:
        """The structure as a line of modules, which may be a single one."""
        rule = self._independent.scorer.structure
        root = rule.as_gate()
        if root is None:
            assert isinstance(rule, Network)
            root = Tree(decomposed(rule.diagram, range(self.space.size))).root
        return Tree(root if root.needs_all else Gate((in_pairs(root),), 1), rule.event_downs)

    def deepened(self, table: ListedPoolTable, where: Bools) -> ListedPoolTable:
        deeper = super().deepened(table, where)
        self._searches = {}
        return deeper

    def search(self, table: ListedPoolTable, goal: Goal, best: Incumbent) -> Shallow | None:
        rater, every_row = Rater(self.scorer, goal, best), np.arange(len(table.options))

        def relax(smallest: int, largest: int) -> Relaxed:
            if largest not in self._searches:
                terms = self._terms(table, every_row, largest)
                self._searches[largest] = self._independent.search_of(terms)
            return self._relaxed(self._searches[largest], goal, smallest)

        in_play = sizes_in_play(relax, rater)
        if shallow := [sizes.shallow for sizes in in_play if sizes.shallow is not None]:
            return Shallow(np.any(shallow, axis=0), last_resort=lambda: None)
        if in_play and goal.is_quick:
            return None
        if (where := self._prove(table, in_play, rater)) is not None:
            return Shallow(where, last_resort=lambda: None)
        if best.choice is not None:
            rater.trim_pool(self._pools[0])
        return None

    def _prove(self, table: ListedPoolTable, in_play: list[Sizes], rater: Rater) -> Bools | None:
        """Narrow all the sizes, and then settle each. Says where stand-ins hold that back."""
        bounds, best = [sizes.bound for sizes in in_play], rater.best

        def prove(place: int, bound: float) -> None:
            bounds[place] = max(bounds[place], bound)
            # The sizes that are no longer in play are above the cutoff.
            best.prove(min(*bounds, rater.least_ruled_out))

        narrowed = []
        for place, sizes in enumerate(in_play):
            rows, bound = self._narrowed(table, sizes, rater)
            narrowed.append(rows)
            prove(place, bound)
        for place, (sizes, rows) in enumerate(zip(in_play, narrowed, strict=True)):
            if bounds[place] > rater.cutoff or rater.reaches_target:
                continue
            in_modules = table.stand_in[rows] & ~self._in_line[table.options.subsystem[rows]]
            if in_modules.any():
                return np.isin(
                    np.arange(self.space.size), table.options.subsystem[rows[in_modules]]
                )
            try:
                modules = self._modules(table, rows, sizes, rater)
            except TooLargeError:
                continue
            if modules is None:
                prove(place, np.inf)
                continue
            branching = Branching(modules, modules.rows, (sizes.smallest, sizes.largest), rater)
            while not branching.is_done:
                branching.step()
                prove(place, branching.bound)
            if branching.shallow is not None:
                return modules.subsystems_among(branching.shallow)
        return None

    def _narrowed(self, table: ListedPoolTable, sizes: Sizes, rater: Rater) -> tuple[Ints, float]:
        """The rows that a better design can have at these sizes, and a bound on those designs."""
        rows, bound = np.arange(len(table.options)), sizes.bound
        goal, cost = beside_pool(rater.goal, self.space, sizes.smallest)
        terms, load = self._terms(table, rows, sizes.largest), table.least_loads(rows).sum()
        while bound <= rater.cutoff < np.inf:
            rows = rows[TreeSearch(self._line, terms).options_within(goal, rater.ceiling - cost)]
            if not table.covers_all(rows):
                return rows, np.inf
            load, before = table.least_loads(rows).sum(), load
            if load <= before * (1 + tuned.WORTH_A_PASS):
                break
            terms = self._terms(table, rows, sizes.largest)
            relaxed = self._relaxed(self._independent.search_of(terms), rater.goal, sizes.smallest)
            if relaxed.design is not None:
                rater.offer_with_pool(relaxed.design, sizes.smallest, sizes.largest)
            bound = max(bound, relaxed.bound)
        return rows, bound

    def _modules(
        self, table: ListedPoolTable, rows: Ints, sizes: Sizes, rater: Rater
    ) -> ModulesTable | None:
        """The line of modules, unless some module has no way left to be built."""
        goal, cost = beside_pool(rater.goal, self.space, sizes.smallest)
        search = TreeSearch(self._line, self._terms(table, rows, sizes.largest))
        ways = [rows[each] for each in search.ways_within(goal, rater.ceiling - cost)]
        if not all(map(len, ways)):
            return None
        return ModulesTable(table, self._line, ways, self.deadline)

    @cached_property
    def _in_line(self) -> Bools:
        """Which subsystems are modules on their own."""
        alone = [node for node in self._line.root.inputs if isinstance(node, int)]
        return np.isin(np.arange(self.space.size), alone)

    def _terms(self, table: ListedPoolTable, rows: Ints, pool: int) -> TermTable:
        terms = table.least_terms(rows, pool, self._in_line, self.space.copies)
        return TermTable(table, rows, terms, pool=0)

    def _relaxed(self, search: TableSearch, goal: Goal, pool: int) -> Relaxed:
        goal, cost = beside_pool(goal, self.space, pool)
        choice, bound = search.minimise(replace(goal, effort=tuned.FIRST_EFFORT))
        search.so_far = None
        if choice is None:
            return Relaxed(bound + cost)
        table = search.table
        assert isinstance(table, TermTable)
        if (shallow := table.stand_in[choice]).any():
            return Relaxed(bound + cost, table.real_design(choice), shallow)
        if goal.downtime_price is None:
            choice, _ = self._independent.cheapest_tie(search, choice, goal.limits)
        return Relaxed(bound + cost, table.real_design(choice))
