"""What to simulate: each subsystem's components and behaviours, and the crew that it waits for."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from .._core import Floats, Random
from .._description._design import Design, decisions_of
from .._description._subsystem import Subsystem
from .._description._system import System
from ._durations import Duration, Streams
from ._equipment import Equipment

# The life of a component that never fails.
LONGER_THAN_ANY_RUN = 1e100
NEVER_ENDS = Duration("exponential", LONGER_THAN_ANY_RUN, 1)
# The share of the model's variance that is counted on where the simulation differs from the model.
TRUSTED_SHARE = 0.25
# The intervals for which a calendar keeps its dates against the others.
INTERVALS_KEPT = 20
# A queue whose lives and repairs are all fixed would keep its first phases for ever. So it starts
# afresh after this many cycles, and the run averages them.
RESTART_CYCLES = 100


class Behaviour(ABC):
    """What one subsystem does beyond failing and being repaired. Each kind has a file."""

    # The key that turns it on.
    switch: ClassVar[str]
    # Whether it can send components for repair while their subsystem is shut off.
    fails_while_down: ClassVar[bool] = False
    # What it does beyond the model's assumptions, in words that go on from "In the simulation,".
    rule: ClassVar[str | None] = None

    @classmethod
    def is_on(cls, subsystem: Subsystem) -> bool:
        return bool(getattr(subsystem, cls.switch))

    @classmethod
    @abstractmethod
    def planned(
        cls, plan: "SubsystemPlan", system: System, design: Design, position: int
    ) -> "SubsystemPlan":
        """The plan of the subsystem at `position`, with this behaviour added."""

    @abstractmethod
    def start(
        self, plan: "SubsystemPlan", equipment: Equipment, streams: Streams, random: Random
    ) -> None:
        """Join a run, at about a random moment of the long run."""

    # What the length of a run and its interval go by, where it applies.

    # The mean time for which it keeps a failed component waiting.
    wait = 0.0
    # How long it keeps dates of its own, other than those of the plan's `stops`.
    memory = 0.0
    # The outages that it begins by itself, and how often it does in a unit of time.
    outages: Sequence[Duration] = ()
    rate = 0.0

    def failed_at_start(self, plan: "SubsystemPlan") -> int:
        """How many components are likeliest to be waiting for it in the long run."""
        return 0

    def outage_lengths(
        self, plan: "SubsystemPlan", others: Mapping[str, float]
    ) -> dict[str, float]:
        """A low guess of how long a random outage lasts, by its cause, given other causes'."""
        return {}


class Stops(NamedTuple):
    """Planned work that stops each component for the time `length` in every `interval`.

    It comes to a random date each time that about `kept_for` has passed, unless that is 0.
    """

    length: float
    interval: float
    kept_for: float


@dataclass(frozen=True)
class TypePlan:
    """The components of one type in one subsystem. `life` ends with a failure of one alone."""

    count: int
    life: Duration
    repair: Duration
    # What one of them carries, in the units of the demand's curve; 0 if it has no capacity.
    amount: int
    # Whether the mean times are given. With only an availability, their scale is assumed.
    is_timed: bool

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
    behaviours: tuple[Behaviour, ...] = ()
    # What behaviours tell each other: the time that they add to a failure if nothing queues, the
    # chance that a running component's failure takes the next spare with it, and their stops.
    held_up: float = 0.0
    knock_on: float = 0.0
    stops: tuple[Stops, ...] = ()

    def having(self, behaviour: Behaviour) -> "SubsystemPlan":
        return replace(self, behaviours=(*self.behaviours, behaviour))

    @property
    def total(self) -> int:
        return self.k + self.spares

    @property
    def has_capacity(self) -> bool:
        """If it has, `k` is how many components run at once, and the good ones never rest."""
        return self.types[0].amount > 0

    @property
    def wait(self) -> float:
        return sum(behaviour.wait for behaviour in self.behaviours)

    @property
    def outages(self) -> list[Duration]:
        """Of repairs, and of all else that takes a component out at random."""
        others = [outage for behaviour in self.behaviours for outage in behaviour.outages]
        return [kind.repair for kind in self.types] + others

    @property
    def longest_cycle(self) -> float:
        """About the longest time in which a component goes through all that can happen to it."""
        cycles = [kind.cycle + self.wait for kind in self.types]
        return max(cycles + [each.interval for each in self.stops])

    @property
    def shortest_outage(self) -> float:
        """The shortest mean time for which anything takes a component out."""
        times = [outage.mean for outage in self.outages]
        return min(times + [each.length for each in self.stops])

    @property
    def longest_stop(self) -> float:
        return max((each.length for each in self.stops), default=0.0)

    @property
    def longest_outage(self) -> float:
        """About the longest that the subsystem stays down."""
        longest = max(max(outage.mean, outage.mean_residual) for outage in self.outages)
        return longest + self.wait + self.longest_stop

    @property
    def memory(self) -> float:
        """How long it keeps the waits, and the dates, that it started with."""
        dates = [each.kept_for for each in self.stops] + [each.memory for each in self.behaviours]
        return max([self.wait, *dates])

    @property
    def trust(self) -> float:
        """1 if its outages come as often as the exponential model says, and as randomly."""
        life, repair = self.types[0].life, self.types[0].repair
        follows_model = life.distribution == "exponential" and (
            repair.distribution == "exponential" or not self.spares
        )
        return 1.0 if follows_model else TRUSTED_SHARE

    def outage_in_a_stop(self, length: float, others: Mapping[str, float]) -> float:
        """A low guess of the random outage that a stop brings, given those of other causes."""
        # Without a spare, a stop leaves nothing to chance. With one, an outage ends with the stop,
        # if no repair has ended it before.
        return TRUSTED_SHARE * min(length, max(others.values())) if self.spares else 0

    def ageing_by_failed(self) -> Floats:
        """With 0, 1, 2 ... failed, how many working components would fail as often as all do."""
        spares = np.arange(self.spares, -1, -1)
        # A running component's failure brings γ + γ² + ... more, with a term for each spare.
        failures_at_once = (1 - self.knock_on ** (spares + 1)) / (1 - self.knock_on)
        ageing: Floats = self.k * failures_at_once + spares * self.ageing
        return ageing

    def failed_at_start(self) -> int:
        """The number failed that is likeliest in the long run, or 0 if they would form no queue.

        It leaves the subsystem up, since a start that is down would be no nearer.
        """
        load = sum(kind.count * kind.repair.mean / kind.life.mean for kind in self.types)
        # Up to this number, failures come faster than the crew can mend them.
        backlog = int((load * self.ageing_by_failed() / self.total > self.crew).sum())
        waiting = [behaviour.failed_at_start(self) for behaviour in self.behaviours]
        return min(max([backlog if backlog > self.crew else 0, *waiting]), self.spares)


