"""A crew of repairmen and its first-come-first-served queue."""

from collections import deque

from ._agenda import BACK, Agenda
from ._component import Component


class Crew:
    """Mends failed components in turn, but passes over those that are stopped for maintenance."""

    def __init__(self, agenda: Agenda, size: int) -> None:
        self._agenda, self._idle = agenda, size
        self._queue: deque[Component] = deque()

    def request(self, component: Component) -> None:
        """Put a failed component in the queue."""
        component.repair_left = component.kind.repair()
        self._queue.append(component)
        self.take_up_work()

    def leave(self, component: Component) -> None:
        """Break off the repair of a stopped component, if it is under way. It is next in turn."""
        if component.event is not None:
            component.repair_left, component.event = self._agenda.cancel(component.event), None
            self._queue.appendleft(component)
            self._idle += 1
            self.take_up_work()

    def take_up_work(self) -> None:
        """Give each idle repairman the first component that can be worked on."""
        queue, place = self._queue, 0
        while self._idle and place < len(queue):
            component = queue[place]
            if component.is_stopped:
                place += 1
                continue
            del queue[place]
            self._idle -= 1
            component.event = self._agenda.add(component.repair_left, BACK, self._finish, component)

    def _finish(self, component: Component) -> None:
        component.event = None
        component.on_repaired(component)
        self._idle += 1
        self.take_up_work()
