"""Some of a design's variables: what they mean, what they use, and how a search may change them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from .._core import Bools, Floats, Ints, Random, decimal
from .._keys._declarations import COMPONENTS, REPAIRMEN
from ._resources import Resources

# The vector holds all subsystems' components, then their repairmen, then all other decisions.
COMPONENTS_BLOCK, REPAIRMEN_BLOCK, OTHER_BLOCK = range(3)
_BLOCKS = {COMPONENTS.name: COMPONENTS_BLOCK, REPAIRMEN.name: REPAIRMEN_BLOCK}
NO_COMPANION = -1


def block_of(decision: str) -> int:
    """The block of the vector in which a decision stands."""
    return _BLOCKS.get(decision, OTHER_BLOCK)


@dataclass(frozen=True)
class Scope:
    """How far the variables may go."""

    # The limits, and what they leave once everything has its least, in the units of `Resources`.
    limits: Floats
    slack: Floats
    # How many components to allow beyond those that a model knows to be of help.
    margin: int = 0
    # The largest pooled crew within the limits, if crews are pooled.
    largest_pool: int | None = None


class Variables(ABC):
    """A set of integer variables. The methods take arrays whose last axis runs over these alone."""

    # For each variable: its subsystem's position in the system, and its block in the vector.
    subsystem: Ints
    block: Ints
    # The amounts (row) of each resource (column) that all usage is made up of.
    amounts: Floats
    # The most times that one of those amounts can count in a design.
    most_repeats: int
    # If any stand for real values: for each variable, the value of 1, or 0 if it is a whole one.
    real_units: Floats | None = None

    def count_in(self, resources: Resources) -> None:
        """Take the units that resources are counted in, which depend on every set's amounts."""
        self.resources = resources
        self.units = resources.in_units(self.amounts)

    @abstractmethod
    def normalise(self, designs: Ints) -> None:
        """Change each row, in place, to the valid values that it stands for."""

    @abstractmethod
    def usage(self, designs: Ints) -> Floats:
        """What each valid design (row) uses of each resource (column), in units."""

    @abstractmethod
    def usage_terms(self, design: Ints, column: int) -> Iterator[Decimal]:
        """Amounts that add up to exactly what one design uses of one resource."""

    @abstractmethod
    def least_usage(self) -> Floats:
        """The least that any values use, resource by resource."""

    @abstractmethod
    def smallest(self, column: int | None) -> Ints:
        """The values that use least of one resource, or else the least share of all limits."""

    @abstractmethod
    def box(self, scope: Scope) -> "Box":
        """The range that a search covers."""

    @abstractmethod
    def broken_bounds(self, design: Ints) -> Iterator[str]:
        """A sentence for each count that lies outside the problem's own minimum or maximum."""

    def refuse_unbounded(self, charged: Bools) -> None:  # noqa: B027
        """Refuse a variable that has no maximum, and uses none of the `charged` resources."""


class LinearVariables(Variables):
    """Variables for which row i of `amounts` is what one more of variable i uses."""

    def usage(self, designs: Ints) -> Floats:
        return designs @ self.units

    def usage_terms(self, design: Ints, column: int) -> Iterator[Decimal]:
        pairs = zip(self.amounts[:, column].tolist(), design.tolist(), strict=True)
        return (decimal(amount) * count for amount, count in pairs if amount)


class Box(ABC):
    """The range of some variables, and the smallest steps within it. No step looks at figures.

    A variable may *grow* or *shrink* by one. A *follower* has a ceiling that other variables set,
    as components do for a crew.
    """

    def __init__(self, low: Ints, high: Ints, step_usage: Floats) -> None:
        self.low, self.high = low, high
        # The least that growing each variable (row) can add to the use of each resource.
        self.step_usage = step_usage
        self.followers: Ints = np.zeros(0, dtype=np.int64)
        # For each variable, another that often grows and shrinks along with it.
        self.companions: Ints = np.full(len(low), NO_COMPANION)

    @abstractmethod
    def normalise(self, designs: Ints) -> None:
        """As `Variables.normalise`."""

    def can_grow(self, designs: Ints) -> Bools:
        return designs < self.high

    def can_shrink(self, designs: Ints) -> Bools:
        return designs > self.low

    def follower_ceilings(self, designs: Ints) -> Ints:
        """The most that the other variables allow each follower."""
        return designs[..., self.followers]

    def random_starts(self, count: int, random: Random) -> tuple[Ints, Bools]:
        """Smallest designs with their choices made at random, and the variables that may grow."""
        return np.tile(self.low, (count, 1)), np.ones((count, len(self.low)), dtype=bool)

    def high_with(self, most_components: int) -> Ints:
        """`high`, if each subsystem may have this many components of a type, useful or not."""
        return self.high.copy()


class SwitchingBox(Box):
    """A box with *switches* too: small changes other than a step, such as that of a type."""

    # The number of subsystems in which a switch is possible.
    switchable = 0

    @abstractmethod
    def switch(self, designs: Ints, random: Random) -> Ints:
        """Make one switch in each design, in place, and return the variable that each set."""
