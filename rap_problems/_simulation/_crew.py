"""Components during a run, and the crew that mends them, first come, first served."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from heapq import heappush

from ._agenda import Agenda, Event
from ._durations import Draw


@dataclass(slots=True, eq=False)
class TypeState:
    """The components of one type in one subsystem."""

    life: Draw
    repair: Draw
    # What one of them carries, if it has a capacity.
    amount: int
    # Takes back one that has been repaired.
    renew: Callable[["Component"], None]
    # How many are neither failed nor stopped, and whether all are out together even so.
    ready: int = 0
    is_out: bool = False


class Component(Event):
    """One component, whose event is its failure or the end of its repair.

    So it is failed just when that event `brings_back`. It may be stopped as well, by plan.
    """

    __slots__ = ("is_stopped", "kind", "life_left", "pace", "repair_left", "stamp")

    def __init__(self, kind: TypeState, life_left: float = 0.0, is_failed: bool = False) -> None:
        super().__init__(kind.renew, is_failed)
        self.kind, self.is_stopped = kind, False
        # What is left of its life while it is not due to fail, and of a repair that was broken off.
        self.life_left, self.repair_left = life_left, 0.0
        # How fast it ages, and how long its subsystem had been suspended in all when it began to.
        self.pace, self.stamp = 1.0, 0.0


class Crew:
    """Mends failed components in turn, but passes over those that are stopped."""

    def __init__(self, agenda: Agenda, size: int) -> None:
        self._agenda, self._idle = agenda, size
        self._queue: deque[Component] = deque()

    def request(self, component: Component) -> None:
        """Begin the repair of a failed component, or put it in the queue."""
        component.action = self._finish
        if self._idle and not component.is_stopped:
            self._idle -= 1
            # As `Agenda.schedule`, whose call would take a tenth of a run.
            agenda = self._agenda
            component.due = due = agenda.now + component.kind.repair()
            heappush(agenda.entries, (due, component))
        else:
            self._queue.append(component)

    def _finish(self, component: Component) -> None:
        component.kind.renew(component)
        self._idle += 1
        if self._queue:
            self.take_up_work()

    def take_up_work(self) -> None:
        """Give a repairman, if one is idle, the first component that can be worked on."""
        if not self._idle:
            return
        for component in self._queue:
            if not component.is_stopped:
                self._queue.remove(component)
                self._idle -= 1
                time, component.repair_left = component.repair_left or component.kind.repair(), 0.0
                self._agenda.schedule(component, time)
                return

    def leave(self, component: Component) -> None:
        """Break off the repair of a stopped component, if it is under way. It is next in turn."""
        if component.due is not None:
            component.repair_left = self._agenda.cancel(component)
            self._queue.appendleft(component)
            self._idle += 1
            self.take_up_work()
