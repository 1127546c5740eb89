"""The simulated system: its repair shops, run side by side for one stretch after another."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core import Floats
from ._behaviours import BehaviourShop, Equipment
from ._durations import Draw, Duration
from ._plan import Plan
from ._shop import ComponentState, RepairShop, SubsystemState
from ._start import likeliest_start

# The random draws held ready in all, which bounds their memory, and the range for each stream.
_DRAWS_HELD = 500_000
_FEWEST_DRAWS, _MOST_DRAWS = 16, 4096
# Up to this many repair times, the clock's rounding is below 1e-4 of one.
_CLOCK_RANGE = 5e11
# A shop whose lives and repairs are all fixed would keep its first phases for ever. So it starts
# afresh after this many cycles, with a warm-up of at least this many, and the run averages them.
_RESTART_CYCLES, _WARM_UP_CYCLES = 100, 20


class Stretch(NamedTuple):
    """What happened in one stretch of simulated time.

    `outages[j]` has a row of start and end for each time that subsystem j was down. If it has a
    capacity, `changes[j]` has instead each time from which it carried an amount, with that amount.
    """

    length: float
    events: int
    outages: list[Floats]
    changes: list[list[tuple[float, int]]]


class Plant:
    """The state of the whole simulated system: a repair shop for each crew."""

    def __init__(self, plan: Plan, random: np.random.Generator) -> None:
        self._plan, self._random = plan, random
        self._starts = list(map(likeliest_start, plan.subsystems))
        self._stops_system = plan.shutoff == "system"
        at_once = min(max(_DRAWS_HELD // (2 * len(plan.types)), _FEWEST_DRAWS), _MOST_DRAWS)
        self._draws_at_once = at_once
        self._draws = [
            [(self._stream(kind.life), self._stream(kind.repair)) for kind in subsystem.types]
            for subsystem in plan.subsystems
        ]
        positions = list(range(len(plan.subsystems)))
        # For each shop, the positions of the subsystems that it serves.
        self._served = [positions] if plan.pooled else [[position] for position in positions]
        self._shops = [self._open(served) for served in self._served]

        # The longest cycle of each deterministic shop, by the shop's number.
        self._deterministic: dict[int, float] = {}
        for shop, served in enumerate(self._served):
            planned = [plan.subsystems[position] for position in served]
            types = [kind for subsystem in planned for kind in subsystem.types]
            if all(kind.life.distribution == kind.repair.distribution == "fixed" for kind in types):
                self._deterministic[shop] = max(subsystem.longest_cycle for subsystem in planned)
        restarts = [_RESTART_CYCLES * cycle for cycle in self._deterministic.values()]
        # How long the plant keeps the phases and the open orders that it started with.
        self.memory = max([*restarts, *(subsystem.memory for subsystem in plan.subsystems)])
        shortest = min(subsystem.shortest_outage for subsystem in plan.subsystems)
        self.longest_stretch = min([_CLOCK_RANGE * shortest, *restarts])
        self._age = dict.fromkeys(self._deterministic, math.inf)

    def run(self, length: float, check_time: Callable[[], None]) -> Stretch:
        """The next `length` of time; of up time, if a failure stops the whole system."""
        events = self._restart_deterministic(length, check_time)
        outages, changes = [], []
        for shop in self._shops:
            for subsystem in shop.subsystems:
                subsystem.switches = [0.0] if subsystem.is_down else []
                changes.append(
                    subsystem.begin_changes() if isinstance(subsystem, Equipment) else []
                )
            events += shop.advance(length, check_time)
            for subsystem in shop.subsystems:
                if subsystem.is_down:
                    subsystem.switches.append(length)
                outages.append(np.array(subsystem.switches).reshape(-1, 2))
        if self._stops_system:
            return Stretch(length + _stagger(outages), events, outages, changes)
        return Stretch(length, events, outages, changes)

    def _restart_deterministic(self, length: float, check_time: Callable[[], None]) -> int:
        """Start afresh the deterministic shops that are due, and count their warm-up events."""
        events = 0
        for shop, cycle in self._deterministic.items():
            if self._age[shop] >= _RESTART_CYCLES * cycle:
                self._shops[shop], self._age[shop] = self._open(self._served[shop]), 0
                warm_up = _WARM_UP_CYCLES * cycle * (1 + self._random.random())
                events += self._shops[shop].advance(warm_up, check_time)
            self._age[shop] += length
        return events

    def _stream(self, duration: Duration) -> Draw:
        return duration.stream(self._random, self._draws_at_once)

    def _open(self, served: list[int]) -> RepairShop | BehaviourShop:
        """A new shop for the subsystems at these positions, with all their components."""
        planned = [self._plan.subsystems[position] for position in served]
        if any(subsystem.has_behaviours or subsystem.has_capacity for subsystem in planned):
            starts = [self._starts[position] for position in served]
            return BehaviourShop(planned, starts, self._plan.shutoff, self._random, self._stream)
        suspends = self._plan.shutoff != "none"
        states = [SubsystemState(each.spares, each.ageing, suspends) for each in planned]
        shop = RepairShop(states, planned[0].crew, self._stops_system)
        for position, state in zip(served, states, strict=True):
            self._equip(shop, state, position)
        return shop

    def _equip(self, shop: RepairShop, state: SubsystemState, position: int) -> None:
        """Start near the long run, with working components some way through their lives."""
        subsystem, random = self._plan.subsystems[position], self._random
        for kind, (life, repair) in zip(subsystem.types, self._draws[position], strict=True):
            broken = self._starts[position].failed * kind.count // subsystem.total
            working = subsystem.k if state.standby else kind.count - broken
            cycles = kind.life.draw_under_way(random, working) + kind.repair.mean
            for life_left in (cycles * random.random(working)).tolist():
                shop.install(ComponentState(state, life, repair), 0, life_left)
            for _ in range(kind.count - working - broken):
                shop.stand_by(ComponentState(state, life, repair), 0)
            for _ in range(broken):
                shop.start_broken(ComponentState(state, life, repair))


def _stagger(outages: list[Floats]) -> float:
    """Move outages from each subsystem's own clock to the system's, and return their sum.

    All subsystems stop while one is down, so what they have in common is their up time.
    """
    lengths = [spells[:, 1] - spells[:, 0] for spells in outages]
    uptime = np.concatenate(
        [
            spells[:, 0] - (np.cumsum(down) - down)
            for spells, down in zip(outages, lengths, strict=True)
        ]
    )
    order = np.argsort(uptime, kind="stable")
    steps = np.column_stack([np.diff(uptime[order], prepend=0), np.concatenate(lengths)[order]])
    moved = np.empty_like(steps)
    moved[order] = np.cumsum(steps).reshape(-1, 2)
    outages[:] = np.split(moved, np.cumsum([len(spells) for spells in outages])[:-1])
    return float(steps[:, 1].sum())
