"""What a reader must know of k-out-of-n subsystems to trust their figures."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress

from ..._behaviours import QueueingBehaviour, behaviours_of, is_perfect, wears_out
from ..._core import Ints, joined, listed
from ..._description._subsystem import Subsystem
from ..._keys._component import load_ratio, mean_repair, mean_times
from ..._keys._declarations import Decisions
from ..._keys._subsystem import (
    component_types,
    has_capacity,
    has_distribution,
    installed_count,
    used_types,
)
from .._abilities import Words
from ._layout import Layout

# Repairs this many times as long as lives are more likely a slip than a fact.
_ODD_RATIO = 5
_SHUTOFF = {
    "subsystem": "While a subsystem is down, its good components do not age; the others run on.",
    "none": "Components go on ageing while their subsystem, or the system, is down.",
    "system": "While a subsystem is down, its good components do not age.",
}
_CREWS = {
    "dedicated": "Each subsystem has its own repairmen, who each mend one component at a time.",
    "ample": "Every failed component goes into repair at once, and repairmen cost nothing.",
    "pooled": "One pool of repairmen serves all the subsystems.",
}
_STANDBY = {
    "active": "age like working components",
    "warm": "age more slowly than working components",
    "cold": "do not age",
}


class KOutOfNWords(Words):
    def __init__(self, layout: Layout) -> None:
        self._layout, self._system, self._members = layout, layout.system, layout.members

    def assumptions(self) -> Iterator[str]:
        system, members, behaviours = self._system, self._members, self._layout.behaviours
        if len(members) < len(system.subsystems):
            yield f"What follows holds for {self._named(lambda _: True)}."
        coupling = [behaviour.title for behaviour in behaviours if behaviour.couples_components]
        but = f" but for {joined(coupling)}" if coupling else ""
        yield f"Components fail independently{but}, and a repair makes one as good as new."
        if not all(map(has_capacity, members)):
            yield _SHUTOFF[system.shutoff]
        if sized := list(filter(has_capacity, members)):
            on_standby = any(subsystem.standby != "active" for subsystem in sized)
            how_many = " On standby, as many run as the highest demand needs." if on_standby else ""
            yield f"Good components with a capacity never rest, however many are failed.{how_many}"
        yield _CREWS[system.crews]
        for standby, meaning in _STANDBY.items():
            if some := [subsystem for subsystem in members if subsystem.standby == standby]:
                whose = "Spares" if len(some) == len(members) else f"Spares of {_names(some)}"
                yield f"{whose} {meaning}, and take over at once."
        if any(subsystem.modes for subsystem in members):
            yield (
                "A subsystem's noticed failure modes act as one: their rates add up, and their "
                "repair times, delays, costs and needs of a part are means, weighted by rate. So "
                "do its hidden modes."
            )
        yield from (behaviour.assumption for behaviour in behaviours)
        if installed := self._named(installed_count):
            yield f"What is installed of {installed} stays, and its cost is not charged."
        holders = defaultdict(list)
        for subsystem in members:
            for trait in _traits(subsystem, system.time_unit):
                holders[trait].append(subsystem)
        for trait, subsystems in holders.items():
            yield f"The problem gives {_names(subsystems)} {trait}."

    def input_notes(self) -> Iterator[str]:
        modes = [mode for subsystem in self._members for mode in subsystem.modes]
        if any(rates.mtbf for rates in (*self._layout.kinds, *modes)):
            yield "mtbf is read as the mean operating time between failures, without the repair."
        if perfect := self._named(
            lambda keys: any(is_perfect(keys, kind) for kind in component_types(keys))
        ):
            yield f"Components of {perfect} are taken never to fail."
        if odd := self._named(
            lambda keys: max(map(load_ratio, component_types(keys))) > _ODD_RATIO
        ):
            yield f"Components of {odd} are in repair most of the time; check their units."

    def waste_notes(self, design: Ints) -> Iterator[str]:
        layout = self._layout
        is_idle = layout.crews(design) > layout.most_failed_of(layout.totals(design))
        if layout.dedicated and is_idle.any():
            yield (
                f"There are more repairmen in {_names(compress(self._members, is_idle))} than can "
                "ever be busy. The idle ones are charged for."
            )

    def design_notes(self, design: Ints, pool: int | None, *, chosen: bool) -> Iterator[str]:
        layout = self._layout
        most_failed, options = layout.most_failed_of(layout.totals(design)), layout.decode(design)
        queues = (most_failed > layout.crews(design)).tolist()
        if pool:
            queues = [most_failed @ layout.copies > pool] * len(queues)
        yield from self._distribution_notes(options, queues, chosen)
        yield from self._uneven_queue_notes(options, queues)
        yield from self._mode_notes(queues)
        yield from self._behaviour_notes(options, bool(pool) and (queues[0] or chosen))

    def _distribution_notes(
        self, options: Sequence[Decisions], queues: Sequence[bool], chosen: bool
    ) -> Iterator[str]:
        """Lives matter only where a spare or a component waits, and repairs also in a queue.

        For a design `chosen` among others, it also matters whether those others could have one.
        """
        found, wearing = [], []
        for subsystem, option, can_queue in zip(self._members, options, queues, strict=True):
            if not has_distribution(subsystem):
                continue
            may_queue = self._system.crews != "ample" if chosen else can_queue
            has_spare = chosen or option["components"] > subsystem.k
            has_queue = any(issubclass(b, QueueingBehaviour) for b in behaviours_of(subsystem))
            if subsystem.standby == "cold" and has_spare and wears_out(subsystem):
                wearing.append(subsystem)
            elif (
                has_queue
                or (subsystem.standby != "active" and has_spare)
                or (may_queue and subsystem.repair_distribution != "exponential")
            ):
                found.append(subsystem)
        if found:
            yield (
                "These figures come from the mean times alone. The distributions of "
                f"{_names(found)} can change them; check the design with `rapopt simulate`."
            )
        if wearing:
            yield (
                f"The lives of {_names(wearing)} wear out, and a spare on cold standby starts out "
                "new. These figures take no account of that, and can give many times the true "
                "downtime; check the design with `rapopt simulate`."
            )

    def _uneven_queue_notes(
        self, options: Sequence[Decisions], queues: Sequence[bool]
    ) -> Iterator[str]:
        repairs = list(map(_repair_times, self._members, options))
        if self._layout.pooled:
            where = "the pool" if queues[0] and len(set().union(*repairs)) > 1 else ""
        else:
            rows = zip(self._members, repairs, queues, strict=True)
            where = _names(
                subsystem for subsystem, times, waits in rows if waits and len(times) > 1
            )
        if where:
            yield (
                f"Components with different repair times wait for one crew in {where}. These "
                "figures take a crew to share its effort evenly; for first come, first served, "
                "check the design with `rapopt simulate`."
            )

    def _mode_notes(self, queues: Sequence[bool]) -> Iterator[str]:
        found = []
        for subsystem, can_queue in zip(self._members, queues, strict=True):
            repairs = {mean_repair(mode) for mode in subsystem.modes if not mode.hidden}
            if can_queue and len(repairs) > 1:
                found.append(subsystem)
        if found:
            yield (
                f"The modes of {_names(found)} have different repair times, and can have to wait "
                "for a repairman. These figures take a crew to share its effort evenly. If a slow "
                "repair holds up the quick ones, the downtime can be several times as much; check "
                "the design with `rapopt simulate`."
            )

    def _behaviour_notes(self, options: Sequence[Decisions], waits_for_pool: bool) -> Iterator[str]:
        behaviours = self._layout.behaviours
        inexact = [
            behaviour.title
            for behaviour in behaviours
            if not all(map(behaviour.is_exact_in_a_pool, compress(self._members, behaviour.values)))
        ]
        if waits_for_pool and inexact:
            yield (
                f"With {listed(inexact)}, the figures for a pooled crew are approximate; "
                "check the design with `rapopt simulate`."
            )
        for behaviour in behaviours:
            holders = defaultdict(list)
            for subsystem, option in compress(
                zip(self._members, options, strict=True), behaviour.values
            ):
                all_of_its = behaviours_of(subsystem)
                if note := behaviour.design_note(subsystem, option, all_of_its, waits_for_pool):
                    holders[note].append(subsystem)
            yield from (note.format(_names(subsystems)) for note, subsystems in holders.items())

    def _named(self, holds: Callable[[Subsystem], object]) -> str:
        return _names(filter(holds, self._members))


def _names(subsystems: Iterable[Subsystem]) -> str:
    """Their names as a phrase, which is empty if there are none."""
    names = [subsystem.name or "" for subsystem in subsystems]
    return listed(names) if names else ""


def _traits(subsystem: Subsystem, time_unit: str) -> Iterator[str]:
    if subsystem.dormancy is not None:
        yield f"spares that age {subsystem.dormancy:g} times as fast"
    for what, distribution, shape in (
        ("lives", subsystem.failure_distribution, subsystem.failure_shape),
        ("repairs", subsystem.repair_distribution, subsystem.repair_shape),
    ):
        if distribution != "exponential":
            yield f"{distribution} {what}{f' of shape {shape:g}' if shape else ''}"
    for kind in (subsystem, *subsystem.types):
        if kind.repair_cost:
            of_type = "" if kind is subsystem else f" of {kind.name or 'one type'}"
            yield f"a cost of {kind.repair_cost:,.15g} for each repair{of_type}"
    if subsystem.repairman_yearly_cost:
        yield f"repairmen who each cost {subsystem.repairman_yearly_cost:,.15g} a year"
    for behaviour in behaviours_of(subsystem):
        yield behaviour.trait(subsystem, time_unit)


def _repair_times(subsystem: Subsystem, option: Decisions) -> set[object]:
    # Where only the availability is known, the repair time may be anything.
    times = map(mean_times, used_types(subsystem, option))
    return {
        f"{pair[1]:.12g}" if pair else object() for pair in times if not pair or pair[0] < math.inf
    }
