"""Failure on demand: spells in which a component would fail if it were called on.

A call is whatever makes the system need the component, so it finds such a spell with the spells'
share of the time. That share alone decides the availability, and their length does not.

A component's own spells take the share 1 - (1 - γ)^(1 - β) of the time, and those of all together
1 - (1 - γ)^β. One needs no repairman, and lasts an exponential time of mean `mttr` + `delay`, with
one unit of time for a missing `mttr`.
"""

import math
from collections.abc import Mapping
from functools import partial

from ..._core import Random
from ..._description._design import Design
from ..._description._system import System
from .._alternation import Alternation
from .._durations import Duration, Streams
from .._equipment import Equipment
from .._plan import Behaviour, SubsystemPlan, common_share


class FailureOnDemand(Behaviour):
    """Spells of each component on its own, or else of all together."""

    switch = "failure_on_demand"
    rule = (
        "a component that can fail on demand has spells in which it would, for that share of the "
        "time. They are taken to last as long as a repair with its delay. The availability does "
        "not depend on that length; the count of system failures does."
    )

    def __init__(self, hazard: float, length: float, components: int, is_common: bool) -> None:
        # The spells take the share 1 - exp(-hazard) of the time.
        self._gap = Duration("exponential", length / math.expm1(hazard), 1)
        self._spell, self._is_common = Duration("exponential", length, 1), is_common
        self.outages = [self._spell]
        self.rate = (1 if is_common else components) / (self._gap.mean + length)

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        subsystem, (kind,) = system.subsystems[position], plan.types
        hazard = -math.log1p(-(subsystem.failure_on_demand or 0))
        common, length = common_share(subsystem, kind), kind.repair.mean + plan.held_up
        for part, is_common in (((1 - common) * hazard, False), (common * hazard, True)):
            if part:
                plan = plan.having(cls(part, length, kind.count, is_common))
        return plan

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        spells, everyone = (
            Alternation(self._gap, self._spell, streams, random),
            equipment.components,
        )
        for struck in [everyone] if self._is_common else [[each] for each in everyone]:
            spells.start(equipment.agenda, partial(equipment.set_unsound, struck))

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        # The first spell to end ends the outage. A guess for tested failures counts these in.
        length = self._spell.mean / (plan.spares + 1)
        return {"hidden_failures": others.get("hidden_failures", length)}
