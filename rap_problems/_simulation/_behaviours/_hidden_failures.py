"""Hidden failures: a component is taken for good but does not serve, until a test finds it.

They strike each component at the rate (1 - β)·h and all together at β·h, in whatever state. Such a
component still ages and can fail in a noticed way; a repair or a replacement does not clear it.

- All components are tested together, in no time. A find is a failed component, whose relief always
  starts. If it is failed already, one repair mends both.
- A find has its mode's repair time, delay and need of a part. Without a mode it has the times of a
  noticed failure and takes no part, and without an `mttr` its repair takes no time.
- About every 20 intervals the tests jump to a random date, with the hidden failures drawn afresh
  for it. In a plant without planned stops, the slowest tests stay.
- With no tests at all every component has failed in the long run, and the run starts so.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..._core import InputError, Random
from ..._description._design import Design, decisions_of
from ..._description._subsystem import Subsystem
from ..._description._system import System, place_of
from ..._keys._component import mean_repair
from ..._keys._modes import total_rate
from ..._keys._subsystem import used_types
from .._agenda import Event
from .._crew import Component
from .._durations import Duration, Streams
from .._equipment import Equipment
from .._faults import Fault, failure_stream, faults_of
from .._plan import INTERVALS_KEPT, Behaviour, SubsystemPlan, chosen_time, common_share


@dataclass(frozen=True)
class _Schedule:
    """The rates of hidden failures, of one component and of all together, and the tests' dates.

    The dates are moved at random each time that `kept_for` has passed, unless that is 0.
    """

    alone: float
    together: float
    interval: float
    kept_for: float


class HiddenFailures(Behaviour):
    switch, fails_while_down = "hidden_failure_rate", True
    rule = (
        "tests are held on their dates. Unlike in the Markov model, what they find goes through "
        "the delay and the crew's queue, and takes a part if its hidden mode needs one."
    )

    def __init__(
        self, schedule: _Schedule, faults: Sequence[Fault], components: int, on_demand: float
    ) -> None:
        self._schedule, self._faults, self._on_demand = schedule, faults, on_demand
        self.memory = schedule.kept_for
        if schedule.interval < math.inf:
            repairs = [fault.repair for fault in faults if fault.repair.mean]
            self.outages = [Duration("fixed", schedule.interval, 1), *repairs]
            self.rate = components * schedule.alone + schedule.together + 1 / schedule.interval

    @classmethod
    def is_on(cls, subsystem: Subsystem) -> bool:
        return _hidden_rate(subsystem) > 0

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        subsystem, (kind,) = system.subsystems[position], plan.types
        interval = chosen_time(system, design, position, "test_interval")
        if interval == math.inf and system.shutoff == "system":
            raise InputError(
                f"{place_of(position, subsystem)}: its hidden failures are never tested for, so "
                "they would stop the system for ever; give it a finite test_interval."
            )
        faults = faults_of(subsystem, hidden=True) or _implied_faults(system, design, position)
        kept_for = 0.0
        if interval < math.inf and _is_moved(system, design, position, interval):
            # A move parts the repairs under way from the test that found them, so it must be rare
            # beside those too.
            mending = sum(fault.share * (fault.repair.mean + fault.delay) for fault in faults)
            kept_for = INTERVALS_KEPT * (interval + mending)
        rate, common = _hidden_rate(subsystem), common_share(subsystem, kind)
        schedule = _Schedule((1 - common) * rate, common * rate, interval, kept_for)
        return plan.having(cls(schedule, faults, kind.count, subsystem.failure_on_demand or 0))

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        if self._schedule.interval == math.inf:
            # In the long run all have failed, and nobody knows.
            equipment.set_unsound(equipment.components, True)
        else:
            _Tests(self._schedule, self._faults, equipment, streams, random).move_to_random_date()

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        schedule, (kind,), failed = self._schedule, plan.types, plan.spares + 1
        if schedule.interval == math.inf:
            return {"hidden_failures": 0}
        # An outage that hidden failures make by themselves lasts until the test. The likelier one
        # is in each interval, the less it leaves to chance.
        expected = (plan.total * schedule.alone + schedule.together) * schedule.interval
        until_test = schedule.interval / (failed + 2) / (1 + expected) / (1 + expected)
        # Any other ends sooner. Each kind counts with about the chance of being down by it.
        hidden = min(schedule.alone * schedule.interval / 2, 1)
        otherwise = min(self._on_demand + (kind.repair.mean + plan.held_up) / kind.life.mean, 1)
        together, ways = schedule.together * schedule.interval / 2, math.comb(plan.total, failed)
        whole = together + ways * min(hidden + otherwise, 1) ** failed
        share = (together + ways * hidden**failed) / whole if whole else 0
        sooner = min(others["failures"], until_test)
        return {"hidden_failures": share * until_test + (1 - share) * sooner}


def _hidden_rate(subsystem: Subsystem) -> float:
    return subsystem.hidden_failure_rate or total_rate(subsystem.modes, hidden=True)


def _implied_faults(system: System, design: Design, position: int) -> list[Fault]:
    """Those of a `hidden_failure_rate`, which are mended like noticed ones but take no part."""
    subsystem = system.subsystems[position]
    if noticed := faults_of(subsystem, hidden=False):
        return [fault._replace(needs_part=False) for fault in noticed]
    (kind,) = used_types(subsystem, decisions_of(design, position))
    repair = Duration("fixed", 0, 1)
    if mean := mean_repair(kind):
        repair = Duration(subsystem.repair_distribution, mean, subsystem.repair_shape or 1)
    return [Fault(1, repair, subsystem.delay or 0, needs_part=False)]


def _is_moved(system: System, design: Design, position: int, interval: float) -> bool:
    """Whether there is another calendar, against which the run must try all the tests' dates.

    Of several subsystems' tests, the first of the slowest can stay. Where an outage stops the
    system, those of two subsystems never overlap.
    """
    subsystems = system.subsystems
    if system.shutoff == "system":
        return bool(subsystems[position].maintenance_time)
    intervals = (
        (chosen_time(system, design, place, "test_interval"), -place)
        for place, other in enumerate(subsystems)
        if _hidden_rate(other)
    )
    return any(other.maintenance_time for other in subsystems) or any(
        (interval, -position) < other < (math.inf,) for other in intervals
    )


class _Tests:
    """One subsystem's hidden failures, which strike whatever state it is in, and its tests."""

    def __init__(
        self,
        schedule: _Schedule,
        faults: Sequence[Fault],
        equipment: Equipment,
        streams: Streams,
        random: Random,
    ) -> None:
        self._schedule, self._equipment, self._random = schedule, equipment, random
        self._agenda, self._components = equipment.agenda, equipment.components
        self._next_failure = failure_stream(faults, streams, random)
        self._rate = len(self._components) * schedule.alone + schedule.together
        self._gap = streams(Duration("exponential", 1 / self._rate, 1))
        self._unfound: dict[Component, None] = {}
        self._next_test = Event(self._test, brings_back=True)
        self._agenda.schedule(Event(self._strike, brings_back=False), self._gap())

    def move_to_random_date(self) -> None:
        """Go on from a random point of the interval, with the failures then lying hidden."""
        schedule, random = self._schedule, self._random
        since_test = random.random() * schedule.interval
        self._forget()
        if random.random() < -math.expm1(-schedule.together * since_test):
            self._hide(self._components)
        chance = -math.expm1(-schedule.alone * since_test)
        self._hide([each for each in self._components if random.random() < chance])
        self._agenda.schedule(self._next_test, schedule.interval - since_test)
        if schedule.kept_for:
            self._agenda.after(schedule.kept_for, self.move_to_random_date, brings_back=False)

    def _strike(self, _: Event) -> float:
        if self._random.random() * self._rate < self._schedule.together:
            self._hide(self._components)
        else:
            self._hide([self._components[int(self._random.random() * len(self._components))]])
        return self._gap()

    def _test(self, _: Event) -> float:
        for component in self._unfound:
            # If it has failed in a noticed way as well, one repair mends both.
            if not component.brings_back:
                self._equipment.declare_failed(component, self._next_failure())
        self._forget()
        return self._schedule.interval

    def _hide(self, struck: Sequence[Component]) -> None:
        if newly := [component for component in struck if component not in self._unfound]:
            self._unfound |= dict.fromkeys(newly)
            self._equipment.set_unsound(newly, True)

    def _forget(self) -> None:
        if self._unfound:
            self._equipment.set_unsound(self._unfound, False)
            self._unfound.clear()
