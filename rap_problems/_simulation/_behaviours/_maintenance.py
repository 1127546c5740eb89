"""Planned maintenance: a calendar that stops a subsystem's components, one at a time."""

import numpy as np

from .._plan import CalendarPlan
from ._agenda import BACK, OUT, Agenda, Event
from ._component import Component
from ._equipment import Equipment


class Calendar:
    """One subsystem's planned stops, which are evenly spaced over the interval and always kept."""

    def __init__(
        self,
        plan: CalendarPlan,
        components: list[Component],
        equipment: Equipment,
        agenda: Agenda,
        random: np.random.Generator,
    ) -> None:
        self._plan, self._components = plan, components
        self._equipment, self._agenda, self._random = equipment, agenda, random
        # From the start of one stop to that of the next.
        self._spacing = plan.interval / len(components)
        # The place of the component that is stopped, or that was stopped last.
        self._turn = 0
        self._next: Event | None = None

    def move_to_random_date(self) -> None:
        """Go on from a random point of the interval, which may be during a stop."""
        if self._next is not None:
            self._agenda.cancel(self._next)
        if self._components[self._turn].is_stopped:
            self._equipment.end_stop(self._components[self._turn])
        self._turn = int(self._random.integers(len(self._components)))
        since_start = self._random.random() * self._spacing
        if since_start < self._plan.stop:
            self._stop_for(self._plan.stop - since_start)
        else:
            self._await_stop(self._spacing - since_start)
        if self._plan.kept_for is not None:
            self._agenda.add(self._plan.kept_for, OUT, Calendar.move_to_random_date, self)

    def _await_stop(self, time: float) -> None:
        self._next = self._agenda.add(time, OUT, Calendar._begin_stop, self)

    def _begin_stop(self) -> None:
        self._turn = (self._turn + 1) % len(self._components)
        self._stop_for(self._plan.stop)

    def _stop_for(self, time: float) -> None:
        self._equipment.begin_stop(self._components[self._turn])
        self._next = self._agenda.add(time, BACK, Calendar._end_stop, self)

    def _end_stop(self) -> None:
        self._equipment.end_stop(self._components[self._turn])
        self._await_stop(max(self._spacing - self._plan.stop, 0.0))
