"""Put questions to a structure's exact solver, listing options as deep as the answers need."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rap_problems import InputError, RedundancyProblem
from rap_problems._core import Figures, Floats, Ints
from rap_problems._objectives import TotalCost
from rap_problems._problem import is_constrained, scorer_of
from rap_problems._structures import Network, Series, Tree, decomposed

from .._core import PROOF_GAP, TIE, Deadline, Outcome, StopSearch, relative_gap
from ._answer import Answer
from ._bisection import least_use
from ._independent._table import SHARE_FOR_FIRST_TABLE, Table
from ._network._search import NetworkSolver
from ._search._solver import Query, SoFar, Solver, StandInError
from ._series._solver import SeriesSolver
from ._tree._flattening import flattened
from ._tree._solver import TreeSolver

_MOST_NODES_TO_DECOMPOSE = 100_000
# A tree's lists hold U alone, which has too few digits for a proof at a lower availability.
_LEAST_FOR_TREES = 1e-4
# The subsystems for which a cheaper tie is tried one at a time.
_MOST_TRIED_ALONE = 50
# In options.
_CHEAP_TO_DEEPEN = 200
# The share by which a loss may miss its target through rounding alone.
_LOSS_ROUNDING = 1e-14


class _RealChoice(NamedTuple):
    """A choice without stand-ins, and its value."""

    choice: Ints
    value: float


def _close_enough(table: Table) -> float:
    """The gap at which to stop deepening. A small table is deepened until ties are settled."""
    return TIE if len(table.options) < _CHEAP_TO_DEEPEN else PROOF_GAP / 2


def has_exact_solver(problem: RedundancyProblem) -> bool:
    return isinstance(scorer_of(problem).structure, Series | Network | Tree) and not is_constrained(
        problem
    )


class Prover:
    """Answers questions about one problem with proof. `depth` is that of its first table."""

    def __init__(
        self, problem: RedundancyProblem, deadline: Deadline, depth: int | None = None
    ) -> None:
        if not has_exact_solver(problem):
            system = problem.system
            what = f"structure {system.structure!r}"
            what = f"the constraints of {what}" if is_constrained(problem) else what
            if system.crews == "pooled" and not is_constrained(problem):
                what = "a pooled crew, unless its subsystems are all in series"
            raise InputError(f"there is no exact solver for {what}; use auto.")
        self.scorer, self.deadline, self._depth = scorer_of(problem), deadline, depth
        self.space = self.scorer.space
        self._table: Table | None = None
        self._solver: Solver | None = None
        # Gives the best choice and the bound of the search that is under way, if there is one.
        self._so_far: SoFar | None = None

    def least_loss(self, limits: Floats, target: float | None = None) -> Answer:
        """The most available design within `limits`; with a `target` loss, any that reaches it."""
        query = Query(limits, self.deadline, target, follow=self._follow)

        def realise(table: Table, solver: Solver, chosen: Ints) -> _RealChoice | None:
            if (choice := table.trimmed(chosen, limits)) is None:
                return None
            loss = float(self._figures(table, choice).loss[0])
            if target is not None:
                return _RealChoice(choice, loss)
            return self._cheapest_tie(table, solver, _RealChoice(choice, loss), limits)

        return self._ask(lambda solver: solver.least_loss(query), realise, target)

    def least_total_cost(self) -> Answer:
        """The design within the limits whose cost, with that of its downtime, is least."""
        query = Query(self.space.resources.limits, self.deadline, follow=self._follow)

        def realise(table: Table, solver: Solver, chosen: Ints) -> _RealChoice | None:
            if (choice := table.trimmed(chosen, None)) is None:
                return None
            figures = self._figures(table, choice)
            scores = self.scorer.scores_from(table.design(choice)[None], figures)
            return _RealChoice(choice, float(scores.value[0]))

        return self._ask(lambda solver: solver.least_total_cost(query), realise, None)

    def least_use(self, column: int, target: float) -> Answer:
        """The design that uses least of a resource while its loss is at most `target`."""
        return least_use(self, column, target)

    def _ask(
        self,
        question: Callable[[Solver], tuple[Ints | None, float]],
        realise: Callable[[Table, Solver, Ints], _RealChoice | None],
        target: float | None,
    ) -> Answer:
        """Ask, and deepen the table, until an answer needs no stand-in.

        `realise` turns a choice that may hold stand-ins into one that can be built.
        """
        design, value, bound = None, math.inf, 0.0

        def so_far() -> Outcome:
            choice, proved = self._so_far() if self._so_far else (None, bound)
            if choice is None or self._table is None or self._table.stand_in[choice].any():
                return Outcome(design, proved)
            return Outcome(self._table.design(choice), proved)

        with self.deadline.guard(), self.deadline.showing(so_far):
            table = self._table or self._first_table()
            while True:
                if not np.bincount(table.options.subsystem, minlength=len(table.starts)).all():
                    return Answer(None, math.inf, math.inf)
                if self._solver is None or table is not self._table:
                    self._table = table
                    self._solver = self._solver_for(table)
                try:
                    choice, proved = question(self._solver)
                    shallow = None if choice is None else table.stand_in[choice]
                except StandInError as error:
                    choice, proved, shallow = error.choice, bound, error.subsystems
                finally:
                    self._so_far = None
                bound = max(bound, float(proved))
                if shallow is None:
                    break
                real = None if choice is None else realise(table, self._solver, choice)
                if real is not None and real.value <= value * (1 + TIE):
                    design, value = table.design(real.choice), real.value
                enough = (
                    relative_gap(value, bound) <= _close_enough(table)
                    if target is None
                    else value <= target * (1 + _LOSS_ROUNDING)
                )
                if not shallow.any() or (design is not None and enough):
                    return Answer(design, value, bound)
                self.deadline.check()
                table = table.deepened(shallow, self.deadline)
        if target is not None:
            return Answer(None, math.inf, bound)
        is_infeasible = design is None and not self.deadline.passed
        return Answer(design, value, math.inf if is_infeasible else bound)

    def _cheapest_tie(
        self, table: Table, solver: Solver, best: _RealChoice, limits: Floats
    ) -> _RealChoice:
        """Give up what costs money and adds nothing that the system's figures can show."""
        choice, highest = best.choice, best.value * (1 + TIE)
        negligible = solver.loss_increase(choice) <= TIE / 2 / len(choice)
        cheaper = table.cheapened(choice, negligible, limits)
        if (loss := float(self._figures(table, cheaper).loss[0])) <= highest:
            return _RealChoice(cheaper, loss)
        # Of two subsystems that back each other up, either may shrink, but not both.
        savings = table.costs[choice] - table.costs[cheaper]
        for subsystem in np.argsort(-savings)[: min(np.count_nonzero(savings), _MOST_TRIED_ALONE)]:
            trial = np.where(np.arange(len(choice)) == subsystem, cheaper, best.choice)
            fits = (table.options.usage[trial].sum(axis=0) <= limits).all() and table.allows(trial)
            if fits and (loss := float(self._figures(table, trial).loss[0])) <= highest:
                best = _RealChoice(trial, loss)
        return best

    def _follow(self, so_far: SoFar) -> None:
        self._so_far = so_far

    def _solver_for(self, table: Table) -> Solver:
        structure, price = self.scorer.structure, self.scorer.objective.downtime_price
        if isinstance(structure, Series):
            return SeriesSolver(structure, price, table)
        if self._tree is None:
            return NetworkSolver.of_network(self.scorer, table)
        # Planes do not bound a total cost, so there a network is better left as a module.
        if isinstance(self.scorer.objective, TotalCost):
            return TreeSolver(self._tree, price, table)
        return TreeSolver(Tree(flattened(self._tree.root)), price, table)

    @cached_property
    def _tree(self) -> Tree | None:
        """The structure as a tree, unless it is a network that is better searched as a whole."""
        structure = self.scorer.structure
        if isinstance(structure, Tree):
            return structure
        assert isinstance(structure, Network)
        if structure.diagram.size > _MOST_NODES_TO_DECOMPOSE:
            return None
        tree = Tree(decomposed(structure.diagram, range(self.space.size)))
        smallest = self.scorer.figures(self.space.smallest_design()[None])
        has_modules = len(tree.root.inputs) < self.space.size or tree.root.needs_all
        return tree if has_modules and smallest.availability[0] > _LEAST_FOR_TREES else None

    def _first_table(self) -> Table:
        depth = self._depth
        if depth is None:
            with suppress(StopSearch), self.deadline.share_of_rest(SHARE_FOR_FIRST_TABLE):
                return Table.first(self.space, self.deadline)
            # The options are slow to compute. A shallow table soon gives a design to improve on.
            self.deadline.check()
            depth = 1
        return Table(self.space, np.full(self.space.size, depth), self.deadline)

    def _figures(self, table: Table, choice: Ints) -> Figures:
        return self.scorer.structure.combine(table.up[choice, None], table.down[choice, None])
