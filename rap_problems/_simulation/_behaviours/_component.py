"""A component during a run, and the type that it is of."""

from collections.abc import Callable
from dataclasses import dataclass

from .._durations import Draw
from ._agenda import Event


@dataclass(slots=True, eq=False)
class TypeState:
    """The components of one type in one subsystem."""

    life: Draw
    repair: Draw
    # What one of them carries, if it has a capacity.
    amount: int
    # How many are neither failed nor stopped for maintenance.
    ready: int = 0
    # Whether a common cause has taken them all out.
    is_hit: bool = False


@dataclass(slots=True, eq=False)
class Component:
    """One component. It may be failed and stopped for maintenance at once."""

    kind: TypeState
    on_repaired: Callable[["Component"], None]
    # What was left of its life, and of its repair, when it last began on them.
    life_left: float = 0.0
    repair_left: float = 0.0
    is_failed: bool = False
    is_stopped: bool = False
    # Its failure while it ages, or the end of its repair while a repairman is at it.
    event: Event | None = None
    # How fast it ages, and how long its subsystem had been suspended in all when it began to.
    pace: float = 0.0
    suspended_before: float = 0.0
