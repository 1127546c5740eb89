"""What a behaviour of the built-in model may say. Each hook changes nothing by default."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, Self, TypeVar

import numpy as np

from .._chains import Chains, Detail
from .._core import Bools, Floats, Ints
from .._keys._declarations import CountedDecision, Decisions, declared_keys
from .._keys._modes import Mode
from .._keys._sizes import MAX_COMPONENTS
from .._keys._subsystem import PlainSubsystem
from .._keys._values import BEST
from ._moves import Keys, Moment, Move, Option, State

_MOST_TIMES_SPELT = 10


class Cause(NamedTuple):
    """A cause of downtime, with its name in the JSON and its label in tables."""

    name: str
    label: str
    # Downtime is split by adding the causes to a plant that has none, from the lowest rank up.
    rank: int
    # How much one failure of a mode adds to it, if it can be split among modes at all.
    mode_weight: Callable[[Any, Mode], float] | None = None


class Built(Protocol):
    """A subsystem as a result's design builds it, for the notes on keys that have no effect."""

    @property
    def subsystem(self) -> Any: ...
    @property
    def decisions(self) -> Decisions: ...
    @property
    def is_rated(self) -> bool: ...
    @property
    def has_spare(self) -> bool: ...
    @property
    def lacks_spare(self) -> bool: ...
    @property
    def lacks_like_components(self) -> bool: ...
    @property
    def never_fails(self) -> bool: ...


AnyBuilt = TypeVar("AnyBuilt", bound=Built, contravariant=True)


@dataclass(frozen=True)
class NoEffect(Generic[AnyBuilt]):
    """Keys that have no effect where a condition holds."""

    keys: tuple[str, ...]
    holds: Callable[[AnyBuilt], bool]
    # It reads on from "has no effect", and takes the subsystems' names.
    words: str


