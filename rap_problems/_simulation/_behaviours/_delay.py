"""A delay: a failed component is held up for an exponential time before it joins the queue."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..._core import Random
from ..._description._design import Design
from ..._description._system import System
from .._crew import Component
from .._durations import Duration, Streams
from .._equipment import Equipment
from .._plan import Behaviour, SubsystemPlan


class Delay(Behaviour):
    switch = "delay"

    def __init__(self, delay: float) -> None:
        self.wait = delay

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        delay = system.subsystems[position].delay or 0.0
        return replace(
            plan, held_up=plan.held_up + delay, behaviours=(*plan.behaviours, cls(delay))
        )

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        delay = streams(Duration("exponential", self.wait, 1))

        def hold_up(component: Component) -> None:
            equipment.agenda.after(delay(), partial(send_on, component), brings_back=True)

        send_on = equipment.divert(hold_up)

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        # The first of the failed components to come back ends the outage.
        length = others["failures"] + self.wait / (plan.spares + 1) * plan.trust
        return {"failures": length, "delay": length}
