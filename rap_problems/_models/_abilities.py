"""What a batch can do beyond its figures. Each ability is a small contract of its own."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

from .._capacity import Carried
from .._core import Floats, Ints
from .._keys._declarations import Decisions
from .._uncertainty import Uncertainty, Worlds
from ._options import CarryingOptions, Options, PooledOptions, Shortlist
from ._states import LongRun, OptionChain, RepairLoad
from ._variables import Box, Scope


class Listing(ABC):
    """The options as tables, for the methods that prove."""

    @abstractmethod
    def every_option(self, scope: Scope, box: Box) -> Options:
        """The options within `box` that leave all others their least use."""

    @abstractmethod
    def shortlist(
        self, scope: Scope, depths: Ints, most_rows: int, check_time: Callable[[], None]
    ) -> Shortlist:
        """Each member's options down to its depth, which is about a number of spares.

        The scope is the same in every call.
        """


class OverTime(ABC):
    """One option's states, for the figures over time. Each method may raise a `NoFigureError`."""

    @abstractmethod
    def chain(self, member: int, decisions: Decisions, past_failure: bool = True) -> OptionChain:
        """The option's Markov chain, with ample crews in place of a pool."""

    def special_long_run(self, member: int, decisions: Decisions) -> LongRun | None:
        """The option's long run, where that is not simply the steady state of its chain."""
        return None

    @abstractmethod
    def refuse_untimed(self, member: int, decisions: Decisions) -> None:
        """Raise a `NoFigureError` unless the option has a chain with its true time scale."""


class Words(ABC):
    """What a reader must know, in sentences."""

    @abstractmethod
    def assumptions(self) -> Iterator[str]:
        """How the members are taken to behave."""

    @abstractmethod
    def input_notes(self) -> Iterator[str]:
        """Where the members' keys may not do what their author thinks."""

    def waste_notes(self, design: Ints) -> Iterator[str]:
        """What a given design pays for and can never use."""
        return iter(())

    def design_notes(self, design: Ints, pool: int | None, *, chosen: bool) -> Iterator[str]:
        """Where the figures of a design, `chosen` by a search or given, may miss the plant's."""
        return iter(())


class Pooling(ABC):
    """Sharing a pooled crew."""

    @abstractmethod
    def repair_loads(self, designs: Ints, remember: bool) -> list[RepairLoad]:
        """What each member asks of the pool."""

    @abstractmethod
    def repair_loads_in(
        self, uncertainty: Uncertainty, worlds: Worlds, design: Ints
    ) -> list[RepairLoad]:
        """The same for one design, with a column for each world."""

    @abstractmethod
    def most_in_repair(self, designs: Ints) -> Ints:
        """The most components of each member that can want the pool at once."""

    @abstractmethod
    def most_in_repair_within(self, box: Box) -> int:
        """The most of all members together, in any design of the box."""

    @abstractmethod
    def shortlist(
        self,
        scope: Scope,
        depths: Ints,
        members: Ints,
        most_rows: int,
        check_time: Callable[[], None],
    ) -> dict[int, PooledOptions]:
        """Some members' options down to their depths, with their loads, if all have some."""


class Carrying(ABC):
    """Meeting a demand."""

    @abstractmethod
    def carried(
        self, designs: Ints, by_repairs: bool, remember: bool
    ) -> list[tuple[Carried, Ints]]:
        """For each member, what its distinct options carry, and each design's among those."""

    @abstractmethod
    def full_amounts(self, design: Ints) -> Ints:
        """What each member carries while nothing is failed."""

    @abstractmethod
    def options_within(self, scope: Scope, most_rows: int) -> list[CarryingOptions]:
        """The options of each member, where the slack has a row for each member."""

    @abstractmethod
    def usage_range(self) -> tuple[Floats, Floats]:
        """For each member and resource, the least that an option uses, and a useful one's most."""

    @abstractmethod
    def least_unavailabilities(self) -> Floats:
        """For each member, a lower bound on the chance that any option carries nothing."""