class Behaviour(Generic[Keys]):
    """One way in which real equipment departs from the plain k-out-of-n subsystem.

    The class speaks of one subsystem. An instance serves a batch of them, its *members*, and its
    steps on arrays must leave alone those that do not have it.
    """

    # Its keys, and the one that turns it on.
    keys: ClassVar[type[PlainSubsystem]]
    switch: ClassVar[str]
    decision: ClassVar[CountedDecision | None] = None
    cause: ClassVar[Cause | None] = None
    takes_mixes: ClassVar[bool] = True
    # The components that it takes away at once, even if none ever fails.
    takes_away: ClassVar[int] = 0
    # Whether it makes components fail that otherwise never would.
    adds_failures: ClassVar[bool] = False
    # Its keys that give a problem the resource yearly_cost.
    yearly_keys: ClassVar[tuple[str, ...]] = ()

    def __init__(self, members: Sequence[Keys], time_unit: str, place: int) -> None:
        """`place` is that of its counter in a `State`, and of its column in `Chains.chosen`."""
        self.place = place
        # Each member's `amount`.
        self.values: Floats = np.array(list(map(self.amount, members)), dtype=float)

    @classmethod
    def amount(cls, subsystem: Keys) -> float:
        """How much of it a subsystem has, which is 0 where it is off."""
        return getattr(subsystem, cls.switch) or 0.0

    @classmethod
    def key_that_is_on(cls, subsystem: Keys) -> str:
        return next(
            key for key in (cls.switch, *cls.key_names(), "modes") if getattr(subsystem, key)
        )

    @classmethod
    def key_names(cls) -> tuple[str, ...]:
        return tuple(cls.keys.__annotations__)

    @classmethod
    def fault(cls, subsystem: Keys, time_unit: str) -> str | None:
        """Why it does not suit the subsystem's other keys, if it does not."""
        return None

    @classmethod
    def most_components(cls, subsystem: Keys, time_unit: str) -> int:
        """The most that it allows. `why_no_more` then reads on from "but", and takes the number."""
        return MAX_COMPONENTS

    why_no_more: ClassVar[str] = ""

    @classmethod
    def sets_a_time(cls, subsystem: Keys) -> bool:
        """Whether it gives a time that is set against mttf and mttr, so that each one counts."""
        declared = declared_keys(cls.keys)
        timed = [key for key in cls.key_names() if declared[key].needs_mean_times]
        return bool(subsystem.modes) or any(getattr(subsystem, key) for key in timed)

    @classmethod
    def keys_in_a_world(cls, subsystem: Keys, life_scale: float) -> dict[str, object]:
        """Its keys that change where lives are so many times as long as the problem says."""
        return {}

    def held_up(self) -> Floats | float:
        """For each member, the time that it adds to each failure if nothing queues."""
        return 0.0

    # Its transitions, in the chain of one option. The figures over time come from those.

    def change_option(self, option: Option[Keys]) -> Option[Keys]:
        """The option with its effect on the rates."""
        return option

    def transitions(self, option: Option[Keys], now: Moment, moves: list[Move]) -> Iterable[Move]:
        """The moves out of a state, given those without this behaviour and the later ones."""
        return moves

    def not_in_repair(self, option: Option[Keys], state: State) -> int:
        """How many of the failed components it keeps from a repairman."""
        return 0

    # Its steps on arrays, in the order in which they are taken. The long run comes from those.

    def shape(self, chains: Chains) -> Chains:
        """The chains with its effect on their parameters."""
        return chains

    def repair_rates(self, chains: Chains, rates: Floats) -> Floats:
        """The rate at which components come back, for 0, 1, 2 ... in repair (row)."""
        return rates

    # Whether `reweigh` needs the states by the number missing, whatever is asked for.
    counts_missing: ClassVar[bool] = False

    def reweigh(self, chains: Chains, states: Floats, detail: Detail) -> Floats:
        """The solved states with its effect on them."""
        return states

    def costs(self, chains: Chains) -> dict[str, Floats]:
        """What each chain's option pays for it in a unit of time, by the name of that part.

        The chains have no phases yet. Each amount must not fall with one more component, and must
        be linear in them from `k` on.
        """
        return {}

    def without_cause(self) -> Self | None:
        """What is left of it once its cause of downtime is taken away."""
        return None

    # What it lets the bounds claim. Proofs rest on these, so the defaults claim the least.

    # Whether U still falls with each component and each repairman. If not, floors leave it out,
    # and so it must never lower U.
    falls_with_size: ClassVar[bool] = False
    # Whether one more repairman is sure to be no worse.
    repairmen_never_hurt: ClassVar[bool] = False

    @classmethod
    def has_rising_load(cls, subsystem: Keys) -> bool:
        """Whether each further component, and each worse type, is sure to load a pool more."""
        return False

    def least_outage(self, chains: Chains) -> Floats | float:
        """By type, a share of the time for which all are out by it, however many there are."""
        return 0.0

    def extra_spares(self, heaviest: Chains, components: Ints) -> Ints:
        """The spares that a search allows for it, beyond those that help without it.

        In `heaviest`, the components of each member fail as often as they ever can.
        """
        return (self.values > 0) * self.takes_away

    # Its words.

    # Its name within a sentence, and the sentence that says what the model takes it to be.
    title: ClassVar[str]
    assumption: ClassVar[str]
    # Whether it makes components fail together.
    couples_components: ClassVar[bool] = False
    no_effect: ClassVar[tuple[NoEffect[Built], ...]] = ()

    @classmethod
    def why_untimed(cls, subsystem: Keys, decisions: Decisions) -> str | None:
        """Why an option has no figures over time, if so. It reads on from the subsystem's name."""
        return None

    @classmethod
    def is_exact_in_a_pool(cls, subsystem: Keys) -> bool:
        """Whether the figures stay exact with a crew that is shared with other subsystems."""
        return False

    # Whether it upsets the balance of the subsystem's own queue, which other behaviours rely on.
    upsets_balance: ClassVar[bool] = False

    @classmethod
    def trait(cls, subsystem: Keys, time_unit: str) -> str:
        """Its keys in words, which read on from "The problem gives Pumps"."""
        return f"{cls.title} of {cls.amount(subsystem):,g} {time_unit}"

    @classmethod
    def design_note(
        cls,
        subsystem: Keys,
        decisions: Decisions,
        behaviours: "Sequence[type[Behaviour[Any]]]",
        waits_for_pool: bool,
    ) -> str | None:
        """Where the figures may miss the plant's, given all of the subsystem's `behaviours`.

        The sentence may take the names of the subsystems that it is said of.
        """
        return None


