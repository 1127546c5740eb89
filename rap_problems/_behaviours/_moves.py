"""The states and moves of one option's Markov chain, as a behaviour sees and changes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from .._keys._declarations import Decisions
from .._keys._subsystem import PlainSubsystem

Keys = TypeVar("Keys", bound=PlainSubsystem)


class State(NamedTuple):
    """One state of the chain."""

    # For each type: how many are failed, and 1 while all are out together.
    failed: tuple[int, ...]
    out_together: tuple[int, ...]
    # One number for each behaviour, which only that behaviour reads.
    counters: tuple[int, ...]

    def changed(self, field: str, place: int, change: int) -> "State":
        counts = getattr(self, field)
        return self._replace(
            **{field: (*counts[:place], counts[place] + change, *counts[place + 1 :])}
        )


class Move(NamedTuple):
    """A way out of a state."""

    after: State
    rate: float
    # The type that it concerns, and how many more of it are then failed. A repair gives -1.
    kind: int = 0
    failures: int = 0


@dataclass(frozen=True)
class Option(Generic[Keys]):
    """One way to build a subsystem."""

    subsystem: Keys
    decisions: Decisions
    # Whether a pool will share out the repairs. The chain itself then has ample crews.
    is_pooled: bool
    # For each type: its count, its λ and μ, and how long a failure lasts if nothing queues.
    counts: Sequence[int]
    failure_rates: Sequence[float]
    repair_rates: Sequence[float]
    down_times: Sequence[float]


class Moment(NamedTuple):
    """A state, with each type's good components and the number that want a repairman."""

    state: State
    good: Sequence[int]
    in_repair: int
