"""Common causes: outside events, or *hits*, that take out all the components of one type."""

import numpy as np

from .._durations import Streams
from .._plan import CommonCausePlan
from ._agenda import BACK, OUT, Agenda
from ._component import TypeState
from ._equipment import Equipment


class CommonCause:
    """The hits on one type. They come and go whatever its components are doing."""

    def __init__(
        self,
        plan: CommonCausePlan,
        kind: TypeState,
        equipment: Equipment,
        agenda: Agenda,
        streams: Streams,
    ) -> None:
        self._plan, self._kind, self._equipment, self._agenda = plan, kind, equipment, agenda
        self._gap, self._outage = streams(plan.gap), streams(plan.outage)

    def start(self, random: np.random.Generator) -> None:
        """Start at a random moment of the long run, which may be during a hit."""
        gap, outage = self._plan.gap, self._plan.outage
        if random.random() < outage.mean / (gap.mean + outage.mean):
            self._hit_for(float(outage.draw_under_way(random, 1)[0]) * random.random())
        else:
            self._await_hit()

    def _await_hit(self) -> None:
        self._agenda.add(self._gap(), OUT, CommonCause._hit, self)

    def _hit(self) -> None:
        self._hit_for(self._outage())

    def _hit_for(self, time: float) -> None:
        self._equipment.set_hit(self._kind, True)
        self._agenda.add(time, BACK, CommonCause._clear, self)

    def _clear(self) -> None:
        self._equipment.set_hit(self._kind, False)
        self._await_hit()
