"""The event loop: one crew, its first-come-first-served queue, and the subsystems that it serves.

This is where a run spends its time, so the common events are handled in line. It knows only
failures, repairs and standby; a crew with more to it is run by the loop in `_behaviours`.
"""

import math
from collections import OrderedDict, deque
from collections.abc import Callable
from heapq import heapify, heappop, heappush, heapreplace

from ._durations import Draw

# Stamps that are no amount of time: a suspended subsystem's, and a replaced event's.
_SUSPENDED, _VOID = -1.0, -2.0
# The events between two looks at the time limit.
_EVENTS_AT_ONCE = 20_000


class SubsystemState:
    """One subsystem during a run. If it `suspends`, its components do not age while it is down."""

    __slots__ = (
        "ageing",
        "down_since",
        "held",
        "paused",
        "slack",
        "spares",
        "stamp",
        "standby",
        "suspends",
        "switches",
    )

    def __init__(self, slack: int, ageing: float, suspends: bool) -> None:
        # Good components beyond k; below 0 while the subsystem is down.
        self.slack = slack
        self.ageing = ageing
        self.standby = ageing < 1
        self.suspends = suspends
        # The waiting spares, longest first, with the time at which each would fail as a spare.
        self.spares: OrderedDict[ComponentState, float] = OrderedDict()
        # The times at which it went down and came up, in turn.
        self.switches: list[float] = []
        self.down_since = 0.0
        # Suspension postpones every life. Rather than move them all, a failure is stamped with
        # the time paused so far, and moved when it falls due with an old stamp.
        self.paused = self.stamp = 0.0
        # Failures that fell due while it was suspended.
        self.held: list[tuple[float, ComponentState]] = []

    @property
    def is_down(self) -> bool:
        return self.slack < 0


class ComponentState:
    """One component. Its event is the end of its repair if it is broken, or else its failure."""

    __slots__ = ("broken", "life", "repair", "stamp", "subsystem")

    def __init__(self, subsystem: SubsystemState, life: Draw, repair: Draw) -> None:
        self.subsystem, self.life, self.repair = subsystem, life, repair
        self.broken = False
        # How long its subsystem had been paused in all when its failure was scheduled.
        self.stamp = subsystem.stamp

    def __lt__(self, other: "ComponentState") -> bool:
        """Of events at the same time, repairs come first."""
        return self.broken > other.broken


class RepairShop:
    """One crew with its queue, and the coming events of the subsystems that it serves.

    If `stops_system`, a failure of its one subsystem stops all others, so `advance` counts only
    up time.
    """

    def __init__(self, subsystems: list[SubsystemState], crew: int, stops_system: bool) -> None:
        self.subsystems = subsystems
        self._idle, self._stops_system = crew, stops_system
        self._heap: list[tuple[float, ComponentState]] = []
        self._queue: deque[ComponentState] = deque()

    def install(self, component: ComponentState, now: float, life: float) -> None:
        """Put a good component to work."""
        heappush(self._heap, (now + life, component))

    def stand_by(self, component: ComponentState, now: float) -> None:
        """Make a good component a spare, which uses up its life at the rate `ageing`."""
        subsystem = component.subsystem
        subsystem.spares[component] = due = (
            now + component.life() / subsystem.ageing if subsystem.ageing else math.inf
        )
        if subsystem.ageing:
            heappush(self._heap, (due, component))

    def start_broken(self, component: ComponentState) -> None:
        """Start with a spare that is broken."""
        component.broken = True
        component.subsystem.slack -= 1
        if self._idle:
            self._idle -= 1
            heappush(self._heap, (component.repair(), component))
        else:
            self._queue.append(component)

    def advance(self, length: float, check_time: Callable[[], None]) -> int:
        """Run for `length`, then set the clock back to 0. Returns the number of events."""
        heap, queue, idle, stops_system = self._heap, self._queue, self._idle, self._stops_system
        # The two differ during an outage that stops the system, which must be seen to its end.
        end = until = length
        events = 0
        while heap[0][0] < until:
            check_time()
            events += _EVENTS_AT_ONCE
            for left in range(_EVENTS_AT_ONCE, 0, -1):
                now, component = heap[0]
                if now >= until:
                    events -= left
                    break
                subsystem = component.subsystem
                if component.broken:
                    # A repair ends. The component stands by, works, or ends a suspension.
                    component.broken = False
                    subsystem.slack = slack = subsystem.slack + 1
                    if slack > 0 and subsystem.standby:
                        heappop(heap)
                        component.stamp = subsystem.stamp
                        self.stand_by(component, now)
                    elif slack or not subsystem.suspends:
                        component.stamp = subsystem.stamp
                        heapreplace(heap, (now + component.life(), component))
                    else:
                        outage = now - subsystem.down_since
                        component.stamp = subsystem.stamp = subsystem.paused = (
                            subsystem.paused + outage
                        )
                        heapreplace(heap, (now + component.life(), component))
                        if subsystem.held:
                            self._release(subsystem, now)
                        if stops_system:
                            end = until = end + outage
                    if not slack:
                        subsystem.switches.append(now)
                    if queue:
                        component = queue.popleft()
                        heappush(heap, (now + component.repair(), component))
                    else:
                        idle += 1
                elif component.stamp == subsystem.stamp:
                    # A component fails.
                    component.broken = True
                    if idle:
                        idle -= 1
                        heapreplace(heap, (now + component.repair(), component))
                    else:
                        heappop(heap)
                        queue.append(component)
                    subsystem.slack = slack = subsystem.slack - 1
                    if slack == -1:
                        subsystem.switches.append(now)
                        if subsystem.suspends:
                            subsystem.down_since, subsystem.stamp = now, _SUSPENDED
                            if stops_system:
                                until = math.inf
                    elif subsystem.standby and slack >= 0:
                        self._replace(component, now)
                else:
                    events -= 1
                    self._postpone()
        self._idle = idle
        self._set_back(end)
        return events

    def _replace(self, failed: ComponentState, now: float) -> None:
        """Put the longest-waiting spare to work, unless it was a spare that failed."""
        subsystem = failed.subsystem
        if subsystem.spares.pop(failed, None) is not None:
            return
        spare, due = subsystem.spares.popitem(last=False)
        if subsystem.ageing:
            spare.stamp = _VOID
            self.install(
                ComponentState(subsystem, spare.life, spare.repair),
                now,
                (due - now) * subsystem.ageing,
            )
        else:
            self.install(spare, now, spare.life())

    def _postpone(self) -> None:
        """Deal with the next failure, which a suspension or a spare's start has overtaken."""
        due, component = heappop(self._heap)
        subsystem = component.subsystem
        if component.stamp == _VOID:
            return
        if subsystem.stamp == _SUSPENDED:
            subsystem.held.append((due, component))
        else:
            self.install(component, due, subsystem.paused - component.stamp)
            component.stamp = subsystem.stamp

    def _release(self, subsystem: SubsystemState, now: float) -> None:
        """Schedule again the failures that fell due during a suspension that has now ended."""
        for due, component in subsystem.held:
            self.install(component, now, max(due + (subsystem.paused - component.stamp) - now, 0))
            component.stamp = subsystem.stamp
        subsystem.held.clear()

    def _set_back(self, time: float) -> None:
        """Keep the clock small, or a short repair would be lost in its rounding."""
        self._heap = [
            (due - time, component) for due, component in self._heap if component.stamp != _VOID
        ]
        heapify(self._heap)
        for subsystem in self.subsystems:
            subsystem.down_since -= time
            subsystem.held = [(due - time, component) for due, component in subsystem.held]
            for spare in subsystem.spares:
                subsystem.spares[spare] -= time
