"""The event loop: one crew, its first-come-first-served queue, and the subsystems that it serves.

This is where a run spends its time, so the common events are handled in line.
"""

import math
from collections import OrderedDict, deque
from collections.abc import Callable
from heapq import heapify, heappop, heappush, heapreplace

# Stamps that are no amount of time: a suspended subsystem's, and a replaced event's.
_SUSPENDED, _VOID = -1.0, -2.0
_EVENTS_AT_ONCE = 20_000

Draw = Callable[[], float]


class Group:
    """The state of one subsystem."""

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
        self.spares: OrderedDict[Unit, float] = OrderedDict()
        # The times at which it went down and came up, in turn.
        self.switches: list[float] = []
        self.down_since = 0.0
        # Suspension postpones every life. Rather than move them all, a failure is stamped with
        # the time paused so far, and moved when it falls due with an old stamp.
        self.paused = self.stamp = 0.0
        # Failures that fell due while it was suspended.
        self.held: list[tuple[float, Unit]] = []


class Unit:
    """One component. Its event is the end of its repair if it is broken, or else its failure."""

    __slots__ = ("broken", "group", "life", "repair", "stamp")

    def __init__(self, group: Group, life: Draw, repair: Draw) -> None:
        self.group, self.life, self.repair = group, life, repair
        self.broken = False
        self.stamp = group.stamp

    def __lt__(self, other: "Unit") -> bool:
        """Of events at the same time, repairs come first."""
        return self.broken > other.broken


class Shop:
    """If `frozen`, its one subsystem stops the system, and `advance` counts only up time."""

    def __init__(self, groups: list[Group], crew: int, frozen: bool) -> None:
        self.groups = groups
        self._idle, self._frozen = crew, frozen
        self._heap: list[tuple[float, Unit]] = []
        self._queue: deque[Unit] = deque()

    def install(self, unit: Unit, now: float, life: float) -> None:
        """Put a good component to work."""
        heappush(self._heap, (now + life, unit))

    def shelve(self, unit: Unit, now: float) -> None:
        """Make a new component a spare, which uses up its life α times as fast as a working one."""
        group = unit.group
        group.spares[unit] = due = now + unit.life() / group.ageing if group.ageing else math.inf
        if group.ageing:
            heappush(self._heap, (due, unit))

    def take_in(self, unit: Unit) -> None:
        """Start with a spare that is broken."""
        unit.broken = True
        unit.group.slack -= 1
        if self._idle:
            self._idle -= 1
            heappush(self._heap, (unit.repair(), unit))
        else:
            self._queue.append(unit)

    def advance(self, length: float, check_time: Callable[[], None]) -> int:
        """Run for `length`, then set the clock back to 0. Returns the number of events."""
        heap, queue, idle, frozen = self._heap, self._queue, self._idle, self._frozen
        end = until = length
        events = 0
        while heap[0][0] < until:
            check_time()
            events += _EVENTS_AT_ONCE
            for left in range(_EVENTS_AT_ONCE, 0, -1):
                now, unit = heap[0]
                if now >= until:
                    events -= left
                    break
                group = unit.group
                if unit.broken:
                    unit.broken = False
                    group.slack = slack = group.slack + 1
                    if slack > 0 and group.standby:
                        heappop(heap)
                        unit.stamp = group.stamp
                        self.shelve(unit, now)
                    elif slack or not group.suspends:
                        unit.stamp = group.stamp
                        heapreplace(heap, (now + unit.life(), unit))
                    else:
                        outage = now - group.down_since
                        unit.stamp = group.stamp = group.paused = group.paused + outage
                        heapreplace(heap, (now + unit.life(), unit))
                        if group.held:
                            self._release(group, now)
                        if frozen:
                            end = until = end + outage
                    if not slack:
                        group.switches.append(now)
                    if queue:
                        unit = queue.popleft()
                        heappush(heap, (now + unit.repair(), unit))
                    else:
                        idle += 1
                elif unit.stamp == group.stamp:
                    unit.broken = True
                    if idle:
                        idle -= 1
                        heapreplace(heap, (now + unit.repair(), unit))
                    else:
                        heappop(heap)
                        queue.append(unit)
                    group.slack = slack = group.slack - 1
                    if slack == -1:
                        group.switches.append(now)
                        if group.suspends:
                            group.down_since, group.stamp = now, _SUSPENDED
                            if frozen:
                                until = math.inf
                    elif group.standby and slack >= 0:
                        self._replace(unit, now)
                else:
                    events -= 1
                    self._postpone()
        self._idle = idle
        self._set_back(end)
        return events

    def _replace(self, failed: Unit, now: float) -> None:
        """Put the longest-waiting spare to work, unless it was a spare that failed."""
        group = failed.group
        if group.spares.pop(failed, None) is not None:
            return
        spare, due = group.spares.popitem(last=False)
        if group.ageing:
            spare.stamp = _VOID
            self.install(Unit(group, spare.life, spare.repair), now, (due - now) * group.ageing)
        else:
            self.install(spare, now, spare.life())

    def _postpone(self) -> None:
        """Deal with the next failure, which a suspension or a promotion has overtaken."""
        due, unit = heappop(self._heap)
        group = unit.group
        if unit.stamp == _VOID:
            return
        if group.stamp == _SUSPENDED:
            group.held.append((due, unit))
        else:
            self.install(unit, due, group.paused - unit.stamp)
            unit.stamp = group.stamp

    def _release(self, group: Group, now: float) -> None:
        for due, unit in group.held:
            self.install(unit, now, max(due + (group.paused - unit.stamp) - now, 0))
            unit.stamp = group.stamp
        group.held.clear()

    def _set_back(self, time: float) -> None:
        """Keep the clock small, or a short repair would be lost in its rounding."""
        self._heap = [(due - time, unit) for due, unit in self._heap if unit.stamp != _VOID]
        heapify(self._heap)
        for group in self.groups:
            group.down_since -= time
            group.held = [(due - time, unit) for due, unit in group.held]
            for spare in group.spares:
                group.spares[spare] -= time
