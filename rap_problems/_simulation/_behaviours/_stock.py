"""Stock: the shelf of parts that a subsystem's repairs draw on, and the orders that refill it."""

from collections import deque

from .._durations import Draw
from ._agenda import BACK, Agenda
from ._component import Component
from ._crew import Crew


class Shelf:
    """One subsystem's parts. A failed component joins the crew's queue once it has one."""

    def __init__(self, agenda: Agenda, crew: Crew, stock: int, lead_time: Draw) -> None:
        self._agenda, self._crew, self._lead_time = agenda, crew, lead_time
        self._parts = stock
        self._waiting: deque[Component] = deque()

    def request(self, component: Component) -> None:
        """Order a part for a failed component, which takes one from the shelf or else waits."""
        self._order()
        if self._parts:
            self._parts -= 1
            self._crew.request(component)
        else:
            self._waiting.append(component)

    def start_short(self, parts: int) -> None:
        """Start with this many of the shelf's parts on order."""
        self._parts -= parts
        for _ in range(parts):
            self._order()

    def _order(self) -> None:
        self._agenda.add(self._lead_time(), BACK, Shelf._receive, self)

    def _receive(self) -> None:
        if self._waiting:
            self._crew.request(self._waiting.popleft())
        else:
            self._parts += 1
