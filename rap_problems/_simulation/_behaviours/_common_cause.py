"""Common causes: outside events that take out all of one type, whatever its components do.

The time from the end of one to the next is exponential, with mean mttf/β. One lasts for a mean
`common_cause_mttr`, with the distribution of the repairs. The components' own lives keep their
shape, with the mean mttf/(1 - β). During an event they age, fail and are repaired unaware of it,
and no spare is started.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from ..._core import Random
from ..._description._design import Design
from ..._description._system import System
from .._alternation import Alternation
from .._durations import Duration, Streams
from .._equipment import Equipment
from .._plan import LONGER_THAN_ANY_RUN, TRUSTED_SHARE, Behaviour, SubsystemPlan, common_share


class CommonCause(Behaviour):
    """Those of the type at `place`, with the time between two, and how long one lasts."""

    switch = "common_cause"

    def __init__(self, place: int, gap: Duration, outage: Duration) -> None:
        self._place, self._gap, self._outage = place, gap, outage
        self.outages, self.rate = [outage], 1 / gap.mean

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        subsystem, types, causes = system.subsystems[position], list(plan.types), []
        for place, kind in enumerate(plan.types):
            if (share := common_share(subsystem, kind)) and kind.life.mean < LONGER_THAN_ANY_RUN:
                # Of the failure rate λ, the share β is the common cause's.
                gap = Duration("exponential", kind.life.mean / share, 1)
                length = subsystem.common_cause_mttr or kind.repair.mean + plan.held_up
                causes.append(cls(place, gap, replace(kind.repair, mean=length)))
                life = replace(kind.life, mean=kind.life.mean / (1 - share))
                types[place] = replace(kind, life=life)
        return replace(plan, types=tuple(types), behaviours=(*plan.behaviours, *causes))

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        set_out = partial(equipment.set_out, equipment.types[self._place])
        Alternation(self._gap, self._outage, streams, random).start(equipment.agenda, set_out)

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        # In a mix, the return of any other type may end it.
        trust = TRUSTED_SHARE / len(plan.types) if len(plan.types) > 1 else 1
        length = self._outage.mean_residual * trust
        return {"common_cause": min(length, others.get("common_cause", length))}
