"""The best that a search has found so far, and what it has proved."""

import math
from collections.abc import Callable

from rap_problems._core import Ints

from ..._core import TIE

# Tighter than the gap that counts as a proof, to leave room for rounding.
SEARCH_GAP = 2e-10


class Incumbent:
    """The best `choice` so far, its `value`, and a `bound` on the values of all.

    A choice is a row of a table for each subsystem, or for the driver a design vector. `allows` is
    the exact check of its limits. With a `target`, the first that reaches it ends the search.
    """

    def __init__(
        self, allows: Callable[[Ints], bool] = lambda choice: True, target: float | None = None
    ) -> None:
        self._allows, self.only_decides = allows, target is not None
        self.choice: Ints | None = None
        self.value = math.inf if target is None else target
        # Of two choices with equal values, the one for which this is less wins.
        self.tie = math.inf
        self.bound = -math.inf
        # Whether a better choice has failed the exact check of the limits.
        self.turned_away = False

    @property
    def cutoff(self) -> float:
        """Above this, a choice can neither beat nor tie with the best."""
        return self.value + TIE * abs(self.value)

    @property
    def good_enough(self) -> float:
        """A bound from this on proves the best."""
        return self.value if self._is_empty else self.value - SEARCH_GAP * abs(self.value)

    @property
    def settled(self) -> bool:
        """Whether the question is answered."""
        return (self.only_decides and self.choice is not None) or self.bound >= self.good_enough

    @property
    def _is_empty(self) -> bool:
        """Whether the value is only one to reach, which no design is known to have."""
        return self.choice is None and self.tie == math.inf

    def is_beaten_by(self, value: float, tie: float) -> bool:
        if self._is_empty:
            return value <= self.value
        is_tied = abs(value - self.value) <= TIE * abs(self.value)
        return tie < self.tie if is_tied else value < self.value

    def offer(self, choice: Ints, value: float, tie: float) -> bool:
        """Keep `choice` if it is better and fits, and say whether it was kept."""
        if not self.is_beaten_by(value, tie):
            return False
        if not self._allows(choice):
            self.turned_away = True
            return False
        self.choice, self.value, self.tie = choice, value, tie
        return True

    def prove(self, unexplored: float) -> None:
        """Record that no choice left unexplored has a value below `unexplored`."""
        self.bound = max(self.bound, min(unexplored, self.value))

    def rival(self, allows: Callable[[Ints], bool]) -> "Incumbent":
        """An incumbent for another table, which keeps only what beats this one."""
        rival = Incumbent(allows)
        rival.value, rival.tie = self.value, self.tie
        return rival
