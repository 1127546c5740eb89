"""One subsystem during a run: which of its components work, wait as spares, or are out."""

from collections import OrderedDict

from .._plan import SubsystemPlan
from ._ageing import Ageing
from ._agenda import Agenda
from ._component import Component, TypeState
from ._crew import Crew
from ._failed_starts import Starter
from ._stock import Shelf


class Equipment:
    """A subsystem's components. It begins with none, and so is down until they are added.

    A component is *ready* while it is neither failed nor stopped for maintenance. The ready ones
    decide which run and which age. A common cause changes only whether the subsystem is up.
    """

    def __init__(
        self,
        plan: SubsystemPlan,
        shutoff: str,
        agenda: Agenda,
        crew: Crew,
        shelf: Shelf | None,
        starter: Starter,
    ) -> None:
        self._agenda, self._crew, self._starter = agenda, crew, starter
        self._send_for_repair = (shelf or crew).request
        self._k, self._spare_pace = plan.k, plan.ageing
        self._suspends = shutoff != "none" and not plan.has_capacity
        self._stops_system, self._has_capacity = shutoff == "system", plan.has_capacity
        # The ready components, and those of them that no common cause has taken out.
        self._ready = self._serving = 0
        # The spares on standby, with the one that has waited longest first.
        self._spares: OrderedDict[Component, None] = OrderedDict()
        self.ageing = Ageing(agenda, self._fail)
        self.is_down = False
        # The times at which it went down and came up, in turn.
        self.switches: list[float] = []
        # With a capacity: what it carries, and each time from which it carried something else.
        self._carried = 0
        self._changes: list[tuple[float, int]] = []
        if self._suspends:
            self.ageing.suspend()
        self._note_state()

    def begin_changes(self) -> list[tuple[float, int]]:
        """A new record of what it carries from now on, which stays empty without a capacity."""
        self._changes = [(0.0, self._carried)] if self._has_capacity else []
        return self._changes

    def add_good(self, kind: TypeState, life_left: float) -> Component:
        """Start with a component that is good."""
        component = Component(kind, self._renew, life_left)
        self._put_in(component)
        self._note_state()
        return component

    def add_failed(self, kind: TypeState) -> Component:
        """Start with a component that is failed, for the caller to send to a crew or a shelf."""
        return Component(kind, self._renew, is_failed=True)

    def begin_stop(self, component: Component) -> None:
        """Take a component out for maintenance. The spare that relieves it always starts."""
        component.is_stopped = True
        if component.is_failed:
            self._crew.leave(component)
            return
        was_running = component not in self._spares
        self._take_out(component)
        if was_running:
            self._start_spare()
        self._note_state()

    def end_stop(self, component: Component) -> None:
        """Give a component back as it was before its maintenance."""
        component.is_stopped = False
        if component.is_failed:
            self._crew.take_up_work()
        else:
            self._put_in(component)
            self._note_state()

    def set_hit(self, kind: TypeState, is_hit: bool) -> None:
        """Let a common cause take out all the components of a type, or give them back."""
        kind.is_hit = is_hit
        self._serve(kind, -kind.ready if is_hit else kind.ready)
        self._note_state()

    def _fail(self, component: Component) -> None:
        was_running = component not in self._spares
        self._break(component)
        if was_running and self._spares:
            for _ in range(self._starter.failed_starts(len(self._spares))):
                self._break(next(iter(self._spares)))
            self._start_spare()
        self._note_state()

    def _break(self, component: Component) -> None:
        self._take_out(component)
        component.is_failed = True
        self._send_for_repair(component)

    def _renew(self, component: Component) -> None:
        component.is_failed, component.life_left = False, component.kind.life()
        self._put_in(component)
        self._note_state()

    def _start_spare(self) -> None:
        """Put the spare that has waited longest to work, if there is one."""
        if self._spares:
            spare, _ = self._spares.popitem(last=False)
            self.ageing.stop(spare)
            self.ageing.start(spare, 1.0)

    def _put_in(self, component: Component) -> None:
        """Make a component ready: it works, or stands by if enough others do."""
        self._ready += 1
        component.kind.ready += 1
        self._serve(component.kind, 0 if component.kind.is_hit else 1)
        if self._ready == self._k and self._suspends:
            self.ageing.resume()
        if self._ready > self._k and self._spare_pace < 1:
            self._spares[component] = None
            self.ageing.start(component, self._spare_pace)
        else:
            self.ageing.start(component, 1.0)

    def _take_out(self, component: Component) -> None:
        self.ageing.stop(component)
        self._spares.pop(component, None)
        if self._ready == self._k and self._suspends:
            self.ageing.suspend()
        self._ready -= 1
        component.kind.ready -= 1
        self._serve(component.kind, 0 if component.kind.is_hit else -1)

    def _serve(self, kind: TypeState, change: int) -> None:
        self._serving += change
        self._carried += change * kind.amount

    def _note_state(self) -> None:
        """Record it if the subsystem has just gone down or come up, or else what it carries."""
        if self._has_capacity:
            self._changes.append((self._agenda.now, self._carried))
        elif self.is_down != (self._serving < self._k):
            self._switch()

    def _switch(self) -> None:
        self.is_down = not self.is_down
        if self.switches and self.switches[-1] == self._agenda.now:
            # The state that it leaves lasted no time, as between two stops that touch.
            self.switches.pop()
        else:
            self.switches.append(self._agenda.now)
        if self._stops_system and self.is_down:
            self._agenda.begin_interruption()
        elif self._stops_system:
            self._agenda.end_interruption()
