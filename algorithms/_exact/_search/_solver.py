"""What an exact solver is asked, and the three things that it must do: list, search and deepen."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple

from rap_problems._core import Bools, Floats
from rap_problems._problem import Scorer

from ..._core import Deadline, Outcome
from ._incumbent import Incumbent
from ._table import AnyTable


@dataclass(frozen=True)
class Goal:
    """What to minimise within `limits`, which are in `Resources`' units: by default, the loss."""

    limits: Floats
    deadline: Deadline
    # The most loss that a design may have.
    target: float | None = None
    # With this, the total cost is minimised: the cost, plus this times U.
    downtime_price: float | None = None
    # With this, the use of that resource (column) is minimised.
    resource: int | None = None
    # A search may pass over designs whose loss is above this.
    to_beat: float = math.inf
    # A search need not finish a proof that takes a beam wider than this.
    effort: float = math.inf

    @property
    def only_decides(self) -> bool:
        """Whether any design that reaches the target will do."""
        return self.target is not None and self.resource is None

    def is_met_by(self, value: float) -> bool:
        """Whether a design of this value ends the search, with no need of a proof."""
        return self.target is not None and self.only_decides and value <= self.target


class Shallow(NamedTuple):
    """Says `where` stand-ins hold a proof back, in the terms of the solver's `deepened`.

    If the table can grow no more, a `last_resort` finds the best design that is already listed.
    """

    where: Bools
    last_resort: Callable[[], None] | None = None


class Solver(ABC, Generic[AnyTable]):
    """The exact method for one kind of problem."""

    # Whether it takes a goal with a `resource`. If not, the driver bisects that resource's limit.
    minimises_use = False

    def __init__(self, scorer: Scorer, deadline: Deadline) -> None:
        self.scorer, self.space, self.deadline = scorer, scorer.space, deadline

    @staticmethod
    @abstractmethod
    def takes(scorer: Scorer) -> bool:
        """Whether the problem is of its kind."""

    @abstractmethod
    def first_table(self, goal: Goal) -> AnyTable:
        """List as many options as are cheap to list. Later goals get this table too."""

    @abstractmethod
    def search(self, table: AnyTable, goal: Goal, best: Incumbent) -> Shallow | None:
        """Give `best` design vectors and bounds. Return None unless the table is too shallow."""

    @abstractmethod
    def deepened(self, table: AnyTable, where: Bools) -> AnyTable:
        """The table with more options in place of some stand-ins."""

    def so_far(self, best: Incumbent) -> Outcome:
        """The best design and the bound, in the middle of a search."""
        return Outcome(best.choice, best.bound)
