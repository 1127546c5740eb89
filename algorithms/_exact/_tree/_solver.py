"""The exact solver for trees: modules are solved on their own, and merged upwards.

The fronts of the top modules go to the series or the network solver as if they were subsystems'
options. Where fronts would grow too long they are sampled, which gives a good design but no proof.
That design then sets caps on every module, and the fronts are built again, until all are complete.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rap_problems._core import Bools, Floats, Ints, TooLargeError
from rap_problems._structures import Gate, Node, Series, Tree, inputs_first, reordered

from ..._core import Deadline
from .._independent._table import Table
from .._network._search import NetworkSolver
from .._search._solver import Incumbent, Query, Solver, StandInError
from .._series._solver import SeriesSolver
from ._bound import Goal, TreeBound, multipliers_near
from ._fronts import Filter, Front, Merger, sampled
from ._module_table import ModuleTable

# The pairs of rows that one merge looks at in the first round, with one resource and with more.
# Each round has this many times more, up to the last.
_FIRST_PAIRS, _FIRST_PAIRS_OF_SEVERAL = 100_000, 20_000
_GROWTH, _MOST_PAIRS = 3, 100_000_000
# The widest beam that the first round spends on a network of sampled fronts. It grows likewise.
_FIRST_EFFORT = 200
# Caps need less detail than fronts: this share of the pairs, in each of a few passes.
_CAPS_SHARE, _CAP_PASSES = 0.25, 2
# From this many subsystems on, most of a round's time goes into the small merges, whatever the
# pairs. So the first has this many times more, and its passes for the caps are made into one.
_LARGE, _MORE_PAIRS_IF_LARGE = 500, 4
# A front that is not complete goes to the top solver with this many rows for each side of a merge.
_SAMPLES_A_SIDE = 4
# Where the best of every subsystem fits, only a tree this small is searched for a cheaper tie.
_MOST_SEARCHED_FOR_TIES = 20
# What a module's 1 - U may be off by. It matters only where almost nothing is ever up.
_ROUNDING = 1e-15

_Question = Callable[[Solver, Query], tuple[Ints | None, float]]


@dataclass(frozen=True)
class _Top:
    """The top modules' fronts as a table, and its solver; or neither, if a front is empty.

    If it is `complete`, no design that matters is missing.
    """

    complete: bool
    table: ModuleTable | None = None
    solver: Solver | None = None


class TreeSolver:
    """Chooses one option for each subsystem of a tree."""

    def __init__(self, tree: Tree, downtime_price: float, table: Table) -> None:
        self._tree, self._downtime_price, self._table = tree, downtime_price, table
        paired: dict[Node, Gate] = {}
        for gate in inputs_first([tree.root]):
            inputs = tuple(paired.get(node, node) for node in gate.inputs)
            self._root = Gate(inputs, gate.k, gate.rule)
            paired[gate] = _in_pairs(self._root)
        self._paired, self._gates = paired[tree.root], inputs_first(self._root.inputs)
        self._least = np.minimum.reduceat(table.options.usage, table.starts)
        self._most = np.maximum.reduceat(table.options.usage, table.starts).sum(axis=0)
        # The first round's work is the same for all questions about the same resources.
        self._first_rounds: dict[bytes, tuple[dict[Node, Front], _Top]] = {}

    def least_loss(self, query: Query) -> tuple[Ints | None, float]:
        table = self._table
        order = np.lexsort([table.costs, table.loss, table.options.subsystem])
        best = order[table.starts]
        fits = (table.options.usage[best].sum(axis=0) <= query.limits).all() and table.allows(best)
        if fits and (query.target is not None or len(best) > _MOST_SEARCHED_FOR_TIES):
            loss = self._value(best, None)
            return best if query.target is None or loss <= query.target else None, loss
        return self._minimise(lambda solver, own: solver.least_loss(own), query, None)

    def least_total_cost(self, query: Query) -> tuple[Ints | None, float]:
        return self._minimise(
            lambda solver, own: solver.least_total_cost(own), query, self._downtime_price
        )

    def loss_increase(self, choice: Ints) -> Floats:
        table, subsystem = self._table, self._table.options.subsystem
        up, down = table.up[choice], table.down[choice]
        rise = self._tree.importance(up, down)[subsystem] * (table.down - down[subsystem])
        figures = self._tree.combine(up[:, None], down[:, None])
        return rise / max(float(min(figures.availability[0], figures.unavailability[0])), 1e-300)

    def _value(self, choice: Ints, downtime_price: float | None) -> float:
        table = self._table
        figures = self._tree.combine(table.up[choice, None], table.down[choice, None])
        if downtime_price is None:
            return float(figures.loss[0])
        return float(table.costs[choice].sum() + downtime_price * figures.unavailability[0])

    def _minimise(
        self, question: _Question, query: Query, downtime_price: float | None
    ) -> tuple[Ints | None, float]:
        best = Incumbent(self._table, query.target)
        query.follow(lambda: (best.choice, best.bound))
        # The top solver's choices are rows of the modules, which nobody else can follow.
        query = Query(query.limits, query.deadline, query.target)
        with query.deadline.guard():
            self._search(question, query, downtime_price, best)
        bound = max(best.bound, 0)
        if downtime_price is None and bound < math.inf:
            bound = -math.log(min(math.exp(-bound) + _ROUNDING, 1)) if bound > 1 else bound
        return best.choice, bound

    def _search(
        self, question: _Question, query: Query, downtime_price: float | None, best: Incumbent
    ) -> None:
        deadline, goal = query.deadline, self._goal(query, downtime_price)
        columns = goal.columns
        pairs = _FIRST_PAIRS if len(columns) == 1 else _FIRST_PAIRS_OF_SEVERAL
        passes, caps_share = _CAP_PASSES, _CAPS_SHARE
        if len(self._least) >= _LARGE:
            pairs, passes, caps_share = pairs * _MORE_PAIRS_IF_LARGE, 1, caps_share * passes
        leaves, top = self._first_round(columns, pairs, deadline)
        bounds: list[TreeBound] = []
        effort = _FIRST_EFFORT
        if self._root.rule and not top.complete:
            best.refuse_cheap_stand_ins()
        while True:
            if top.complete and (bounds or not self._table.cheap_to_deepen().any()):
                asked = replace(query, to_beat=best.cutoff)
            else:
                asked = replace(query, to_beat=best.cutoff, effort=effort)
            choice = self._ask(top, question, asked, downtime_price, best)
            if asked.effort == math.inf or best.settled:
                return
            best.refuse_stand_ins()
            if self._root.rule:
                best.refuse_cheap_stand_ins()
            effort *= _GROWTH
            if top.solver and choice is None and best.choice is None:
                # While a target is not reached, the search centres on the best that can be.
                choice = top.solver.least_loss(Query(query.limits, deadline, effort=effort))[0]
            if top.table:
                multipliers = multipliers_near(choice, top.table, self._root, goal, deadline)
                if multipliers is not None and not (bounds and bounds[-1].is_like(multipliers)):
                    bounds.append(TreeBound(self._root, self._paired, goal, multipliers))
            if top.table and choice is not None:
                leaves = _centred(leaves, top.table.unfolded(choice))
            for _ in range(passes if bounds and math.isfinite(best.value) else 0):
                best.prove(
                    bounds[-1].tighten(leaves, best.cutoff, int(caps_share * pairs), deadline)
                )
                if best.settled:
                    return
            if (pairs := int(pairs * _GROWTH)) > _MOST_PAIRS:
                if best.choice is not None:
                    return
                raise TooLargeError(
                    "the groups can be built in too many ways for a proof; use a metaheuristic."
                )
            merger = Merger(sampled, pairs, goal.room, deadline)
            top = self._top(merger, leaves, _all_of([own.filters() for own in bounds]), columns)

    def _goal(self, query: Query, downtime_price: float | None) -> Goal:
        """The resources that matter: those whose limits can bind, and the cost, for ties."""
        least, binds = self._least.sum(axis=0), self._most > query.limits
        columns = np.flatnonzero(binds)
        cost_matters = self._most[0] > least[0] or downtime_price is not None
        if not binds[0] and (cost_matters or not binds.any()):
            columns = np.append(0, columns)
        room = np.where(binds, query.limits - least, np.inf)[columns]
        scale = self._table.resources.scale[0]
        return Goal(columns, room, downtime_price, (columns == 0) / scale, least[0] / scale)

    def _first_round(
        self, columns: Ints, pairs: int, deadline: Deadline
    ) -> tuple[dict[Node, Front], _Top]:
        if (key := columns.tobytes()) not in self._first_rounds:
            leaves = self._leaves(columns, deadline)
            room = (self._table.resources.limits - self._least.sum(axis=0))[columns]
            top = self._top(Merger(sampled, pairs, room, deadline), leaves, {}, columns)
            self._first_rounds[key] = leaves, top
        return self._first_rounds[key]

    def _ask(
        self,
        top: _Top,
        question: _Question,
        query: Query,
        downtime_price: float | None,
        best: Incumbent,
    ) -> Ints | None:
        """Offer `best` what the top solver finds, and return it as rows of the modules."""
        choice, bound = None, math.inf
        if top.table and top.solver:
            try:
                choice, bound = question(top.solver, query)
            except StandInError as shallow:
                assert shallow.choice is not None
                whole = top.table.unfolded(shallow.choice)
                raise StandInError(whole, self._table.stand_in[whole]) from None
        if top.table and choice is not None:
            whole = top.table.unfolded(choice)
            value = self._value(whole, downtime_price)
            # The top solver has held it against the target, with sums that round differently.
            value = min(value, best.value) if best.only_decides else value
            best.offer(whole, value, float(self._table.costs[whole].sum()))
        if top.complete:
            best.prove(bound)
        return choice

    def _leaves(self, columns: Ints, deadline: Deadline) -> dict[Node, Front]:
        table = self._table
        extra = (table.options.usage - self._least[table.options.subsystem])[:, columns]
        leaves: dict[Node, Front] = {}
        for subsystem, rows in enumerate(np.split(np.arange(len(extra)), table.starts[1:])):
            front = Front(extra[rows], table.down[rows, None], options=rows)
            leaves[subsystem] = front.undominated(deadline)
        return leaves

    def _top(
        self,
        merger: Merger,
        leaves: dict[Node, Front],
        filters: dict[object, Filter],
        columns: Ints,
    ) -> _Top:
        found = merger.fronts(self._gates, leaves, filters)
        fronts = [found[node] for node in self._root.inputs]
        if empty := [front for front in fronts if not len(front)]:
            return _Top(complete=any(front.complete for front in empty))
        complete = all(front.complete for front in fronts)
        if not complete:
            fronts = [
                sampled(front, _SAMPLES_A_SIDE * math.isqrt(merger.most_pairs)) for front in fronts
            ]
        table = ModuleTable(self._table, fronts, columns, self._least[:, columns].sum(axis=0))
        if self._root.needs_all:
            return _Top(complete, table, SeriesSolver(Series(), self._downtime_price, table))
        diagram = self._root.diagram
        typical = np.maximum.reduceat(table.down, table.starts)
        rebuild = partial(reordered, diagram)
        return _Top(
            complete, table, NetworkSolver(diagram, rebuild, self._downtime_price, table, typical)
        )


def _centred(leaves: dict[Node, Front], choice: Ints) -> dict[Node, Front]:
    """The subsystems' fronts, each centred on the option of a choice."""
    return {
        node: front.centred(int(np.argmax(front.options == option)))
        for (node, front), option in zip(leaves.items(), choice, strict=True)
    }


def _all_of(sets: Sequence[dict[object, Filter]]) -> dict[object, Filter]:
    def passes_all(key: object, usage: Floats, values: Floats) -> Bools:
        rows = np.arange(len(usage))
        for filters in reversed(sets):
            if key in filters:
                rows = rows[filters[key](usage[rows], values[rows])]
        return np.isin(np.arange(len(usage)), rows, kind="table")

    return {key: partial(passes_all, key) for filters in sets for key in filters}


def _in_pairs(gate: Gate) -> Gate:
    """A long line, or many inputs in parallel, as a balanced tree of gates with two inputs."""
    if len(gate.inputs) <= 2 or not (gate.needs_all or gate.needs_one):
        return gate
    k, nodes = 2 if gate.needs_all else 1, list(gate.inputs)
    while len(nodes) > 2:
        pairs = [Gate((one, other), k) for one, other in zip(nodes[::2], nodes[1::2], strict=False)]
        nodes = [*pairs, *nodes[2 * len(pairs) :]]
    return Gate(tuple(nodes), k)