class QueueingBehaviour(Behaviour[Keys], ABC):
    """A behaviour with a queue of its own, whose size is a decision. It solves its own chains."""

    decision: ClassVar[CountedDecision]

    def has_queue(self, chains: Chains) -> Bools:
        """The chains that it must solve."""
        return (chains.chosen[:, self.place] >= 0) & (chains.most_failed > 0)

    @abstractmethod
    def solve(self, chains: Chains, repair_rates: Callable[[], Floats], detail: Detail) -> Floats:
        """The states of such chains, which need not be scaled."""

    @abstractmethod
    def work(self, most_failed: Ints, busy: Ints) -> Ints:
        """What such a chain takes to solve, counted in the states of plain ones.

        Repairs end no faster with more than `busy` in repair.
        """

    @abstractmethod
    def most_useful(self, heaviest: Chains, components: Ints) -> Ints:
        """The value of its decision past which more is sure not to help."""


class ChoosingBehaviour(Behaviour[Keys], ABC):
    """A behaviour with a time that is either fixed, or a decision among a list of times."""

    # The key of that time, which is the decision's name too.
    choice: ClassVar[str]
    # The part of its `costs` that the time decides.
    paid_as: ClassVar[str]

    def __init__(self, members: Sequence[Keys], time_unit: str, place: int) -> None:
        super().__init__(members, time_unit, place)
        pairs = list(zip(members, self.values, strict=True))
        # Each member's times, the longest first, and whether it has the decision.
        self.times = [self.times_of(keys, time_unit) if on else (math.inf,) for keys, on in pairs]
        self.decides: Bools = np.array([bool(on) and self.is_chosen(keys) for keys, on in pairs])
        width = max(map(len, self.times))
        self._table = np.array([[*row, *row[-1:] * (width - len(row))] for row in self.times])

    @classmethod
    def is_chosen(cls, subsystem: Keys) -> bool:
        return isinstance(getattr(subsystem, cls.choice), tuple | str)

    @classmethod
    def times_of(cls, subsystem: Keys, time_unit: str) -> tuple[float, ...]:
        """The times that a subsystem allows, the longest first. Infinity is never."""
        given = getattr(subsystem, cls.choice) or math.inf
        if given == BEST:
            given = cls.usual_times(subsystem, time_unit)
        return tuple(sorted(set(given if isinstance(given, tuple) else [given]), reverse=True))

    @classmethod
    @abstractmethod
    def usual_times(cls, subsystem: Keys, time_unit: str) -> tuple[float, ...]:
        """The list that "best" stands for."""

    @classmethod
    @abstractmethod
    def action(cls, time: float, time_unit: str) -> str:
        """What to do, as in "test monthly"."""

    def chosen_times(self, chains: Chains) -> tuple[Floats, Ints]:
        """Each chain's time, and the rows in which it is still open, whose time is a guess."""
        member, chosen = chains.member, chains.chosen[:, self.place]
        is_open = (chosen < 0) & self.decides[member]
        return self._table[member, np.maximum(chosen, 0)], np.flatnonzero(is_open)

    @classmethod
    def times_in_words(cls, subsystem: Keys, time_unit: str) -> str:
        """As in "730 hours", or "168 or 730 hours or never"."""
        times = sorted(cls.times_of(subsystem, time_unit))
        finite = [f"{time:,.6g}" for time in times if time < math.inf]
        listed = " or ".join(finite)
        if len(finite) > _MOST_TIMES_SPELT:
            listed = f"one of {len(finite)} times from {finite[0]} to {finite[-1]}"
        spelt = [f"{listed} {time_unit}"] if finite else []
        return " or ".join(spelt + ["never"] * (len(finite) < len(times)))
