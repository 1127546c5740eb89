"""What the rest of the project may ask of a model, for many subsystems and designs at once."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from .._capacity import Carried
from .._causes import Supposition
from .._core import Floats, Ints
from .._description._design import Decisions
from .._description._system import System, place_of
from .._uncertainty import Uncertainty, Worlds
from ._options import CarryingOptions, Options, PooledOptions, Shortlist
from ._states import LongRun, OptionChain, RepairLoad
from ._variables import Box, Scope, Variables

# Gives A and U of each member (column) in each design (row).
FigureSource = Callable[[Ints], tuple[Floats, Floats]]


class Batch(Variables):
    """The variables of some subsystems, its *members*, and their figures.

    A `member` counts within the batch, and a `position` within the system. Only a batch may claim
    that a larger option cannot help, which it does by leaving it out of a box or a shortlist.
    """

    # For each variable, its column in `Options.values`.
    slot: Ints
    # Whether a count that its box leaves out, as of no help, is sure to be no better.
    cuts_hold = True

    def __init__(self, system: System, positions: Sequence[int]) -> None:
        self.system = system
        self.positions: Ints = np.array(positions, dtype=np.int64)
        self.members = [system.subsystems[position] for position in positions]

    def place(self, member: int) -> str:
        """A member as an error names it."""
        return place_of(int(self.positions[member]), self.members[member])

    # Between variables and named decisions.

    @abstractmethod
    def decode(self, design: Ints) -> list[Decisions]:
        """Each member's decisions."""

    @abstractmethod
    def encode(self, decisions: Sequence[Decisions]) -> Ints:
        """The variables of each member's decisions. Those that make no sense are refused."""

    @abstractmethod
    def default_decisions(self, member: int) -> Decisions:
        """The smallest value of each decision that a given design may lack."""

    # The long run.

    @abstractmethod
    def figures(self, designs: Ints) -> tuple[Floats, Floats]:
        """A and U of each member (column) on its own, in each design (row)."""

    @abstractmethod
    def figures_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> tuple[Floats, Floats]:
        """A and U of each member (column) of one design, in each world (row)."""

    def remembered_figures(self, box: Box) -> FigureSource:
        """As `figures`, but quicker over a long search of `box`."""
        return self.figures

    def causes(self) -> set[str]:
        """The causes of downtime, beside failures, that `supposing` can take away."""
        return set()

    def supposing(self, supposition: Supposition) -> "Batch":
        """The batch whose figures are those under a supposition, as far as it knows of one."""
        return self

    def share_figures(self, other: "Batch") -> None:
        """Reuse what is dear to compute from a batch that differs in limits or rates."""

    def repair_loads(self, designs: Ints, remember: bool) -> list[RepairLoad]:
        """What each member asks of a pooled crew. Only batches that can share one define it."""
        raise NotImplementedError

    def pooled_shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> list[PooledOptions]:
        """Under a pooled crew, each member's options down to its depth, if all have some."""
        raise NotImplementedError

    def most_in_repair(self, designs: Ints) -> Ints:
        """The most components of each member that can want a pooled crew at once."""
        raise NotImplementedError

    # Under a demand. Only batches that can be used with one define these.

    def carried(
        self, designs: Ints, by_repairs: bool, remember: bool
    ) -> list[tuple[Carried, Ints]]:
        """For each member, what its distinct options carry, and each design's among those."""
        raise NotImplementedError

    def full_amounts(self, design: Ints) -> Ints:
        """What each member carries while nothing is failed."""
        raise NotImplementedError

    def options_within(self, scope: Scope, most_rows: int) -> list[CarryingOptions]:
        """The options of each member, where the slack has a row for each member."""
        raise NotImplementedError

    def least_usage_of_each(self) -> Floats:
        """For each member, the least that any option uses of each resource."""
        raise NotImplementedError

    def least_unavailabilities(self) -> Floats:
        """For each member, a lower bound on the chance that any option carries nothing."""
        raise NotImplementedError

    def most_usage(self) -> Floats:
        """For each member, no less than any useful option uses of each resource."""
        raise NotImplementedError

    # Options, for the methods that prove.

    @abstractmethod
    def every_option(self, scope: Scope, box: Box) -> Options:
        """The options within `box` that leave all others their least use."""

    @abstractmethod
    def shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> Shortlist:
        """Each member's options down to its depth, which is about a number of spares."""

    # One option's states, for the figures over time. Each may raise a `NoFigureError`.

    @abstractmethod
    def chain(self, member: int, decisions: Decisions, past_failure: bool = True) -> OptionChain:
        """The option's Markov chain, with ample crews in place of a pool."""

    def special_long_run(self, member: int, decisions: Decisions) -> LongRun | None:
        """The option's long run, where that is not simply the steady state of its chain."""
        return None

    @abstractmethod
    def refuse_untimed(self, member: int, decisions: Decisions) -> None:
        """Raise a `NoFigureError` unless the option has a chain with its true time scale."""

    # What a reader must know.

    @abstractmethod
    def assumptions(self) -> Iterator[str]:
        """How the members are taken to behave, in sentences."""

    def input_notes(self) -> Iterator[str]:
        """Where the members' keys may not do what their author thinks."""
        return iter(())

    def waste_notes(self, design: Ints) -> Iterator[str]:
        """What a given design pays for and can never use."""
        return iter(())

    def design_notes(self, design: Ints, pool: int | None, *, chosen: bool) -> Iterator[str]:
        """Where the figures of a design, `chosen` by a search or given, may miss the plant's."""
        return iter(())
