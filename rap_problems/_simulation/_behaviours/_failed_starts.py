"""Failure to start: a spare that is called on after a failure may turn out to be failed itself.

Spares are tried from the one that has waited longest. One that fails takes a part and joins the
queue. A component back from a repair or a stop always starts, as does one that relieves a stop.
"""

from dataclasses import replace

from ..._core import Random
from ..._description._design import Design
from ..._description._system import System
from .._durations import Streams
from .._equipment import Equipment
from .._plan import Behaviour, SubsystemPlan


class FailedStarts(Behaviour):
    switch = "start_failure"

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        chance = system.subsystems[position].start_failure or 0.0
        return replace(plan, knock_on=chance).having(cls())

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        def tried_in_vain(spares: int) -> int:
            failed = 0
            while failed < spares and random.random() < plan.knock_on:
                failed += 1
            return failed

        equipment.knock_ons = tried_in_vain
