"""The simulated system: its shops, run side by side for one stretch of time after another."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._arrays import Floats
from ._plan import Plan, SubsystemPlan
from ._shop import ComponentState, Shop, SubsystemState

_DRAWS_HELD = 500_000
# Up to this many repair times, the clock's rounding is below 1e-4 of one.
_CLOCK_RANGE = 5e11
# The lengths of a stretch and of its warm-up, in cycles, where lives and repairs are both fixed.
_CLOCKWORK_STRETCH, _CLOCKWORK_WARM_UP = 100, 20


class Stretch(NamedTuple):
    """`outages[j]` has a row of start and end for each time that subsystem j was down."""

    length: float
    events: int
    outages: list[Floats]


class Plant:
    """`backlogs` are how many of each subsystem's spares start out failed."""

    def __init__(self, plan: Plan, backlogs: list[int], rng: np.random.Generator) -> None:
        self._plan, self._backlogs, self._rng = plan, backlogs, rng
        self._frozen = plan.shutoff == "system"
        at_once = min(max(_DRAWS_HELD // (2 * len(plan.types)), 16), 4096)
        self._draws = [
            [(s.life.stream(rng, at_once), s.repair.stream(rng, at_once)) for s in own.types]
            for own in plan.subsystems
        ]
        everyone = range(len(plan.subsystems))
        self._members = [list(everyone)] if plan.pooled else [[j] for j in everyone]
        self._shops = [self._open(members) for members in self._members]

        # With nothing random in it, a shop would keep its first phases for ever. It is started
        # afresh for every stretch, so that the run averages over the phases.
        self._clockwork: dict[int, float] = {}
        for shop, members in enumerate(self._members):
            types = [kind for j in members for kind in plan.subsystems[j].types]
            if all(s.life.distribution == s.repair.distribution == "fixed" for s in types):
                self._clockwork[shop] = max(kind.cycle for kind in types)
        restarts = [_CLOCKWORK_STRETCH * cycle for cycle in self._clockwork.values()]
        self.memory = max(restarts, default=0)
        shortest = min(kind.repair.mean for kind in plan.types)
        self.longest_stretch = min([_CLOCK_RANGE * shortest, *restarts])
        self._age = dict.fromkeys(self._clockwork, math.inf)

    def run(self, length: float, check_time: Callable[[], None]) -> Stretch:
        """The next `length` of time; of up time, if a failure stops the whole system."""
        events = self._restart_clockwork(length, check_time)
        outages = []
        for shop in self._shops:
            for subsystem in shop.subsystems:
                subsystem.switches = [0.0] if subsystem.slack < 0 else []
            events += shop.advance(length, check_time)
            for subsystem in shop.subsystems:
                if subsystem.slack < 0:
                    subsystem.switches.append(length)
                outages.append(np.array(subsystem.switches).reshape(-1, 2))
        if self._frozen:
            return Stretch(length + _stagger(outages), events, outages)
        return Stretch(length, events, outages)

    def _restart_clockwork(self, length: float, check_time: Callable[[], None]) -> int:
        events = 0
        for shop, cycle in self._clockwork.items():
            if self._age[shop] >= _CLOCKWORK_STRETCH * cycle:
                self._shops[shop], self._age[shop] = self._open(self._members[shop]), 0
                warm_up = _CLOCKWORK_WARM_UP * cycle * (1 + self._rng.random())
                events += self._shops[shop].advance(warm_up, check_time)
            self._age[shop] += length
        return events

    def _open(self, members: list[int]) -> Shop:
        plans = [self._plan.subsystems[j] for j in members]
        subsystems = [
            SubsystemState(own.spares, own.ageing, self._plan.shutoff != "none") for own in plans
        ]
        shop = Shop(subsystems, plans[0].crew, self._frozen)
        for j, own, subsystem in zip(members, plans, subsystems, strict=True):
            self._equip(shop, subsystem, own, j)
        return shop

    def _equip(self, shop: Shop, subsystem: SubsystemState, own: SubsystemPlan, j: int) -> None:
        """Start near the long run: working components part-way through their lives."""
        rng, total = self._rng, own.k + own.spares
        for kind, (life, repair) in zip(own.types, self._draws[j], strict=True):
            broken = self._backlogs[j] * kind.count // total
            working = own.k if subsystem.standby else kind.count - broken
            cycles = kind.life.draw_under_way(rng, working) + kind.repair.mean
            for left in (cycles * rng.random(working)).tolist():
                shop.install(ComponentState(subsystem, life, repair), 0, left)
            for _ in range(kind.count - working - broken):
                shop.shelve(ComponentState(subsystem, life, repair), 0)
            for _ in range(broken):
                shop.take_in(ComponentState(subsystem, life, repair))


def _stagger(outages: list[Floats]) -> float:
    """Move outages from each subsystem's own clock to the system's, and return their sum.

    All subsystems stop while one is down, so what they have in common is their up time.
    """
    lengths = [own[:, 1] - own[:, 0] for own in outages]
    uptime = np.concatenate(
        [own[:, 0] - (np.cumsum(down) - down) for own, down in zip(outages, lengths, strict=True)]
    )
    order = np.argsort(uptime, kind="stable")
    steps = np.column_stack([np.diff(uptime[order], prepend=0), np.concatenate(lengths)[order]])
    moved = np.empty_like(steps)
    moved[order] = np.cumsum(steps).reshape(-1, 2)
    outages[:] = np.split(moved, np.cumsum([len(own) for own in outages])[:-1])
    return float(steps[:, 1].sum())
