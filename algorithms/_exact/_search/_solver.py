"""What a structure's exact solver is asked, and the state of its search."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from rap_problems._core import Bools, Floats, Ints

from ..._core import TIE, Deadline
from .._independent._table import Table

# Tighter than the gap that counts as a proof, to leave room for rounding.
SEARCH_GAP = 2e-10

SoFar = Callable[[], tuple[Ints | None, float]]


@dataclass(frozen=True)
class Query:
    """A question for a solver: the least loss within `limits`, in `Resources`' units.

    With a `target` loss, only decide whether it can be reached: any design that does will do.
    A solver may pass over designs whose loss is above `to_beat`. With an `effort`, it need not
    finish a proof that takes a beam wider than that.
    """

    limits: Floats
    deadline: Deadline
    target: float | None = None
    to_beat: float = math.inf
    effort: float = math.inf
    # A solver passes this a function that gives its best choice and its bound at any later time.
    follow: Callable[[SoFar], None] = lambda so_far: None


class StandInError(Exception):
    """Ends a search that stand-ins would mislead, so that the table is deepened first.

    It holds the best choice so far, if any, and says which subsystems to list deeper.
    """

    def __init__(self, choice: Ints | None, subsystems: Bools) -> None:
        super().__init__()
        self.choice, self.subsystems = choice, subsystems


class Incumbent:
    """The best choice so far, of one option for each subsystem, and what is proved about it."""

    def __init__(self, table: Table, target: float | None = None) -> None:
        self._table = table
        # With a target, the first choice that reaches it ends the search.
        self.only_decides = target is not None
        self.choice: Ints | None = None
        self.value = math.inf if target is None else target
        self.cost = math.inf
        self.bound = -math.inf
        # Whether a better choice has failed the exact check of the limits.
        self.turned_away = False

    def search(self, within: Callable[[Floats], None], query: Query) -> None:
        """Run a search `within` the query's limits, until it ends or is stopped."""
        with query.deadline.guard():
            within(query.limits)
            # A choice that was over a limit by a hair may have been used to prune others.
            if self.turned_away and not (self.only_decides and self.choice is not None):
                self.bound, self.turned_away = -math.inf, False
                within(self._table.resources.narrowed(query.limits))

    @property
    def cutoff(self) -> float:
        """Above this, a choice can neither beat nor tie with the best."""
        return self.value + TIE * abs(self.value)

    @property
    def good_enough(self) -> float:
        """A bound from this on proves the best."""
        if self.choice is None:
            return self.value
        return self.value - SEARCH_GAP * abs(self.value)

    @property
    def settled(self) -> bool:
        """Whether the question is answered."""
        return (self.only_decides and self.choice is not None) or self.bound >= self.good_enough

    def offer(self, choice: Ints, value: float, cost: float) -> None:
        """Keep `choice` if it fits, and is better or else ties and is cheaper."""
        if self.choice is None:
            better = value <= self.value
        else:
            tied = abs(value - self.value) <= TIE * abs(self.value)
            better = cost < self.cost if tied else value < self.value
        if better and self._table.allows(choice):
            self.choice, self.value, self.cost = choice, value, cost
        elif better:
            self.turned_away = True

    def refuse_stand_ins(self) -> None:
        """Call this before a long search, which a table that is too shallow would waste."""
        if self.choice is not None and self._table.stand_in[self.choice].any():
            raise StandInError(self.choice, self._table.stand_in[self.choice])

    def refuse_cheap_stand_ins(self) -> None:
        """Call this before using planes, which any stand-in lowers, chosen or not."""
        if (subsystems := self._table.cheap_to_deepen()).any():
            raise StandInError(self.choice, subsystems)

    def prove(self, unexplored: float) -> None:
        """Record that no choice left unexplored has a value below `unexplored`."""
        self.bound = max(self.bound, min(unexplored, self.value))


class Solver(Protocol):
    """An exact solver over a `Table`. Each search gives its best choice and a lower bound."""

    def least_loss(self, query: Query) -> tuple[Ints | None, float]: ...

    def least_total_cost(self, query: Query) -> tuple[Ints | None, float]: ...

    def loss_increase(self, choice: Ints) -> Floats:
        """For each option, about the share by which the loss rises if it alone enters `choice`."""
