"""The exact solver for groups or a network whose subsystems share one crew.

At each size of the pool that is still in play, the options that the bound rules out are dropped.
That raises the least load, and so the bound.

What is left for a proof is a line of modules. Each is listed in all the ways that can still be
built, with their true loads, and is then one subsystem to the search of a pooled line.
"""

from functools import cached_property

import numpy as np

from rap_problems._core import Bools, Ints, TooLargeError
from rap_problems._problem import Scorer
from rap_problems._structures import Gate, Network, Pooled, Tree, decomposed

from .._tree._reshaping import in_pairs
from .._tree._solver import TreeSearch, TreeSolver
from . import _tuned as tuned
from ._branching import Branching
from ._modules import ModulesTable
from ._rating import Rater
from ._sizes import Sizes, beside_pool
from ._solver import PoolSolver
from ._table import ListedPoolTable, TermTable


class PooledTreeSolver(PoolSolver):
    without_pool = TreeSolver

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

    def _prove(self, table: ListedPoolTable, in_play: list[Sizes], rater: Rater) -> Bools | None:
        bounds = [sizes.bound for sizes in in_play]

        def prove(place: int, bound: float) -> None:
            bounds[place] = max(bounds[place], bound)
            rater.prove(min(bounds))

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
            branching = Branching(modules, modules.rows, [sizes], rater)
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
                rater.offer(rater.with_pool(relaxed.design, sizes.smallest, sizes.largest)[0])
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
