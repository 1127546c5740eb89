"""Turn the search of one table into real designs, and into the cheapest of those that tie."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from rap_problems._core import Bools, Figures, Floats, Ints

from ..._core import PROOF_GAP, TIE, Outcome, relative_gap
from .._search._incumbent import Incumbent
from .._search._solver import Goal, Shallow, Solver
from .._search._table import deepest_cheap_table, doubled
from . import _tuned as tuned
from ._table import ListedTable, RatedTable, StandInError

# The share by which a loss may miss its target through rounding alone.
_LOSS_ROUNDING = 1e-14

# The best choice, if there is one, and a lower bound on the values of all.
Found = tuple[Ints | None, float]


class TableSearch(ABC):
    """A search of one table, in which stand-ins count as options. Other solvers nest these."""

    def __init__(self, table: RatedTable) -> None:
        self.table = table
        # `minimise` sets this to a function that says how it stands at any later time.
        self.so_far: Callable[[], Found] | None = None

    @abstractmethod
    def minimise(self, goal: Goal) -> Found:
        """The least loss or total cost. It may raise `StandInError` before a long search."""

    @abstractmethod
    def loss_increase(self, choice: Ints) -> Floats:
        """For each option, about the share by which the loss rises if it alone enters `choice`."""

    def _run(self, within: Callable[[Floats], None], goal: Goal, best: Incumbent) -> None:
        """Run a search `within` the goal's limits, until it ends or is stopped."""
        with goal.deadline.guard():
            within(goal.limits)
            # A choice that was over a limit by a hair may have been used to prune others.
            if best.turned_away and not (best.only_decides and best.choice is not None):
                best.bound, best.turned_away = -math.inf, False
                within(self.table.resources.narrowed(goal.limits))


class IndependentSolver(Solver[ListedTable]):
    """A solver for subsystems that fail and are repaired independently of each other."""

    # The search of the latest table. It keeps its work from one goal to the next.
    _search: TableSearch | None = None

    @abstractmethod
    def search_of(self, table: RatedTable) -> TableSearch:
        """The search that suits the structure."""

    def first_table(self, goal: Goal) -> ListedTable:
        if goal.target == math.inf:  # Any loss will do, so no spare is worth listing.
            return ListedTable(self.space, np.full(self.space.size, 0), self.deadline)
        depths, shallowest = tuned.FIRST_DEPTHS, tuned.SHALLOWEST
        return deepest_cheap_table(ListedTable, self.space, depths, shallowest, self.deadline)

    def deepened(self, table: ListedTable, where: Bools) -> ListedTable:
        return ListedTable(self.space, doubled(table.depths, where), self.deadline)

    def search(self, table: ListedTable, goal: Goal, best: Incumbent) -> Shallow | None:
        if self._search is None or self._search.table is not table:
            self._search = self.search_of(table)
        try:
            choice, bound = self._search.minimise(goal)
            shallow = None if choice is None else table.stand_in[choice]
        except StandInError as error:
            choice, bound, shallow = error.choice, best.bound, error.subsystems
        finally:
            self._search.so_far = None
        best.bound = max(best.bound, float(bound))
        if shallow is None:
            if best.choice is None and not self.deadline.passed:
                best.prove(math.inf)
            return None
        if choice is not None:
            self._offer(table, choice, goal, best)
        gap = TIE if len(table.options) < tuned.SMALL_TABLE else PROOF_GAP / 2
        is_proved = best.choice is not None and relative_gap(best.value, best.bound) <= gap
        is_answered = goal.is_met_by(best.value) if goal.only_decides else is_proved
        return Shallow(shallow) if shallow.any() and not is_answered else None

    def so_far(self, best: Incumbent) -> Outcome:
        if self._search is None or self._search.so_far is None:
            return super().so_far(best)
        table, (choice, bound) = self._search.table, self._search.so_far()
        if choice is None or table.stand_in[choice].any():
            return Outcome(best.choice, bound)
        return Outcome(table.design(choice), bound)

    def _offer(self, table: ListedTable, chosen: Ints, goal: Goal, best: Incumbent) -> None:
        """Give `best` the nearest design that can be built to a choice with any stand-ins."""
        choice = table.trimmed(chosen, goal.limits if goal.downtime_price is None else None)
        if choice is None:
            return
        if goal.downtime_price is not None:
            design, figures = table.design(choice), self._figures(table, choice)
            value = float(self.scorer.scores_from(design[None], figures).value[0])
        elif goal.target is None:
            assert self._search is not None
            choice, value = self.cheapest_tie(self._search, choice, goal.limits)
        else:
            value = self._loss(table, choice)
            # The search has held a real choice against the target, with sums that round otherwise.
            if not table.stand_in[chosen].any() or value <= goal.target * (1 + _LOSS_ROUNDING):
                value = min(value, goal.target)
        # In a tie, the design from the deeper table wins.
        if value <= best.cutoff:
            best.choice, best.value = table.design(choice), value

    def cheapest_tie(self, search: TableSearch, choice: Ints, limits: Floats) -> tuple[Ints, float]:
        """Give up what costs money and adds nothing that the system's figures can show."""
        table = search.table
        loss = self._loss(table, choice)
        highest = loss * (1 + TIE)
        negligible = search.loss_increase(choice) <= TIE / 2 / len(choice)
        cheaper = table.cheapened(choice, negligible, limits)
        if (reached := self._loss(table, cheaper)) <= highest:
            return cheaper, reached
        # Of two subsystems that back each other up, either may shrink, but not both.
        savings = table.costs[choice] - table.costs[cheaper]
        for subsystem in np.argsort(-savings)[
            : min(np.count_nonzero(savings), tuned.MOST_TRIED_ALONE)
        ]:
            trial = np.where(np.arange(len(choice)) == subsystem, cheaper, choice)
            if table.fits(trial, limits) and (reached := self._loss(table, trial)) <= highest:
                choice, loss = trial, reached
        return choice, loss

    def _figures(self, table: RatedTable, choice: Ints) -> Figures:
        return self.scorer.structure.combine(table.up[choice, None], table.down[choice, None])

    def _loss(self, table: RatedTable, choice: Ints) -> float:
        return float(self._figures(table, choice).loss[0])