@dataclass(frozen=True)
class Plan:
    """One design, in the terms that the simulator needs.

    If `pooled`, all subsystems wait in one queue; otherwise each has a queue of its own. The last
    of them stand for so many `events`, and those never wait.
    """

    subsystems: tuple[SubsystemPlan, ...]
    pooled: bool
    shutoff: str
    events: int
    notes: tuple[str, ...]

    @property
    def queues(self) -> list[list[int]]:
        """For each queue, the positions of the subsystems that wait in it."""
        shared = len(self.subsystems) - self.events if self.pooled else 1
        return [list(range(shared)), *([alone] for alone in range(shared, len(self.subsystems)))]

    @property
    def types(self) -> list[TypePlan]:
        """The types of all the subsystems."""
        return [kind for subsystem in self.subsystems for kind in subsystem.types]

    @property
    def is_timed(self) -> bool:
        return all(kind.is_timed for kind in self.types)

    @property
    def deterministic_cycles(self) -> dict[int, float]:
        """By its number, the longest cycle of each queue whose lives and repairs are all fixed."""
        queues = [[self.subsystems[position] for position in queue] for queue in self.queues]
        return {
            number: max(subsystem.longest_cycle for subsystem in served)
            for number, served in enumerate(queues)
            if all(
                kind.life.distribution == kind.repair.distribution == "fixed"
                for subsystem in served
                for kind in subsystem.types
            )
        }

    @property
    def memory(self) -> float:
        """How long the plant keeps the phases and the open orders that it started with."""
        restarts = [RESTART_CYCLES * cycle for cycle in self.deterministic_cycles.values()]
        return max([*restarts, *(subsystem.memory for subsystem in self.subsystems)])

    @property
    def settling_time(self) -> float:
        """About the longest that it takes to work off the failures that it started with."""
        return max((each.spares + 1) * each.longest_outage for each in self.subsystems)

    @property
    def event_rate(self) -> float:
        """About the most events in a unit of time: one to take something out, one to return it."""
        rates = [kind.count / kind.life.mean for kind in self.types]
        rates += [behaviour.rate for each in self.subsystems for behaviour in each.behaviours]
        return 2 * sum(rates)

    @property
    def rules(self) -> tuple[str, ...]:
        """Those of its behaviours, each once."""
        every = (behaviour.rule for each in self.subsystems for behaviour in each.behaviours)
        return tuple(filter(None, dict.fromkeys(every)))


def chosen_time(system: System, design: Design, position: int, key: str) -> float:
    """The time that the design chooses for a key, or else the subsystem's. Infinity is never."""
    stated = getattr(system.subsystems[position], key)
    return float(decisions_of(design, position).get(key, stated) or math.inf)


def common_share(subsystem: Subsystem, kind: TypePlan) -> float:
    """β: the share of a type's failures that strike all of it, which takes two components."""
    return (subsystem.common_cause or 0.0) if kind.count > 1 else 0.0
