"""The clock of one repair shop, and its coming events."""

import itertools
import math
from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import Any, TypeVar

# Of events at the same time, those that bring something back come before those that take it out.
BACK, OUT = 0, 1
# The events between two looks at the time limit.
_EVENTS_AT_ONCE = 5_000

# The time, BACK or OUT, a serial number, the action and its subject. Lists are quick to compare.
Event = list[Any]
_TIME, _ACTION = 0, 3
Subject = TypeVar("Subject")


class Agenda:
    """Events in the order of their times, each of which calls an action on its subject."""

    def __init__(self) -> None:
        self.now = 0.0
        self._events: list[Event] = []
        self._serial = itertools.count()
        # The time at which the run is to end. It goes past it during an interruption.
        self._end = self._until = 0.0
        self._interrupted_at: float | None = None

    def add(
        self, delay: float, rank: int, action: Callable[[Subject], object], subject: Subject
    ) -> Event:
        """Have `action(subject)` called after `delay`. `rank` is BACK or OUT."""
        event = [self.now + delay, rank, next(self._serial), action, subject]
        heappush(self._events, event)
        return event

    def cancel(self, event: Event) -> float:
        """Call an event off, and return the time that was left until it."""
        event[_ACTION] = None
        left: float = event[_TIME] - self.now
        return left

    def begin_interruption(self) -> None:
        """Let events go on, but do not count their time towards the length of the run."""
        self._interrupted_at, self._until = self.now, math.inf

    def end_interruption(self) -> None:
        assert self._interrupted_at is not None
        self._until = self._end = self._end + (self.now - self._interrupted_at)
        self._interrupted_at = None

    def run(self, length: float, check_time: Callable[[], None]) -> int:
        """Carry out the events of the next `length` of time, and return their number."""
        events, done = self._events, 0
        self._end = self.now + length
        self._until = self._end if self._interrupted_at is None else math.inf
        while events and events[0][_TIME] < self._until:
            self.now, _, _, action, subject = heappop(events)
            if action:
                action(subject)
                done += 1
                if not done % _EVENTS_AT_ONCE:
                    check_time()
        self.now = self._end
        return done

    def set_back(self) -> None:
        """Put the clock back to 0, or a short repair would in time be lost in its rounding."""
        self._events = [event for event in self._events if event[_ACTION]]
        for event in self._events:
            event[_TIME] -= self.now
        heapify(self._events)
        self.now = 0.0
