"""Wear: a component that reaches its replacement age is renewed before it fails.

- It is stopped for exactly `replacement_time`, and needs no repairman and no part.
- Replacements are made one at a time. One that falls due during another runs on until its turn, and
  may fail. They do not wait for a repair or a planned stop.
- Common causes come at β times the rate of failures that the age leaves. That share of a
  component's own failures does not take it out, and only begins a new life.
- Failures are what moves the dates of replacements. If replacements take time and failures come
  less than once in 20 lives, the ages are drawn afresh about every 20 lives.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..._core import Random
from ..._description._design import Design
from ..._description._system import System
from .._agenda import Event
from .._crew import Component
from .._durations import Duration, Streams
from .._equipment import Equipment
from .._plan import (
    INTERVALS_KEPT,
    LONGER_THAN_ANY_RUN,
    NEVER_ENDS,
    Behaviour,
    Stops,
    SubsystemPlan,
    chosen_time,
    common_share,
)


@dataclass(frozen=True)
class _Policy:
    """A `life` is cut short at the `age`, by a replacement that takes the `time`.

    The share `common` of its failures is the common causes'. The ages are drawn afresh each time
    that about `kept_for` has passed, unless that is 0.
    """

    life: Duration
    age: float
    time: float
    common: float
    kept_for: float


class Wear(Behaviour):
    switch = "replacement_age"
    rule = (
        "each component has its own age. One that reaches the replacement age while another is "
        "being replaced runs on until its turn."
    )

    def __init__(self, policy: _Policy, rate: float) -> None:
        self._policy, self.rate = policy, rate

    @classmethod
    def planned(
        cls, plan: SubsystemPlan, system: System, design: Design, position: int
    ) -> SubsystemPlan:
        subsystem, (kind,) = system.subsystems[position], plan.types
        age, time = chosen_time(system, design, position, cls.switch), subsystem.replacement_time
        failing = float(kind.life.chance_by(age))
        if failing == 1:
            return plan
        running = kind.life.mean_up_to(age)
        # What follows goes by the mean running time from one failure to the next.
        between = NEVER_ENDS
        if running < failing * LONGER_THAN_ANY_RUN:
            between = replace(kind.life, mean=running / failing)
        plan, kept_for = replace(plan, types=(replace(kind, life=between),)), 0.0
        if time:
            # Replacements keep their dates, as a calendar does, until a failure moves them. Where
            # failures are too rare for that, the run moves them itself.
            if between.mean > INTERVALS_KEPT * running:
                kept_for = INTERVALS_KEPT * (running + time)
            stops = Stops(time, running / (1 - failing) + time, kept_for or between.mean)
            plan = replace(plan, stops=(*plan.stops, stops))
        policy = _Policy(kind.life, age, time or 0, common_share(subsystem, kind), kept_for)
        return plan.having(cls(policy, kind.count / running))

    def start(
        self, plan: SubsystemPlan, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        _Replacements(self._policy, equipment, streams, random).begin()

    def outage_lengths(self, plan: SubsystemPlan, others: Mapping[str, float]) -> dict[str, float]:
        return {"replacements": plan.outage_in_a_stop(self._policy.time, others)}


class _Replacements:
    """One subsystem's lives, and its replacements, which are made one at a time."""

    def __init__(
        self, policy: _Policy, equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        self._policy, self._equipment, self._random = policy, equipment, random
        self._agenda, self._life = equipment.agenda, streams(policy.life)
        # Those that have reached the age and run on, in the order of their turn.
        self._overdue: dict[Component, None] = {}
        self._is_busy = False

    def begin(self) -> None:
        self._equipment.after_each_repair(self._make_new)
        for component in self._equipment.components:
            self._make_new(component)
        self._draw_ages()
        if self._policy.kept_for:
            self._agenda.schedule(Event(self._move, brings_back=False), self._until_move())

    def _make_new(self, component: Component) -> None:
        self._overdue.pop(component, None)
        if not component.brings_back:
            self._set_age(component, 0.0, self._life())

    def _set_age(self, component: Component, age: float, life: float) -> None:
        policy = self._policy
        # A failure that is the common causes' share comes as one of their events. For the component
        # it only begins another life, which keeps the rate of replacements what it is.
        while life <= policy.age and policy.common and self._random.random() < policy.common:
            age, life = age - life, self._life()
        self._equipment.set_life(component, life - age, policy.age - age, self._fall_due)

    def _fall_due(self, component: Component) -> None:
        if self._policy.time:
            self._overdue[component] = None
            self._begin_next()
        else:
            self._make_new(component)

    def _begin_next(self) -> None:
        while self._overdue and not self._is_busy:
            component = next(iter(self._overdue))
            del self._overdue[component]
            # If it has failed while it waited, its repair renews it.
            if not component.brings_back:
                self._replace(component)

    def _replace(self, component: Component) -> None:
        def finish() -> None:
            self._make_new(component)
            self._equipment.end_stop(component)
            self._is_busy = False
            self._begin_next()

        self._is_busy = True
        self._equipment.begin_stop(component)
        self._agenda.after(self._policy.time, finish, brings_back=True)

    def _move(self, _: Event) -> float:
        # While one is out, the others' ages are not random: a spare that took over is young.
        if not any(each.brings_back or each.stops for each in self._equipment.components):
            self._draw_ages()
        return self._until_move()

    def _until_move(self) -> float:
        """It is random, or it could fall in a replacement every time, or on another's move."""
        return self._policy.kept_for * (0.5 + self._random.random())

    def _draw_ages(self) -> None:
        """Put the running components at random points of their lives."""
        for component in self._equipment.components:
            if component.pace == 1 and not component.brings_back:
                self._set_age(component, *self._life_under_way())

    def _life_under_way(self) -> tuple[float, float]:
        """A running component's age at a random moment, and the life that it would reach.

        Both ways of trying give the same distribution. Each is used where it seldom has to retry.
        """
        policy, random = self._policy, self._random
        while True:
            if policy.age < policy.life.mean:
                age, life = random.random() * policy.age, self._life()
            else:
                life = float(policy.life.draw_under_way(random, 1)[0])
                age = random.random() * life
            if age < min(life, policy.age):
                return age, life
