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

MAX_SIMULATED_COMPONENTS = 300_000


@dataclass(frozen=True)
class TypePlan:
    """The components of one type in one subsystem."""

    count: int
    life: Duration
    repair: Duration

    @property
    def cycle(self) -> float:
        return self.life.mean + self.repair.mean


@dataclass(frozen=True)
class SubsystemPlan:
    """One subsystem, and how many repairmen it can have at most."""

    types: tuple[TypePlan, ...]
    k: int
    spares: int
    ageing: float
    crew: int


@dataclass(frozen=True)
class Plan:
    """If `pooled`, all subsystems wait in one queue; otherwise each has a queue of its own."""

    subsystems: tuple[SubsystemPlan, ...]
    pooled: bool
    shutoff: str
    notes: tuple[str, ...]

    @property
    def types(self) -> list[TypePlan]:
        return [kind for own in self.subsystems for kind in own.types]


def make_plan(system: System, design: Design) -> Plan:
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
    pooled = design.pool is not None and design.pool < sum(most_failed)
    crews = [
        (design.pool if pooled else own) or total
        for own, total in zip(design.repairmen or totals, totals, strict=True)
    ]
    used = list(map(_used_types, subsystems, totals, design.types or [None] * len(totals)))
    cycles = [sum(means) for own in used for kind, _ in own if (means := mean_times(kind))]
    cycle = statistics.median(cycles or [1.0])

    plans, untimed = [], []
    for j, (subsystem, own) in enumerate(zip(subsystems, used, strict=True)):
        place = place_of(j, subsystem)
        _refuse_wild_shapes(subsystem, place)
        if any(mean_times(kind) is None for kind, _ in own):
            untimed.append(subsystem.name)
            if (pooled and len(subsystems) > 1) or (len(own) > 1 and crews[j] < most_failed[j]):
                raise InputError(
                    f"{place}: it gives only an availability, but how long its repairs take "
                    "decides how long others wait in its queue; give mttf and mttr."
                )
        types = tuple(_type_plan(subsystem, kind, count, cycle) for kind, count in own)
        spares = totals[j] - subsystem.k
        plans.append(SubsystemPlan(types, subsystem.k, spares, spare_ageing(subsystem), crews[j]))
    notes = []
    if untimed:
        others = f" and {len(untimed) - 1:,} more" if len(untimed) > 1 else ""
        notes.append(
            f"Only an availability is given for {untimed[0]!r}{others}, so a time scale was "
            "assumed. The availability does not depend on it; the times and the counts do."
        )
    return Plan(tuple(plans), pooled, system.shutoff, tuple(notes))


def _used_types(
    subsystem: Subsystem, total: int, counts: Mapping[str, int] | None
) -> list[tuple[Component, int]]:
    if not counts:
        return [(subsystem, total)]
    named = zip(subsystem.types, type_names(subsystem), strict=True)
    return [(kind, counts[name]) for kind, name in named if name in counts]


def _type_plan(subsystem: Subsystem, kind: Component, count: int, cycle: float) -> TypePlan:
    ratio = load_ratio(kind)
    life, repair = mean_times(kind) or (cycle / (1 + ratio), cycle * ratio / (1 + ratio))
    return TypePlan(
        count,
        Duration(subsystem.failure_distribution, life, subsystem.failure_shape or 1),
        Duration(subsystem.repair_distribution, repair, subsystem.repair_shape or 1),
    )


def _refuse_wild_shapes(subsystem: Subsystem, place: str) -> None:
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
