"""What to simulate: each subsystem's components, and the crew that each one queues for.

It is read from the system and the design, and not from the models, which the simulator checks.
"""

import statistics
from collections.abc import Mapping
from dataclasses import dataclass

from .._description._component import Component, load_ratio, mean_times
from .._description._design import Design
from .._description._subsystem import (
    BUILT_IN_MODEL,
    Subsystem,
    has_own_model,
    spare_ageing,
    type_names,
)
from .._description._system import System, place_of
from .._errors import InputError, TooLargeError
from ._durations import SHAPE_RANGES, Duration

# Each component is a Python object with an event of its own, so this bounds the memory.
MAX_SIMULATED_COMPONENTS = 300_000


@dataclass(frozen=True)
class TypePlan:
    """The components of one type in one subsystem."""

    count: int
    life: Duration
    repair: Duration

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
    typical_cycle = statistics.median(cycles or [1.0])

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
        types = tuple(_type_plan(subsystem, kind, count, typical_cycle) for kind, count in kinds)
        spares = totals[position] - subsystem.k
        ageing = spare_ageing(subsystem)
        planned.append(SubsystemPlan(types, subsystem.k, spares, ageing, crews[position]))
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
    return TypePlan(
        count,
        Duration(subsystem.failure_distribution, life, subsystem.failure_shape or 1),
        Duration(subsystem.repair_distribution, repair, subsystem.repair_shape or 1),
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
