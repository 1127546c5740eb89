"""Turn a system and a design into the plan of a simulation.

It is read from those two, and not from the models, which the simulator checks.
"""

import math
import statistics
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from .._capacity import curve_of
from .._core import InputError, TooLargeError
from .._description._design import Design, decisions_of, design_from
from .._description._event import Event, event_times
from .._description._subsystem import Subsystem
from .._description._system import System, place_of
from .._keys._component import Component, load_ratio, mean_times, never_fails
from .._keys._subsystem import BUILT_IN_MODEL, has_own_model, spare_ageing, type_names
from ._behaviours import BEHAVIOURS
from ._durations import SHAPE_RANGES, Duration
from ._plan import NEVER_ENDS, Plan, SubsystemPlan, TypePlan

# Each component is a Python object with an event of its own, so this bounds the memory.
MAX_SIMULATED_COMPONENTS = 300_000


def make_plan(system: System, design: Design) -> Plan:
    """The plan of `design`, or an error if it cannot be simulated. The system has no copies."""
    size, events = len(system.subsystems), [_as_subsystem(e, system) for e in system.events]
    system = system.model_copy(update={"subsystems": (*system.subsystems, *events)})
    decisions = [decisions_of(design, position) for position in range(size)]
    design = design_from(decisions + [{} for _ in events], design.pool)
    subsystems, totals = system.subsystems, design.components
    for position, subsystem in enumerate(subsystems):
        if has_own_model(subsystem):
            raise InputError(
                f"{place_of(position, subsystem)}: simulate knows only the model "
                f'"{BUILT_IN_MODEL}", not {subsystem.model!r}; evaluate gives its figures.'
            )
    if sum(totals) > MAX_SIMULATED_COMPONENTS:
        raise TooLargeError(
            f"the design has {sum(totals):,} components; "
            f"simulate takes up to {MAX_SIMULATED_COMPONENTS:,}."
        )
    behaviours = [[each for each in BEHAVIOURS if each.is_on(keys)] for keys in subsystems]
    most_failed = [
        total
        if system.shutoff == "none" or any(each.fails_while_down for each in present)
        else total - subsystem.k + 1
        for subsystem, total, present in zip(subsystems, totals, behaviours, strict=True)
    ]
    # A pool with a repairman for all that can be failed at once never has a queue.
    pooled = design.pool is not None and design.pool < sum(most_failed[:size])
    crews = [
        (design.pool if pooled and position < size else crew) or total
        for position, (crew, total) in enumerate(
            zip(design.repairmen or totals, totals, strict=True)
        )
    ]
    used = list(map(_used_types, subsystems, totals, design.types or [None] * len(totals)))
    cycles = [sum(means) for kinds in used for kind, _ in kinds if (means := mean_times(kind))]
    typical_cycle = statistics.median([cycle for cycle in cycles if cycle < math.inf] or [1.0])

    planned, untimed = [], []
    for position, (subsystem, kinds) in enumerate(zip(subsystems, used, strict=True)):
        place, total, crew = place_of(position, subsystem), totals[position], crews[position]
        _refuse_heavy_tails(subsystem, place)
        types = tuple(_type_plan(system, subsystem, *pair, typical_cycle) for pair in kinds)
        if not all(kind.is_timed for kind in types):
            untimed.append(subsystem.name)
            types_queue_together = len(kinds) > 1 and crew < most_failed[position]
            if types_queue_together or (pooled and size > 1):
                raise InputError(
                    f"{place}: it gives only an availability, but how long its repairs take "
                    "decides how long others wait in its queue; give mttf and mttr."
                )
        k = subsystem.k
        if smallest := min(kind.amount for kind in types):
            k = min(math.ceil(Fraction(curve_of(system).top, smallest)), total)
        plan = SubsystemPlan(types, k, total - k, spare_ageing(subsystem), crew)
        for behaviour in behaviours[position]:
            plan = behaviour.planned(plan, system, design, position)
        planned.append(plan)
    notes = []
    if untimed:
        others = f" and {len(untimed) - 1:,} more" if len(untimed) > 1 else ""
        notes.append(
            f"Only an availability is given for {untimed[0]!r}{others}, so a time scale was "
            "assumed. The availability does not depend on it; the times and the counts do, so "
            "outages and years were not measured. Give mttf and mttr to have them."
        )
    return Plan(tuple(planned), pooled, system.shutoff, len(events), tuple(notes))


def _as_subsystem(event: Event, system: System) -> Subsystem:
    """One component that is down while the event lasts: by failures, or else by planned stops."""
    between, length = event_times(event, system.groups, system.subsystems)
    keys: dict[str, Any] = {
        "name": event.name,
        "mttf": math.inf if event.interval else between,
        "mttr": length or 1,
    }
    if event.duration:
        keys |= {"maintenance_time": event.duration, "maintenance_interval": event.interval}
    return Subsystem.model_construct(None, **keys)


def _used_types(
    subsystem: Subsystem, total: int, counts: Mapping[str, int] | None
) -> list[tuple[Component, int]]:
    """Each type that the design puts in the subsystem, with its count."""
    if not counts:
        return [(subsystem, total)]
    named = zip(subsystem.types, type_names(subsystem), strict=True)
    return [(kind, counts[name]) for kind, name in named if name in counts]


def _type_plan(
    system: System, subsystem: Subsystem, kind: Component, count: int, cycle: float
) -> TypePlan:
    """A type that gives only an availability takes its time scale from `cycle`."""
    ratio, times = load_ratio(kind), mean_times(kind)
    life, repair = times or (cycle / (1 + ratio), cycle * ratio / (1 + ratio))
    lives = Duration(subsystem.failure_distribution, life, subsystem.failure_shape or 1)
    return TypePlan(
        count,
        NEVER_ENDS if never_fails(kind) else lives,
        Duration(subsystem.repair_distribution, repair, subsystem.repair_shape or 1),
        amount=curve_of(system).amount(kind.capacity) if kind.capacity else 0,
        is_timed=times is not None,
    )


def _refuse_heavy_tails(subsystem: Subsystem, place: str) -> None:
    for key, distribution, shape in (
        ("failure_shape", subsystem.failure_distribution, subsystem.failure_shape),
        ("repair_shape", subsystem.repair_distribution, subsystem.repair_shape),
    ):
        if shape is None:
            continue
        low, high = SHAPE_RANGES[distribution]
        if not low <= shape <= high:
            bound = f"at least {low:g}" if shape < low else f"at most {high:g}"
            raise InputError(
                f"{place}: {key} is {shape:g}, a tail too heavy to simulate; "
                f"for the {distribution} distribution it must be {bound}."
            )
