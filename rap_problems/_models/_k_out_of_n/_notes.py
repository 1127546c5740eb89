"""What a reader must know of k-out-of-n subsystems to trust their figures."""

import math
from collections.abc import Iterator, Sequence

from ..._core import listed
from ..._description import (
    component_types,
    has_distribution,
    load_ratio,
    mean_times,
    never_fails,
    type_names,
)
from ..._description._component import Component
from ..._description._design import Decisions
from ..._description._subsystem import Subsystem
from ..._description._system import System

# Repairs this many times as long as lives are more likely a slip than a fact.
_ODD_RATIO = 5


def input_notes(members: Sequence[Subsystem]) -> Iterator[str]:
    if any(kind.mtbf for own in members for kind in component_types(own)):
        yield "mtbf is read as the mean operating time between failures, without the repair."
    if perfect := [
        own.name or "" for own in members if any(map(never_fails, component_types(own)))
    ]:
        yield f"Components of {listed(perfect)} are taken never to fail."
    worst_ratios = {own.name or "": max(map(load_ratio, component_types(own))) for own in members}
    if odd := [name for name, ratio in worst_ratios.items() if ratio > _ODD_RATIO]:
        yield f"Components of {listed(odd)} are in repair most of the time; check their units."


def idle_crew_notes(
    members: Sequence[Subsystem], decisions: Sequence[Decisions], most_failed: Sequence[int]
) -> Iterator[str]:
    rows = zip(members, decisions, most_failed, strict=True)
    if names := [own.name or "" for own, option, most in rows if option.get("repairmen", 0) > most]:
        yield (
            f"There are more repairmen in {listed(names)} than can ever be busy. "
            "The idle ones are charged for."
        )


def distribution_notes(
    system: System,
    members: Sequence[Subsystem],
    decisions: Sequence[Decisions],
    queues: Sequence[bool],
    chosen: bool,
) -> Iterator[str]:
    """Distributions matter where there is a queue, or a spare that waits.

    For a design `chosen` among others, it also matters whether those others could have one.
    """
    names = []
    for own, option, can_queue in zip(members, decisions, queues, strict=True):
        may_queue = system.crews != "ample" if chosen else can_queue
        may_wait = own.standby != "active" and (chosen or option["components"] > own.k)
        if has_distribution(own) and (may_queue or may_wait or own.lead_time):
            names.append(own.name or "")
    if names:
        yield (
            f"These figures come from the mean times alone. The distributions of {listed(names)} "
            "can change them; check the design with `rapopt simulate`."
        )


def uneven_queue_notes(
    system: System,
    members: Sequence[Subsystem],
    decisions: Sequence[Decisions],
    queues: Sequence[bool],
) -> Iterator[str]:
    repairs = list(map(_repair_times, members, decisions))
    if system.crews == "pooled":
        names = ["the pool"] if queues[0] and len(set().union(*repairs)) > 1 else []
    else:
        rows = zip(members, repairs, queues, strict=True)
        names = [own.name or "" for own, times, can_queue in rows if can_queue and len(times) > 1]
    if names:
        yield (
            f"Components with different repair times wait for one crew in {listed(names)}. These "
            "figures take a crew to share its effort evenly; for first come, first served, check "
            "the design with `rapopt simulate`."
        )


def pool_notes(members: Sequence[Subsystem]) -> Iterator[str]:
    """For a pool in which components can have to wait."""
    behaviours = {
        "failed starts": any(own.start_failure for own in members),
        "stock": any(own.lead_time for own in members),
        "planned maintenance": any(own.maintenance_time for own in members),
    }
    if present := [name for name, is_present in behaviours.items() if is_present]:
        yield (
            f"With {listed(present)}, the figures for a pooled crew are approximate; "
            "check the design with `rapopt simulate`."
        )
    if behaviours["failed starts"]:
        yield (
            "Where several spares can fail to start and the pool is small, the downtime can be "
            "several times too high."
        )


def standby_maintenance_notes(
    members: Sequence[Subsystem], decisions: Sequence[Decisions]
) -> Iterator[str]:
    names = [
        own.name or ""
        for own, option in zip(members, decisions, strict=True)
        if own.maintenance_time and own.standby != "active" and option["components"] > own.k
    ]
    if names:
        yield (
            f"With spares on standby, the downtime of {listed(names)} during planned stops is on "
            "the high side; check the design with `rapopt simulate`."
        )


def used_types(subsystem: Subsystem, option: Decisions) -> list[Component]:
    """The types of which an option has any components."""
    if not subsystem.types:
        return [subsystem]
    pairs = zip(subsystem.types, type_names(subsystem), strict=True)
    return [kind for kind, name in pairs if name in option["types"]]


def _repair_times(subsystem: Subsystem, option: Decisions) -> set[object]:
    # Where only the availability is known, the repair time may be anything.
    times = map(mean_times, used_types(subsystem, option))
    return {
        f"{pair[1]:.12g}" if pair else object() for pair in times if not pair or pair[0] < math.inf
    }
