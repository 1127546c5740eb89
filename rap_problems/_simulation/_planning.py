"""Turn a system and a design into the plan of a simulation.

It is read from those two, and not from the models, which the simulator checks.
"""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from .._capacity import curve_of
from .._core import InputError, TooLargeError
from .._description import (
    BUILT_IN_MODEL,
    has_capacity,
    has_own_model,
    load_ratio,
    maintenance_interval,
    mean_times,
    never_fails,
    type_names,
)
from .._description._design import Design
from .._description._subsystem import Subsystem
from .._description._system import System, place_of
from .._keys._component import Component
from .._keys._subsystem import spare_ageing
from ._durations import SHAPE_RANGES, Duration
from ._plan import CalendarPlan, CommonCausePlan, Plan, StockPlan, SubsystemPlan, TypePlan

# Each component is a Python object with an event of its own, so this bounds the memory.
MAX_SIMULATED_COMPONENTS = 300_000
# The intervals for which a calendar keeps its dates against those of the other subsystems.
_INTERVALS_KEPT = 20
# The life of a component that never fails.
_LONGER_THAN_ANY_RUN = 1e100


def make_plan(system: System, design: Design) -> Plan:
    """The plan of `design`, or an error if it cannot be simulated."""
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
    most_failed = [
        total if system.shutoff == "none" else total - subsystem.k + 1
        for subsystem, total in zip(subsystems, totals, strict=True)
    ]
    # A pool with a repairman for all that can be failed at once never has a queue.
    pooled = design.pool is not None and design.pool < sum(most_failed)
    crews = [
        (design.pool if pooled else crew) or total
        for crew, total in zip(design.repairmen or totals, totals, strict=True)
    ]
    used = list(map(_used_types, subsystems, totals, design.types or [None] * len(totals)))
    cycles = [sum(means) for kinds in used for kind, _ in kinds if (means := mean_times(kind))]
    typical_cycle = statistics.median([own for own in cycles if own < math.inf] or [1.0])

    calendars = _calendars(system, totals)
    stocks = design.stock or [None] * len(totals)

    planned, untimed = [], []
    for position, (subsystem, kinds) in enumerate(zip(subsystems, used, strict=True)):
        place = place_of(position, subsystem)
        _refuse_heavy_tails(subsystem, place)
        if any(mean_times(kind) is None for kind, _ in kinds):
            untimed.append(subsystem.name)
            types_queue_together = len(kinds) > 1 and crews[position] < most_failed[position]
            if types_queue_together or (pooled and len(subsystems) > 1):
                raise InputError(
                    f"{place}: it gives only an availability, but how long its repairs take "
                    "decides how long others wait in its queue; give mttf and mttr."
                )
            _refuse_untimed_stops(system, position, totals[position], crews[position])
        calendar = calendars[position]
        cycle = calendar.interval if calendar else typical_cycle
        types, k = [_type_plan(subsystem, kind, count, cycle) for kind, count in kinds], subsystem.k
        if has_capacity(subsystem):
            curve = curve_of(system)
            amounts = [curve.amount(kind.capacity or 0) for kind, _ in kinds]
            types = [replace(own, amount=each) for own, each in zip(types, amounts, strict=True)]
            k = min(math.ceil(Fraction(curve.top, min(amounts))), totals[position])
        planned.append(
            SubsystemPlan(
                types=tuple(types),
                k=k,
                spares=totals[position] - k,
                ageing=spare_ageing(subsystem),
                crew=crews[position],
                start_failure=subsystem.start_failure or 0.0,
                calendar=calendar,
                stock=_stock_plan(subsystem, stocks[position]),
            )
        )
    notes = []
    if untimed:
        others = f" and {len(untimed) - 1:,} more" if len(untimed) > 1 else ""
        notes.append(
            f"Only an availability is given for {untimed[0]!r}{others}, so a time scale was "
            "assumed. The availability does not depend on it; the times and the counts do."
        )
    return Plan(tuple(planned), pooled, system.shutoff, tuple(notes))


def _used_types(
    subsystem: Subsystem, total: int, counts: Mapping[str, int] | None
) -> list[tuple[Component, int]]:
    """Each type that the design puts in the subsystem, with its count."""
    if not counts:
        return [(subsystem, total)]
    named = zip(subsystem.types, type_names(subsystem), strict=True)
    return [(kind, counts[name]) for kind, name in named if name in counts]


def _type_plan(subsystem: Subsystem, kind: Component, count: int, cycle: float) -> TypePlan:
    """A type that gives only an availability takes its time scale from `cycle`."""
    ratio = load_ratio(kind)
    life, repair = mean_times(kind) or (cycle / (1 + ratio), cycle * ratio / (1 + ratio))
    repairs = Duration(subsystem.repair_distribution, repair, subsystem.repair_shape or 1)
    if never_fails(kind):
        return TypePlan(count, Duration("exponential", _LONGER_THAN_ANY_RUN, 1), repairs, None)
    common_cause = None
    if subsystem.common_cause and count > 1:
        # Of the failure rate λ, the share β is the common cause's and the rest the component's.
        common_cause = CommonCausePlan(
            gap=Duration("exponential", life / subsystem.common_cause, 1),
            outage=replace(repairs, mean=subsystem.common_cause_mttr or repair),
        )
        life /= 1 - subsystem.common_cause
    lives = Duration(subsystem.failure_distribution, life, subsystem.failure_shape or 1)
    return TypePlan(count, lives, repairs, common_cause)


def _stock_plan(subsystem: Subsystem, parts: int | None) -> StockPlan | None:
    if subsystem.lead_time is None:
        return None
    assert parts is not None
    return StockPlan(parts, Duration("exponential", subsystem.lead_time, 1))


def _calendars(system: System, totals: Sequence[int]) -> list[CalendarPlan | None]:
    """Each subsystem's calendar.

    Nothing says how the dates of two subsystems lie against each other, so the run averages over
    that: all calendars but the slowest are moved now and then. Where an outage stops the system,
    no two overlap, and the dates do not matter.
    """
    intervals = {
        position: maintenance_interval(subsystem, system.time_unit)
        for position, subsystem in enumerate(system.subsystems)
        if subsystem.maintenance_time
    }
    stops_system = system.shutoff == "system"
    slowest = max(intervals, key=intervals.__getitem__, default=None)
    calendars: list[CalendarPlan | None] = [None] * len(totals)
    for position, interval in intervals.items():
        subsystem, total = system.subsystems[position], totals[position]
        stop = subsystem.maintenance_time or 0.0
        if stops_system and total == subsystem.k and math.isclose(total * stop, interval):
            raise InputError(
                f"{place_of(position, subsystem)}: its planned stops fill the whole "
                "maintenance_interval and it has no spare, so it would stop the system "
                "for ever; shorten maintenance_time."
            )
        is_moved = position != slowest and not stops_system
        kept_for = _INTERVALS_KEPT * interval if is_moved else None
        calendars[position] = CalendarPlan(stop, interval, kept_for)
    return calendars


def _refuse_untimed_stops(system: System, position: int, total: int, crew: int) -> None:
    """Without a time scale, stops can be simulated only where components are independent."""
    subsystem = system.subsystems[position]
    never_rests = system.shutoff == "none" or has_capacity(subsystem)
    all_age = never_rests and (spare_ageing(subsystem) == 1 or total == subsystem.k)
    are_independent = total == 1 or (all_age and crew >= total)
    if subsystem.maintenance_time and not are_independent:
        raise InputError(
            f"{place_of(position, subsystem)}: it gives only an availability, but how long its "
            "repairs take beside its maintenance_time decides its downtime; give mttf and mttr."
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
