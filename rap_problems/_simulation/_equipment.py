"""One subsystem during a run: which of its components work, wait as spares, or are out.

A run spends its time in `_fail` and `_renew`. So each does the usual case in line, and leaves
whatever else is needed to a call that is seldom made.
"""

from collections import Counter, OrderedDict
from collections.abc import Callable, Iterable

from ._agenda import Agenda
from ._crew import Component, Crew, Failure, TypeState
from ._durations import Draw

# The stamp of a subsystem while it is suspended, which is no amount of time.
_SUSPENDED = -1.0
# More than any slack. It is a whole number, since Python compares those with each other fastest.
_ALWAYS = 10**6


class Equipment:
    """A subsystem's components. It begins with none, and so is down until they are added.

    A component is *ready* while it is neither failed nor stopped. The ready ones decide which run
    and which age, and spares age at `spare_pace`. If it `suspends`, none ages while fewer than `k`
    are ready. A type that is out together changes only whether the subsystem is up. So does an
    *unsound* component, which is taken for good but does not serve.
    """

    def __init__(
        self,
        agenda: Agenda,
        crew: Crew,
        k: int,
        spare_pace: float,
        shutoff: str,
        has_capacity: bool,
    ) -> None:
        self.agenda, self._crew, self._k, self._spare_pace = agenda, crew, k, spare_pace
        self._suspends = shutoff != "none" and not has_capacity
        self._stops_system, self._has_capacity = shutoff == "system", has_capacity
        self.types: list[TypeState] = []
        self.components: list[Component] = []
        self._when_failed = self._fail
        self._when_repaired: Callable[[Component], float | None] = self._renew
        # Where a failed component goes, and whether that is other than straight to the crew.
        self.send_for_repair: Callable[[Component], None] = crew.request
        self._has_detour = False
        # Given the number of spares, how many of them a running component's failure takes with it.
        self.knock_ons: Callable[[int], int] = lambda spares: 0

        # The ready components beyond k, and the spares on standby, the longest waiting first.
        self._slack = -k
        self._spares: OrderedDict[Component, None] = OrderedDict()
        # The slack above which spares stand by, and that below which a change needs `_take_note`.
        self._stand_by_above = 0 if spare_pace < 1 else _ALWAYS
        self._note_below = _ALWAYS if has_capacity else 0
        # The unsound components, each with its number of reasons.
        self._unsound: Counter[Component] = Counter()

        # A suspension postpones every failure. Rather than move them all, each is stamped with the
        # time suspended so far, and is moved when it falls due with an old stamp.
        self._suspended_for = self._suspended_at = self._stamp = 0.0
        # The components that go on ageing when the suspension ends, and have no event until then.
        self._held: dict[Component, None] = {}

        self.is_down = False
        # The times at which it went down and came up, in turn. With a capacity, it records instead
        # each time from which it carried an amount.
        self.switches: list[float] = []
        self.changes: list[tuple[float, int]] = []
        self._take_note()

    def add_type(
        self, life: Draw, repair: Draw, amount: int, lives: list[float], failed: int
    ) -> None:
        """Start with good components that have these lives left, and failed ones, not yet sent."""
        kind = TypeState(life, repair, amount)
        self.types.append(kind)
        for life_left in lives:
            self.components.append(Component(kind, self._when_failed, life_left))
            self._put_in(self.components[-1])
        for _ in range(failed):
            self.components.append(Component(kind, self._when_repaired, 0.0))
            self.components[-1].brings_back = True

    def begin_record(self) -> None:
        """Begin new `switches` and `changes`, with the clock at 0."""
        self.switches, self.changes = [0.0] if self.is_down else [], []
        self._take_note()

    def set_back(self) -> None:
        """Follow the agenda's clock, which is about to be put back to 0."""
        self._suspended_at -= self.agenda.now

    # What behaviours do to it.

    def divert(self, to: Callable[[Component], None]) -> Callable[[Component], None]:
        """Send failed components there first. Gives the way by which they then go on."""
        onward, self.send_for_repair, self._has_detour = self.send_for_repair, to, True
        return onward

    def begin_stop(self, component: Component) -> None:
        """Take a component out by plan. The spare that relieves it always starts."""
        component.stops += 1
        if component.stops > 1:
            return
        if component.brings_back:
            self._crew.leave(component)
        else:
            self._relieve(component)

    def end_stop(self, component: Component) -> None:
        """Give a component back as it was before its stop."""
        component.stops -= 1
        if component.stops:
            return
        if not component.brings_back:
            self._put_in(component)
        elif self._crew.idle:
            self._crew.take_up_work()

    def set_out(self, kind: TypeState, is_out: bool) -> None:
        """Take all the components of a type out together, or give them back."""
        kind.is_out = is_out
        self._watch()

    def set_unsound(self, components: Iterable[Component], is_unsound: bool) -> None:
        """Give each component one more reason not to serve, or take one away."""
        for component in components:
            self._unsound[component] += 1 if is_unsound else -1
            if not self._unsound[component]:
                del self._unsound[component]
        self._watch()

    def declare_failed(self, component: Component, failure: Failure) -> None:
        """Send for repair a component that was taken for good. Its relief always starts."""
        component.brings_back, component.action = True, self._when_repaired
        if not component.stops:
            self._relieve(component)
        component.suffer(failure)
        self.send_for_repair(component)

    def after_each_repair(self, action: Callable[[Component], None]) -> None:
        """Call `action` with each component that has just come back from the crew."""
        renew = self._when_repaired

        def renew_and_act(component: Component) -> None:
            if (life := renew(component)) is not None:
                self.agenda.schedule(component, life)
            action(component)

        self._when_repaired = renew_and_act
        for component in self.components:
            if component.brings_back:
                component.action = renew_and_act

    def set_life(
        self, component: Component, life: float, until: float, action: Callable[[Component], None]
    ) -> None:
        """Give a good component this life, and call `action` if it outlasts the part `until`."""

        def reach(component: Component) -> None:
            if component.stamp != self._stamp:
                # A suspension has put it off, and `_fail` moves any such event.
                self._fail(component)
                return
            component.life_left, component.action = life - until, self._when_failed
            self._age(component)
            action(component)

        self._stop_ageing(component)
        component.life_left = min(life, until)
        component.action = reach if until < life else self._when_failed
        if not component.stops:
            self._age(component)

    # Failures and repairs.

    def _fail(self, component: Component) -> float | None:
        """A life is used up. Gives the time of the repair, if that begins at once."""
        if component.stamp != self._stamp:
            component.life_left = self._postponement(component) * component.pace
            self._age(component)
            self.agenda.in_vain += 1
            return None
        kind, crew = component.kind, self._crew
        component.brings_back, component.action = True, self._when_repaired
        kind.ready -= 1
        self._slack = slack = self._slack - 1
        if slack < self._note_below:
            self._take_note()
        if crew.idle and not self._has_detour:
            crew.idle -= 1
            repair = kind.repair()
        else:
            self.send_for_repair(component)
            repair = None
        if self._spares:
            self._replace(component)
        return repair

    def _renew(self, component: Component) -> float | None:
        """A repair ends. Gives the component's life, if it goes straight to work."""
        kind, crew = component.kind, self._crew
        component.brings_back, component.action = False, self._when_failed
        crew.idle += 1
        if crew.queue:
            crew.take_up_work()
        if not self._note_below <= self._slack < self._stand_by_above:
            component.life_left = kind.life()
            self._put_in(component)
            return None
        self._slack += 1
        kind.ready += 1
        component.stamp, component.pace = self._stamp, 1.0
        return kind.life()

    def _replace(self, failed: Component) -> None:
        """Put the longest-waiting spare to work, unless it was a spare that failed."""
        if failed in self._spares:
            del self._spares[failed]
            return
        for _ in range(self.knock_ons(len(self._spares))):
            spare = next(iter(self._spares))
            spare.brings_back, spare.action = True, self._when_repaired
            self._take_out(spare)
            self.send_for_repair(spare)
        self._start_spare()

    def _relieve(self, component: Component) -> None:
        """Take out a ready component, and start a spare in its place if it was running."""
        was_running = component not in self._spares
        self._take_out(component)
        if was_running:
            self._start_spare()

    def _start_spare(self) -> None:
        if self._spares:
            spare, _ = self._spares.popitem(last=False)
            self._stop_ageing(spare)
            spare.pace = 1.0
            self._age(spare)

    def _put_in(self, component: Component) -> None:
        """Make a component ready: it works, or stands by if enough others do."""
        self._slack += 1
        component.kind.ready += 1
        if self._slack <= self._note_below:
            self._take_note()
        component.pace = 1.0
        if self._slack > self._stand_by_above:
            self._spares[component], component.pace = None, self._spare_pace
        self._age(component)

    def _take_out(self, component: Component) -> None:
        self._stop_ageing(component)
        self._spares.pop(component, None)
        self._slack -= 1
        component.kind.ready -= 1
        if self._slack < self._note_below:
            self._take_note()

    # Ageing.

    def _age(self, component: Component) -> None:
        """Let a component use up its life at its pace."""
        if self._stamp == _SUSPENDED:
            self._held[component] = None
        elif component.pace:
            component.stamp = self._stamp
            self.agenda.schedule(component, component.life_left / component.pace)

    def _stop_ageing(self, component: Component) -> None:
        """Let a component keep the age that it has."""
        if component.due is None:
            self._held.pop(component, None)
        else:
            left = self.agenda.cancel(component) + self._postponement(component)
            component.life_left = left * component.pace

    def _postponement(self, component: Component) -> float:
        """How long the subsystem has been suspended since the failure was scheduled."""
        past = self._suspended_for - component.stamp
        return past + (self.agenda.now - self._suspended_at) if self._stamp == _SUSPENDED else past

    def _suspend_or_resume(self) -> None:
        if self._slack < 0:
            self._suspended_at, self._stamp = self.agenda.now, _SUSPENDED
            return
        self._stamp = self._suspended_for = self._suspended_for + (
            self.agenda.now - self._suspended_at
        )
        for component in self._held:
            self._age(component)
        self._held.clear()

    # The record.

    def _watch(self) -> None:
        """Take note now, and of every change for as long as not all that are ready serve."""
        is_watched = self._has_capacity or self._unsound or any(each.is_out for each in self.types)
        self._note_below = _ALWAYS if is_watched else 0
        self._take_note()

    def _take_note(self) -> None:
        """Act on it, and record it, if the subsystem has just gone down or come up."""
        if self._suspends and (self._slack < 0) != (self._stamp == _SUSPENDED):
            self._suspend_or_resume()
        now, serving, carried = self.agenda.now, 0, 0
        for kind in self.types:
            if not kind.is_out:
                serving, carried = serving + kind.ready, carried + kind.ready * kind.amount
        if self._unsound:
            for each in self._unsound:
                if not (each.brings_back or each.stops or each.kind.is_out):
                    serving, carried = serving - 1, carried - each.kind.amount
        if self._has_capacity:
            self.changes.append((now, carried))
        elif self.is_down != (serving < self._k):
            self._switch(now)

    def _switch(self, now: float) -> None:
        self.is_down = not self.is_down
        if self.switches and self.switches[-1] == now:
            # The state that it leaves lasted no time, as between two stops that touch.
            self.switches.pop()
        else:
            self.switches.append(now)
        if self._stops_system and self.is_down:
            self.agenda.begin_interruption()
        elif self._stops_system:
            self.agenda.end_interruption()
