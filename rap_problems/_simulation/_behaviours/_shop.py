"""A repair shop in which any subsystem may have any of the four behaviours."""

from collections.abc import Callable, Sequence

import numpy as np

from .._durations import Streams
from .._plan import SubsystemPlan
from .._start import Start
from ._agenda import Agenda
from ._common_cause import CommonCause
from ._component import Component, TypeState
from ._crew import Crew
from ._equipment import Equipment
from ._failed_starts import Starter
from ._maintenance import Calendar
from ._stock import Shelf


class BehaviourShop:
    """One crew and the subsystems that it serves, with their shelves, calendars and common causes.

    If `shutoff` is "system", an outage of its one subsystem stops all others, so `advance` counts
    only up time.
    """

    def __init__(
        self,
        plans: Sequence[SubsystemPlan],
        starts: Sequence[Start],
        shutoff: str,
        random: np.random.Generator,
        streams: Streams,
    ) -> None:
        self._shutoff, self._random, self._streams = shutoff, random, streams
        self._agenda = Agenda()
        self._crew = Crew(self._agenda, plans[0].crew)
        self.subsystems = list(map(self._build, plans, starts))

    def advance(self, length: float, check_time: Callable[[], None]) -> int:
        """Run for `length`, then set the clock back to 0. Returns the number of events."""
        events = self._agenda.run(length, check_time)
        for subsystem in self.subsystems:
            subsystem.ageing.set_back(self._agenda.now)
        self._agenda.set_back()
        return events

    def _build(self, plan: SubsystemPlan, start: Start) -> Equipment:
        """One subsystem, in a state near its long run."""
        agenda, crew, random, streams = self._agenda, self._crew, self._random, self._streams
        shelf = None
        if plan.stock:
            shelf = Shelf(agenda, crew, plan.stock.parts, streams(plan.stock.lead_time))
            shelf.start_short(min(start.orders, plan.stock.parts))
        starter = Starter(plan.start_failure, random)
        equipment = Equipment(plan, self._shutoff, agenda, crew, shelf, starter)

        components: list[Component] = []
        for kind in plan.types:
            state = TypeState(streams(kind.life), streams(kind.repair), kind.amount)
            failed = start.failed * kind.count // plan.total
            working = plan.k if plan.ageing < 1 else kind.count - failed
            cycles = kind.life.draw_under_way(random, working) + kind.repair.mean
            lives = (cycles * random.random(working)).tolist()
            lives += [state.life() for _ in range(kind.count - working - failed)]
            components += [equipment.add_good(state, life) for life in lives]
            components += [equipment.add_failed(state) for _ in range(failed)]
            if kind.common_cause:
                CommonCause(kind.common_cause, state, equipment, agenda, streams).start(random)

        # Each order beyond the stock is for a failed component. The other failed ones have a part.
        without_part = start.orders - plan.stock.parts if plan.stock else 0
        for place, component in enumerate(each for each in components if each.is_failed):
            (shelf if shelf and place < without_part else crew).request(component)
        if plan.calendar:
            Calendar(plan.calendar, components, equipment, agenda, random).move_to_random_date()
        return equipment
