"""Components during a run, and the crew that mends them, first come, first served."""

import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ._agenda import Agenda, Event
from ._durations import Draw


@dataclass(slots=True, eq=False)
class TypeState:
    """The components of one type in one subsystem."""

    life: Draw
    repair: Draw
    # What one of them carries, if it has a capacity.
    amount: int
    # How many are neither failed nor stopped, and whether all are out together even so.
    ready: int = 0
    is_out: bool = False


class Failure(NamedTuple):
    """What one failure needs, where failures differ: its repair time, its mean delay and a part."""

    repair: float
    delay: float
    needs_part: bool


class Component(Event):
    """One component, whose event is its failure or the end of its repair.

    So it is failed just when that event `brings_back`. It may be stopped as well, by plan.
    """

    __slots__ = ("failure", "kind", "life_left", "pace", "repair_left", "stamp", "stops")

    def __init__(
        self, kind: TypeState, action: Callable[["Component"], float | None], life_left: float
    ) -> None:
        super().__init__(action, brings_back=False)
        self.kind = kind
        # How many plans have it stopped.
        self.stops = 0
        # What its failure needs, from when that is drawn until it joins the crew's queue.
        self.failure: Failure | None = None
        # What is left of its life while it is not due to fail, and of a repair whose time is drawn.
        self.life_left, self.repair_left = life_left, 0.0
        # How fast it ages, and how long its subsystem had been suspended in all when it began to.
        self.pace, self.stamp = 1.0, 0.0

    def suffer(self, failure: Failure) -> None:
        # A time of 0 would say that none has been drawn.
        self.failure, self.repair_left = failure, failure.repair or math.ulp(0)


class Crew:
    """Mends failed components in turn, but passes over those that are stopped."""

    def __init__(self, agenda: Agenda, size: int) -> None:
        self._agenda, self.idle = agenda, size
        self.queue: deque[Component] = deque()

    def request(self, component: Component) -> None:
        """Put a failed component in the queue."""
        component.failure = None
        self.queue.append(component)
        if self.idle:
            self.take_up_work()

    def take_up_work(self) -> None:
        """Give an idle repairman the first component that can be worked on, if there is one."""
        for component in self.queue:
            if not component.stops:
                self.queue.remove(component)
                self.idle -= 1
                time, component.repair_left = component.repair_left or component.kind.repair(), 0.0
                self._agenda.schedule(component, time)
                return

    def leave(self, component: Component) -> None:
        """Break off the repair of a stopped component, if it is under way. It is next in turn."""
        if component.due is not None:
            component.repair_left = self._agenda.cancel(component)
            self.queue.appendleft(component)
            self.idle += 1
            self.take_up_work()
