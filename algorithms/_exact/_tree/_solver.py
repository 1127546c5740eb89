"""Choose between a tree's search and a network's, and run the rounds of a tree's."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from rap_problems._core import NEGLIGIBLE, Floats, Ints, TooLargeError
from rap_problems._objectives import TotalCost
from rap_problems._problem import Scorer
from rap_problems._structures import (
    Gate,
    Network,
    Node,
    Series,
    Tree,
    decomposed,
    inputs_first,
    reordered,
)

from ..._core import Deadline
from .._independent._solver import Found, IndependentSolver, TableSearch
from .._independent._table import RatedTable
from .._network._search import NetworkSearch
from .._search._incumbent import Incumbent
from .._search._solver import Goal
from .._series._solver import SeriesSearch
from . import _tuned as tuned
from ._bound import Spending, TreeBound, bound_near
from ._fronts import Front, sampled, whole
from ._merging import Merger, Part
from ._module_table import ModuleTable
from ._price_caps import Caps, filters_of
from ._reshaping import flattened, in_pairs

# A front holds U alone, which has too few digits for a proof at a lower availability than this.
_LEAST_AVAILABILITY = 1e-4
# What a module's 1 - U may be off by. It matters only where almost nothing is ever up.
_ROUNDING = 1e-15


class TreeSolver(IndependentSolver):
    """Takes networks too, since only a search for modules tells whether one is a tree."""

    @staticmethod
    def takes(scorer: Scorer) -> bool:
        return isinstance(scorer.structure, Tree | Network)

    def search_of(self, table: RatedTable) -> TableSearch:
        if self._tree is None:
            return NetworkSearch.of_network(self.scorer, table)
        # Planes do not bound a total cost, so there a network is better left as a module.
        if isinstance(self.scorer.objective, TotalCost):
            return TreeSearch(self._tree, table)
        return TreeSearch(Tree(flattened(self._tree.root), self._tree.event_downs), table)

    @cached_property
    def _tree(self) -> Tree | None:
        """The structure as a tree, unless it is a network that is better searched as a whole."""
        structure = self.scorer.structure
        if isinstance(structure, Tree):
            return structure
        assert isinstance(structure, Network)
        if structure.diagram.size > tuned.MOST_NODES_TO_DECOMPOSE:
            return None
        tree = Tree(decomposed(structure.diagram, range(self.space.size)))
        smallest = structure.figures(self.space, self.space.smallest_design()[None])
        has_modules = len(tree.root.inputs) < self.space.size or tree.root.needs_all
        return tree if has_modules and smallest.availability[0] > _LEAST_AVAILABILITY else None


@dataclass(frozen=True)
class _Top:
    """The top modules' fronts as a table, and its search; or neither, if a front is empty.

    If it is `complete`, no design that matters is missing.
    """

    complete: bool
    table: ModuleTable | None = None
    search: TableSearch | None = None


class TreeSearch(TableSearch):
    """Chooses one option for each subsystem of a tree."""

    def __init__(self, tree: Tree, table: RatedTable) -> None:
        super().__init__(table)
        self._tree = tree
        # The root keeps all its inputs, for the top search. The gates below it go in pairs.
        paired: dict[Node, Gate] = {}
        for gate in inputs_first([tree.root]):
            inputs = tuple(paired.get(node, node) for node in gate.inputs)
            self._root = Gate(inputs, gate.k, gate.rule)
            paired[gate] = in_pairs(self._root)
        if self._root.has_copies:
            self._root = Gate((self._root,), 1)
        self._gates = inputs_first(self._root.inputs)
        self._least = table.least(table.options.usage)
        self._most = np.maximum.reduceat(table.options.usage, table.starts).sum(axis=0)
        # The first round's work is the same for all questions about the same resources.
        self._first_rounds: dict[bytes, tuple[dict[Node, Front], _Top]] = {}

    def minimise(self, goal: Goal) -> Found:
        table, is_loss = self.table, goal.downtime_price is None
        if is_loss and (goal.only_decides or len(table.starts) > tuned.MOST_SEARCHED_FOR_TIES):
            unlimited = np.lexsort([table.costs, table.loss, table.options.subsystem])[table.starts]
            if table.fits(unlimited, goal.limits):
                loss = self._value(unlimited, goal)
                return unlimited if goal.target is None or loss <= goal.target else None, loss
        best = Incumbent(table.allows, goal.target)
        self.so_far = lambda: (best.choice, best.bound)
        with goal.deadline.guard():
            self._search(goal, best)
        bound = max(best.bound, 0)
        if is_loss and 1 < bound < math.inf:
            bound = -math.log(min(math.exp(-bound) + _ROUNDING, 1))
        return best.choice, bound

    def loss_increase(self, choice: Ints) -> Floats:
        table, subsystem = self.table, self.table.options.subsystem
        up, down = table.up[choice], table.down[choice]
        rise = self._tree.importance(up, down)[subsystem] * (table.down - down[subsystem])
        figures = self._tree.combine(up[:, None], down[:, None])
        return rise / max(float(min(figures.availability[0], figures.unavailability[0])), 1e-300)

    def _value(self, choice: Ints, goal: Goal) -> float:
        table = self.table
        figures = self._tree.combine(table.up[choice, None], table.down[choice, None])
        if goal.downtime_price is None:
            return float(figures.loss[0])
        return float(table.costs[choice].sum() + goal.downtime_price * figures.unavailability[0])

    def _search(self, goal: Goal, best: Incumbent) -> None:
        """In each round: search the top modules, lower the caps, and build the fronts anew."""
        deadline, spending = goal.deadline, self._spending(goal)
        columns = spending.columns
        pairs = tuned.FIRST_PAIRS if len(columns) == 1 else tuned.FIRST_PAIRS_OF_SEVERAL
        passes, caps_share = tuned.CAP_PASSES, tuned.CAPS_SHARE
        if len(self._least) >= tuned.LARGE:
            pairs, passes, caps_share = pairs * tuned.MORE_PAIRS_IF_LARGE, 1, caps_share * passes
        leaves, top = self._first_round(columns, pairs, deadline)
        bounds: list[TreeBound] = []
        effort = tuned.FIRST_EFFORT
        if self._root.rule and not top.complete:
            self.table.refuse_cheap_stand_ins(best.choice)
        while True:
            is_last = top.complete and (bool(bounds) or not self.table.cheap_to_deepen().any())
            most_effort = goal.effort if is_last else min(effort, goal.effort)
            asked = replace(goal, to_beat=best.cutoff, effort=most_effort)
            choice = self._ask(top, asked, best)
            if is_last or best.settled:
                return
            self.table.refuse_stand_ins(best.choice)
            if self._root.rule:
                self.table.refuse_cheap_stand_ins(best.choice)
            effort *= tuned.GROWTH
            if top.search and choice is None and best.choice is None:
                # While a target is not reached, the search centres on the best that can be.
                choice = top.search.minimise(Goal(goal.limits, deadline, effort=effort))[0]
            if top.table:
                bound = bound_near(choice, top.table, self._root, spending, deadline)
                if bound and not (bounds and bounds[-1].is_like(bound)):
                    bounds.append(bound)
            if top.table and choice is not None:
                leaves = _centred(leaves, top.table.unfolded(choice))
            for _ in range(passes if bounds and math.isfinite(best.value) else 0):
                most_pairs = int(caps_share * pairs)
                best.prove(bounds[-1].tighten(leaves, best.cutoff, most_pairs, deadline))
                if best.settled:
                    return
            if effort > goal.effort and best.choice is not None:
                return
            if (pairs := int(pairs * tuned.GROWTH)) > tuned.MOST_PAIRS:
                if best.choice is not None:
                    return
                raise TooLargeError(
                    "the groups can be built in too many ways for a proof; use a metaheuristic."
                )
            merger = Merger(sampled, pairs, spending.room, deadline)
            top = self._top(merger, leaves, [bound.caps for bound in bounds], columns)

    def options_within(self, goal: Goal, cutoff: float) -> Ints:
        """The table's rows, beaten or not, that may be in a design with a value up to `cutoff`."""
        fronts = self._listed_within(goal, cutoff, [])
        rows = (fronts[subsystem].options for subsystem in range(len(self._least)))
        return np.concatenate([each for each in rows if each is not None])

    def ways_within(self, goal: Goal, cutoff: float) -> list[Ints]:
        """For each top module, all the ways (rows) to build it that may be in such a design.

        A way has a row of the table for each of the module's subsystems.
        """
        fronts = self._listed_within(goal, cutoff, self._gates)
        tops = (fronts[node] for node in self._root.inputs)
        return [np.column_stack([*top.table_options(np.arange(len(top)))]) for top in tops]

    def _listed_within(self, goal: Goal, cutoff: float, gates: list[Gate]) -> dict[Part, Front]:
        """All the rows of the subsystems and of some gates that are under their caps."""
        deadline, spending, caps = goal.deadline, self._spending(goal), []
        leaves, top = self._first_round(spending.columns, tuned.FIRST_PAIRS, deadline)
        if top.table and top.search and cutoff < math.inf:
            choice = top.search.minimise(replace(goal, effort=tuned.FIRST_EFFORT))[0]
            if choice is not None:
                leaves = _centred(leaves, top.table.unfolded(choice))
            if bound := bound_near(choice, top.table, self._root, spending, deadline):
                for _ in range(tuned.CAP_PASSES if gates else 1):
                    bound.tighten(leaves, cutoff, tuned.FIRST_PAIRS, deadline)
                caps = [bound.caps]
        deadline.check()
        merger = Merger(whole, tuned.MOST_PAIRS_TO_LIST, spending.room, deadline, keeps_beaten=True)
        return merger.fronts(gates, self._all_leaves(spending.columns), filters_of(caps))

    def _spending(self, goal: Goal) -> Spending:
        """The resources that matter: those whose limits can bind, and the cost, for ties."""
        least, binds = self._least.sum(axis=0), self._most > goal.limits
        columns = np.flatnonzero(binds)
        cost_matters = self._most[0] > least[0] or goal.downtime_price is not None
        if not binds[0] and (cost_matters or not binds.any()):
            columns = np.append(0, columns)
        room = np.where(binds, goal.limits - least, np.inf)[columns]
        scale = self.table.resources.scale[0]
        least_cost, unit_costs = least[0] / scale, (columns == 0) / scale
        return Spending(columns, room, goal.downtime_price, least_cost, unit_costs)

    def _first_round(
        self, columns: Ints, pairs: int, deadline: Deadline
    ) -> tuple[dict[Node, Front], _Top]:
        if (key := columns.tobytes()) not in self._first_rounds:
            every = self._all_leaves(columns).items()
            leaves = {node: front.undominated(deadline) for node, front in every}
            room = (self.table.resources.limits - self._least.sum(axis=0))[columns]
            top = self._top(Merger(sampled, pairs, room, deadline), leaves, [], columns)
            self._first_rounds[key] = leaves, top
        return self._first_rounds[key]

    def _ask(self, top: _Top, goal: Goal, best: Incumbent) -> Ints | None:
        """Offer `best` what the top search finds, and return it as rows of the modules."""
        choice, bound = None, math.inf
        if top.table and top.search:
            choice, bound = top.search.minimise(goal)
        if top.table and choice is not None:
            options = top.table.unfolded(choice)
            value = self._value(options, goal)
            # The top search has held it against the target, with sums that round differently.
            value = min(value, best.value) if best.only_decides else value
            best.offer(options, value, float(self.table.costs[options].sum()))
        if top.complete:
            best.prove(bound)
        return choice

    def _all_leaves(self, columns: Ints) -> dict[Node, Front]:
        table = self.table
        extra = (table.options.usage - self._least[table.options.subsystem])[:, columns]
        leaves: dict[Node, Front] = {}
        for subsystem, rows in enumerate(table.rows_by_subsystem()):
            leaves[subsystem] = Front(extra[rows], table.down[rows, None], options=rows)
        for place, down in enumerate(self._tree.event_downs, len(leaves)):
            leaves[place] = Front(0 * extra[:1], np.array([[max(down, NEGLIGIBLE)]])).centred()
        return leaves

    def _top(
        self, merger: Merger, leaves: dict[Node, Front], caps: list[Caps], columns: Ints
    ) -> _Top:
        found = merger.fronts(self._gates, leaves, filters_of(caps))
        fronts = [found[node] for node in self._root.inputs]
        if empty := [front for front in fronts if not len(front)]:
            return _Top(complete=any(front.complete for front in empty))
        complete = all(front.complete for front in fronts)
        if not complete:
            most_rows = tuned.SAMPLES_A_SIDE * math.isqrt(merger.most_pairs)
            fronts = [sampled(front, most_rows) for front in fronts]
        table = ModuleTable(self.table, fronts, columns, self._least[:, columns].sum(axis=0))
        if self._root.needs_all:
            return _Top(complete, table, SeriesSearch(Series(), table))
        diagram = self._root.diagram
        typical = np.maximum.reduceat(table.down, table.starts)
        search = NetworkSearch(diagram, partial(reordered, diagram), table, typical)
        return _Top(complete, table, search)


def _centred(leaves: dict[Node, Front], choice: Ints) -> dict[Node, Front]:
    """The subsystems' fronts, each centred on the option of a choice."""
    return leaves | {
        node: leaves[node].centred(int(np.argmax(leaves[node].options == option)))
        for node, option in enumerate(choice)
    }
