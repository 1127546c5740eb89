"""What to simulate: each subsystem's components and behaviours, and the crew that it waits for."""

from dataclasses import dataclass

from ._durations import Duration


@dataclass(frozen=True)
class CommonCausePlan:
    """The outside events that take out one type: the time between two, and how long one lasts."""

    gap: Duration
    outage: Duration


@dataclass(frozen=True)
class CalendarPlan:
    """Planned maintenance, which stops each component for the time `stop` in every `interval`.

    The calendar is moved to a random date each time that `kept_for` has passed, if that is given.
    """

    stop: float
    interval: float
    kept_for: float | None


@dataclass(frozen=True)
class StockPlan:
    """The parts on a full shelf, and the time that an order takes."""

    parts: int
    lead_time: Duration


@dataclass(frozen=True)
class TypePlan:
    """The components of one type in one subsystem. `life` ends with a failure of one alone."""

    count: int
    life: Duration
    repair: Duration
    common_cause: CommonCausePlan | None
    # What one of them carries, in the units of the demand's curve; 0 if it has no capacity.
    amount: int = 0

    @property
    def cycle(self) -> float:
        """The mean time of one life and one repair."""
        return self.life.mean + self.repair.mean


@dataclass(frozen=True)
class SubsystemPlan:
    """One subsystem as it is built.

    A waiting spare ages `ageing` times as fast as a working component. `crew` is the number of
    repairmen who serve the subsystem's queue, which for a pool is all of them.
    """

    types: tuple[TypePlan, ...]
    k: int
    spares: int
    ageing: float
    crew: int
    start_failure: float
    calendar: CalendarPlan | None
    stock: StockPlan | None

    @property
    def total(self) -> int:
        return self.k + self.spares

    @property
    def common_causes(self) -> list[CommonCausePlan]:
        return [kind.common_cause for kind in self.types if kind.common_cause]

    @property
    def has_capacity(self) -> bool:
        """If it has, `k` is how many components run at once, and the good ones never rest."""
        return self.types[0].amount > 0

    @property
    def has_behaviours(self) -> bool:
        return bool(self.common_causes or self.start_failure or self.calendar or self.stock)

    @property
    def longest_cycle(self) -> float:
        """About the longest time in which a component goes through all that can happen to it."""
        wait = self.stock.lead_time.mean if self.stock else 0
        interval = self.calendar.interval if self.calendar else 0
        return max(interval, *(kind.cycle + wait for kind in self.types))

    @property
    def shortest_outage(self) -> float:
        """The shortest mean time for which anything takes a component out."""
        times = [kind.repair.mean for kind in self.types]
        times += [cause.outage.mean for cause in self.common_causes]
        return min([*times, self.calendar.stop] if self.calendar else times)

    @property
    def memory(self) -> float:
        """How long it keeps the open orders, and the calendar's dates, that it started with."""
        lead_time = self.stock.lead_time.mean if self.stock else 0
        return max(lead_time, (self.calendar and self.calendar.kept_for) or 0)


@dataclass(frozen=True)
class Plan:
    """One design, in the terms that the simulator needs.

    If `pooled`, all subsystems wait in one queue; otherwise each has a queue of its own.
    """

    subsystems: tuple[SubsystemPlan, ...]
    pooled: bool
    shutoff: str
    notes: tuple[str, ...]

    @property
    def types(self) -> list[TypePlan]:
        """The types of all the subsystems."""
        return [kind for subsystem in self.subsystems for kind in subsystem.types]

    @property
    def event_rate(self) -> float:
        """About the most events in a unit of time: one to take something out, one to return it."""
        rates = [kind.count / kind.life.mean for kind in self.types]
        for subsystem in self.subsystems:
            rates += [1 / cause.gap.mean for cause in subsystem.common_causes]
            if subsystem.calendar:
                rates.append(subsystem.total / subsystem.calendar.interval)
        return 2 * sum(rates)
