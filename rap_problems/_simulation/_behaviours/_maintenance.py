"""Planned maintenance: a calendar that stops a subsystem's components, one at a time.

The n components are stopped in a fixed order, one every interval/n, whatever state they are in.

- A good one keeps its age, and comes back as the last of the spares unless it is needed.
- A failed one keeps its place in the queue, or in the wait for a part. If its repair was under way,
  the repairman turns to other work, and the rest of the repair is next in turn after the stop.
- A stop that leaves fewer than k is an outage like any other, and `shutoff` applies to it.

A problem does not say how two calendars lie against each other. So every 20 of its intervals, each
but the slowest jumps to a random date, and the run averages over all the ways.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

from ..._core import InputError, Random
from ..._description._design import Design
from ..._description._subsystem import Subsystem
from ..._description._system import System, place_of
from ..._keys._time_units import year_in
from .._agenda import Event
from .._durations import Streams
from .._equipment import Equipment
from .._plan import INTERVALS_KEPT, Behaviour, Stops, SubsystemPlan, TypePlan


class Maintenance(Behaviour):
    switch = "maintenance_time"

    def __init__(self, stops: Stops, components: int) -> None:
        self._stops, self.rate = stops, components / stops.interval

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        subsystem = system.subsystems[position]
        length, interval = subsystem.maintenance_time or 0.0, _interval(system, subsystem)
        if fault := _fault(plan, system.shutoff, length, interval):
            raise InputError(f"{place_of(position, subsystem)}: {fault}")
        # Nothing says how the dates of two subsystems lie against each other, so the run averages
        # over that: all calendars but the first of the slowest are moved now and then. Where an
        # outage stops the system, no two overlap, and the dates do not matter.
        is_moved = system.shutoff != "system" and any(
            (_interval(system, other), -place) > (interval, -position)
            for place, other in enumerate(system.subsystems)
            if other.maintenance_time
        )
        stops = Stops(length, interval, INTERVALS_KEPT * interval * is_moved)
        return replace(
            plan,
            types=tuple(kind if kind.is_timed else _scaled(kind, interval) for kind in plan.types),
            stops=(*plan.stops, stops),
            behaviours=(*plan.behaviours, cls(stops, plan.total)),
        )

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        _Calendar(self._stops, equipment, random).move_to_random_date()

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        return {"maintenance": plan.outage_in_a_stop(self._stops.length, others)}


def _interval(system: System, subsystem: Subsystem) -> float:
    return subsystem.maintenance_interval or year_in(system.time_unit)


def _fault(plan: SubsystemPlan, shutoff: str, length: float, interval: float) -> str | None:
    if shutoff == "system" and not plan.spares and math.isclose(plan.total * length, interval):
        return (
            "its planned stops fill the whole maintenance_interval and it has no spare, so it "
            "would stop the system for ever; shorten maintenance_time."
        )
    # Without a time scale, stops can be simulated only where components are independent.
    all_age = (shutoff == "none" or plan.has_capacity) and (plan.ageing == 1 or not plan.spares)
    are_independent = plan.total == 1 or (all_age and plan.crew >= plan.total)
    if not (are_independent or all(kind.is_timed for kind in plan.types)):
        return (
            "it gives only an availability, but how long its repairs take beside its "
            "maintenance_time decides its downtime; give mttf and mttr."
        )
    return None


def _scaled(kind: TypePlan, cycle: float) -> TypePlan:
    life, repair = (
        replace(time, mean=time.mean * cycle / kind.cycle) for time in (kind.life, kind.repair)
    )
    return replace(kind, life=life, repair=repair)


class _Calendar:
    """One subsystem's planned stops, which are evenly spaced over the interval and always kept."""

    def __init__(self, stops: Stops, equipment: Equipment, random: Random) -> None:
        self._stops, self._equipment, self._random = stops, equipment, random
        self._agenda, self._components = equipment.agenda, equipment.components
        # From the start of one stop to that of the next.
        self._spacing = stops.interval / len(self._components)
        # The place of the component that is stopped, or that was stopped last.
        self._turn, self._is_stopped = 0, False
        self._next: Event | None = None

    def move_to_random_date(self) -> None:
        """Go on from a random point of the interval, which may be during a stop."""
        if self._next is not None:
            self._agenda.cancel(self._next)
        if self._is_stopped:
            self._give_back()
        self._turn = int(self._random.integers(len(self._components)))
        since_start = self._random.random() * self._spacing
        if since_start < self._stops.length:
            self._stop_for(self._stops.length - since_start)
        else:
            self._await_stop(self._spacing - since_start)
        if self._stops.kept_for:
            self._agenda.after(self._stops.kept_for, self.move_to_random_date, brings_back=False)

    def _await_stop(self, time: float) -> None:
        self._next = self._agenda.after(time, self._begin_stop, brings_back=False)

    def _begin_stop(self) -> None:
        self._turn = (self._turn + 1) % len(self._components)
        self._stop_for(self._stops.length)

    def _stop_for(self, time: float) -> None:
        self._is_stopped = True
        self._equipment.begin_stop(self._components[self._turn])
        self._next = self._agenda.after(time, self._end_stop, brings_back=True)

    def _give_back(self) -> None:
        self._is_stopped = False
        self._equipment.end_stop(self._components[self._turn])

    def _end_stop(self) -> None:
        self._give_back()
        self._await_stop(max(self._spacing - self._stops.length, 0.0))
