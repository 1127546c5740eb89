"""Stock: the shelf of parts that a subsystem's repairs draw on, and the orders that refill it.

An order goes to the component that has waited longest, or else on the shelf. A component joins the
crew's queue once it has its part, so no repairman waits for one.
"""

from collections import deque
from collections.abc import Mapping

import numpy as np

from ..._core import Random
from ..._description._design import Design
from ..._description._system import System
from .._crew import Component
from .._durations import Draw, Duration, Streams
from .._equipment import Equipment
from .._faults import faults_of
from .._plan import Behaviour, SubsystemPlan


class Stock(Behaviour):
    switch = "lead_time"

    def __init__(self, parts: int, lead_time: float, part_chance: float) -> None:
        self._parts, self.wait, self._part_chance = parts, lead_time, part_chance

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        assert design.stock
        subsystem = system.subsystems[position]
        noticed = faults_of(subsystem, hidden=False)
        chance = sum(fault.share for fault in noticed if fault.needs_part) if noticed else 1
        return plan.having(cls(design.stock[position] or 0, subsystem.lead_time or 0, chance))

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        lead_time = streams(Duration("exponential", self.wait, 1))
        shelf = _Shelf(equipment, self._parts, lead_time)
        # The components that start out failed will each place an order of their own.
        failed = sum(component.brings_back for component in equipment.components)
        for _ in range(min(self._likeliest_orders(plan) - failed, self._parts)):
            shelf.order()

    def failed_at_start(self, plan: SubsystemPlan) -> int:
        return self._likeliest_orders(plan) - self._parts

    def _likeliest_orders(self, plan: SubsystemPlan) -> int:
        """Orders pile up until they arrive as fast as they are placed, at most at a crew's pace."""
        (kind,), orders = plan.types, np.arange(self._parts + plan.spares)
        placed = plan.ageing_by_failed()[np.maximum(orders - self._parts, 0)] / kind.life.mean
        placed = np.minimum(placed, plan.crew / kind.repair.mean) * self._part_chance
        return int((placed * self.wait > orders + 1).sum())

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        # The first of all the open orders ends the wait.
        first_order = self.wait / (self._parts + plan.spares + 1) * plan.trust
        return {"waiting_for_part": max(others["failures"], first_order)}


class _Shelf:
    """One subsystem's parts. A failed component that needs one goes on once it has it."""

    def __init__(self, equipment: Equipment, parts: int, lead_time: Draw) -> None:
        self._agenda, self._send_on = equipment.agenda, equipment.divert(self._request)
        # Below 0, so many components wait.
        self._parts, self._lead_time = parts, lead_time
        self._waiting: deque[Component] = deque()

    def _request(self, component: Component) -> None:
        if component.failure and not component.failure.needs_part:
            self._send_on(component)
            return
        self.order()
        if self._parts >= 0:
            self._send_on(component)
        else:
            self._waiting.append(component)

    def order(self) -> None:
        """Take a part, or the claim to one, and order another."""
        self._parts -= 1
        self._agenda.after(self._lead_time(), self._receive, brings_back=True)

    def _receive(self) -> None:
        self._parts += 1
        if self._waiting:
            self._send_on(self._waiting.popleft())
