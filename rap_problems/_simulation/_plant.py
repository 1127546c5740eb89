"""The simulated system: its repair shops, run side by side for one stretch after another."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core import Floats
from ._agenda import Agenda
from ._crew import Crew
from ._durations import Draw, Duration
from ._equipment import Equipment
from ._plan import RESTART_CYCLES, Plan

# The random draws held ready in all, which bounds their memory, and the range for each stream.
_DRAWS_HELD = 500_000
_FEWEST_DRAWS, _MOST_DRAWS = 16, 4096
# Up to this many repair times, the clock's rounding is below 1e-4 of one.
_CLOCK_RANGE = 5e11
# A shop that starts afresh has a warm-up of at least this many cycles.
_WARM_UP_CYCLES = 20


class Stretch(NamedTuple):
    """What happened in one stretch of simulated time.

    `outages[j]` has a row of start and end for each time that subsystem j was down. If it has a
    capacity, `changes[j]` has instead each time from which it carried an amount, with that amount.
    """

    length: float
    events: int
    outages: list[Floats]
    changes: list[list[tuple[float, int]]]


class _Shop(NamedTuple):
    """One crew's agenda, and the subsystems that it serves."""

    agenda: Agenda
    subsystems: list[Equipment]

    def advance(self, length: float, check_time: Callable[[], None]) -> int:
        """Run for `length`, then set the clock back to 0. Returns the number of events.

        If an outage of its one subsystem stops all others, `length` counts only up time.
        """
        for subsystem in self.subsystems:
            subsystem.begin_record()
        events = self.agenda.run(length, check_time)
        for subsystem in self.subsystems:
            subsystem.set_back()
        self.agenda.set_back()
        return events


class Plant:
    """The state of the whole simulated system: a repair shop for each crew."""

    def __init__(self, plan: Plan, random: np.random.Generator) -> None:
        self._plan, self._random = plan, random
        self._failed_at_start = [subsystem.failed_at_start() for subsystem in plan.subsystems]
        at_once = _DRAWS_HELD // (2 * len(plan.types))
        self._draws_at_once = min(max(at_once, _FEWEST_DRAWS), _MOST_DRAWS)
        self._served = plan.queues
        self._shops = [self._open(served) for served in self._served]

        self._deterministic = plan.deterministic_cycles
        restarts = [RESTART_CYCLES * cycle for cycle in self._deterministic.values()]
        shortest = min(subsystem.shortest_outage for subsystem in plan.subsystems)
        self.longest_stretch = min([_CLOCK_RANGE * shortest, *restarts])
        self._age = dict.fromkeys(self._deterministic, math.inf)

    def run(self, length: float, check_time: Callable[[], None]) -> Stretch:
        """The next `length` of time; of up time, if a failure stops the whole system."""
        events = self._restart_deterministic(length, check_time)
        outages, changes = [], []
        for shop in self._shops:
            events += shop.advance(length, check_time)
            for subsystem in shop.subsystems:
                if subsystem.is_down:
                    subsystem.switches.append(length)
                outages.append(np.array(subsystem.switches).reshape(-1, 2))
                changes.append(subsystem.changes)
        if self._plan.shutoff == "system":
            return Stretch(length + _stagger(outages), events, outages, changes)
        return Stretch(length, events, outages, changes)

    def _restart_deterministic(self, length: float, check_time: Callable[[], None]) -> int:
        """Start afresh the deterministic shops that are due, and count their warm-up events."""
        events = 0
        for shop, cycle in self._deterministic.items():
            if self._age[shop] >= RESTART_CYCLES * cycle:
                self._shops[shop], self._age[shop] = self._open(self._served[shop]), 0
                warm_up = _WARM_UP_CYCLES * cycle * (1 + self._random.random())
                events += self._shops[shop].advance(warm_up, check_time)
            self._age[shop] += length
        return events

    def _stream(self, duration: Duration) -> Draw:
        return duration.stream(self._random, self._draws_at_once)

    def _open(self, served: list[int]) -> _Shop:
        """A new shop for the subsystems at these positions, with all their components."""
        agenda = Agenda()
        crew = Crew(agenda, self._plan.subsystems[served[0]].crew)
        return _Shop(agenda, [self._equip(agenda, crew, position) for position in served])

    def _equip(self, agenda: Agenda, crew: Crew, position: int) -> Equipment:
        """Start near the long run, with working components some way through their lives."""
        plan, random, shutoff = self._plan.subsystems[position], self._random, self._plan.shutoff
        equipment = Equipment(agenda, crew, plan.k, plan.ageing, shutoff, plan.has_capacity)
        for kind in plan.types:
            life, repair = self._stream(kind.life), self._stream(kind.repair)
            failed = self._failed_at_start[position] * kind.count // plan.total
            working = plan.k if plan.ageing < 1 else kind.count - failed
            cycles = kind.life.draw_under_way(random, working) + kind.repair.mean
            lives = (cycles * random.random(working)).tolist()
            lives += [life() for _ in range(kind.count - working - failed)]
            equipment.add_type(life, repair, kind.amount, lives, failed)
        for behaviour in plan.behaviours:
            behaviour.start(plan, equipment, self._stream, random)
        for component in equipment.components:
            if component.brings_back:
                equipment.send_for_repair(component)
        return equipment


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
