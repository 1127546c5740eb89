"""The event loop: the clock of one crew and its subsystems, and their coming events."""

import math
from collections.abc import Callable
from heapq import heapify, heappop, heappush, heappushpop
from typing import Any

# The events between two looks at the time limit.
_EVENTS_AT_ONCE = 10_000


class Event:
    """Something that can be due, at which time its `action` is called with it.

    The action may give the time after which the same event is due again.
    """

    __slots__ = ("action", "brings_back", "due")

    def __init__(self, action: Callable[[Any], float | None], brings_back: bool) -> None:
        self.action, self.brings_back = action, brings_back
        self.due: float | None = None

    def __lt__(self, other: "Event") -> bool:
        """Of events at the same time, those that bring something back come first."""
        return self.brings_back > other.brings_back


class Agenda:
    """Events in the order of their times.

    An entry counts only while its event is still due at its time. So to call an event off, or to
    move it, costs no search.
    """

    def __init__(self) -> None:
        self.now = 0.0
        # A heap, which one entry that never comes keeps from running empty.
        self._entries: list[tuple[float, Event]] = [(math.inf, Event(lambda _: None, False))]
        # The entries of this run at which nothing happened.
        self.in_vain = 0
        # The time at which the run is to end. It goes past it during an interruption.
        self._end = self._until = 0.0
        self._interrupted_at: float | None = None

    def schedule(self, event: Event, delay: float) -> None:
        event.due = due = self.now + delay
        heappush(self._entries, (due, event))

    def after(self, delay: float, action: Callable[[], None], *, brings_back: bool) -> Event:
        """A new event, which calls `action` after `delay`."""
        event = Event(lambda _: action(), brings_back)
        self.schedule(event, delay)
        return event

    def cancel(self, event: Event) -> float:
        """Call off an event that is due, and return the time that was left until it."""
        assert event.due is not None
        left, event.due = event.due - self.now, None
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
        entries, taken, self.in_vain = self._entries, 0, 0
        self._end = self.now + length
        self._until = self._end if self._interrupted_at is None else math.inf
        while entries[0][0] < self._until:
            check_time()
            now, event = heappop(entries)
            taken += _EVENTS_AT_ONCE
            for left in range(_EVENTS_AT_ONCE, 0, -1):
                if now >= self._until:
                    taken -= left
                    break
                if event.due == now:
                    self.now, event.due, action = now, None, event.action
                    if (delay := action(event)) is not None:
                        event.due = now = now + delay
                        now, event = heappushpop(entries, (now, event))
                        continue
                else:
                    self.in_vain += 1
                now, event = heappop(entries)
            heappush(entries, (now, event))
        self.now = self._end
        return taken - self.in_vain

    def set_back(self) -> None:
        """Put the clock back to 0, or a short repair would in time be lost in its rounding."""
        dues = {event: due for due, event in self._entries if due in (event.due, math.inf)}
        for event, due in dues.items():
            event.due = due - self.now
        self._entries[:] = [(due - self.now, event) for event, due in dues.items()]
        heapify(self._entries)
        self.now = 0.0
