"""How the good components of one subsystem use up their lives."""

from collections.abc import Callable

from ._agenda import OUT, Agenda
from ._component import Component


class Ageing:
    """Schedules each component's failure, and calls `fail` with it when its life is used up.

    A suspension postpones every failure. Rather than move them all, each is moved when it falls
    due, so a suspension costs the same however many components there are.
    """

    def __init__(self, agenda: Agenda, fail: Callable[[Component], None]) -> None:
        self._agenda, self._fail = agenda, fail
        # The length of all past suspensions, and the start of the present one.
        self._suspended_for = 0.0
        self._suspended_at: float | None = None
        # The components that go on ageing when the suspension ends, and have no event until then.
        self._held: dict[Component, None] = {}

    def start(self, component: Component, pace: float) -> None:
        """Let a component age `pace` times as fast as a working one."""
        component.pace = pace
        if self._suspended_at is not None:
            self._held[component] = None
        elif pace:
            component.suspended_before = self._suspended_for
            delay = component.life_left / pace
            component.event = self._agenda.add(delay, OUT, self._fall_due, component)

    def stop(self, component: Component) -> None:
        """Let a component keep the age that it has."""
        if component.event is None:
            self._held.pop(component, None)
        else:
            left = self._agenda.cancel(component.event) + self._postponement(component)
            component.life_left, component.event = left * component.pace, None

    def suspend(self) -> None:
        self._suspended_at = self._agenda.now

    def resume(self) -> None:
        assert self._suspended_at is not None
        self._suspended_for += self._agenda.now - self._suspended_at
        self._suspended_at = None
        for component in self._held:
            self.start(component, component.pace)
        self._held.clear()

    def set_back(self, time: float) -> None:
        """Follow the agenda's clock, which is put back by `time`."""
        if self._suspended_at is not None:
            self._suspended_at -= time

    def _postponement(self, component: Component) -> float:
        """How long the subsystem has been suspended since the failure was scheduled."""
        past = self._suspended_for - component.suspended_before
        if self._suspended_at is None:
            return past
        return past + (self._agenda.now - self._suspended_at)

    def _fall_due(self, component: Component) -> None:
        component.event = None
        if self._suspended_at is None and component.suspended_before == self._suspended_for:
            self._fail(component)
        else:
            component.life_left = self._postponement(component) * component.pace
            self.start(component, component.pace)
