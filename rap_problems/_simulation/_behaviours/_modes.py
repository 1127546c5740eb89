"""Failure modes: each noticed failure draws its mode, in proportion to the modes' rates."""

from collections.abc import Mapping, Sequence

from ..._core import Random
from ..._description._design import Design
from ..._description._system import System
from .._crew import Component
from .._durations import Streams
from .._equipment import Equipment
from .._faults import Fault, failure_stream, faults_of
from .._plan import Behaviour, SubsystemPlan


class Modes(Behaviour):
    switch = "modes"
    rule = "each failure draws its mode, and has that mode's repair time, delay and need of a part."

    def __init__(self, faults: Sequence[Fault]) -> None:
        self._faults, self.outages = faults, [fault.repair for fault in faults]

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        faults = faults_of(system.subsystems[position], hidden=False)
        return plan.having(cls(faults)) if faults else plan

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        next_failure = failure_stream(self._faults, streams, random)

        def draw_mode(component: Component) -> None:
            # What a test has found has its mode already.
            if component.failure is None:
                component.suffer(next_failure())
            send_on(component)

        send_on = equipment.divert(draw_mode)

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        # A rare, slow mode makes long outages, when all the failed components have that mode.
        failed, length = plan.spares + 1, 0.0
        downtimes = [fault.share * (fault.repair.mean + fault.delay) for fault in self._faults]
        for fault, downtime in zip(self._faults, downtimes, strict=True):
            chance = (downtime / sum(downtimes)) ** failed
            length += chance * max(fault.repair.mean_residual, fault.delay) / failed * plan.trust
        return {cause: max(length, others.get(cause, 0)) for cause in ("failures", "delay")}
