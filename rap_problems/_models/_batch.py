"""What the rest of the project may ask of a model, for many subsystems and designs at once."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from .._behaviours import Cause
from .._core import Floats, Ints
from .._description._system import System, place_of
from .._keys._declarations import Decisions
from .._uncertainty import Averaging, Uncertainty, Worlds
from ._abilities import Carrying, Listing, OverTime, Pooling, Words
from ._variables import Box, Variables

# Gives A and U of each member (column) in each design (row).
FigureSource = Callable[[Ints], tuple[Floats, Floats]]


@dataclass(frozen=True)
class WhatIf:
    """A change to how subsystems behave, to see what it would do to a design's figures."""

    # The causes of downtime that are taken away.
    without: Collection[Cause] = ()
    # Keys of behaviours, which every subsystem has in place of its own.
    keys: Mapping[str, float] = field(default_factory=dict)
    # If given, each option's figures are their means over uncertain mean times.
    averaging: Averaging | None = None


class Batch(Variables):
    """The variables of some subsystems, its *members*, and their figures.

    A `member` counts within the batch, and a `position` within the system. Only a batch may claim
    that a larger option cannot help, which it does by leaving it out of a box or a shortlist.
    """

    # For each variable, its column in `Options.values`.
    slot: Ints
    # Whether a count that its box leaves out, as of no help, is sure to be no better.
    cuts_hold = True
    # The causes of downtime, beside failures, that `what_if` can take away.
    causes: Collection[Cause] = ()

    # Its abilities, which it has once it is counted in. A system that needs one of the last two is
    # refused unless all its subsystems are in one batch that has it.
    listing: Listing
    over_time: OverTime
    words: Words
    pooling: Pooling | None = None
    carrying: Carrying | None = None

    def __init__(self, system: System, positions: Sequence[int]) -> None:
        self.system = system
        self.positions: Ints = np.array(positions, dtype=np.int64)
        self.members = [system.subsystems[position] for position in positions]

    def place(self, member: int) -> str:
        """A member as an error names it."""
        return place_of(int(self.positions[member]), self.members[member])

    @abstractmethod
    def decode(self, design: Ints) -> list[Decisions]:
        """Each member's decisions."""

    @abstractmethod
    def encode(self, decisions: Sequence[Decisions]) -> Ints:
        """The variables of each member's decisions. Those that make no sense are refused."""

    @abstractmethod
    def default_decisions(self, member: int) -> Decisions:
        """The smallest value of each decision that a given design may lack."""

    @abstractmethod
    def figures(self, designs: Ints) -> tuple[Floats, Floats]:
        """A and U of each member (column) on its own, in each design (row)."""

    def remembered_figures(self, box: Box) -> FigureSource:
        """As `figures`, but quicker over a long search of `box`."""
        return self.figures

    @abstractmethod
    def figures_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> tuple[Floats, Floats]:
        """A and U of each member (column) of one design, in each world (row)."""

    @abstractmethod
    def what_if(self, change: WhatIf) -> "Batch":
        """The batch whose figures are those after a change, as far as it knows of one."""

    def yearly_parts(self, design: Ints) -> dict[str, Floats]:
        """What each member pays in a year at some rate, by the name of each part of that."""
        return {}

    def share_figures(self, other: "Batch") -> None:
        """Reuse what is dear to compute from a batch that differs in limits or rates."""
