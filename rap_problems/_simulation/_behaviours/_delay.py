"""A delay: a failed component is held up for an exponential time before it joins the queue."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..._core import Random
from ..._description._design import Design
from ..._description._subsystem import Subsystem
from ..._description._system import System
from .._crew import Component
from .._durations import Duration, Streams
from .._equipment import Equipment
from .._faults import faults_of
from .._plan import Behaviour, SubsystemPlan


class Delay(Behaviour):
    switch = "delay"

    def __init__(self, mean: float, longest: float) -> None:
        self._mean, self.wait = mean, longest

    @classmethod
    def is_on(cls, subsystem: Subsystem) -> bool:
        return bool(subsystem.delay) or any(mode.delay for mode in subsystem.modes)

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        subsystem = system.subsystems[position]
        noticed, hidden = (faults_of(subsystem, hidden=hidden) for hidden in (False, True))
        mean = subsystem.delay or 0.0
        if noticed:
            mean = sum(fault.share * fault.delay for fault in noticed)
        longest = max([mean, *(fault.delay for fault in noticed + hidden)])
        return replace(plan, held_up=plan.held_up + mean).having(cls(mean, longest))

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        in_means = streams(Duration("exponential", 1, 1))

        def hold_up(component: Component) -> None:
            if mean := component.failure.delay if component.failure else self._mean:
                go_on = partial(send_on, component)
                equipment.agenda.after(mean * in_means(), go_on, brings_back=True)
            else:
                send_on(component)

        send_on = equipment.divert(hold_up)

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        # The first of the failed components to come back ends the outage.
        length = others["failures"] + self._mean / (plan.spares + 1) * plan.trust
        return {"failures": length, "delay": length}
